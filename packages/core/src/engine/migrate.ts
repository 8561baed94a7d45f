import { STRIKE_MS } from '../stages/limits.js';
import { CONFIRMED_MS } from '../stages/probe.js';
import { STATE_VERSION, takeShared, type EngineState } from './state.js';

/** The fields that hold a charge's place, count and budgets. A state that lacks one is damaged. */
const ESSENTIAL = 'status phase reason charged_mAh endReason id armed spent_ms phase_ms gone_ms';

/** In format 1 this `last_cK` meant that only a past battery had a temperature. */
const PROBE_EXPECTED = 1;

/**
 * Fills a first state from one of format 1, and does not check it. Fields that both formats have
 * carry over, and those that are new stay blank.
 */
export function fromFormat1(state: EngineState, old: EngineState): EngineState {
  for (const name of ESSENTIAL.split(' '))
    (state[name as keyof EngineState] as unknown) = undefined;
  return Object.assign(takeShared(state, old), {
    version: STATE_VERSION,
    probeSeen: old.last_cK > 0,
    last_cK: old.last_cK === PROBE_EXPECTED ? 0 : old.last_cK,
    agreed_ms: CONFIRMED_MS,
    // Format 1 kept all recent breaches as one debt of time.
    strikes: Math.ceil(old.debt_ms / STRIKE_MS),
    debt_ms: Math.min(old.debt_ms, STRIKE_MS),
    backedOff: old.cap_mA > 0,
  });
}
