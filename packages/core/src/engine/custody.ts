import type { Charger, State } from '../charger.js';
import { carryBudgets, isPastTarget, type Scales } from './carry-over.js';
import type { Assembled } from './assemble.js';
import { isSpending, restart } from './restart.js';
import { STATE_VERSION, takeShared, type EngineState } from './state.js';

// What an adapter on a small board needs in order to own a state, and to keep it through resets.

/** What is saved beside a state, so that a charger with other options can take it over. */
export type Outline = [
  battery: string,
  most_uA: number,
  budget_ms: number,
  ceiling_uV: number,
  cells: number,
];

/** One battery's charger, as far as keeping its state goes. It does not hold on to the charger. */
export interface Custody {
  /** Save this with the state. */
  outline: Outline;
  /** A saved state and its outline, made fit for this charger's `accept` wherever that is safe. */
  reopen(saved: unknown, outline?: Outline): unknown;
  /** `afterRestart`, in place. `lost_ms` must be whole. */
  restart(state: State, lost_ms: number): void;
  /** Whether time with the output on is taken from a budget, so that a reset could refill it. */
  isSpending(state: State): boolean;
}

/**
 * The step of a charger or of slots, for a loop that owns its state: it may change the state that
 * it is given, and neither checks nor copies it. Begin with a copy of a state from `accept`.
 *
 * @example
 * ```ts
 * const charger = liion({ cells: 1, capacity_mAh: 2000 });
 * const step = ownedStep(charger);
 * const { state, command } = step({ ...charger.initial }, { voltage_mV: 3700, current_mA: 0 }, 1000);
 * ```
 */
export function ownedStep<Step extends object>(owner: { step: Step }): Step {
  // It hangs on the function, so that a step which a user has wrapped is never bypassed.
  return (owner.step as { owned?: Step }).owned || owner.step;
}

/**
 * What a reset must not undo: save the state whenever this text changes. A pause is not in it, so
 * that a flickering contact wears no flash out.
 *
 * @example
 * ```ts
 * const saved = milestone(liion({ cells: 1, capacity_mAh: 2000 }).initial);
 * ```
 */
export function milestone(state: State): string {
  const own = state as EngineState;
  return own.phase + own.armed + own.wakePulses + (own.status === 'fault' && own.reason);
}

/**
 * Whether the output stays off until someone acts, as it does in a fault and after a stop.
 *
 * @example
 * ```ts
 * const charger = liion({ cells: 1, capacity_mAh: 2000 });
 * isHalted(charger.stop(charger.initial)); // true
 * ```
 */
export function isHalted(state: State): boolean {
  return state.status === 'fault' || !(state as EngineState).armed;
}

function scalesOf(outline: Outline): Scales {
  return { most_uA: outline[1], budget_ms: outline[2], ceiling_uV: outline[3], cells: outline[4] };
}

/**
 * `Custody.reopen`. Fields that the saved state lacks begin blank, since a built module leaves out
 * those that it never uses. It gives nothing for another battery, or one above a lowered voltage.
 */
export function reopen(
  fresh: () => EngineState,
  outline: Outline,
  saved: EngineState | undefined,
  savedOutline?: Outline,
): EngineState | undefined {
  // An older format has no outline, and is for `accept` to migrate.
  if (!saved || saved.version !== STATE_VERSION) return saved;
  const state = fresh();
  const { id } = state;
  if (takeShared(state, saved).id === id) return state;
  if (!savedOutline || savedOutline[0] !== outline[0]) return;
  state.id = id;
  carryBudgets(scalesOf(savedOutline), scalesOf(outline), state);
  const ended = state.status === 'fault' || state.status === 'full';
  if (ended || !isPastTarget(scalesOf(savedOutline), scalesOf(outline), state)) return state;
}

/**
 * What an adapter needs to keep the state of a charger or a program through resets.
 *
 * @example
 * ```ts
 * const charger = liion({ cells: 1, capacity_mAh: 2000 });
 * const custody = custodyOf(charger);
 * const [saved, outline] = JSON.parse(JSON.stringify([charger.initial, custody.outline]));
 * const state = charger.accept(custody.reopen(saved, outline));
 * custody.restart(state, 60_000);
 * ```
 */
export function custodyOf(charger: Charger): Custody {
  const { machine, chemistry, program } = charger as Assembled & { program?: string };
  const { cells, capacity_mAh, most_uA, budget_ms, ceiling_uV } = machine.rules;
  const battery = [chemistry, cells, capacity_mAh, program].join(' ');
  const outline: Outline = [battery, most_uA, budget_ms, ceiling_uV, cells];
  return {
    outline,
    reopen: reopen.bind(null, machine.fresh, outline) as Custody['reopen'],
    restart: restart.bind(null, machine) as Custody['restart'],
    isSpending: isSpending.bind(null, machine) as Custody['isSpending'],
  };
}
