import type { Measured } from '../engine/rule.js';
import type { Rules } from '../engine/rules.js';
import { renewBudgets } from '../engine/transitions.js';
import { estimate_percent } from './fill-estimate.js';
import type { Sample } from './take-in.js';

// `limit_percent` holds a battery part full, by a fuel gauge or else by the charger's own estimate.

/** What `followFill` keeps. */
export interface FillLimit {
  /** Whether the battery is being held at `limit_percent`. */
  atFillLimit: boolean;
  /** For how long it has been. */
  atFillLimit_ms: number;
}

/** A battery at its limit is charged again once it has lost this much. */
const HYSTERESIS_PERCENT = 5;

/**
 * A battery that took this long to lose the hysteresis loses no more than the end current of a
 * full charge would hide. Its next top-up is a new charge. A limit that flickers refills nothing.
 */
const SETTLED_MS = 3600000;

/** Decides whether the battery is at `limit_percent`. One whose charge is unknown is simply filled. */
export function followFill(rules: Rules, now: Measured, sample: Sample): void {
  const state = now.state;
  if (!rules.holdsPartFull) return;
  const own_percent = estimate_percent(rules, now);
  const fill_percent = sample.hasGauge ? sample.charge_percent : own_percent;
  const slack_percent = state.atFillLimit
    ? Math.min(HYSTERESIS_PERCENT, sample.limit_percent >> 1)
    : 0;
  const reached =
    sample.limit_percent < 100 && fill_percent >= sample.limit_percent - slack_percent;

  if (!reached && state.atFillLimit_ms >= SETTLED_MS) renewBudgets(state);
  state.atFillLimit_ms = reached ? Math.min(state.atFillLimit_ms + now.dt_ms, SETTLED_MS) : 0;
  state.atFillLimit = reached;
}
