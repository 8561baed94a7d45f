import { phaseOf, type Machine, type MachinePhase } from '../engine/machine.js';
import type { Measured } from '../engine/rule.js';
import type { Rules } from '../engine/rules.js';
import type { EngineState } from '../engine/state.js';
import type { Verdict } from '../engine/transitions.js';
import { MS_PER_HOUR } from '../maths/units.js';
import { quotient, saturatingSum, scale } from '../maths/whole.js';
import { countFill } from './fill-estimate.js';

/** What the counts and the budgets keep, besides `charged_mAh`. */
export interface Counts {
  /** Charge not yet counted in `charged_mAh`. */
  part_uAs: number;
  /** Charge that has left the battery since this charge began, or since it ended full. */
  out_mAh: number;
  /** Charge not yet counted in that. */
  out_uAs: number;
  /** The part of `charged_mAh` that has left again, and so is not held against the budget. */
  credit_mAh: number;
  /** Time held against the budget of this charge. */
  spent_ms: number;
  /** Time in this phase. A powered phase counts it as far as its current flowed. */
  phase_ms: number;
}

const UAS_PER_MAH = 3600000;
const MAS_PER_MAH = 3600;
const UA_PER_A = 1000000;

/** The most hours whose milliseconds fit 32 bits. */
const LONGEST_H = 596;

/** A battery that has given back its capacity this often without getting full is cycling in service. */
const CYCLES_IN_SERVICE = 2;

/**
 * Such a battery gets back less than it took, and some of that is too small a current to measure.
 * Lead, the worst, loses about one part in this many, and that would add up to a fault in weeks.
 */
const LOSS_ONE_IN = 8;

/** A source that gives all but one part in this many of a current is giving that current. */
export const SHORTFALL_ONE_IN = 10;

// A step can carry more charge than 32 bits of µAs hold, so whole amperes are counted apart.

/** A carry, with the part of a step's charge that is short of a whole mAh. */
function odd_uAs(carry_uAs: number, current_uA: number, dt_ms: number): number {
  const amperes_mAs = quotient(current_uA, UA_PER_A) * dt_ms;
  return carry_uAs + (amperes_mAs % MAS_PER_MAH) * 1000 + scale(current_uA % UA_PER_A, dt_ms, 1000);
}

/** The whole mAh in a step's charge, given what `odd_uAs` made of it. */
function whole_mAh(total_uAs: number, current_uA: number, dt_ms: number): number {
  const amperes_mAs = quotient(current_uA, UA_PER_A) * dt_ms;
  return quotient(amperes_mAs, MAS_PER_MAH) + quotient(total_uAs, UAS_PER_MAH);
}

/** The current that went in. With the output off, a sensor's offset is not taken for one. */
function inflow_uA(rules: Rules, now: Measured): number {
  if (now.current_uA <= (now.state.set_mA === 0 ? rules.leak_uA : 0)) return 0;
  return now.obeyed ? Math.min(now.current_uA, rules.trip_uA) : now.current_uA;
}

/** The current that was measured going out. A sensor's offset earns no credit. */
function outflow_uA(rules: Rules, now: Measured): number {
  return now.current_uA < -rules.zero_uA ? -now.current_uA : 0;
}

/**
 * The current that a load behind the sensor may have taken from a charge. It is never all that the
 * phase asks for, so that even the largest load leaves every charge an end.
 */
function hiddenLoad_uA(rules: Rules, now: Measured, phase: MachinePhase): number {
  if (now.state.set_mA <= 0 || phase.status !== 'charging') return 0;
  return Math.min(rules.load_uA, phase.current_uA - quotient(phase.current_uA, SHORTFALL_ONE_IN));
}

/** What that load may have taken in this step from a battery that is held at `limit_percent`. */
function loadAtLimit_mAh(rules: Rules, now: Measured): number {
  if (!now.state.atFillLimit) return 0;
  const load_mA = quotient(rules.load_uA, 1000);
  const held_ms = now.state.atFillLimit_ms;
  return scale(load_mA, held_ms + now.dt_ms, MS_PER_HOUR) - scale(load_mA, held_ms, MS_PER_HOUR);
}

/** Gives back the time that the phase needs to replace a charge, and at least that charge's share of the time budget. */
function creditTime(rules: Rules, state: EngineState, phase: MachinePhase, left_mAh: number): void {
  const phase_mA = Math.max(1, quotient(phase.current_uA, 1000));
  const refill_ms = scale(Math.min(left_mAh, phase_mA * LONGEST_H), MS_PER_HOUR, phase_mA);
  const share_ms = scale(Math.min(left_mAh, rules.budget_mAh), rules.budget_ms, rules.budget_mAh);
  state.phase_ms = Math.max(0, state.phase_ms - refill_ms);
  state.spent_ms = Math.max(0, state.spent_ms - Math.max(refill_ms, share_ms));
}

/** Credits charge that has left. No credit is saved for later. */
function credit(rules: Rules, state: EngineState, phase: MachinePhase, left_mAh: number): void {
  const before_mAh = state.out_mAh;
  state.out_mAh = saturatingSum(before_mAh, left_mAh);
  // A load behind the sensor is credited at its most, which already allows for losses.
  const lost_mAh =
    rules.load_uA === 0 && before_mAh >= rules.capacity_mAh * CYCLES_IN_SERVICE
      ? quotient(state.out_mAh, LOSS_ONE_IN) - quotient(before_mAh, LOSS_ONE_IN)
      : 0;
  const earned_mAh = Math.min(left_mAh + lost_mAh, state.charged_mAh - state.credit_mAh);
  state.credit_mAh += earned_mAh;
  if (phase.status === 'charging' && phase.current_uA > 0)
    creditTime(rules, state, phase, earned_mAh);
}

/** Counts the charge that went in and came out, carrying what is short of a mAh so that none is lost. */
export function countCharge(machine: Machine, now: Measured): void {
  const rules = machine.rules;
  const state = now.state;
  const phase = phaseOf(machine, state);

  const in_uA = inflow_uA(rules, now);
  const in_uAs = odd_uAs(state.part_uAs, in_uA, now.dt_ms);
  const in_mAh = whole_mAh(in_uAs, in_uA, now.dt_ms);
  state.part_uAs = in_uAs % UAS_PER_MAH;
  state.charged_mAh = saturatingSum(state.charged_mAh, in_mAh);

  const out_uA = saturatingSum(outflow_uA(rules, now), hiddenLoad_uA(rules, now, phase));
  const out_uAs = odd_uAs(state.out_uAs, out_uA, now.dt_ms);
  const out_mAh = whole_mAh(out_uAs, out_uA, now.dt_ms);
  state.out_uAs = out_uAs % UAS_PER_MAH;
  const left_mAh = out_mAh + loadAtLimit_mAh(rules, now);
  if (left_mAh > 0) credit(rules, state, phase, left_mAh);

  countFill(rules, state, in_mAh - out_mAh);
  now.spent = state.charged_mAh - state.credit_mAh >= rules.budget_mAh;
}

/**
 * The part of a step that counts in a charge: as much as the current was of the phase's. At voltage
 * it is the battery that takes less, so there time slows only as far as the command was lowered.
 */
function chargingTime_ms(now: Measured, phase: MachinePhase): number {
  if (!now.flowing) return 0;
  const given_uA = now.atVoltage
    ? Math.max(now.state.set_mA * 1000, now.current_uA)
    : now.current_uA;
  const short_uA = phase.current_uA - given_uA;
  if (short_uA <= quotient(phase.current_uA, SHORTFALL_ONE_IN)) return now.dt_ms;
  return now.dt_ms - scale(now.dt_ms, short_uA, phase.current_uA);
}

/** The part of a step that counts with the output on. A discharge slows as far as its command was lowered. */
function poweredTime_ms(now: Measured, phase: MachinePhase): number {
  if (phase.status === 'charging') return chargingTime_ms(now, phase);
  if (phase.status !== 'discharging') return now.dt_ms;
  const full_mA = Math.max(1, quotient(phase.current_uA, 1000));
  return Math.max(
    Math.min(now.dt_ms, 1),
    scale(now.dt_ms, Math.min(Math.abs(now.state.set_mA), full_mA), full_mA),
  );
}

/** Counts the step towards the time in the phase and, if the output was on, towards the budget. */
export function countTime(machine: Machine, now: Measured, verdict: Verdict): void {
  const state = now.state;
  const phase = phaseOf(machine, state);
  if (phase.current_uA === 0) {
    if (verdict === 'run') state.phase_ms = saturatingSum(state.phase_ms, now.dt_ms);
  } else if (state.set_mA !== 0) {
    const counted_ms = poweredTime_ms(now, phase);
    state.phase_ms = saturatingSum(state.phase_ms, counted_ms);
    state.spent_ms = saturatingSum(state.spent_ms, counted_ms);
  }
}
