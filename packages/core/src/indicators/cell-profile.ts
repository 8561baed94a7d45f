import type { Charger } from '../charger.js';
import type { KeptFigures } from '../engine/figures.js';
import type { RestPoint } from './rest-curve.js';

/** What a gauge assumes about a cell, unless its options say otherwise. */
export interface CellProfile {
  /** Where voltage says too little about charge, the curve stops short of 100 %. */
  restCurve: readonly RestPoint[];
  /** That curve with its flat part too, which is still a guide to the time left. */
  wholeCurve?: readonly RestPoint[];
  /** How long the voltage takes to settle. */
  rest_s: number;
  /** The share of the charging current that is stored. */
  efficiency_percent: number;
  /** The time constant of the current's fall at constant voltage, or 0 with no such phase. */
  taper_s: number;
  /** A program that ends below this has not filled the cell. */
  full_mV: number;
}

const UNKNOWN_CELL: CellProfile = {
  restCurve: [],
  rest_s: 1800,
  efficiency_percent: 100,
  taper_s: 0,
  full_mV: 0,
};

// prettier-ignore
const NICKEL: Partial<CellProfile> = {
  restCurve: [[1100, 0], [1170, 4], [1200, 9]], efficiency_percent: 97, full_mV: 1300,
};

/**
 * A charger that has come through JSON has lost its figures, and only its name is left to go by.
 * The gauge's tests hold these to the chemistries' own.
 */
// prettier-ignore
const BY_NAME: Record<string, Partial<CellProfile>> = {
  liion: { restCurve: [[3000, 0], [3350, 5], [3500, 19], [3650, 38], [3750, 50], [4040, 80], [4200, 100]], taper_s: 1100 },
  lihv: { restCurve: [[3200, 0], [3650, 5], [3720, 11], [3780, 30], [3850, 50], [3970, 70], [4180, 90], [4350, 100]], taper_s: 400 },
  lifepo4: { restCurve: [[2600, 0], [3000, 3], [3150, 6], [3200, 11]], taper_s: 200, full_mV: 3380 },
  lto: { restCurve: [[2000, 0], [2150, 6], [2220, 20], [2320, 50], [2430, 80], [2520, 92], [2750, 100]], taper_s: 60 },
  sla: { restCurve: [[1900, 0], [2140, 100]], rest_s: 14400, efficiency_percent: 98, taper_s: 4000 },
  nizn: { restCurve: [[1500, 0], [1600, 3], [1660, 10]], efficiency_percent: 98, taper_s: 900, full_mV: 1820 },
  nimh: NICKEL,
  nicd: NICKEL,
};

/** The profile that a charger's own figures give. */
export function profileOf(charger: Pick<Charger, 'chemistry' | 'limits'>): CellProfile {
  const { figures } = charger.limits as { figures?: KeptFigures };
  if (!figures) return { ...UNKNOWN_CELL, ...BY_NAME[charger.chemistry] };
  const wholeCurve = (figures.restCurve || []).map((it): RestPoint => [it.cell_mV, it.percent]);
  return {
    restCurve: wholeCurve.filter((point) => point[1] <= (figures.readable_percent || 100)),
    wholeCurve,
    rest_s: figures.rest_s || UNKNOWN_CELL.rest_s,
    efficiency_percent: figures.efficiency_percent || UNKNOWN_CELL.efficiency_percent,
    taper_s: figures.taper_s || UNKNOWN_CELL.taper_s,
    full_mV: figures.full_mV || UNKNOWN_CELL.full_mV,
  };
}
