import { centi, micro } from '../maths/units.js';
import { usableCurve, type RestLevel } from '../stages/fill-estimate.js';
import type { OptionReader } from './options.js';
import { LONGEST_S, readLoad, readMaxTemperature } from './settings.js';
import type { ChargerOptions, Envelope, Pack } from './settings.js';
import { readWake, type WakeRules } from './wake-option.js';

/** The common options and the envelope as the stages use them, in whole numbers. Voltages are for one cell. */
export interface Rules extends WakeRules {
  cells: number;
  capacity_mAh: number;
  autoStart: boolean;
  /** No command asks for more current. */
  most_uA: number;
  /** No command asks for more voltage. */
  ceiling_uV: number;
  empty_uV: number;
  dead_uV: number;
  present_uV: number;
  tolerance_uV: number;
  budget_ms: number;
  budget_mAh: number;
  /** The hard limit on voltage. */
  trip_uV: number;
  /** The hard limit on current. */
  trip_uA: number;
  /** The most that the sensor reads for no current. */
  zero_uA: number;
  /** The current that may flow against the command without blame: sensor offset and leakage. */
  leak_uA: number;
  /** The most that a load behind the sensor draws. */
  load_uA: number;
  coldest_cC: number;
  hottest_cC: number;
  hottestStart_cC: number;
  aboveAir_cC: number;
  needsProbe: boolean;
  lowSupply_mV: number;
  otherSources: boolean;
  atRest: boolean;
  restEvery_ms: number;
  rest_ms: number;
  /** Whether `limit_percent` is honoured. */
  holdsPartFull: boolean;
  restCurve: readonly RestLevel[];
}

/** What an `Envelope` leaves out. Each is explained there. */
const USUAL = {
  margin_mV: 50,
  budget_percent: 120,
  extra_s: 10800,
  hottest_C: 50,
  hottestStart_C: 45,
};

/** The time budget allows for a charge that takes this many times as long as the current suggests. */
const TIME_MARGIN = 2;

/** A sensor that is sized for the full current reads one part in this many of it for none. */
const OFFSET_ONE_IN = 50;

/** The smallest current that matters must be this many times that. */
const SMALLEST_OVER_OFFSET = 8;

/** A switch that is off may pass one part in this many of the full current. */
const LEAKAGE_ONE_IN = 16;

/** Reads the rest of the common options. They can tighten a hard limit, but loosen it only a little. */
export function readRules(
  read: OptionReader<ChargerOptions>,
  pack: Pack,
  envelope: Envelope,
): Rules {
  const { number, whole, choice } = read;
  const { cells, capacity_mAh, current_mA } = pack;
  const { ceiling_mV, empty_mV } = envelope;
  const usual = (name: keyof typeof USUAL): number => envelope[name] || USUAL[name];
  const usual_s = Math.ceil((TIME_MARGIN * 3600 * capacity_mAh) / current_mA + usual('extra_s'));
  const usual_mAh = (capacity_mAh * usual('budget_percent')) / 100;
  const usualTrip_mV = ceiling_mV + usual('margin_mV');
  const usualZero_mA = Math.min(
    current_mA / OFFSET_ONE_IN,
    (envelope.smallest_mA || current_mA) / SMALLEST_OVER_OFFSET,
  );
  const coldest_C = envelope.coldest_C || 0;
  const hottest_C = readMaxTemperature(read, usual('hottest_C'));
  const rated = envelope.ratedFrom_C !== undefined;
  const unrated_cC = rated ? centi(envelope.ratedFrom_C!) - 1 : -Infinity;
  const usualStart_C = Math.min(usual('hottestStart_C'), hottest_C);
  const zero_mA = number('zeroCurrent_mA', 0, usualZero_mA * 6, usualZero_mA);

  return {
    cells,
    capacity_mAh: Math.ceil(capacity_mAh),
    autoStart: choice('autoStart', [true, false]),
    // Rounded down, so that no command passes an option by a fraction.
    most_uA: Math.floor(current_mA * 1000),
    ceiling_uV: Math.floor(ceiling_mV * 1000),
    empty_uV: micro(empty_mV),
    dead_uV: micro(envelope.dead_mV || 0),
    present_uV: micro(number('presentCellVoltage_mV', 50, empty_mV, Math.min(500, empty_mV))),
    tolerance_uV: micro(number('voltageTolerance_mV', 5, 100, 30)),
    budget_ms: Math.ceil(number('maxTime_s', 1, LONGEST_S, Math.min(usual_s, LONGEST_S)) * 1000),
    budget_mAh: Math.ceil(number('maxCharge_mAh', capacity_mAh / 20, capacity_mAh * 2, usual_mAh)),
    trip_uV: micro(number('maxCellVoltage_mV', ceiling_mV, ceiling_mV + 100, usualTrip_mV)),
    trip_uA: micro(
      number('maxCurrent_mA', current_mA, current_mA * 2 + 200, current_mA * 1.25 + 50),
    ),
    zero_uA: micro(zero_mA),
    leak_uA: micro(zero_mA + current_mA / LEAKAGE_ONE_IN),
    load_uA: micro(readLoad(read, pack)),
    coldest_cC: Math.max(centi(number('minTemperature_C', coldest_C, 20, coldest_C)), unrated_cC),
    hottest_cC: centi(hottest_C),
    hottestStart_cC: centi(number('maxStartTemperature_C', 25, hottest_C, usualStart_C)),
    aboveAir_cC: centi(number('maxAboveAmbient_C', 3, 60, 25)),
    needsProbe: choice('requireTemperature', rated ? [true] : [false, true]),
    lowSupply_mV: Math.ceil(number('minSupply_mV', 0, 1e6, 0)),
    otherSources: choice('otherSources', [false, true]),
    atRest: choice('measure', ['load', 'rest']) === 'rest',
    restEvery_ms: whole('restEvery_s', 1, 120, 30) * 1000,
    rest_ms: whole('restFor_ms', 1, 10000, 100),
    ...readWake(read, pack, ceiling_mV),
    holdsPartFull: !envelope.keepFull,
    restCurve: usableCurve(envelope.keepFull ? undefined : envelope.restCurve),
  };
}
