import { after, is, usedAtLeast, when } from '@chargekit/core';
import { describe, expect, it } from 'vitest';
import { bench, faulted, isOff, plain, powered } from './bench.js';

// At 1000 mA, a step of 36 s is 10 mAh. The budget is 1200 mAh, and the sensor reads 20 mA for none.
const TICK_MS = 36_000;
const started = (options, phases) => bench(plain(options, phases)).step();
const flowing = (current_mA) => ({ current_mA });
const stepsLeft = (rig) => rig.until(faulted, {}, TICK_MS);

describe('charge that leaves the battery', () => {
  it('is credited to the budget, but not taken from the count on show', () => {
    const rig = started().run(50, {}, TICK_MS).run(20, flowing(-1000), TICK_MS);
    expect([rig.state.charged_mAh, stepsLeft(rig), rig.said]).toEqual([
      500,
      90,
      'fault charge-limit',
    ]);
  });

  it('counts as use of a full battery only from the moment that it became full', () => {
    const done = { status: 'full', exits: [when(is(usedAtLeast, 100), 'recharge', 'main')] };
    const rig = started({}, { done }).run(20, flowing(-1000), TICK_MS).step({ voltage_mV: 7800 });
    const recharges = ({ said }) => said === 'charging recharge';
    expect([rig.said, rig.until(recharges, flowing(-1000), TICK_MS)]).toEqual(['full taper', 10]);
  });

  it('earns nothing in advance', () => {
    const rig = started().run(5, {}, TICK_MS).run(100, flowing(-1000), TICK_MS);
    expect(stepsLeft(rig)).toBe(120);
  });

  it.each([
    [-20, 70],
    [-25, 80],
  ])('must be more than the sensor reads for none: %d mA leaves %d steps', (current_mA, steps) => {
    const rig = started()
      .run(50, {}, TICK_MS)
      .run(400, { current_mA, limit_mA: 0 }, TICK_MS)
      .run(3);
    expect(stepsLeft(rig)).toBe(steps);
  });

  it('is counted without loss at fast ticks', () => {
    const rig = started().run(50, {}, TICK_MS).run(1440, flowing(-500), 50);
    expect(stepsLeft(rig)).toBe(71);
  });

  it('gives back its share of the time budget', () => {
    const rig = started({ maxTime_s: 7200 }).run(
      100,
      { voltage_mV: 8000, current_mA: 100 },
      TICK_MS,
    );
    rig.run(6, flowing(-1000), TICK_MS);
    expect(rig.until(faulted, { voltage_mV: 8000, current_mA: 100 }, TICK_MS)).toBe(110);
  });

  it('gives a gentle phase back the time that it needs to replace it', () => {
    const main = powered([after(720, 'timer', 'done')], { current_mA: 100 });
    const rig = started({}, { main }).run(10, {}, TICK_MS).run(4, flowing(-100), TICK_MS);
    expect(rig.until(isOff, {}, TICK_MS)).toBe(14);
  });

  it('does not stretch a rest', () => {
    const main = powered([after(360, 'timer', 'rest')]);
    const rest = { status: 'paused', exits: [after(360, 'rested', 'done')] };
    const rig = started({}, { main, rest }).run(10, {}, TICK_MS);
    expect(rig.run(10, flowing(-1000), TICK_MS).said).toBe('full rested');
  });

  it('allows a battery in daily use to lose a tenth, for ever, but not a fifth', () => {
    const days = (out) => {
      const rig = started();
      for (let day = 1; day <= 200; day++)
        if (faulted(rig.run(40, {}, TICK_MS).run(out, flowing(-1000), TICK_MS))) return day;
      return Infinity;
    };
    expect(days(36)).toBe(Infinity);
    expect(days(32)).toBeLessThan(20);
  });

  it('allows for no such loss in the first two capacities', () => {
    const rig = started();
    for (let n = 0; n < 5; n++) rig.run(50, {}, TICK_MS).run(40, flowing(-1000), TICK_MS);
    expect(stepsLeft(rig)).toBe(70);
  });
});

describe('a load behind the current sensor', () => {
  it('is left out of the budget', () => {
    expect(stepsLeft(started({ maxLoad_mA: 400 }))).toBe(200);
  });

  it('leaves every charge an end, however large it is said to be', () => {
    expect(stepsLeft(started({ maxLoad_mA: 5000, maxTime_s: 86_400 }))).toBe(1200);
  });

  it('is credited while the source is away, but not in a pause', () => {
    const left = (readings) =>
      stepsLeft(
        started({ maxLoad_mA: 500 })
          .run(100, {}, TICK_MS)
          .step(readings, 1)
          .run(40, readings, TICK_MS)
          .step({}, 1)
          .run(3),
      );
    expect([left({ current_mA: 0 }), left({ limit_mA: 0 })]).toEqual([180, 140]);
  });
});

describe('a battery that is held at limit_percent', () => {
  it('is credited what a load behind the sensor may take meanwhile', () => {
    const held = { limit_percent: 80, charge_percent: 80 };
    const rig = started({ maxLoad_mA: 500 }).run(100, {}, TICK_MS).step(held, 1);
    rig.run(40, held, TICK_MS).step({}, 1).run(3);
    expect(stepsLeft(rig)).toBe(180);
  });
});

describe('a current too small to tell from none', () => {
  it('is counted while the output is on', () => {
    expect(started().run(100, flowing(10), 3600).state.charged_mAh).toBe(1);
  });
});

describe('a very large current', () => {
  it('is counted exactly, even in the longest step', () => {
    const big = { capacity_mAh: 2e6, current_mA: 1e6 };
    const main = powered([after(86_400, 'timer', 'done')], { current_mA: 1e6 });
    expect(started(big, { main }).run(9, flowing(999_999.5), 120_000).state.charged_mAh).toBe(
      299_999,
    );
  });
});
