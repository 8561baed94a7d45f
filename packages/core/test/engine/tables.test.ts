import { after, when } from '@chargekit/core';
import { describe, expect, it } from 'vitest';
import { bench, faulted, isOff, isOn, plain, powered } from './bench.js';

const timer = after(9999, 'timer', 'done');

/** A running charge whose table notes what it is shown. */
function watched(options = {}) {
  const seen = { now: undefined };
  const main = powered([when((now) => !(seen.now = { ...now }), 'taper', 'done'), timer]);
  const rig = bench(plain(options, { main })).step();
  return { rig, shown: (readings) => (rig.step(readings), seen.now) };
}

describe('a table is shown', () => {
  it('the lowest and the highest tap', () => {
    const now = watched({ cells: 3 }).shown({ cells_mV: [3300, 3700, 3500] });
    expect(now).toMatchObject({ cell_mV: 3500, lowest_mV: 3300, highest_mV: 3700 });
  });

  it('whether more flows than the sensor reads for none', () => {
    expect([20, 21].map((current_mA) => watched().shown({ current_mA }).flowing)).toEqual([
      false,
      true,
    ]);
  });

  it('the charge budget running out, in the step in which it does', () => {
    const { rig, shown } = watched({ maxCharge_mAh: 100 });
    rig.run(358);
    expect([shown().spent, shown().spent]).toEqual([false, true]);
    expect(rig.said).toBe('fault charge-limit');
  });

  it('the voltage when no current last flowed, with the output on or off', () => {
    const { shown } = watched();
    expect(shown({ voltage_mV: 7400, current_mA: 21 }).rest_mV).toBe(3500);
    expect(shown({ voltage_mV: 7200, current_mA: -20 }).rest_mV).toBe(3600);
  });

  it('no voltage at rest that was a glitch, or was read while a late source still gave current', () => {
    for (const odd of [{ voltage_mV: 9000 }, { voltage_mV: NaN }, { voltage_mV: -7000 }]) {
      const { rig, shown } = watched();
      rig.step({ ...odd, current_mA: 0 }).run(3, { voltage_mV: 7400, current_mA: 500 });
      expect(shown({ voltage_mV: 7400 }).rest_mV).toBe(3500);
    }
  });
});

describe('a detector', () => {
  const counter = {
    memory: { steps: 0, fresh: 0 },
    afterPause: { fresh: 0 },
    update: ({ state }) => void (state.steps++, state.fresh++),
  };
  const counted = () =>
    bench(
      plain(
        {},
        {
          main: powered([when((now) => now.state.steps === 5, 'recovered', 'second'), timer], {
            detectors: [counter],
          }),
          second: powered([timer], { detectors: [counter] }),
        },
      ),
    ).step();

  it('starts afresh in each phase, though the charge count does not', () => {
    expect(counted().run(7, {}, 3600).state).toMatchObject({
      phase: 'second',
      steps: 2,
      charged_mAh: 7,
    });
  });

  it('sees nothing of a pause, and forgets only what that made stale', () => {
    expect(counted().run(2).step({}, -1).run(2).state).toMatchObject({ steps: 3, fresh: 1 });
  });
});

describe('phases', () => {
  it('that are off count the time in which nothing is wrong, and spend no budget', () => {
    const main = powered([after(2, 'timer', 'rest')]);
    const rest = { status: 'paused', exits: [after(60, 'rested', 'last')] };
    const rig = bench(plain({ maxTime_s: 10 }, { main, rest, last: powered([timer]) })).run(3);
    expect(rig.run(20).run(100, { temperature_C: -1 }).until(isOn, { temperature_C: 4 })).toBe(42);
    expect(rig.until(faulted, { temperature_C: 4 })).toBe(8);
  });

  it('that are powered count no time in a pause', () => {
    const rig = bench(plain({}, { main: powered([after(20, 'timer', 'done')]) })).run(11);
    rig.run(100, { temperature_C: -1 }).until(isOn, { temperature_C: 4 });
    expect(rig.until(isOff, { temperature_C: 4 })).toBe(9);
  });

  it('that are full keep the count and the reason for the end', () => {
    const main = powered([after(36, 'timer', 'trickle')]);
    const trickle = powered([after(36, 'maintained', 'done')], { status: 'full', current_mA: 100 });
    expect(bench(plain({}, { main, trickle })).run(99).state).toMatchObject({
      phase: 'done',
      endReason: 'timer',
      charged_mAh: 11,
    });
  });

  it('that end in the step in which a budget runs out have ended', () => {
    const main = powered([after(10, 'timer', 'done')]);
    expect(bench(plain({ maxTime_s: 10 }, { main })).run(20).said).toBe('full timer');
  });

  it('keep their own reason for a fault, even when starved of current', () => {
    const main = powered([after(5, 'precharge-timeout', 'fault')]);
    expect(bench(plain({}, { main })).run(60, { current_mA: 100 }).said).toBe(
      'fault precharge-timeout',
    );
  });

  it('give the hold to the first of two exits that are both true', () => {
    const main = powered([
      when(() => true, 'under-voltage', 'fault', 3),
      when(() => true, 'taper', 'done', 3),
      timer,
    ]);
    expect(bench(plain({}, { main })).run(9).said).toBe('fault under-voltage');
  });

  it('that discharge keep their floor when temperature moves the charging voltage', () => {
    const main = powered([timer], { status: 'discharging', cell_mV: 3000 });
    const adjust = { memory: {}, update: (now) => void (now.offset_mV = -100) };
    expect(bench(plain({}, { main }, { adjust })).step().command.voltage_mV).toBe(6000);
  });
});

describe('the end of a pause', () => {
  const rest = { status: 'paused', exits: [after(60, 'rested', 'done')] };
  const resting = () =>
    bench(plain({}, { main: powered([after(1, 'timer', 'rest')]), rest })).run(5);

  it('is said even in a phase that is paused anyway, but only after one', () => {
    expect(resting().said).toBe('paused timer');
    expect(resting().step({ voltage_mV: NaN }).run(3).said).toBe('paused resumed');
  });

  it('is said in idle, and not of a full battery that never showed it', () => {
    const idle = { status: 'idle', exits: [after(60, 'inserted', 'main')] };
    expect(bench(plain({}, { idle })).step({ voltage_mV: NaN }).run(3).said).toBe('idle resumed');
    const full = bench().run(2).step({ voltage_mV: 7800 });
    expect(full.step({ voltage_mV: NaN }).run(3).said).toBe('full taper');
  });
});

describe('a full battery', () => {
  const done = { status: 'full', exits: [when((now) => now.cell_mV < 3400, 'recharge', 'main')] };
  const full = () =>
    bench(plain({ minSupply_mV: 9000 }, { done }))
      .run(2)
      .step({ voltage_mV: 7800 });

  it('is seen to be used while the supply is away, but not on a bad reading', () => {
    expect(full().step({ voltage_mV: 6000, supply_mV: 0 }).state.phase).toBe('main');
    expect(full().step({ voltage_mV: 6000, ambient_C: NaN }).state.phase).toBe('done');
  });

  it('is not at voltage in a phase that has none', () => {
    const never = { status: 'full', exits: [when((now) => now.atVoltage, 'recharge', 'main')] };
    expect(
      bench(plain({}, { done: never }))
        .run(2)
        .run(2, { voltage_mV: 7800 }).state.phase,
    ).toBe('done');
  });
});

describe('exits', () => {
  it('that need not hold are taken before one that is holding', () => {
    const main = powered([when(() => true, 'taper', 'done', 100), after(3, 'timer', 'done')]);
    expect(bench(plain({}, { main })).run(4).said).toBe('full timer');
  });

  it('keep their own fault in the step in which a budget runs out', () => {
    const main = powered([after(10, 'precharge-timeout', 'fault')]);
    expect(bench(plain({ maxTime_s: 10 }, { main })).run(20).said).toBe('fault precharge-timeout');
  });

  it('see the budget as spent only net of what has left', () => {
    const { rig, shown } = watched({ maxCharge_mAh: 100 });
    expect([rig.run(300).run(200, { current_mA: -1000 }).run(200).on, shown().spent]).toEqual([
      true,
      false,
    ]);
  });

  it('see the voltage under load until there has been a rest', () => {
    const main = powered([when((now) => now.cell_mV === 3500, 'taper', 'done'), timer]);
    expect(bench(plain({ measure: 'rest' }, { main }), { current_mA: 500 }).run(2).said).toBe(
      'full taper',
    );
  });

  it('take what a switch may leak for a rest while the output is off', () => {
    const { rig, shown } = watched();
    rig.step({ voltage_mV: NaN }).run(3, { voltage_mV: 7200, current_mA: 82.5 });
    expect(shown().rest_mV).toBe(3600);
  });
});

describe('time in a powered phase that does not charge', () => {
  const lasting = (more, readings) =>
    bench(plain({}, { main: powered([after(10, 'timer', 'done')], more) }), readings)
      .step()
      .until(isOff);

  it('runs in full for a trickle, whatever flows or leaves', () => {
    expect(lasting({ status: 'full' }, { current_mA: 0, limit_mA: 100 })).toBe(10);
    const main = powered([after(720, 'timer', 'done')], { status: 'full' });
    const rig = bench(plain({ maxLoad_mA: 500 }, { main }))
      .step()
      .run(10, {}, 36_000);
    expect(rig.until(isOff, { current_mA: -1000 }, 36_000)).toBe(10);
  });

  it('slows for a discharge as far as its current was lowered, but never stops', () => {
    const discharge = { status: 'discharging', cell_mV: 3000 };
    expect([1000, 250, 1].map((limit_mA) => lasting(discharge, { limit_mA }))).toEqual([
      10, 40, 10_000,
    ]);
    const rig = bench(plain({}, { main: powered([after(1, 'timer', 'done')], discharge) }), {
      limit_mA: 1,
    });
    expect(rig.step().until(isOff, {}, 50)).toBe(1000);
  });
});

it('makes an adjustment forget, after a pause, what it names as stale', () => {
  const adjust = {
    memory: { steps: 0, fresh: 0 },
    afterPause: { fresh: 0 },
    update: ({ state }) => void (state.steps++, state.fresh++),
  };
  const rig = bench(plain({}, {}, { adjust }))
    .run(5)
    .step({ limit_mA: 0 })
    .run(3);
  expect([rig.said, rig.state]).toMatchObject(['charging resumed', { steps: 9, fresh: 0 }]);
});

it('shows a pause of a float, since its output was on', () => {
  const main = powered([], { status: 'full', endless: true });
  const rig = bench(plain({}, { main })).run(3);
  expect([rig.on, rig.step({ limit_mA: 0 }).said]).toEqual([true, 'paused held-off']);
});
