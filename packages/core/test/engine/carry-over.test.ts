import { afterRestart, carryOver } from '@chargekit/core';
import { lihv, liion } from '@chargekit/chemistry-liion';
import { nimh } from '@chargekit/chemistry-nimh';
import { sla } from '@chargekit/chemistry-sla';
import { describe, expect, it } from 'vitest';
import { bench, charging, faulted, plain } from './bench.js';

const cell = { cells: 1, capacity_mAh: 2000 };

function carried(rig, to, usual = {}) {
  return Object.assign(bench(to, usual), { state: carryOver(rig.charger, to, rig.state) });
}

describe('carryOver', () => {
  it('keeps the count and the phase, and charges on at the new current', () => {
    const rig = carried(bench(liion(cell)).run(361), liion({ ...cell, current_mA: 500 }));
    expect(rig.state).toMatchObject({ phase: 'constant-current', charged_mAh: 100 });
    expect(rig.step().command.current_mA).toBe(500);
  });

  it('changes nothing for the same options', () => {
    const { charger, state } = bench(liion(cell)).run(100);
    expect(carryOver(charger, liion(cell), state)).toEqual(state);
  });

  it('keeps a fault, and refuses a state that is not of the first charger', () => {
    const rig = bench(liion(cell)).run(2).run(9, { voltage_mV: 4300 });
    expect(carried(rig, liion({ ...cell, cellVoltage_mV: 4000 })).run(60).said).toBe(
      'fault over-voltage',
    );
    expect(carryOver(liion({ ...cell, wake: true }), liion(cell), rig.state).reason).toBe(
      'bad-state',
    );
  });

  it('keeps the time that was spent, or at another current its share of the budget', () => {
    const half = () => charging({ maxTime_s: 100 }).run(49);
    expect(
      carried(half(), plain({ maxTime_s: 80 }))
        .step()
        .until(faulted),
    ).toBe(30);
    expect(
      carried(half(), plain({ maxTime_s: 200, current_mA: 500 }))
        .step()
        .until(faulted),
    ).toBe(100);
  });

  it('refills no budget when options go back and forth', () => {
    let rig = charging();
    for (let n = 0; n < 100 && !faulted(rig); n++)
      rig = carried(rig, plain({ current_mA: n % 2 ? 1000 : 900 }))
        .step()
        .run(2, {}, 60_000);
    expect(rig.said).toBe('fault charge-limit');
  });

  it('finds a battery full that is past a lowered target, and blames no one for its voltage', () => {
    const lowered = (voltage_mV) =>
      carried(
        bench(liion(cell)).run(2).run(9, { voltage_mV }),
        liion({ ...cell, cellVoltage_mV: 4000 }),
        { voltage_mV },
      );
    expect(lowered(4000).state.status).toBe('charging');
    expect(lowered(4001).state).toMatchObject({ status: 'full', endReason: 'already-full' });
    expect(lowered(4150).run(60).said).toBe('paused over-voltage');
  });

  it('goes to done, or on in the main charge, from a phase that the new table lacks', () => {
    const lead = { cells: 1, capacity_mAh: 7000 };
    const floating = bench(sla(lead), { voltage_mV: 2400, current_mA: 100 }).run(30);
    expect(floating.state.phase).toBe('float');
    expect(carried(floating, sla({ ...lead, float: false })).state).toMatchObject({
      phase: 'done',
      status: 'full',
    });

    const slow = bench(nimh({ ...cell, mode: 'slow' }), { voltage_mV: 1300 }).run(30, {}, 60_000);
    const fast = carried(slow, nimh(cell), { voltage_mV: 1300 }).run(100);
    expect(fast.state.phase).toBe('fast');
    expect(fast.state.charged_mAh).toBeGreaterThan(slow.state.charged_mAh);
  });

  it.each([
    [{ voltage_mV: 1900 }, 'fault over-voltage'],
    [{ limit_mA: 0 }, 'paused held-off'],
  ])('leaves such a phase, but not the halt that %j brought', (readings, said) => {
    const slow = bench(nimh({ ...cell, mode: 'slow' }), { voltage_mV: 1300 }).run(60);
    const fast = carried(slow.run(9, readings), nimh(cell));
    expect([slow.state.phase, fast.state.phase, fast.said]).toEqual(['slow', 'qualify', said]);
  });

  it.each([
    [lihv(cell), 'the chemistry changes from liion to lihv'],
    [liion({ ...cell, cells: 2 }), 'cells changes from 1 to 2'],
    [undefined, 'to must be a charger'],
  ])('throws for what is not the same battery (%#)', (to, message) => {
    expect(() => carryOver(liion(cell), to, liion(cell).initial)).toThrow(message);
  });
});

describe('afterRestart', () => {
  it('takes the time that was lost from both budgets', () => {
    const rig = bench(plain({ maxTime_s: 100 })).step();
    rig.state = afterRestart(rig.charger, rig.state, 36_000);
    expect(rig.state.charged_mAh).toBeCloseTo(10, -0.5);
    expect(rig.step().until(faulted)).toBe(64);
  });

  it('takes nothing from a battery that was full', () => {
    const { charger, state } = charging().step({ voltage_mV: 7800 });
    expect(afterRestart(charger, state, 36_000).charged_mAh).toBe(state.charged_mAh);
  });
});
