import type { Charger, Command, State } from '../charger.js';
import type { Assembled } from '../engine/assemble.js';
import { fingerprint } from '../engine/hash.js';
import type { Machine } from '../engine/machine.js';
import { readOptions, type OptionReader } from '../engine/options.js';
import type { Measured } from '../engine/rule.js';
import type { EngineState } from '../engine/state.js';
import { checkTable } from '../engine/table-check.js';
import { detector, type PhaseTable } from '../engine/table.js';
import type { Sample } from '../stages/take-in.js';
import type { Program, ProgramResults } from './program.js';

/** What a program is built on: a chemistry's charger, or another program. */
export type Base = Assembled & Partial<Omit<Program, keyof Charger>>;

/** Something that a program does in every phase. Its memory lasts for the whole run. */
export interface Part<M> {
  /** Its fields of the state. */
  memory?: Partial<M>;
  /** Runs after the guards have passed the readings, before the exits. */
  update?(now: Measured<M>): void;
  /** Runs last in every step, even in a pause or a fault. `set_mA` is still the previous step's. */
  amend?(now: Measured<M>, command: Command, sample: Sample, machine: Machine): void;
  /** Runs after a reset, before which the program may have gone on unsaved for `lost_ms`. */
  restart?(state: EngineState & M, lost_ms: number): void;
  /** Its share of the results. */
  results?(state: EngineState & M): ProgramResults;
}

/** A program, as `createProgram` takes it. */
export interface Plan<M> {
  phases: PhaseTable<M>;
  parts: Part<M>[];
  needsLoad: boolean;
  longest_s: number;
}

/** What a program needs of its charger. */
export interface Needs {
  /** The programs that the charger may itself be. Default: none. */
  within?: string[];
  /** Its table must have one of these. Default: any table will do. */
  phases?: string[];
  /** Chemistries that have one, for the error message. */
  suchAs?: string;
}

/** Checks that a program can be built on `charger`, and starts reading its options. */
export function openProgram<O extends object>(
  name: string,
  charger: Charger,
  options: O | undefined,
  { within = [], phases, suchAs }: Needs = {},
): { base: Base; read: OptionReader<O> } {
  const base = charger as Base;
  const refuse = (problem: string): never => {
    throw new Error(name + ': ' + problem);
  };
  if (!base || !base.machine) refuse('the first argument must be a charger');
  if (base.program && within.indexOf(base.program) < 0) refuse('cannot run on ' + base.program);
  if (phases && !phases.some((phase) => base.phases[phase]))
    refuse(
      `the chemistry is ${base.chemistry}, but must be ${suchAs} or another with the phase ${phases.join(' or ')}`,
    );
  return { base, read: readOptions(name, options as O) };
}

/** The voltages between which one cell of `base` is kept. */
export function voltagesOf(base: Base): { empty_mV: number; ceiling_mV: number } {
  const { empty_uV, ceiling_uV } = base.machine.rules;
  return { empty_mV: empty_uV / 1000, ceiling_mV: ceiling_uV / 1000 };
}

/** The longest that one run of `base` takes, not counting pauses. */
export function longestRun_s(base: Base): number {
  return base.longest_s || base.options.maxTime_s;
}

/** Replaces a step's command with off. */
export function switchOff(command: Command): void {
  command.output = 'off';
  command.current_mA = command.voltage_mV = 0;
}

function updateParts(now: Measured, parts: Part<unknown>[]): void {
  for (const part of parts) if (part.update) part.update(now);
}

function everCharges(phases: PhaseTable): boolean {
  return Object.values(phases).some((phase) => phase.status === 'charging' && !!phase.current_mA);
}

/** Runs a new table under the settings, limits and temperature rules of `base`. */
export function createProgram<M, S extends State>(
  base: Base,
  read: OptionReader<object>,
  plan: Plan<M>,
): Program<S> {
  const programOptions = read.finish();
  const { rules, figures, adjustments, amend, onRestart } = base.blueprint;
  const phases = plan.phases as PhaseTable;
  const parts = plan.parts as Part<unknown>[];
  const memory = {};
  for (const part of parts) Object.assign(memory, part.memory);

  checkTable(phases);
  const charger = base.assemble(base.chemistry, base.options, {
    // A program decides for itself how full to leave the battery, and one that only drains wakes none.
    rules: { ...rules, holdsPartFull: false, wakes: rules.wakes && everCharges(phases) },
    figures,
    id: fingerprint(read.owner + base.initial.id, read.given),
    phases,
    adjustments: adjustments.concat(detector(updateParts, parts, memory)),
    amend(machine, now, sample, command) {
      if (amend) amend(machine, now, sample, command);
      for (const part of parts) if (part.amend) part.amend(now, command, sample, machine);
    },
    onRestart(state, lost_ms) {
      if (onRestart) onRestart(state, lost_ms);
      for (const part of parts) if (part.restart) part.restart(state, lost_ms);
    },
  });
  const program: Program = Object.assign(charger, {
    program: read.owner,
    programOptions,
    needsLoad: plan.needsLoad || !!base.needsLoad,
    longest_s: Math.ceil(plan.longest_s),
    results(state: EngineState) {
      const results = base.results ? base.results(state) : {};
      for (const part of parts) if (part.results) Object.assign(results, part.results(state));
      return results;
    },
  });
  return program as Program<S>;
}
