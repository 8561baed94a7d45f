import type { RestLevel } from '../stages/fill-estimate.js';
import type { CellFigures } from './figures.js';
import type { OptionReader } from './options.js';

/** The longest that anything can be timed: 20 days, which fits 32 bits of milliseconds. */
export const LONGEST_S = 1728000;

/** The largest current that options may give: its microamperes, doubled, fit 32 bits. */
const LARGEST_MA = 1e6;

/** The options of every chemistry. Each chemistry's page lists its own defaults for them. */
export interface ChargerOptions {
  /** Cells in series. */
  cells: number;
  /** Rated capacity. */
  capacity_mAh: number;
  /** The most that the charger may ever ask for. Default C/2; lead C/5 (common datasheet rates). */
  current_mA?: number;
  /** Whether a battery starts charging by itself, or waits for `start`. Default `true`. */
  autoStart?: boolean;
  /** The time budget, which counts as far as current flows. The default follows from the rate. */
  maxTime_s?: number;
  /** The charge budget. Default 120 % of capacity (cheali-charger), more for nickel and lead. */
  maxCharge_mAh?: number;
  /** Hard limit on the mean cell and on each tap. Default 50 mV above the highest command; nickel 20 mV above. */
  maxCellVoltage_mV?: number;
  /** Hard limit on the current. Default 125 % of `current_mA`, plus 50 mA for sensor noise. */
  maxCurrent_mA?: number;
  /** The charge waits at or below this, until 3 °C above it (Linux ab8500). Default 0; lead −20. */
  minTemperature_C?: number;
  /** Hard limit on temperature. Default 50 (AN1384); lithium 55, inside the JEITA warm zone. */
  maxTemperature_C?: number;
  /** A charge does not begin above this. Default 45 (AN1384); lithium `maxTemperature_C`. */
  maxStartTemperature_C?: number;
  /** Hard limit on the battery's rise above `ambient_C`, when that is read (U17173). Default 25. */
  maxAboveAmbient_C?: number;
  /** Whether to refuse to charge without `temperature_C`. Default `false`; a `currentTable` needs `true`. */
  requireTemperature?: boolean;
  /** A battery is present above this, and removed below 80 % of it. Default 500 (AN1384). */
  presentCellVoltage_mV?: number;
  /** A cell this near to its target is at voltage. Default 30: 0.75 % of a lithium cell (U17173). */
  voltageTolerance_mV?: number;
  /** The most that the sensor reads when nothing flows. Default 2 % of `current_mA`, or less. */
  zeroCurrent_mA?: number;
  /** The current is lowered, then stopped, while `supply_mV` is below this. Default 0. */
  minSupply_mV?: number;
  /**
   * Whether to judge the voltage under `'load'` (the default) or at `'rest'`, with the output off
   * for a moment as in U17173. Hard limits and constant voltage always use the loaded voltage.
   */
  measure?: 'load' | 'rest';
  /** Time on between two measurements at rest. Default 30 (DS2712 samples every 31 s). */
  restEvery_s?: number;
  /** Time off for each; one step at least. Default 100 (U17173). */
  restFor_ms?: number;
  /** The most that a load draws which the current sensor cannot tell from charge. Default 0. */
  maxLoad_mA?: number;
  /**
   * Whether something else may charge this battery. Too much current or voltage then only pauses,
   * and a stuck switch goes unreported. Default `false`.
   */
  otherSources?: boolean;
  /**
   * Whether to nudge a pack whose protection has opened, and so an empty holder too: ten pulses of
   * 2 s at C/20 over an hour, and ten more after `start`. Default `false`.
   */
  wake?: boolean;
}

/** The common options with their defaults filled in. */
export type Settings = Required<ChargerOptions>;

/** The three options that most others are worked out from. */
export type Pack = Pick<Settings, 'cells' | 'capacity_mAh' | 'current_mA'>;

/** What the guards need to know about a chemistry. Voltages are for one cell. */
export interface Envelope {
  /** No command asks for more. */
  ceiling_mV: number;
  /** How far above that the hard limit lies by default. Default 50. */
  margin_mV?: number;
  /** The cell counts as empty below this. */
  empty_mV: number;
  /** The default charge budget, in percent of capacity. Default 120. */
  budget_percent?: number;
  /** The time to allow beyond twice what the capacity takes at full current. Default 3 h. */
  extra_s?: number;
  /** The lowest temperature that options may allow, and the default. Default 0. */
  coldest_C?: number;
  /** Where the cell's rating begins. A probe is then required, and nothing flows below this. */
  ratedFrom_C?: number;
  /** The default of `maxTemperature_C`. Default 50. */
  hottest_C?: number;
  /** The default of `maxStartTemperature_C`. Default 45. */
  hottestStart_C?: number;
  /** The smallest current that must be told from none, such as the end current. */
  smallest_mA?: number;
  /** A cell that reads below this is ruined, or with `wake` may be asleep. Default 0. */
  dead_mV?: number;
  /** The voltage at rest, rising from 0 %. Unless it reaches 100 %, `limit_percent` needs `charge_percent`. */
  restCurve?: readonly RestLevel[];
  /** What programs and the gauge need to know. */
  figures?: CellFigures;
  /** Whether standing part full harms the battery, so that `limit_percent` is ignored. Default `false`. */
  keepFull?: boolean;
}

/** A chemistry's currents, as multiples of its capacity. */
export interface Rates {
  /** The default of `current_mA`. */
  usualRate_C: number;
  /** The most that `current_mA` may be. */
  fastestRate_C: number;
}

/**
 * Reads `cells`, `capacity_mAh` and `current_mA`. The lower bounds catch amps given for milliamps.
 *
 * @example
 * ```ts
 * const read = readOptions<ChargerOptions>('mine', { cells: 2, capacity_mAh: 1000 });
 * const pack = readPack(read, { usualRate_C: 0.5, fastestRate_C: 1 });
 * ```
 */
export function readPack(read: OptionReader<ChargerOptions>, rates: Rates): Pack;
/**
 * The same, with the rates as bare numbers.
 *
 * @param hours - The default current charges the capacity in this time.
 * @param maxRate - The highest current allowed, as a multiple of the capacity.
 */
export function readPack(read: OptionReader<ChargerOptions>, hours: number, maxRate: number): Pack;
export function readPack(
  read: OptionReader<ChargerOptions>,
  rates: Rates | number,
  fastestRate_C?: number,
): Pack {
  const hours = typeof rates === 'number' ? rates : 1 / rates.usualRate_C;
  const maxRate = typeof rates === 'number' ? fastestRate_C! : rates.fastestRate_C;
  const cells = read.whole('cells', 1, 200);
  const capacity_mAh = read.number('capacity_mAh', 10, 2e6);
  const least_mA = Math.max(2, capacity_mAh / 200);
  const most_mA = Math.min(capacity_mAh * maxRate, LARGEST_MA);
  const current_mA = read.number('current_mA', least_mA, most_mA, capacity_mAh / hours);
  return { cells, capacity_mAh, current_mA };
}

/**
 * Reads `maxTemperature_C`, for a chemistry that acts before that limit is reached.
 *
 * @example
 * ```ts
 * const read = readOptions<ChargerOptions>('mine', { cells: 2, capacity_mAh: 1000 });
 * const hottest_C = readMaxTemperature(read, 55);
 * ```
 */
export function readMaxTemperature(read: OptionReader<ChargerOptions>, usual_C: number): number {
  return read.number('maxTemperature_C', 30, 60, usual_C);
}

/**
 * Reads `maxLoad_mA`, for a table that allows for it.
 *
 * @example
 * ```ts
 * const read = readOptions<ChargerOptions>('mine', { cells: 2, capacity_mAh: 1000 });
 * const load_mA = readLoad(read, readPack(read, { usualRate_C: 0.5, fastestRate_C: 1 }));
 * ```
 */
export function readLoad(read: OptionReader<ChargerOptions>, pack: Pack): number {
  return read.number('maxLoad_mA', 0, Math.min(pack.capacity_mAh * 10, LARGEST_MA), 0);
}
