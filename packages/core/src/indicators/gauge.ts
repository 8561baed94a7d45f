import type { Charger, Readings, State } from '../charger.js';
import { readOptions } from '../engine/options.js';
import { MS_PER_HOUR } from '../maths/units.js';
import { profileOf } from './cell-profile.js';
import { checkCurve, levelAt, type RestPoint } from './rest-curve.js';
import { hoursLeft, type Course, type Zones } from './time-left.js';

/** What you know about the battery beyond its charger's options. */
export interface GaugeOptions {
  /** What the battery really holds, if it is worn. Default: the charger's `capacity_mAh`. */
  capacity_mAh?: number;
  /** The charge of the first battery, if you know it. Default: from its rest voltage, or unknown. */
  initial_percent?: number;
  /**
   * Rest voltages of one cell, rising. If it stops short of 100 %, higher voltages are not used.
   * Default: typical for the chemistry.
   */
  restCurve?: readonly RestPoint[];
  /** How long the current must stay below C/100 before the voltage is believed. Default 1800; lead 14400. */
  rest_s?: number;
  /** The share of the charging current that is stored. Default 100; lead and NiZn 98; NiMH and NiCd 97. */
  efficiency_percent?: number;
  /** The time constant of the current's fall at constant voltage. Default: typical for the chemistry. */
  taper_s?: number;
}

/** A gauge's memory. Its fields are private, and whole numbers within 32 bits or `null`. */
export interface GaugeState {
  /** The charge in billionths of the capacity, or `null` while unknown. */
  level_ppb: number | null;
  /** How long the battery has rested, or `null` before one is seen. */
  rested_ms: number | null;
  /** The smoothed current, in millionths of 1C. */
  rate_ppm: number;
  /** 1 once the end of this charge has been taken into account. */
  ended: number;
}

/** The outcome of one gauge step. */
export interface GaugeResult {
  /** Pass this to the next step. */
  state: GaugeState;
  /** The state of charge from 0 to 100 (a charge may end a little short of it), or `null` while there is no honest figure. */
  percent: number | null;
  /** Time until the main charge ends: 0 once it has, `null` while not charging or unknown. */
  timeToFull_s: number | null;
}

/** Estimates state of charge and time to full. It is for display: no charger reads it. */
export interface Gauge {
  /** The state before any battery is seen. */
  readonly initial: GaugeState;
  /** Call it after each step of the charger, with its new state and the same readings and dt. */
  step(state: GaugeState, charge: State, readings: Readings, dt_ms: number): GaugeResult;
}

const FULL_PPB = 1e9;
/** A longer dt is a clock that jumped, and must not count as charge. */
const LONGEST_DT_MS = 600000;
const RESTING_RATE = 0.01;
/** Long enough to bridge the rests of a pulsed charge, and the turns of a shared source. */
const SMOOTHING_MS = 30000;
/** The current of these phases says nothing about the charge that follows. */
const PREPARING = ['qualify', 'precharge', 'recovery'];
const TAPERING = ['constant-voltage', 'absorption'];

/** Only the charger may say that a battery is full, so the count waits here. */
const NEARLY_FULL_PPB = 0.99 * FULL_PPB;
/** The tail of a taper that is cut off holds no more than this share of the capacity. */
const LARGEST_TAIL = 0.1;
/** No battery takes or gives this many times its capacity. */
const IMPOSSIBLE_RATE = 1000;

/**
 * Makes a gauge that counts charge. It sets the count from the voltage when a battery is put in and
 * after a rest, where the chemistry allows, and when the charger finds the battery full.
 *
 * @example
 * ```ts
 * const charger = liion({ cells: 1, capacity_mAh: 2500 });
 * const gauge = createGauge(charger);
 * const readings = { voltage_mV: 3750, current_mA: 0 };
 * const { state } = charger.step(charger.initial, readings, 1000);
 * const { percent } = gauge.step(gauge.initial, state, readings, 1000); // 50
 * ```
 */
export function createGauge(
  charger: Pick<Charger, 'chemistry' | 'options' | 'limits'>,
  options: GaugeOptions = {},
): Gauge {
  if (!(charger && charger.limits))
    throw new Error('createGauge: the first argument must be a charger');
  const profile = profileOf(charger);
  const read = readOptions('createGauge', options);
  const capacity_mAh = read.number('capacity_mAh', 0.01, 1e8, charger.options.capacity_mAh);
  const known = options.initial_percent !== undefined;
  const initial_percent = read.number('initial_percent', 0, 100, 0);
  const curve = read.choice('restCurve', [options.restCurve || profile.restCurve]);
  const rest_ms = Math.floor(1000 * read.number('rest_s', 1, 1e6, profile.rest_s));
  const efficiency = read.number('efficiency_percent', 50, 100, profile.efficiency_percent) / 100;
  const taper_h = read.number('taper_s', 0, 1e5, profile.taper_s) / 3600;
  read.finish();
  checkCurve(curve);

  const settings: Charger['options'] & { endCurrent_mA?: number; currentTable?: Zones } =
    charger.options;
  const { cells } = settings;
  /** A lithium charger set to a lower voltage stops short of 100 %. */
  const levelWhenFull = (voltage_mV: number): number => levelAt(curve, voltage_mV / cells) ?? 1;
  const course: Course = {
    capacity_mAh,
    target_mV: charger.limits.voltage_mV / cells,
    target: levelWhenFull(charger.limits.voltage_mV),
    endRate: (settings.endCurrent_mA || 0) / capacity_mAh,
    taper_h,
    curve: options.restCurve || profile.wholeCurve || profile.restCurve,
    zones: settings.currentTable || [],
  };
  const empty: GaugeState = { level_ppb: null, rested_ms: null, rate_ppm: 0, ended: 0 };

  function timeToFull_s(state: GaugeState, charge: State, readings: Readings): number | null {
    if (charge.status === 'full' || (charge.status === 'charging' && charge.endReason)) return 0;
    if (charge.status !== 'charging' || PREPARING.indexOf(charge.phase) >= 0) return null;
    const rate = (state.rate_ppm / 1e6) * efficiency;
    if (state.level_ppb === null || rate < RESTING_RATE / 2) return null;
    const left_h = hoursLeft(course, {
      level: state.level_ppb / FULL_PPB,
      rate,
      tapering: TAPERING.indexOf(charge.phase) >= 0,
      temperature_C: readings.temperature_C,
    });
    return Math.floor(3600 * left_h + 0.5);
  }

  function update(last: GaugeState, charge: State, readings: Readings, dt_ms: number): GaugeState {
    const { voltage_mV, current_mA } = readings;
    const rate = current_mA / capacity_mAh;
    const given = voltage_mV !== null && current_mA !== null;
    const usable = given && isFinite(voltage_mV) && Math.abs(rate) < IMPOSSIBLE_RATE;
    if (!(usable && dt_ms >= 0 && dt_ms <= LONGEST_DT_MS)) return last;
    // The charger tells removal from a bouncing contact.
    if (voltage_mV < charger.limits.present_mV)
      return charge.status === 'idle' && last.rested_ms !== null ? empty : last;

    let { level_ppb } = last;
    // A battery that has just been put in is taken to have rested, unless its charge was given.
    const before_ms = last.rested_ms !== null ? last.rested_ms : level_ppb === null ? rest_ms : 0;
    const resting = Math.abs(rate) < RESTING_RATE;
    const rested_ms = resting ? Math.min(rest_ms, before_ms + Math.ceil(dt_ms)) : 0;
    const ended = charge.endReason !== null && (charge.status === 'full' || last.ended) ? 1 : 0;
    const byVoltage = rested_ms >= rest_ms ? levelAt(curve, voltage_mV / cells) : null;

    // A taper that is cut off leaves out the charge of its tail.
    if (ended && !last.ended && voltage_mV >= cells * profile.full_mV)
      level_ppb =
        (levelWhenFull(voltage_mV) - Math.min(LARGEST_TAIL, taper_h * Math.max(0, rate))) *
        FULL_PPB;
    else if (byVoltage !== null) level_ppb = byVoltage * FULL_PPB;
    else if (level_ppb !== null) {
      const stored = rate > 0 ? rate * efficiency : rate;
      const most_ppb = ended ? FULL_PPB : Math.max(level_ppb, NEARLY_FULL_PPB);
      level_ppb = Math.min(most_ppb, level_ppb + (stored * dt_ms * FULL_PPB) / MS_PER_HOUR);
    }

    // The first current after a rest is taken whole, or the estimate would begin at infinity.
    const starts = Math.abs(last.rate_ppm) < RESTING_RATE * 1e6 && !resting;
    const share = starts ? 1 : dt_ms / (dt_ms + SMOOTHING_MS);
    return {
      level_ppb: level_ppb === null ? null : Math.floor(Math.max(0, level_ppb) + 0.5),
      rested_ms,
      rate_ppm: Math.floor(last.rate_ppm + share * (rate * 1e6 - last.rate_ppm) + 0.5),
      ended,
    };
  }

  return {
    initial: known
      ? Object.assign({}, empty, { level_ppb: Math.floor((initial_percent * FULL_PPB) / 100) })
      : empty,
    step(last, charge, readings, dt_ms) {
      const state = update(last, charge, readings, dt_ms);
      const percent = state.level_ppb === null ? null : (state.level_ppb * 100) / FULL_PPB;
      return { state, percent, timeToFull_s: timeToFull_s(state, charge, readings) };
    },
  };
}
