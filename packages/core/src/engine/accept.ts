import type { Machine } from './machine.js';
import { fromFormat1 } from './migrate.js';
import { STATE_VERSION, type EngineState } from './state.js';
import { fail } from './transitions.js';

const STATUSES = ['charging', 'full', 'idle', 'paused', 'discharging', 'fault'];

function belongsTo(machine: Machine, state: EngineState): boolean {
  return (
    state.version === STATE_VERSION &&
    state.id === machine.id &&
    STATUSES.indexOf(state.status) >= 0 &&
    machine.phases.hasOwnProperty(state.phase) // eslint-disable-line no-prototype-builtins -- Espruino has no Object.hasOwn
  );
}

/**
 * A copy of `given` that the caller may change, in the present format. If `given` is not a sound
 * state of this machine, the copy is a first state latched in the fault `'bad-state'`.
 */
export function accept(machine: Machine, given: unknown): EngineState {
  let saved = given as EngineState | null | undefined;
  if (saved && saved.version === 1) saved = fromFormat1(machine.fresh(), saved);
  const state = saved && machine.copy(saved);
  if (state && belongsTo(machine, state)) return state;
  const refused = machine.fresh();
  refused.gone_ms = 0;
  fail(refused, 'bad-state');
  return refused;
}
