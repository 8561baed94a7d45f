import type { Command, Status } from '../charger.js';
import { micro } from '../maths/units.js';
import type { Sample } from '../stages/take-in.js';
import { withCopies } from './copy-state.js';
import type { KeptFigures } from './figures.js';
import { shapeDetector, shapeExit } from './fixed-shapes.js';
import type { Measured, Rule } from './rule.js';
import type { Rules } from './rules.js';
import type { EngineState } from './state.js';
import type { Adjustment, Exit, Phase, PhaseTable } from './table.js';

/** A program's last word on a step. It runs even in a pause or a fault, and may change the command. */
export type Amend = (machine: Machine, now: Measured, sample: Sample, command: Command) => void;

/** A program's share of `afterRestart`: it charges `lost_ms` to its own counters. */
export type OnRestart = (state: EngineState, lost_ms: number) => void;

/** What a machine is made from. A program keeps the rules of its charger, and replaces the rest. */
export interface Blueprint {
  rules: Rules;
  figures: KeptFigures;
  /** A fingerprint of the chemistry and the options. */
  id: number;
  phases: PhaseTable;
  adjustments: readonly Adjustment[];
  amend?: Amend;
  onRestart?: OnRestart;
}

/** An exit as the engine runs it. */
export interface MachineExit extends Rule {
  reason: string;
  to: string;
  /** Half the time for which it must hold, or 0. No one reading counts for more than that. */
  halfHold_ms: number;
}

/** A detector or an adjustment as the engine runs it. */
export interface MachineDetector extends Rule<unknown, string> {
  memory: object;
  afterPause: object | undefined;
}

/** A phase as the engine runs it: in whole numbers, with nothing left out. */
export interface MachinePhase {
  status: Exclude<Status, 'fault'>;
  /** 0 for a phase with the output off. */
  current_uA: number;
  /** 0 for a phase with no voltage. */
  cell_uV: number;
  topOff: boolean;
  endless: boolean;
  detectors: readonly MachineDetector[];
  exits: readonly MachineExit[];
}

/** A blueprint as the engine runs it. */
export interface MachineParts {
  rules: Rules;
  id: number;
  phases: Record<string, MachinePhase>;
  adjustments: readonly MachineDetector[];
  amend: Amend | undefined;
  onRestart: OnRestart | undefined;
}

/** All that a step needs. It never changes. */
export interface Machine extends MachineParts {
  /** The state before any battery is seen. Only `wipe` and `chargekit build` read it. */
  initial: EngineState;
  /** A copy of that, which the caller may change. */
  fresh(): EngineState;
  /** A copy of a state that has its shape, or else nothing. */
  copy(state: EngineState): EngineState | undefined;
}

function prepareExit(exit: Exit): MachineExit {
  return shapeExit(exit, Math.ceil((exit.hold_s || 0) * 500));
}

function preparePhase(phase: Phase, rules: Rules): MachinePhase {
  return {
    status: phase.status,
    current_uA: phase.current_mA
      ? Math.max(1, Math.min(micro(phase.current_mA), rules.most_uA))
      : 0,
    cell_uV: micro(phase.cell_mV || 0),
    topOff: !!phase.topOff,
    endless: !!phase.endless,
    detectors: (phase.detectors || []).map(shapeDetector),
    exits: phase.exits.map(prepareExit),
  };
}

/** Puts a table into the one form that the engine runs. */
export function createMachine(blueprint: Blueprint): Machine {
  const { rules, id, amend, onRestart } = blueprint;
  const adjustments = blueprint.adjustments.map(shapeDetector);
  const phases: Machine['phases'] = {};
  for (const name of Object.keys(blueprint.phases))
    phases[name] = preparePhase(blueprint.phases[name]!, rules);
  return withCopies({ rules, id, phases, adjustments, amend, onRestart });
}

/** The phase that a state is in. */
export function phaseOf(machine: Machine, state: EngineState): MachinePhase {
  return machine.phases[state.phase]!;
}
