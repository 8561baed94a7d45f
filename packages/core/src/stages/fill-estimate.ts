import type { Measured } from '../engine/rule.js';
import type { Rules } from '../engine/rules.js';
import type { EngineState } from '../engine/state.js';
import { clamp, quotient, scale } from '../maths/whole.js';

// Without a fuel gauge, a battery's charge is counted from a first guess by voltage, and the count
// is kept from straying further than the voltage allows.

/** What `estimate_percent` keeps. */
export interface FillEstimate {
  /** Whether `fill_mAh` has had its first guess. */
  fillKnown: boolean;
  /** The charge that the battery is thought to hold. */
  fill_mAh: number;
  /** Time since that was last held against the voltage. */
  fill_ms: number;
}

/** A point of a cell's voltage at rest against its charge. */
export interface RestLevel {
  /** The voltage, in whole millivolts. */
  cell_mV: number;
  /** How full the cell is there, in whole percent. */
  percent: number;
}

/** The count moves by 1 % at most in this time, so that no glitch or relaxing cell moves it far. */
const CORRECTION_MS = 30000;

/** A real cell at rest, read by a real sensor, lies this near to its chemistry's curve. */
const CURVE_ERROR_MV = 20;

/** A current of 1C moves a typical cell from its voltage at rest by no more than this. */
const DROP_AT_1C_MV = 200;

/** The curve, if it tells the charge all the way to full, and otherwise an empty one. */
export function usableCurve(curve: readonly RestLevel[] | undefined): readonly RestLevel[] {
  return curve && curve.some((point) => point.percent === 100) ? curve : [];
}

/** The charge that a cell holds when it rests at `cell_mV`. */
function restingCharge_mAh(rules: Rules, cell_mV: number): number {
  let below_mV = 0;
  let below_permille = 0;
  for (const point of rules.restCurve) {
    const permille = point.percent * 10;
    if (cell_mV < point.cell_mV) {
      const part = scale(permille - below_permille, cell_mV - below_mV, point.cell_mV - below_mV);
      return scale(rules.capacity_mAh, Math.max(0, below_permille + part), 1000);
    }
    below_mV = point.cell_mV;
    below_permille = permille;
  }
  return rules.capacity_mAh;
}

/** The highest cell's voltage, less the most that the current can have added to it. */
function unloaded_mV(rules: Rules, now: Measured): number {
  const drop_mV = quotient(quotient(now.current_uA, 1000) * DROP_AT_1C_MV, rules.capacity_mAh);
  return quotient(now.highest_uV, 1000) - drop_mV;
}

/** On charge the voltage shows the least that the battery can hold, and otherwise the most. */
function correctEstimate(rules: Rules, now: Measured): void {
  const state = now.state;
  const cell_mV = unloaded_mV(rules, now);
  const percent_mAh = Math.max(1, quotient(rules.capacity_mAh, 100));
  const bound_mAh = restingCharge_mAh(rules, cell_mV + (now.flowing ? -1 : 1) * CURVE_ERROR_MV);
  const error_mAh = bound_mAh - state.fill_mAh;
  state.fill_mAh += now.flowing
    ? clamp(error_mAh, 0, percent_mAh)
    : clamp(error_mAh, -percent_mAh, 0);
}

/** How full the battery is thought to be after this step's readings, or 0 with no usable curve. */
export function estimate_percent(rules: Rules, now: Measured): number {
  const state = now.state;
  if (rules.restCurve.length === 0) return 0;
  if (!state.fillKnown) state.fill_mAh = restingCharge_mAh(rules, unloaded_mV(rules, now));
  state.fillKnown = true;
  state.fill_ms += now.dt_ms;
  if (state.fill_ms >= CORRECTION_MS) {
    state.fill_ms = 0;
    correctEstimate(rules, now);
  }
  return quotient(state.fill_mAh * 100, rules.capacity_mAh);
}

/** Adds the charge that went in, or if negative came out, to the estimate. */
export function countFill(rules: Rules, state: EngineState, gained_mAh: number): void {
  if (state.fillKnown) state.fill_mAh = clamp(state.fill_mAh + gained_mAh, 0, rules.capacity_mAh);
}
