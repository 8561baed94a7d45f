import { readFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { tokenise } from '../build/tokens.js';
import { builtFiles } from './support/built.js';
import { FakeBoard } from './support/fake-board.js';
import { BOARDS, FITS, storageLeft } from './support/fits.js';
import { createInterpreter, ESPRUINO } from './support/interpreter.js';
import { RELEASED } from './support/released.js';

const files = await builtFiles();
const TIGHT_BENCH = readFileSync(new URL('support/tight-bench.js', import.meta.url), 'utf8');

/** For what a board holds at boot, its timer, and the built-ins that the bench has already made. */
const OWN_BLOCKS = 60;
const BLOCK_BYTES = 13;

describe.each(FITS)('$name', (fit) => {
  it.each(fit.boards)('keeps its state in the Storage of a %s, after an upgrade', (name) => {
    const board = new FakeBoard(files, name);
    board.storage.capacity = storageLeft(fit, name, files);
    for (const [file, text] of Object.entries(RELEASED[fit.released].files))
      board.storage.set(file, text);
    // What is left is full of erased files, so the first save must compact.
    board.storage.trash = board.storage.free;
    board.analog.D3 = () => fit.adc[0];
    board.analog.D4 = () => board.pins.D14 && 0.6;
    board.analog.D5 = () => fit.adc[1];
    board.analog.D28 = () => 0.7;
    board.boot(fit.program);
    // The released files may be of another battery.
    board.runner.clearFault();
    for (let resets = 0; resets < 12; resets++) {
      board.advance(40_000);
      board.powerOff();
      board.boot();
    }
    board.advance(10_000);
    expect(board.uncaught).toEqual([]);
    expect(board.storage.compactions).toBeGreaterThan(0);
    expect(board.runner.state().status).toBe('charging');
  });

  it.for(fit.boards)('runs in the memory of a %s, on the real interpreter', (name, { skip }) => {
    skip(!ESPRUINO, 'ESPRUINO is not set');
    const { blocks } = BOARDS[name];
    const board = createInterpreter({
      ...Object.fromEntries(fit.modules.map((module) => [module, tokenise(files[module])])),
      ...RELEASED[fit.released].files,
      bench: `var D3_ADC = ${fit.adc[0]}, D5_ADC = ${fit.adc[1]}; ${TIGHT_BENCH}`,
      program: fit.program.replace(
        'pwmPin',
        'allowUnguarded: true, tick_ms: 250, button: BTN, pwmPin',
      ),
    });
    onTestFinished(() => board.remove());
    const memory = JSON.parse(board.run('print(JSON.stringify(process.memory()))')[0]);
    skip(
      memory.blocksize !== BLOCK_BYTES || memory.total < blocks + 200,
      `it needs a 32-bit build with over ${blocks + 200} blocks of ${BLOCK_BYTES} bytes`,
    );
    const statuses = (then) =>
      board
        .run(
          `eval(require('Storage').read('bench')); leave(${blocks - OWN_BLOCKS});
          eval(require('Storage').read('program')); ${then}`,
        )
        .filter((line) => /^status|Error|MEMORY/.test(line))
        .map((line) => line.replace('status ', ''));

    expect(statuses('charger.clearFault(); pass(400);')).toEqual(['charging']);
    expect(statuses('pass(40); press(); pass(1); press(); pass(5);').join()).toMatch(
      /^charging,idle,idle,\w+,charging$/,
    );
    expect(statuses('present = 0; pass(12); present = 1; pass(12);')).toEqual(['idle', 'charging']);
  });
});
