import { isHalted, milestone, withhold, type Outline } from '@chargekit/core';
import { openJournal } from './journal.js';
import type { Logic } from './logic.js';
import type { Setup } from './settings.js';

// Flash wears out, so the state is saved rarely, and a reset loses what came after. Each save
// therefore carries a lease: the longest that the output may be on before the next. A restart
// charges the whole lease to the budgets. Leases start short and grow, so that a loop of resets is
// charged about what it used.

/** What is saved. The first release wrote no outlines. */
type Saved<S> = [lease_ms: number, state: S, outlines?: Outline[]];

/** The state in Storage. */
export interface Keeper<S> {
  /** The state to begin with. */
  restored: S;
  /** Saves if it must. Call it before the output goes on, with the time since the last call. */
  keep(state: S, on: boolean, dt_ms: number): void;
}

/** Restores the state, and from then on keeps it. It calls `cut` before Storage stalls the loop. */
export function createKeeper<S>(
  logic: Logic<never, unknown, S>,
  setup: Setup,
  cut: () => void,
): Keeper<S> {
  const { parts, custodies } = logic;
  const first_ms = 3 * setup.hang_ms;
  const longest_ms = Math.max(logic.longest_ms, first_ms);
  let stalled = false;
  const journal = openJournal<Saved<S>>(setup.label, () => {
    stalled = true;
    cut();
  });

  const restart = (state: S, lost_ms: number): void =>
    parts(state).forEach((part, n) => custodies[n]!.restart(part, lost_ms));

  let lease_ms = 0;
  let left_ms = 0;
  let leasing = false;
  let kept = '';
  const keep = (state: S, on: boolean, dt_ms: number): void => {
    if (leasing) left_ms -= dt_ms;
    leasing = false;
    let reached = '';
    const all = parts(state);
    for (let n = 0; n < all.length; n++) {
      reached += milestone(all[n]!);
      if (on && custodies[n]!.isSpending(all[n]!)) leasing = true;
    }
    const changed = kept && reached !== kept;
    kept = reached;
    if (!setup.label || !(changed || (leasing && left_ms < setup.hang_ms))) return;
    lease_ms = leasing ? Math.min((!changed && lease_ms * 4) || first_ms, longest_ms) : 0;
    left_ms = lease_ms;
    const outlines = custodies.map((custody) => custody.outline);
    journal.save([lease_ms, state, outlines], all.some(isHalted));
    // The gap is no longer than a bay's wait for its turn. Restarting the detectors could hide a peak.
    if (stalled) all.forEach((part) => Object.assign(part, withhold(part)));
    stalled = false;
  };

  // A small board has room for two states at once, so each is let go as soon as the next is made.
  const saved: Partial<Saved<S>> = journal.saved || [];
  const found = !!journal.saved || journal.damaged;
  journal.saved = undefined;
  if (found) saved[1] = logic.reopen(saved[1], saved[2] || []);
  const restored = found ? logic.accept(saved[1]) : logic.first();
  // What is damaged may have been a later save, with a lease of its own.
  restart(restored, (saved[0] || 0) + (journal.damaged ? longest_ms : 0));
  keep(restored, false, 0);
  return { restored, keep };
}
