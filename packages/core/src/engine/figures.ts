import type { RestLevel } from '../stages/fill-estimate.js';

/**
 * What programs and the gauge need to know about a chemistry, beyond its table. No guard reads it.
 * Voltages are for one cell.
 */
export interface CellFigures {
  /** The default level of `storage` or `storageFloat`. Without it, their caller must give one. */
  storage_mV?: number;
  /** The default voltage of `equalise`. Without it, its caller must give one. */
  equalise_mV?: number;
  /** The default end of a discharge. Default: the empty voltage. */
  cutOff_mV?: number;
  /** The lowest end that options may allow. Default: five sixths of the empty voltage. */
  lowestCutOff_mV?: number;
  /** The discharge at which the capacity is rated takes this long. Default 5. */
  rated_h?: number;
  /** How long the voltage takes to settle at rest. Default 1800. */
  rest_s?: number;
  /** The share of the charging current that is stored. Default 100. */
  efficiency_percent?: number;
  /** The time constant of the current's fall at constant voltage. Default 0, for no such phase. */
  taper_s?: number;
  /** Above this the rest curve is too flat for a gauge to read. Default 100. */
  readable_percent?: number;
  /** Where the curve cannot be read to the top: a program that ends below this has not filled the cell. */
  full_mV?: number;
}

/** The figures as a charger keeps them, with its rest curve. */
export interface KeptFigures extends CellFigures {
  restCurve?: readonly RestLevel[];
}
