export type * from './charger.js';
export { createCharger, type Design } from './engine/create-charger.js';
export * from './engine/options.js';
export { afterRestart } from './engine/restart.js';
export { custodyOf, isHalted, milestone, ownedStep } from './engine/custody.js';
export type { Custody, Outline } from './engine/custody.js';
export * from './engine/saved-state.js';
export { LONGEST_S, readLoad, readMaxTemperature, readPack } from './engine/settings.js';
export type { ChargerOptions, Envelope, Pack, Rates } from './engine/settings.js';
export type { CellFigures } from './engine/figures.js';
export type { RestLevel } from './stages/fill-estimate.js';
export { carryOver } from './engine/carry-over.js';
export type { Moment } from './engine/moment.js';
export * from './engine/rule.js';
export * from './engine/named-conditions.js';
export * from './maths/whole.js';
export { centi, micro } from './maths/units.js';
export { withhold, type EngineState } from './engine/state.js';
export * from './engine/table.js';
export * from './engine/table-check.js';
export * from './detectors/charge-run.js';
export * from './detectors/current-trend.js';
export * from './detectors/fold-back.js';
export * from './detectors/peak-detector.js';
export {
  peaked,
  peakTracker,
  unloadedCell,
  wentFlat,
  type PeakTrack,
} from './detectors/peak-tracker.js';
export type { SteadyBlocks } from './detectors/steady-blocks.js';
export * from './detectors/temperature-rise.js';
export * from './detectors/voltage-fall.js';
export * from './cc-cv/cc-cv-charger.js';
export type { CcCvOptions, CcCvProfile } from './cc-cv/options.js';
export type { CcCvPhase } from './cc-cv/table.js';
export { hasTapered, sourceHasTapered, type TaperLimits } from './cc-cv/ends.js';
export { voltageCrest, type VoltageCrest } from './detectors/voltage-crest.js';
export * from './cc-cv/taper.js';
export * from './explain.js';
export * from './regulator/index.js';
export * from './sensors/index.js';
export * from './indicators/index.js';
export * from './buck/index.js';
export * from './slots/index.js';
export * from './programs/index.js';
