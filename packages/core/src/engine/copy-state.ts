import { MEMORY_COPIERS, type MemoryCopier } from './copy-memory.js';
import { count, flag, like, text, textOrNone, whole } from './kinds.js';
import type { Machine, MachineParts } from './machine.js';
import { addMemories, blankState, type EngineState } from './state.js';

// Every step checks and copies the state. V8 does fields that are written out about ten times as fast as
// those of a spread or a loop, and gives every such copy one shape, whatever the original came through.

type Fields = Record<string, unknown>;

function copyEngineFields(from: EngineState): EngineState {
  return {
    version: count(from.version),
    status: text(from.status),
    phase: text(from.phase),
    reason: text(from.reason),
    charged_mAh: count(from.charged_mAh),
    endReason: textOrNone(from.endReason),
    id: count(from.id),
    armed: flag(from.armed),
    wait_ms: count(from.wait_ms),
    stalls: count(from.stalls),
    taps: flag(from.taps),
    rest_mV: count(from.rest_mV),
    live_mV: count(from.live_mV),
    part_uAs: count(from.part_uAs),
    out_mAh: count(from.out_mAh),
    out_uAs: count(from.out_uAs),
    credit_mAh: count(from.credit_mAh),
    spent_ms: count(from.spent_ms),
    phase_ms: count(from.phase_ms),
    gone_ms: count(from.gone_ms),
    wakePulses: count(from.wakePulses),
    wakePulse_ms: count(from.wakePulse_ms),
    probeSeen: flag(from.probeSeen),
    last_cK: count(from.last_cK),
    agreed_ms: count(from.agreed_ms),
    surge_ms: count(from.surge_ms),
    cold: flag(from.cold),
    overheated: flag(from.overheated),
    breach: text(from.breach),
    breach_ms: count(from.breach_ms),
    blamed: flag(from.blamed),
    strikes: count(from.strikes),
    debt_ms: count(from.debt_ms),
    misses: count(from.misses),
    misses_ms: count(from.misses_ms),
    over_ms: count(from.over_ms),
    open_ms: count(from.open_ms),
    dry_ms: count(from.dry_ms),
    input_mV: count(from.input_mV),
    cap_mA: count(from.cap_mA),
    cap_ms: count(from.cap_ms),
    backedOff: flag(from.backedOff),
    fillKnown: flag(from.fillKnown),
    fill_mAh: count(from.fill_mAh),
    fill_ms: count(from.fill_ms),
    atFillLimit: flag(from.atFillLimit),
    atFillLimit_ms: count(from.atFillLimit_ms),
    exit: count(from.exit),
    held_ms: count(from.held_ms),
    limit_uV: count(from.limit_uV),
    run_ms: count(from.run_ms),
    set_mA: whole(from.set_mA),
  };
}

/** The fields that a copier takes from `initial`, or none if that lacks one or has it of another kind. */
function fieldsOf(copier: MemoryCopier, initial: EngineState): string[] {
  const fields = {};
  try {
    copier(fields as never, initial as never);
  } catch {
    return [];
  }
  return Object.keys(fields);
}

/** What copies the detectors' fields, in the order of their `names`. */
function copiersFor(initial: EngineState, names: readonly string[]): MemoryCopier[] {
  const name = names[0];
  if (name === undefined) return [];
  for (const copier of MEMORY_COPIERS) {
    const fields = fieldsOf(copier, initial);
    if (fields.length && fields.every((field, n) => field === names[n]))
      return [copier].concat(copiersFor(initial, names.slice(fields.length)));
  }
  const blank: unknown = initial[name as keyof EngineState];
  const copyOne = (to: Fields, from: Fields): void => void (to[name] = like(blank, from[name]));
  return [copyOne as MemoryCopier].concat(copiersFor(initial, names.slice(1)));
}

/** A function that copies a state with just the fields of `initial`, each of its kind, and gives nothing for any other. */
function createCopier(initial: EngineState): Machine['copy'] {
  const names = Object.keys(initial);
  const copiers = copiersFor(initial, names.slice(names.indexOf('set_mA') + 1));
  return (from) => {
    if (Object.keys(from).length !== names.length) return;
    try {
      const copy = copyEngineFields(from);
      for (const copier of copiers) copier(copy as never, from as never);
      return copy;
    } catch {
      return;
    }
  };
}

/** Completes a machine with its first state, and the means to copy states. */
export function withCopies(parts: MachineParts): Machine {
  const { rules, id, phases, adjustments, amend, onRestart } = parts;
  const initial = addMemories(parts, blankState(id, rules.autoStart));
  const copy = createCopier(initial);
  // Only a table whose memory is no sound state itself needs the spread.
  const fresh = (): EngineState => copy(initial) || { ...initial };
  return { rules, id, phases, adjustments, amend, onRestart, initial, fresh, copy };
}

/** Makes `state` the first state again. */
export function wipe(machine: Machine, state: EngineState): void {
  Object.assign(state, machine.initial);
}
