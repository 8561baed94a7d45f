import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { run as cli } from '@chargekit/cli';
import { expect, it } from 'vitest';
import { builtFiles, example, PICO_PINS } from './support/built.js';
import { wire } from './support/circuit.js';
import { FakeBoard } from './support/fake-board.js';
import { FITS, storageLeft } from './support/fits.js';

const files = await builtFiles();

function runUntilFull(board: FakeBoard, longest_h: number, each = () => {}) {
  while (!/full|fault/.test(board.runner.state().status) && board.time_ms < longest_h * 3.6e6) {
    board.advance(1000);
    each();
  }
  expect(board.uncaught).toEqual([]);
  expect(board.watchdogResets).toBe(0);
}

it('charges one Li-ion cell with few writes, and prints a log that replays to the same end', async () => {
  const board = new FakeBoard(files);
  const battery = { chemistry: 'liion', cells: 1, capacity_mAh: 2000, stateOfCharge: 0.1 } as const;
  const [cell] = wire(board, 9000, [{ battery, voltagePin: 'D3', scale_mV: 6600 }]);
  board.analog.D5 = () => (500 + 10 * cell.battery.temperature_C) / 3300;
  board.boot(example('liion'));
  runUntilFull(board, 4);
  const state = board.runner.state();
  expect(state).toMatchObject({ status: 'full', reason: 'taper' });
  expect(cell.battery.stateOfCharge).toBeGreaterThan(0.97);
  expect(cell.highest_mV).toBeLessThan(4200 * 1.005);
  expect(state.charged_mAh / cell.battery.charged_mAh).toBeCloseTo(1, 2);
  expect(board.storage.writes).toBeLessThan(40);

  const folder = mkdtempSync(join(tmpdir(), 'chargekit-'));
  const log = join(folder, 'console.log');
  writeFileSync(log, board.printed.join('\r\n'));
  let output = '';
  const flags = '--chemistry liion --cells 1 --capacity 2000 --current 1000 --json'.split(' ');
  await cli(['replay', log, ...flags], { stdout: (text) => (output += text), stderr() {} });
  rmSync(folder, { recursive: true });
  const { end } = JSON.parse(output);
  expect(end.reason).toBe('taper');
  expect(Math.abs(end.time_s - board.time_ms / 1000)).toBeLessThan(3);
});

it('charges 12 V lead, then floats it with no more writes', () => {
  const board = new FakeBoard(files);
  const battery = { chemistry: 'sla', cells: 6, capacity_mAh: 7000, stateOfCharge: 0.75 } as const;
  const [cell] = wire(board, 18000, [{ battery, voltagePin: 'D3', scale_mV: 18810 }]);
  board.analog.D5 = () => 0.5;
  board.analog.D28 = () => 18000 / 25740;
  board.boot(example('lead'));
  runUntilFull(board, 6);
  expect(board.printed.map((line) => line.split(/[ ,]/)[2])).toEqual([
    'bulk',
    'absorption',
    'float',
  ]);
  expect(cell.highest_mV).toBeLessThan(14400 * 1.005);
  const { writes } = board.storage;
  board.advance(1_800_000);
  expect(Math.abs(cell.voltage_mV - 6 * 2275)).toBeLessThan(70);
  expect(board.storage.writes).toBe(writes);
});

it("charges two NiMH cells in turns, each to its own end, within a Pico's Storage", () => {
  const board = new FakeBoard(files);
  const fit = FITS.find(({ name }) => name === 'two bays');
  board.storage.capacity = storageLeft(fit, 'PICO_R1_3', files);
  const holder = (stateOfCharge: number, voltagePin: string, switchPin: string) => ({
    battery: { chemistry: 'nimh', cells: 1, capacity_mAh: 2000, stateOfCharge } as const,
    ...{ voltagePin, switchPin, scale_mV: 3300 },
  });
  const cells = wire(board, 5000, [holder(0.6, 'D3', 'D15'), holder(0.3, 'D5', 'D16')]);
  board.boot(PICO_PINS + example('nimh-two-bays'));
  runUntilFull(board, 5, () => expect(board.pins.D15 + board.pins.D16).toBeLessThan(2));
  expect(board.printed).toEqual([
    expect.stringMatching(/^0 (peak|plateau)/),
    expect.stringMatching(/^1 (peak|plateau)/),
  ]);
  for (const { battery } of cells) {
    expect(battery.stateOfCharge).toBeGreaterThan(0.93);
    expect(battery.overcharge_mAh).toBeLessThan(0.2 * 2000);
  }
});

it('has the example liion in the README as it is tested', () => {
  expect(readFileSync(new URL('../README.md', import.meta.url), 'utf8')).toContain(
    example('liion'),
  );
});
