/** Thrown through the program when the power fails or the watchdog bites. */
export class Reboot extends Error {}

/** A file takes a header of 32 bytes, and whole words. */
export const footprint = (length: number): number => 32 + Math.ceil(length / 4) * 4;

/**
 * Espruino's Storage, as its `jsflash.c` has it. A file is erased before it is written again, and
 * its room comes back only by compacting, which a write that does not fit does by itself. Compacting
 * stalls the program, and a power cut in it leaves nothing.
 */
export class FakeStorage extends Map<string, string> {
  /** The bytes that the program and its modules leave. */
  capacity = 8000;
  /** The bytes of erased files. */
  trash = 0;
  writes = 0;
  compactions = 0;
  /** What happens to the next write. */
  nextWrite?: 'erased' | 'torn' | 'full';
  /** Called as compacting begins. */
  onCompact = (): void => {};

  /** What `require('Storage')` gives. */
  module(note: (...call: unknown[]) => void): object {
    return {
      read: (name: string) => (note('read', name), this.get(name)),
      write: (name: string, text: string, offset = 0, size = text.length) => {
        note('write', name);
        return this.#write(name, text, offset, size);
      },
      erase: (name: string) => this.#erase(name),
      getFree: () => this.free,
      compact: () => this.#compact(),
    };
  }

  /** The bytes that can be written without compacting. */
  get free(): number {
    const used = [...this.values()].reduce((sum, text) => sum + footprint(text.length), 0);
    return this.capacity - this.trash - used;
  }

  #erase(name: string): void {
    if (this.has(name)) this.trash += footprint(this.get(name)!.length);
    this.delete(name);
  }

  #compact(): void {
    if (!this.trash) return;
    this.compactions++;
    this.onCompact();
    this.trash = 0;
  }

  #write(name: string, text: string, offset: number, size: number): boolean {
    const mishap = this.nextWrite;
    this.nextWrite = undefined;
    if (name.length > 28) throw new Error('Filename too long');
    if (mishap === 'full') throw new Error('Unable to find or create file');
    if (!offset) {
      this.#erase(name);
      if (footprint(size) > this.free) this.#compact();
      if (footprint(size) > this.free) throw new Error('Unable to find or create file');
    }
    if (mishap === 'erased') throw new Reboot();
    const old = offset ? this.get(name) : '\xff'.repeat(size);
    if (!old) throw new Error('Unable to find or create file');
    if (offset + text.length > old.length) throw new Error('Too much data for file size');
    if (/[^\xff]/.test(old.slice(offset, offset + text.length)))
      throw new Error('File already written with different data');
    const written = mishap ? text.slice(0, text.length >> 1) : text;
    this.set(name, old.slice(0, offset) + written + old.slice(offset + written.length));
    this.writes++;
    if (mishap) throw new Reboot();
    return true;
  }
}
