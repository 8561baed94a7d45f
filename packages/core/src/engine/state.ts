import type { State } from '../charger.js';
import type { Counts } from '../stages/count.js';
import type { Driven } from '../stages/drive.js';
import type { FillEstimate } from '../stages/fill-estimate.js';
import type { FillLimit } from '../stages/fill-limit.js';
import type { Place } from '../stages/follow.js';
import type { Breaches } from '../stages/limits.js';
import type { Measurements } from '../stages/measure.js';
import type { Presence } from '../stages/presence.js';
import type { Probe } from '../stages/probe.js';
import type { SourceWatch } from '../stages/source.js';
import type { Supply } from '../stages/supply.js';
import type { TapLimit } from '../stages/tap-limit.js';
import type { Wakes } from '../stages/wake.js';
import type { MachineParts } from './machine.js';

/** The format of the states that this release writes. */
export const STATE_VERSION = 2;

/** How long the voltage must stay away to count as removal, rather than as contact bounce. */
export const REMOVAL_MS = 5000;

/** Longer than any wait between two pulses. */
const LONG_AGO_MS = 86400000;

/**
 * The state as the engine and its tables see it. To everyone else, all beyond `State` is private.
 * Each stage declares the part that it owns, and the table's detectors add theirs.
 */
export interface EngineState
  extends
    State,
    Measurements,
    Counts,
    Presence,
    Wakes,
    Probe,
    Breaches,
    SourceWatch,
    Supply,
    FillEstimate,
    FillLimit,
    Place,
    TapLimit,
    Driven {
  /** A fingerprint of the chemistry and the options that the state belongs to. */
  id: number;
  /** Whether a battery in `idle` may start. */
  armed: boolean;
  /** Good running still needed before a pause ends. */
  wait_ms: number;
}

/** The state before any battery is seen, without the detectors' memory. */
export function blankState(id: number, armed: boolean): EngineState {
  return {
    version: STATE_VERSION,
    status: 'idle',
    phase: 'idle',
    reason: 'no-battery',
    charged_mAh: 0,
    endReason: null,
    id,
    armed,
    wait_ms: 0,

    stalls: 0,
    taps: false,
    rest_mV: 0,
    live_mV: 0,

    part_uAs: 0,
    out_mAh: 0,
    out_uAs: 0,
    credit_mAh: 0,
    spent_ms: 0,
    phase_ms: 0,

    gone_ms: REMOVAL_MS,
    wakePulses: 0,
    wakePulse_ms: 0,

    probeSeen: false,
    last_cK: 0,
    agreed_ms: 0,
    surge_ms: 0,
    cold: false,
    overheated: false,

    breach: '',
    breach_ms: 0,
    blamed: false,
    strikes: 0,
    debt_ms: 0,
    misses: 0,
    misses_ms: 0,

    over_ms: 0,
    open_ms: 0,
    dry_ms: 0,

    input_mV: 0,
    cap_mA: 0,
    cap_ms: 0,
    backedOff: false,

    fillKnown: false,
    fill_mAh: 0,
    fill_ms: 0,
    atFillLimit: false,
    atFillLimit_ms: 0,

    exit: 0,
    held_ms: 0,

    limit_uV: 0,
    run_ms: 0,
    set_mA: 0,
  };
}

/** Gives `state` the memory that each detector begins with. */
export function addMemories(
  { adjustments, phases }: MachineParts,
  state: EngineState,
): EngineState {
  for (const adjustment of adjustments) Object.assign(state, adjustment.memory);
  for (const name of Object.keys(phases))
    for (const detector of phases[name]!.detectors) Object.assign(state, detector.memory);
  return state;
}

/** Gives `state` the values of `old`, in the fields that both have. */
export function takeShared(state: EngineState, old: EngineState): EngineState {
  let name: keyof EngineState;
  for (name in state) if (name in old) (state[name] as unknown) = old[name];
  return state;
}

/**
 * Tells a charger that its last command was replaced by off, as when its bay waits for a shared
 * source. The next step then takes its readings as at rest, and spends no budget.
 *
 * @example
 * ```ts
 * const charger = nimh({ cells: 1, capacity_mAh: 2000 });
 * const { state } = charger.step(charger.initial, { voltage_mV: 1250, current_mA: 0 }, 1000);
 * charger.step(withhold(state), { voltage_mV: 1250, current_mA: 0 }, 1000);
 * ```
 */
export function withhold<S extends State>(state: S): S {
  const next = { ...state, set_mA: 0 } as S & EngineState;
  // A pulse that never reached a sleeping pack is not counted, and is due again at once.
  if (next.reason === 'waking' && next.wakePulse_ms === 0 && next.wakePulses > 0) {
    next.wakePulses--;
    next.wakePulse_ms = LONG_AGO_MS;
  }
  return next;
}
