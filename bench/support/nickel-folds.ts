import { peakTracker } from '@chargekit/core';
import type { Charger, Detector, Measured, PeakTrack, Rule } from '@chargekit/core';
import type { Assembled } from '../../packages/core/src/engine/assemble.js';
import { createRandom } from '../../packages/sim/src/random.js';
import type { MeasuredLog } from '../../test/support/measured-logs.js';
import { degradations, nickelLogs, outcome, rowsOf } from '../../test/support/nickel-logs.js';

// Leaves each group of logs out in turn, and chooses the peak tracker's constants on the others.
// The candidates are drawn at random, and the constants that ship are not among them.

type Tuning = Record<string, number>;
type Tracker = Detector<PeakTrack> & Rule<PeakTrack, void>;

/** What each fitted constant could plausibly be. */
const RANGES: Record<string, [number, number]> = {
  span_percent: [3, 10],
  gentlest_uV: [200, 800],
  climbPace_percent: [0, 50],
  finalPace_percent: [30, 90],
  leastLag_uV: [500, 4000],
  rough_percent: [50, 300],
  full_uV: [1_420_000, 1_520_000],
};
const CANDIDATES = 300;

/** The logs are also chosen on as a poorer charger would have read them. */
const TRAINED_WITH = [
  'capacity stated 50 % too high',
  '40 mV a cell added',
  'one sample in 10 s',
  '5 mV steps with 2.5 mV of noise',
];

/** An early stop costs as much as this many misses of the window. */
const EARLY_COST = 20;

/** So does a stop this far from the peak, which only breaks ties. */
const FAR_PERCENT = 10;

/** The tracker begins once a charger has qualified the cell. */
const QUALIFY_S = 16;

function candidates(): Tuning[] {
  const random = createRandom(1, 0);
  const draw = ([least, most]: [number, number]): number =>
    Math.round(least + ((random.signed() + 1) / 2) * (most - least));
  return Array.from({ length: CANDIDATES }, () =>
    Object.fromEntries(Object.entries(RANGES).map(([name, range]) => [name, draw(range)])),
  );
}

/** When the tracker alone would stop. The whole charger would take many times as long to say. */
function trackerStop(
  log: MeasuredLog,
  rows: ReturnType<typeof rowsOf>,
  tuning: Tuning,
): number | undefined {
  const { cells, capacity_mAh, current_mA } = log.options;
  const tracker = peakTracker(capacity_mAh) as Tracker;
  const parameter = { ...(tracker.parameter as Tuning), ...tuning };
  const state = { ...tracker.memory, charged_mAh: 0, credit_mAh: 0 };
  const now = { state, dt_ms: 0, current_uA: 0, cell_uV: 0, rest_uV: 0, flowing: false };
  let [last_s, charged_mAs] = [0, 0];
  for (const row of rows) {
    now.dt_ms = Math.round((row.time_s - last_s) * 1000);
    now.current_uA = Math.round(row.current_mA * 1000);
    now.cell_uV = Math.round((row.voltage_mV * 1000) / cells);
    now.flowing = row.current_mA > current_mA / 50;
    if (!now.flowing) now.rest_uV = now.cell_uV;
    charged_mAs += row.current_mA * (row.time_s - last_s);
    state.charged_mAh = Math.floor(charged_mAs / 3600);
    last_s = row.time_s;
    if (last_s >= QUALIFY_S) tracker.rule(now as Measured<PeakTrack>, parameter);
    if (state.found) return last_s;
  }
}

/** What each candidate costs on one log. */
function costs(log: MeasuredLog, tunings: Tuning[]): number[] {
  const clean = { rows: rowsOf(log), options: log.options };
  const charges = [clean, ...TRAINED_WITH.map((name) => degradations[name]!(clean))];
  const known = new Map<number | undefined, number>();
  const cost = (stop_s: number | undefined): number => {
    if (known.has(stop_s)) return known.get(stop_s)!;
    const { verdict, fromPeak_percent } = outcome(log, stop_s);
    const near = Math.min(Math.abs(fromPeak_percent || 0) / FAR_PERCENT, 1);
    known.set(stop_s, verdict === 'early' ? EARLY_COST : verdict === 'in window' ? near : 1);
    return cost(stop_s);
  };
  return tunings.map((tuning) =>
    charges.reduce(
      (sum, { rows, options }) => sum + cost(trackerStop({ ...log, options }, rows, tuning)),
      0,
    ),
  );
}

function retuned(charger: Charger, tuning: Tuning): Charger {
  const { assemble, blueprint, chemistry, options } = charger as Assembled;
  const fast = blueprint.phases.fast!;
  const [tracker, ...others] = fast.detectors as Tracker[];
  const parameter = { ...(tracker!.parameter as Tuning), ...tuning };
  const detectors = [{ ...tracker!, parameter }, ...others];
  const phases = { ...blueprint.phases, fast: { ...fast, detectors } };
  return assemble(chemistry, options, { ...blueprint, phases });
}

/** Gives, for a log, what changes a charger to the constants that did best on the other groups. */
export function crossValidate(): (log: MeasuredLog) => (charger: Charger) => Charger {
  const tunings = candidates();
  const table = nickelLogs.map((log) => ({ group: log.group, costs: costs(log, tunings) }));
  return ({ group }) => {
    const others = table.filter((row) => row.group !== group);
    const sums = tunings.map((_, n) => others.reduce((sum, row) => sum + row.costs[n]!, 0));
    return (charger) => retuned(charger, tunings[sums.indexOf(Math.min(...sums))]!);
  };
}
