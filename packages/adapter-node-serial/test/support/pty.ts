import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** For `describe.skipIf`. Gives notice of a missing tool, or throws where nothing may be skipped. */
export function lacks(tool: string): boolean {
  if (!spawnSync(tool, ['-V'], { stdio: 'ignore' }).error) return false;
  if (process.env.CHARGEKIT_NO_SKIP) throw new Error(`These tests need ${tool}.`);
  console.warn(`Skipping the tests that need ${tool}: it is not installed.`);
  return true;
}

/** A serial port whose far end the test holds. */
export interface Pty {
  /** What the driver opens. */
  path: string;
  /** Sends bytes to the driver. */
  write(data: string | Uint8Array): void;
  /** Makes the port vanish, as a pulled USB cable does. */
  unplug(): Promise<void>;
  /** Brings it back at the same path. */
  plug(): Promise<void>;
  close(): Promise<void>;
}

/** Makes a pseudo-terminal with socat. `onData` gets what the driver writes. */
export async function createPty(onData: (chunk: Buffer) => void): Promise<Pty> {
  const folder = mkdtempSync(join(tmpdir(), 'chargekit-pty-'));
  const path = join(folder, 'tty');
  let socat: ChildProcess | undefined;

  async function plug() {
    const child = spawn('socat', ['-d', '-d', `PTY,link=${path},raw,echo=0`, 'STDIO']);
    child.stdout.on('data', onData);
    child.stdin.on('error', () => {});
    socat = child;
    let notices = '';
    child.stderr.on('data', (chunk) => (notices += chunk));
    // The link is there sooner, but socat then still sets the pty up, and would undo a driver's baud rate.
    while (!notices.includes('starting data transfer loop')) {
      if (child.exitCode !== null) throw new Error('socat could not make a pty');
      await sleep(5);
    }
  }

  async function unplug() {
    const child = socat;
    socat = undefined;
    if (child?.kill('SIGKILL')) await once(child, 'exit');
    rmSync(path, { force: true });
  }

  await plug();
  return {
    path,
    write: (data) => void socat?.stdin?.write(data),
    plug,
    unplug,
    async close() {
      await unplug();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
