import { describe, expect, it } from 'vitest';
import { bench, charging, faulted, isOff, isOn, plain } from './bench.js';

describe('limit_mA', () => {
  it('caps the command in the same step, and never raises it', () => {
    const asked = (limit_mA) => charging().step({ limit_mA }).command.current_mA;
    expect([499.9, 1, 5000].map(asked)).toEqual([499, 1, 1000]);
  });

  it('holds the charge off at 0, for as long as it lasts', () => {
    const rig = charging().run(1000, { limit_mA: 0 }, 60_000);
    expect([rig.said, rig.on, rig.until(isOn)]).toEqual(['paused held-off', false, 3]);
  });
});

describe('limit_percent with a fuel gauge', () => {
  const at = (charge_percent, limit_percent = 80) => ({ charge_percent, limit_percent });

  it('stops at the limit, and goes on 5 points below it', () => {
    const rig = charging();
    expect([rig.step(at(79.9)).on, rig.step(at(80)).said]).toEqual([true, 'full limit-reached']);
    expect(rig.run(60, at(75)).on).toBe(false);
    expect([rig.until(isOn, at(74)), rig.said]).toEqual([3, 'charging resumed']);
  });

  it('does not let a very low limit drain the battery', () => {
    const rig = charging().step(at(4, 4));
    expect([rig.run(9, at(2, 4)).on, rig.run(9, at(1, 4)).on]).toEqual([false, true]);
  });

  it('leaves the end to the chemistry at 100, whatever the gauge says', () => {
    expect(charging().step(at(99, 99)).until(isOn, at(100, 100))).toBe(3);
  });

  it('says nothing of a battery that is full or stopped anyway', () => {
    expect(charging().step({ voltage_mV: 7800 }).step(at(90)).said).toBe('full taper');
    expect(charging().press('stop').step(at(90)).said).toBe('idle stopped');
  });

  it('refills no budget by flickering, but a top-up after an hour is a new charge', () => {
    const left = (held_s) =>
      charging({ maxTime_s: 100 })
        .run(49)
        .run(held_s / 60, at(80), 60_000)
        .step(at(80), 1)
        .until(faulted, at(70));
    expect(left(3540)).toBeLessThan(10);
    expect(left(3600)).toBe(103);
  });

  it('keeps the count of a charge for as long as the battery is held', () => {
    const held = charging().run(360).step(at(80));
    const { charged_mAh } = held.state;
    expect([charged_mAh, held.run(120, at(80), 60_000).state.charged_mAh]).toEqual([100, 100]);
  });

  it('is ignored by a chemistry that must be kept full, or that cannot tell how full it is', () => {
    expect(bench(plain({}, {}, { keepFull: true })).run(9, at(90)).on).toBe(true);
    expect(charging().run(600, { limit_percent: 10 }).on).toBe(true);
  });
});

describe('limit_percent without a gauge', () => {
  // 10 mV a cell is 1 %, and 1000 mA adds 200 mV at most.
  const restCurve = [
    { cell_mV: 3000, percent: 0 },
    { cell_mV: 3500, percent: 50 },
    { cell_mV: 4000, percent: 100 },
  ];
  const begun = (cell_mV, limit_percent = 80) =>
    bench(plain({}, {}, { restCurve }), { limit_percent }).step({ voltage_mV: cell_mV * 2 });

  it('takes its first guess from the voltage at rest', () => {
    expect([3799, 3800].map((cell_mV) => begun(cell_mV).on)).toEqual([true, false]);
    expect([begun(4010, 99).on, begun(2900, 1).on]).toEqual([false, true]);
  });

  it('makes no guess from a curve that stops short of full', () => {
    const charger = plain({}, {}, { restCurve: restCurve.slice(0, 2) });
    expect(bench(charger, { limit_percent: 40 }).run(9, { voltage_mV: 7600 }).on).toBe(true);
  });

  it('then counts the charge', () => {
    expect(begun(3600).until(isOff, {}, 3600)).toBe(200);
    expect(begun(2900, 10).until(isOff, { voltage_mV: 6000 }, 3600)).toBe(100);
  });

  it('counts use too, and goes on 5 points below the limit', () => {
    const rig = begun(3820);
    expect(rig.until(isOn, { voltage_mV: 7600, current_mA: -1000 }, 3600)).toBe(71);
  });

  it('catches up, at 2 % a minute, with a voltage that shows a fuller battery on charge', () => {
    const rig = begun(3600);
    const seconds = rig.until(isOff, { voltage_mV: 2 * 3845, current_mA: 25 });
    expect(seconds).toBeCloseTo(600, -1);
    expect(begun(3600).run(900, { voltage_mV: 2 * 3810, current_mA: 25 }).on).toBe(true);
  });

  it('sinks in the same way with a voltage that shows an emptier battery at rest', () => {
    expect(begun(3800).until(isOn, { voltage_mV: 2 * 3729 })).toBeCloseTo(182, -1);
    expect(begun(3800).run(3600, { voltage_mV: 2 * 3730 }).on).toBe(false);
  });

  it('allows for what the current adds to the voltage', () => {
    expect(begun(3600).run(700, { voltage_mV: 2 * 3820 }).on).toBe(true);
  });

  it('is not raised by a cell that is still relaxing, nor lowered by one on charge', () => {
    const relaxing = begun(3600).run(900, { voltage_mV: 7880, limit_mA: 0 });
    expect(relaxing.until(isOn)).toBe(3);
    expect(begun(3700).until(isOff, { voltage_mV: 6200 }, 3600)).toBe(100);
  });
});
