import type { Charger, Readings, State, StepResult } from '../charger.js';
import { takeIn } from '../stages/take-in.js';
import { accept } from './accept.js';
import { clearFault, start, stop } from './buttons.js';
import { createMachine, type Blueprint, type Machine } from './machine.js';
import type { Settings } from './settings.js';
import type { EngineState } from './state.js';
import { advance } from './step.js';

/** A charger with what programs, slots and `chargekit build` need of its insides. */
export interface Assembled extends Charger {
  readonly options: Settings;
  readonly initial: EngineState;
  readonly blueprint: Blueprint;
  readonly machine: Machine;
  /** So that a program built as a file of its own needs no second copy of the engine. */
  readonly assemble: typeof assemble;
}

/** One step, which changes `state`. It is pure when that is a checked copy. */
function step(
  machine: Machine,
  state: EngineState,
  readings: Readings,
  dt_ms: number,
  obeyed: boolean,
): StepResult<EngineState> {
  const command = advance(machine, state, takeIn(readings, dt_ms, machine.rules.cells, obeyed));
  return { state, command };
}

/** The state after a button, if any: the very object that was given, where nothing has changed. */
function press(machine: Machine, given: unknown, button?: typeof start): EngineState {
  const state = accept(machine, given);
  if (button) button(machine, state);
  const before = given as EngineState;
  if (!before) return state;
  let name: keyof EngineState;
  for (name in state) if (state[name] !== before[name]) return state;
  return before;
}

/** The part of `createCharger` that follows the options, which programs share. */
export function assemble(chemistry: string, options: Settings, blueprint: Blueprint): Assembled {
  const { cells, ceiling_uV, empty_uV } = blueprint.rules;
  const machine = createMachine(blueprint);
  const pureStep = (state: State, readings: Readings, dt_ms: number): StepResult =>
    step(machine, accept(machine, state), readings, dt_ms, true);
  // See `ownedStep`.
  pureStep.owned = (state: EngineState, readings: Readings, dt_ms: number): StepResult =>
    step(machine, state, readings, dt_ms, true);
  const charger: Assembled = {
    chemistry,
    blueprint,
    machine,
    assemble,
    options,
    limits: {
      current_mA: options.current_mA,
      voltage_mV: (ceiling_uV * cells) / 1000,
      maxVoltage_mV: options.maxCellVoltage_mV * cells,
      maxCurrent_mA: options.maxCurrent_mA,
      present_mV: options.presentCellVoltage_mV * cells,
      empty_mV: (empty_uV * cells) / 1000,
      minTemperature_C: options.minTemperature_C,
      maxTemperature_C: options.maxTemperature_C,
    },
    phases: blueprint.phases,
    initial: machine.fresh(),
    step: pureStep,
    observe: (state, readings, dt_ms) =>
      step(machine, accept(machine, state), readings, dt_ms, false),
    accept: (given) => press(machine, given),
    start: (given) => press(machine, given, start),
    stop: (given) => press(machine, given, stop),
    clearFault: (given) => press(machine, given, clearFault),
  };
  // A gauge may be given a charger's limits without the rest. They still print as numbers alone.
  Object.defineProperty(charger.limits, 'figures', { value: blueprint.figures });
  return charger;
}
