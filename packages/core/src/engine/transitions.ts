import { wipe } from './copy-state.js';
import { phaseOf, type Machine } from './machine.js';
import type { EngineState } from './state.js';

// The ways in which a stage may change the status and the phase.

/**
 * What the guards allow in one step. With `'watch'` the output is off, but the readings are sound,
 * so a full battery's table may notice that it was used. With `'wake'` the output gives a pulse.
 */
export type Verdict = 'run' | 'watch' | 'wake' | 'off';

/** A pause ends after this much time with nothing wrong. */
export const RECOVERY_MS = 3000;

/** Latches a fault. The phase stays, to show where it happened. */
export function fail(state: EngineState, reason: string): void {
  state.status = 'fault';
  state.reason = reason;
}

/** Whether a battery would be off anyway, being full or stopped, so that a pause is no news. */
export function isResting(machine: Machine, state: EngineState): boolean {
  const phase = phaseOf(machine, state);
  return phase.current_uA === 0 && (phase.status === 'full' || !state.armed);
}

/** Keeps the output off until nothing has been wrong for `wait_ms`. */
export function pause(machine: Machine, state: EngineState, reason: string, wait_ms: number): void {
  state.wait_ms = wait_ms;
  if (isResting(machine, state)) return;
  state.status = 'paused';
  state.reason = reason;
}

/** Makes the adjustments and the phase's detectors forget what a time with the output off has made stale. */
export function restartDetectors(machine: Machine, state: EngineState): void {
  for (const adjustment of machine.adjustments)
    if (adjustment.afterPause) Object.assign(state, adjustment.afterPause);
  for (const detector of phaseOf(machine, state).detectors)
    if (detector.afterPause) Object.assign(state, detector.afterPause);
}

/** Begins a charge, with its count at zero and new budgets. */
export function renewBudgets(state: EngineState): void {
  state.charged_mAh = 0;
  state.part_uAs = 0;
  state.out_mAh = 0;
  state.credit_mAh = 0;
  state.spent_ms = 0;
  state.phase_ms = 0;
}

/** Moves the state into another phase. */
export function enter(machine: Machine, state: EngineState, name: string, reason: string): void {
  const wasIdle = state.phase === 'idle';
  const wasFull = phaseOf(machine, state).status === 'full';
  state.phase = name;
  const phase = phaseOf(machine, state);
  const full = phase.status === 'full';
  if (wasIdle || (wasFull && !full)) {
    renewBudgets(state);
    state.endReason = null;
  }
  if (full && !wasFull) state.out_mAh = 0;
  if ((full || phase.topOff) && state.endReason === null) state.endReason = reason;
  state.reason = reason;
  state.status = phase.status;
  state.phase_ms = 0;
  state.held_ms = 0;
  for (const detector of phase.detectors) Object.assign(state, detector.memory);
}

/** Puts a state into another phase of the same charge. Unlike an exit, it renews nothing. */
export function move(machine: Machine, state: EngineState, name: string): void {
  state.phase = name;
  state.phase_ms = 0;
  const phase = phaseOf(machine, state);
  for (const detector of phase.detectors) Object.assign(state, detector.memory);
  if (state.status !== 'fault' && state.status !== 'paused') state.status = phase.status;
}

/** Back to the first state, but still expecting the sensors that have been seen. */
export function reset(machine: Machine, state: EngineState, reason: string): void {
  const probeSeen = state.probeSeen;
  const taps = state.taps;
  wipe(machine, state);
  state.reason = reason;
  state.probeSeen = probeSeen;
  state.taps = taps;
}
