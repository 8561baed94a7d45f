import type { ChargeRun } from '../detectors/charge-run.js';
import type { CurrentTrend } from '../detectors/current-trend.js';
import type { Peak } from '../detectors/peak-detector.js';
import type { TemperatureRise } from '../detectors/temperature-rise.js';
import type { VoltageCrest } from '../detectors/voltage-crest.js';
import { flag, text, whole } from './kinds.js';

// The memory of the built-in detectors, written out for speed alone: see copy-state.ts. Fields that
// are missing here, or in another order than in the memory, are still copied, only more slowly.

/** Copies one detector's fields of a state. */
export type MemoryCopier = (to: never, from: never) => void;

function copyRun(to: ChargeRun, from: ChargeRun): void {
  to.run_mAh = whole(from.run_mAh);
  to.from_mAh = whole(from.from_mAh);
}

function copyCrest(to: VoltageCrest, from: VoltageCrest): void {
  to.smooth_uV = whole(from.smooth_uV);
  to.crest_uV = whole(from.crest_uV);
  to.crest_uA = whole(from.crest_uA);
  to.crest_ms = whole(from.crest_ms);
}

function copyTrend(to: CurrentTrend, from: CurrentTrend): void {
  to.mean_ppm = whole(from.mean_ppm);
  to.low_ppm = whole(from.low_ppm);
  to.flat_ms = whole(from.flat_ms);
  to.soak_ms = whole(from.soak_ms);
  to.tail_uA = whole(from.tail_uA);
}

function copyPeak(to: Peak, from: Peak): void {
  to.ref_mA = whole(from.ref_mA);
  to.stray_ms = whole(from.stray_ms);
  to.calm_ms = whole(from.calm_ms);
  to.block_ms = whole(from.block_ms);
  to.volt_sum = whole(from.volt_sum);
  to.amp_sum = whole(from.amp_sum);
  to.last_uV = whole(from.last_uV);
  to.drop_uV = whole(from.drop_uV);
  to.trend_uV = whole(from.trend_uV);
  to.floor_uV = whole(from.floor_uV);
  to.steep_uV = whole(from.steep_uV);
  to.rough_uV = whole(from.rough_uV);
  to.lag_uV = whole(from.lag_uV);
  to.risen = flag(from.risen);
  to.found = text(from.found);
}

function copyRise(to: TemperatureRise, from: TemperatureRise): void {
  to.heat_ms = whole(from.heat_ms);
  to.heat_sum = whole(from.heat_sum);
  to.heat_cC = whole(from.heat_cC);
  to.rise_cC = whole(from.rise_cC);
  to.best_cC = whole(from.best_cC);
  to.rising = whole(from.rising);
  to.heating = flag(from.heating);
}

function copyZone(to: Record<'cool' | 'warm', boolean>, from: typeof to): void {
  to.cool = flag(from.cool);
  to.warm = flag(from.warm);
}

function copyMarks(to: Record<'bar_uV' | 'early_mV', number>, from: typeof to): void {
  to.bar_uV = whole(from.bar_uV);
  to.early_mV = whole(from.early_mV);
}

function copyBlind(to: Record<'blind_mAh' | 'gained_mAh', number>, from: typeof to): void {
  to.blind_mAh = whole(from.blind_mAh);
  to.gained_mAh = whole(from.gained_mAh);
}

/** Each is used for a state that has all of its fields. */
export const MEMORY_COPIERS: MemoryCopier[] = [
  copyRun,
  copyCrest,
  copyTrend,
  copyPeak,
  copyRise,
  copyZone,
  copyMarks,
  copyBlind,
];
