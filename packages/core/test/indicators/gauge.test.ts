import { describe, expect, it } from 'vitest';
import { createGauge } from '@chargekit/core';
import { lifepo4, lihv, liion, lto } from '@chargekit/chemistry-liion';
import { nicd, nimh, nizn } from '@chargekit/chemistry-nimh';
import { sla } from '@chargekit/chemistry-sla';
import { simulate } from '@chargekit/sim';
import { profileOf } from '../../src/indicators/cell-profile.js';

const pack = { cells: 2, capacity_mAh: 2000 };
const makers = { liion, lihv, lto, sla, lifepo4, nizn, nimh, nicd };
const flat = ['lifepo4', 'nizn', 'nimh', 'nicd'];

/** Runs a gauge beside a simulated charge, through JSON at every step. */
function watch(charger, gaugeOptions, options) {
  const gauge = createGauge(charger, gaugeOptions);
  let state = gauge.initial;
  let last_s = 0;
  const trace = [];
  const onSample = (sample, charge, _, battery) => {
    const result = gauge.step(state, charge, sample, 1000 * (sample.time_s - last_s));
    state = JSON.parse(JSON.stringify(result.state));
    last_s = sample.time_s;
    trace.push({ ...result, time_s: last_s, true_percent: 100 * battery.stateOfCharge });
  };
  return { ...simulate(charger, { tick_ms: 5000, onSample, ...options }), trace };
}
const error = ({ percent, true_percent }) => Math.abs((percent ?? Infinity) - true_percent);
const worstError = (trace) => Math.max(...trace.map(error));

describe.each(Object.keys(makers))('the gauge on %s', (chemistry) => {
  const charger = makers[chemistry](pack);

  it.each([0, 5, 30, 60, 85])('is within 5 points through a charge from %i percent', (percent) => {
    const known = flat.includes(chemistry) && percent > 5 ? { initial_percent: percent } : {};
    const { status, trace } = watch(charger, known, { battery: { stateOfCharge: percent / 100 } });
    expect(status).toBe('full');
    expect(worstError(trace)).toBeLessThan(5);
  });

  it('foretells the end of a whole charge within a tenth of its length', () => {
    const { end, trace } = watch(charger);
    const told = trace.filter(({ time_s }) => time_s > end.time_s / 20 && time_s < end.time_s);
    for (const { time_s, timeToFull_s } of told)
      expect(Math.abs(time_s + (timeToFull_s ?? Infinity) - end.time_s)).toBeLessThan(
        end.time_s / 10,
      );
    expect(trace.at(-1).timeToFull_s).toBe(0);
  });
});

describe('the gauge', () => {
  it.each(flat)(
    'does not read half-full %s from its voltage, but knows it once full',
    (chemistry) => {
      const { trace } = watch(makers[chemistry](pack), {}, { battery: { stateOfCharge: 0.5 } });
      expect(trace[10]).toMatchObject({ percent: null, timeToFull_s: null });
      expect(error(trace.at(-1))).toBeLessThan(5);
    },
  );

  it('stays within 5 points on a worn cell whose capacity it is told', () => {
    const { trace } = watch(liion(pack), { capacity_mAh: 1700 }, { battery: { wear: 0.5 } });
    expect(worstError(trace)).toBeLessThan(5);
  });

  it('shows a lithium cell charged to 4.1 V as short of 100 %', () => {
    const { trace } = watch(liion({ ...pack, cellVoltage_mV: 4100 }));
    expect(trace.at(-1).percent).toBeLessThan(92);
    expect(worstError(trace)).toBeLessThan(5);
  });

  it.each([15, 30])(
    'foretells the steps of a table at %i °C within a tenth of the charge',
    (ambient_C) => {
      const steps = (first_mA) => [
        { current_mA: first_mA, until_mV: 3850 },
        { current_mA: first_mA / 2, until_mV: 4050 },
        { current_mA: 400 },
      ];
      const currentTable = [
        { from_C: 0, steps: steps(1000) },
        { from_C: 25, steps: steps(2000) },
      ];
      const charger = liion({ ...pack, current_mA: 2000, currentTable });
      const { end, trace } = watch(charger, {}, { battery: { ambient_C } });
      const told = trace.filter(({ time_s }) => time_s > 240 && time_s < end.time_s);
      const errors_s = told.map(({ time_s, timeToFull_s }) => time_s + timeToFull_s - end.time_s);
      expect(Math.max(...errors_s.map(Math.abs))).toBeLessThan(end.time_s / 10);
    },
  );

  it("needs only a charger's chemistry, options and limits", () => {
    const { chemistry, options, limits, initial } = liion(pack);
    const gauge = createGauge({ chemistry, options, limits });
    const resting = { voltage_mV: 7500, current_mA: 0 };
    expect(gauge.step(gauge.initial, initial, resting, 1000).percent).toBe(50);
  });

  it.each(Object.entries(makers))(
    'assumes the same of %s when those came through JSON',
    (_, make) => {
      const { chemistry, options, limits } = make(pack);
      const sent = JSON.parse(JSON.stringify({ chemistry, options, limits }));
      expect(profileOf(sent)).toEqual({ ...profileOf(make(pack)), wholeCurve: undefined });
      expect(profileOf(sent).restCurve.length).toBeGreaterThan(1);
    },
  );

  it('counts down while a load takes more than the charger gives', () => {
    const faults = [{ kind: 'load', current_mA: 1800, from_s: 1000, until_s: 2000 }];
    const { trace } = watch(liion(pack), {}, { battery: { stateOfCharge: 0.3 }, faults });
    expect(worstError(trace)).toBeLessThan(5);
    expect(trace.find(({ time_s }) => time_s >= 1900).timeToFull_s).toBeNull();
  });

  it('forgets a battery that is taken out', () => {
    const replacement = { stateOfCharge: 0.1 };
    const faults = [{ kind: 'removed', from_s: 600, until_s: 900, replacement }];
    const options = { battery: { stateOfCharge: 0.7 }, faults, duration_s: 1500 };
    const { trace } = watch(liion(pack), {}, options);
    expect(trace.find(({ time_s }) => time_s >= 850).percent).toBeNull();
    expect(error(trace.at(-1))).toBeLessThan(5);
  });
});

describe('the gauge, step by step', () => {
  const charger = liion({ cells: 1, capacity_mAh: 1000 });
  const charging = { ...charger.initial, status: 'charging', phase: 'constant-current' };
  const restCurve = [
    [3000, 0],
    [4000, 100],
  ];
  const gauge = createGauge(charger, { restCurve, initial_percent: 20 });
  function minutes(count, readings, state = gauge.initial) {
    let result;
    for (let i = 0; i < count; i++) {
      result = gauge.step(Object.freeze(state), charging, readings, 60000);
      state = result.state;
    }
    return result;
  }

  it('counts 1C for half an hour as 50 points, in whole numbers', () => {
    const { percent, state } = minutes(30, { voltage_mV: 3900, current_mA: 1000 });
    expect(percent).toBeCloseTo(70, 4);
    expect(Object.values(state).every((value) => value === (value | 0))).toBe(true);
  });

  it('believes the voltage only after half an hour of rest', () => {
    const resting = { voltage_mV: 3600, current_mA: 0 };
    expect(minutes(29, resting).percent).toBe(20);
    expect(minutes(30, resting).percent).toBe(60);
  });

  it('waits at 99 % for the charger to say full', () => {
    expect(minutes(200, { voltage_mV: 3900, current_mA: 1000 }).percent).toBe(99);
  });

  it('counts nothing for a bad reading or a clock that jumps', () => {
    const good = { voltage_mV: 3900, current_mA: 1000 };
    const { state } = minutes(1, good);
    for (const dt_ms of [NaN, -1, 2 ** 32])
      expect(gauge.step(state, charging, good, dt_ms).state).toEqual(state);
    for (const name of ['voltage_mV', 'current_mA'])
      for (const bad of [NaN, Infinity, null, undefined])
        expect(gauge.step(state, charging, { ...good, [name]: bad }, 1000).state).toEqual(state);
  });

  it('does not call LiFePO4 full when a program ends at its storage level', () => {
    const stored = createGauge(lifepo4({ cells: 1, capacity_mAh: 1000 }), { initial_percent: 50 });
    const done = { ...charging, status: 'full', phase: 'done', endReason: 'taper' };
    const readings = { voltage_mV: 3300, current_mA: 0 };
    expect(stored.step(stored.initial, done, readings, 1000).percent).toBe(50);
  });

  it('names a bad option', () => {
    expect(() => createGauge(charger, { restCurve: restCurve.toReversed() })).toThrow(/restCurve/);
    expect(() => createGauge(charger, { restCurve: [[3.7, 50]] })).toThrow(/restCurve/);
    expect(() => createGauge(charger, { initial: 50 })).toThrow(/initial is 50/);
    expect(() => createGauge({ cells: 1 })).toThrow(/must be a charger/);
  });
});
