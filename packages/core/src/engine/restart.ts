import type { Charger, State } from '../charger.js';
import { MS_PER_HOUR } from '../maths/units.js';
import { INT32_MAX, quotient, saturatingSum, scale } from '../maths/whole.js';
import { accept } from './accept.js';
import type { Assembled } from './assemble.js';
import { phaseOf, type Machine, type MachinePhase } from './machine.js';
import type { EngineState } from './state.js';
import { restartDetectors } from './transitions.js';

/** Whether time with the output on is taken from a budget. */
export function isSpending(machine: Machine, state: EngineState): boolean {
  const phase = phaseOf(machine, state);
  return phase.current_uA !== 0 && !phase.endless && state.status !== 'fault';
}

/** Takes a time from the budgets, as if all the phase's current had flowed in it. */
function spend(phase: MachinePhase, state: EngineState, lost_ms: number): void {
  state.spent_ms = saturatingSum(state.spent_ms, lost_ms);
  state.phase_ms = saturatingSum(state.phase_ms, lost_ms);
  if (phase.status === 'discharging') return;
  const lost_mAh = scale(quotient(phase.current_uA, 1000), lost_ms, MS_PER_HOUR) + 1;
  state.charged_mAh = saturatingSum(state.charged_mAh, lost_mAh);
}

/** `afterRestart` on the caller's own copy of a state. */
export function restart(machine: Machine, state: EngineState, lost_ms: number): void {
  state.set_mA = 0;
  state.last_cK = 0;
  state.surge_ms = 0;
  restartDetectors(machine, state);
  if (lost_ms > 0 && isSpending(machine, state)) spend(phaseOf(machine, state), state, lost_ms);
  if (machine.onRestart && state.status !== 'fault') machine.onRestart(state, lost_ms);
}

/**
 * Fits a restored state to a battery that has stood for a time with the output off. Its sagged
 * voltage is then no peak, and its cooling no jump of the sensor. The phase, the budgets and any
 * fault stay, and a sensor that was seen is still expected.
 *
 * @param lost_ms - For how long the output may have been on after the state was saved. That much
 *   time and charge are taken from the budgets, a program's too, so that a loop of resets cannot charge for ever.
 * @example
 * ```ts
 * const charger = nimh({ cells: 4, capacity_mAh: 2000 });
 * const text = saveState(charger.initial);
 * const state = afterRestart(charger, restoreState(charger, text));
 * ```
 */
export function afterRestart<S extends State>(charger: Charger<S>, saved: S, lost_ms?: number): S;
/** The same, for a charger that may be of one chemistry or another. */
export function afterRestart<C extends Charger>(
  charger: C,
  saved: C['initial'],
  lost_ms?: number,
): C['initial'];
export function afterRestart(charger: Charger, saved: State, lost_ms = 0): State {
  const { machine } = charger as Assembled;
  const state = accept(machine, saved);
  restart(machine, state, Math.min(Math.max(0, Math.ceil(lost_ms)), INT32_MAX) | 0);
  return state;
}
