import { MEMORY_COPIERS, type MemoryCopier } from './copy-memory.js';
import { fits } from './fits.js';
import type { Machine, MachineParts } from './machine.js';
import { addMemories, blankState, type EngineState } from './state.js';

// Every step copies the state. V8 copies fields that are written out about ten times as fast as it
// does those of a spread or a loop, and gives every such copy one shape, whatever the original came through.

type Fields = Record<string, unknown>;

function copyEngineFields(from: EngineState): EngineState {
  return {
    version: from.version,
    status: from.status,
    phase: from.phase,
    reason: from.reason,
    charged_mAh: from.charged_mAh,
    endReason: from.endReason,
    id: from.id,
    armed: from.armed,
    wait_ms: from.wait_ms,
    stalls: from.stalls,
    taps: from.taps,
    rest_mV: from.rest_mV,
    live_mV: from.live_mV,
    part_uAs: from.part_uAs,
    out_mAh: from.out_mAh,
    out_uAs: from.out_uAs,
    credit_mAh: from.credit_mAh,
    spent_ms: from.spent_ms,
    phase_ms: from.phase_ms,
    gone_ms: from.gone_ms,
    wakePulses: from.wakePulses,
    wakePulse_ms: from.wakePulse_ms,
    probeSeen: from.probeSeen,
    last_cK: from.last_cK,
    agreed_ms: from.agreed_ms,
    surge_ms: from.surge_ms,
    cold: from.cold,
    overheated: from.overheated,
    breach: from.breach,
    breach_ms: from.breach_ms,
    blamed: from.blamed,
    strikes: from.strikes,
    debt_ms: from.debt_ms,
    misses: from.misses,
    misses_ms: from.misses_ms,
    over_ms: from.over_ms,
    open_ms: from.open_ms,
    dry_ms: from.dry_ms,
    input_mV: from.input_mV,
    cap_mA: from.cap_mA,
    cap_ms: from.cap_ms,
    backedOff: from.backedOff,
    fillKnown: from.fillKnown,
    fill_mAh: from.fill_mAh,
    fill_ms: from.fill_ms,
    atFillLimit: from.atFillLimit,
    atFillLimit_ms: from.atFillLimit_ms,
    exit: from.exit,
    held_ms: from.held_ms,
    limit_uV: from.limit_uV,
    run_ms: from.run_ms,
    set_mA: from.set_mA,
  };
}

function fieldsOf(copier: MemoryCopier): string[] {
  const fields = {};
  copier(fields as never, {} as never);
  return Object.keys(fields);
}

/** What copies the detectors' fields, in the order of their `names`. */
function copiersFor(names: readonly string[]): MemoryCopier[] {
  const name = names[0];
  if (name === undefined) return [];
  for (const copier of MEMORY_COPIERS) {
    const fields = fieldsOf(copier);
    if (fields.every((field, n) => field === names[n]))
      return [copier].concat(copiersFor(names.slice(fields.length)));
  }
  const copyOne = (to: Fields, from: Fields): void => void (to[name] = from[name]);
  return [copyOne as MemoryCopier].concat(copiersFor(names.slice(1)));
}

/**
 * A function that copies a state with just the fields of `initial`, each of the same kind, and
 * gives nothing for any other. Only the last command and the detectors' memory after it may be negative.
 */
function createCopier(initial: EngineState): Machine['copy'] {
  const names = Object.keys(initial);
  const blanks = names.map((name) => initial[name as keyof EngineState]);
  const firstSigned = names.indexOf('set_mA');
  const copiers = copiersFor(names.slice(firstSigned + 1));
  return (from) => {
    if (Object.keys(from).length !== names.length) return;
    const copy = copyEngineFields(from);
    for (const copier of copiers) copier(copy as never, from as never);
    let place = 0;
    for (const name in copy) {
      if (!fits(copy[name as keyof EngineState], blanks[place], place >= firstSigned)) return;
      place++;
    }
    return copy;
  };
}

/** Completes a machine with its first state, and the means to copy states. */
export function withCopies(parts: MachineParts): Machine {
  const { rules, id, phases, adjustments, amend, onRestart } = parts;
  const initial = addMemories(parts, blankState(id, rules.autoStart));
  const fresh = (): EngineState => ({ ...initial });
  const copy = createCopier(initial);
  return { rules, id, phases, adjustments, amend, onRestart, initial, fresh, copy };
}

/** Makes `state` the first state again. */
export function wipe(machine: Machine, state: EngineState): void {
  Object.assign(state, machine.initial);
}
