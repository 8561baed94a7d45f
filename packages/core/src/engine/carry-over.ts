import type { Charger, State } from '../charger.js';
import { scale } from '../maths/whole.js';
import { accept } from './accept.js';
import type { Assembled } from './assemble.js';
import { phaseOf, type Machine } from './machine.js';
import type { Rules } from './rules.js';
import { takeShared, type EngineState } from './state.js';
import { move, restartDetectors } from './transitions.js';

function machineOf(charger: Charger, role: string): Machine {
  const machine = charger && (charger as Assembled).machine;
  if (!machine) throw new Error(`carryOver: ${role} must be a charger`);
  return machine;
}

function checkSame(name: string, before: unknown, after: unknown): void {
  if (before === after) return;
  const change = `${name} changes from ${String(before)} to ${String(after)}`;
  throw new Error(`carryOver: ${change}, but must stay: it is the same battery`);
}

/** The first of a table's charging phases that asks for the most current. */
function mainPhase(machine: Machine): string {
  let main = 'idle';
  for (const name of Object.keys(machine.phases)) {
    const { status, current_uA } = machine.phases[name]!;
    if (status === 'charging' && current_uA > machine.phases[main]!.current_uA) main = name;
  }
  return main;
}

/** The rules that a state's budgets and voltages are held against. */
export type Scales = Pick<Rules, 'most_uA' | 'budget_ms' | 'ceiling_uV' | 'cells'>;

/** Whether a battery is already past a target that has been lowered. */
export function isPastTarget(before: Scales, after: Scales, state: EngineState): boolean {
  const { ceiling_uV, cells } = after;
  return ceiling_uV < before.ceiling_uV && state.live_mV * 1000 > ceiling_uV * cells;
}

/** Fits the budgets of a state, in place, to other rules. */
export function carryBudgets(before: Scales, after: Scales, state: EngineState): void {
  // The next readings answer the old command, and are no evidence against the new limits.
  state.set_mA = state.held_ms = state.exit = 0;
  if (before.most_uA === after.most_uA) return;
  // Another current takes another time, so it is the share of the time budget that carries over.
  const spent_ms = Math.min(state.spent_ms, before.budget_ms);
  state.spent_ms = scale(spent_ms, after.budget_ms, before.budget_ms);
}

/**
 * The state for `to`, which is the same battery under other options. The count, what is left of
 * the budgets and any fault carry over. Where `to` has no such phase, a full battery is done and
 * any other goes on in the main charge. It throws if the chemistry or the cell count differs.
 *
 * @example
 * ```ts
 * const slow = liion({ cells: 1, capacity_mAh: 2000, current_mA: 500 });
 * const fast = liion({ cells: 1, capacity_mAh: 2000, current_mA: 1500 });
 * const { state } = slow.step(slow.initial, { voltage_mV: 3700, current_mA: 0 }, 1000);
 * fast.step(carryOver(slow, fast, state), { voltage_mV: 3750, current_mA: 500 }, 1000);
 * ```
 */
export function carryOver<S extends State>(from: Charger, to: Charger<S>, state: State): S {
  const before = machineOf(from, 'from');
  const after = machineOf(to, 'to');
  checkSame('the chemistry', from.chemistry, to.chemistry);
  checkSame('cells', from.options.cells, to.options.cells);
  const old = accept(before, state);
  const next = takeShared(after.fresh(), old);
  if (next.id === after.id) return next as State as S;

  next.id = after.id;
  carryBudgets(before.rules, after.rules, next);
  if (!after.phases[next.phase]) move(after, next, next.endReason ? 'done' : mainPhase(after));
  const charging = next.status !== 'fault' && phaseOf(after, next).status === 'charging';
  if (charging && isPastTarget(before.rules, after.rules, next)) {
    move(after, next, 'done');
    next.reason = 'already-full';
    next.endReason = next.endReason || next.reason;
  }
  restartDetectors(after, next);
  return next as State as S;
}
