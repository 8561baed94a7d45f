import { afterAll, describe, expect, it } from 'vitest';
import { tokenise } from '../build/tokens.js';
import { builtFiles, example, PICO_PINS } from './support/built.js';
import { erraticCases } from './support/erratic-cases.js';
import { createInterpreter, ESPRUINO, type Interpreter } from './support/interpreter.js';
import { programCases } from './support/program-cases.js';
import { chargeOnInterpreter, MODELS, preload, startScript } from './support/real-charge.js';
import { casesByFile, entriesOf, playerScript, expectTrace, type Case } from './support/vectors.js';

// CI has no such interpreter either, so CHARGEKIT_NO_SKIP does not apply.
if (!ESPRUINO)
  process.stderr.write('SKIPPED: set ESPRUINO to the Linux executable of the real interpreter.\n');

const files = ESPRUINO ? await builtFiles() : {};
const boards: Interpreter[] = [];
afterAll(() => boards.forEach((board) => board.remove()));

function boardWith(...names: string[]): Interpreter {
  const stored = names.map((name) => [name, tokenise(files[name])]);
  boards.push(createInterpreter(Object.fromEntries(stored)));
  return boards.at(-1);
}

/** Whether this build takes more memory as it needs it. Only such a one has blocks this large. */
const roomy = !!ESPRUINO && Number(boardWith().run('print(process.memory().blocksize)')[0]) > 20;

function play(file: string, cases: Case[]): string[] {
  const board = boardWith(
    ...new Set([file, ...cases.flatMap(({ program }) => program?.[0] ?? [])]),
  );
  const entries = entriesOf(cases);
  // Records of one length, because a board has no room for the whole file.
  const width = Math.max(...entries.map(({ length }) => length));
  board.put('entries', entries.map((entry) => entry.padEnd(width)).join(''));
  return board.run(`${playerScript(file)}
    var file = E.openFile('entries', 'r');
    for (var n = 0; n < ${entries.length}; n++) print(play(JSON.parse(file.read(${width}))));`);
}

/** Runs the adapter on the interpreter's own timers, and prints each change between on and off. */
const live = (more: string, then = ''): string => `
  var on = false, armed = false;
  global.analogRead = function (pin) { return pin === D3 ? 0.185 : pin === D4 ? 0 : 0.25; };
  global.analogWrite = function (pin, duty) {
    if (on === duty > 0) return;
    on = duty > 0;
    print(on ? 'on' : 'off');
    if (on) setTimeout(function () { armed = true; ${then} }, 1);
  };
  ${startScript('liion', `step_ms: 100, ${more}`)}`;

describe.skipIf(!ESPRUINO)('on the real interpreter', () => {
  it.each(casesByFile())('%s gives the published trace', (file, cases) => {
    expectTrace(play(file, cases), cases);
  });

  it.each(erraticCases())('%s answers erratic readings as its source does', (file, cases) => {
    expectTrace(play(file, cases), cases);
  });

  it.each(programCases())('the programs on %s give the trace of their source', (file, cases) => {
    for (const one of cases) expectTrace(play(file, [one]), [one]);
  });

  it.each([
    ['nimh', /peak|plateau/, 3600],
    ['liion', /taper/, 4200 * 1.005],
    ['sla', /taper/, 14400 * 1.005],
  ] as const)(
    '%s charges twice in closed loop, and holds no more memory after it',
    (name, end, most_mV) => {
      const board = boardWith(`chargekit-${name}`);
      const charges = chargeOnInterpreter(
        board,
        name,
        0,
        roomy ? preload(`chargekit-${name}`) : '',
      );
      for (const charge of charges) {
        expect(charge).toMatchObject({
          status: 'full',
          reason: expect.stringMatching(end),
          leaked: [],
        });
        expect(charge.charge).toBeGreaterThan(0.97);
        expect(charge.charge).toBeLessThan(1.15);
        expect(charge.highest_mV).toBeLessThan(most_mV);
        expect(charge.charged_mAh / MODELS[name].options.capacity_mAh).toBeCloseTo(
          charge.charge,
          1,
        );
      }
      expect(charges[1].blocksAfter).toBeLessThanOrEqual(charges[0].blocksAfter);
    },
  );

  it('turns off on an exception in a callback, and lets it be seen', () => {
    const script = live(`onStatus: function () { if (armed) throw new Error('mine'); }`);
    const lines = boardWith('chargekit-liion').run(script);
    expect(lines.slice(0, 2)).toEqual(['on', 'off']);
    expect(lines.join()).toContain('mine');
  });

  it('turns off on reset(), and carries on from Storage with the lease charged', () => {
    const board = boardWith('chargekit-liion');
    expect(board.run(live('', 'reset()')).slice(0, 2)).toEqual(['on', 'off']);
    const [line] = board.run(
      `${live('')} print(JSON.stringify(charger.state())); charger.close();`,
    );
    expect(JSON.parse(line)).toMatchObject({ phase: 'constant-current', spent_ms: 9000 });
  });

  it('turns off when a callback runs out of memory', ({ skip }) => {
    const board = boardWith('chargekit-liion');
    skip(roomy, 'this build of the interpreter never runs out');
    const hog = 'function () { for (var a = []; armed; ) a.push({}); }';
    const lines = board.run(live(`onStatus: ${hog}`));
    expect(lines.filter((line) => /^(on|off)$/.test(line))).toEqual(['on', 'off']);
  });

  it('refuses to start without consent, as it has no watchdog', () => {
    const script = startScript('liion').replace('allowUnguarded: true,', '');
    expect(boardWith('chargekit-liion').run(script).join()).toContain('no watchdog');
  });

  it.each([
    ['liion', ['chargekit-liion'], 0.55],
    ['lead', ['chargekit-sla', 'chargekit-thermistor'], 0.65],
    ['nimh-two-bays', ['chargekit-nimh-pure', 'chargekit-slots'], 0.38],
  ])('starts the example %s', (name, needed, voltage) => {
    // As text here, and tokenised in the other tests.
    boards.push(createInterpreter(Object.fromEntries(needed.map((it) => [it, files[it]]))));
    const lines = boards.at(-1).run(`
      var LED1 = D1, LED2 = D2, BTN = D0, steps = 0; ${PICO_PINS}
      global.analogRead = function (pin) { return pin === D4 ? 0 : pin === D28 ? 0.7 : pin === D5 ? ${name === 'liion' ? 0.23 : 0.4} : ${voltage}; };
      global.analogWrite = function (pin, duty) {
        if (duty > 0 && ++steps === 10) { print('on'); charger.close(); }
      };
      ${example(name).replace('pwmPin', 'allowUnguarded: true, pwmPin')}
      setTimeout(charger.close, 6000);`);
    expect(lines.at(-1)).toBe('on');
  });
});
