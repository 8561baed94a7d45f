import type { Charger } from '../charger.js';
import { assemble } from './assemble.js';
import { fingerprint } from './hash.js';
import type { OptionReader } from './options.js';
import { readRules } from './rules.js';
import type { ChargerOptions, Envelope, Pack } from './settings.js';
import { checkTable } from './table-check.js';
import type { Adjustment, PhaseTable } from './table.js';

/** A chemistry, as `createCharger` takes it. */
export interface Design<M = unknown> extends Envelope {
  /** The table. */
  phases: PhaseTable<M>;
  /** One or several. They run in every phase, in order, before the exits. */
  adjust?: Adjustment | readonly Adjustment[];
}

/**
 * Makes a charger from a table of phases. It checks the table and the remaining options, and adds
 * the guards, the budgets, and insertion and removal.
 *
 * @param read - The options, after the chemistry has read its own.
 * @example
 * ```ts
 * const read = readOptions<ChargerOptions>('trickle', { cells: 2, capacity_mAh: 1000 });
 * const pack = readPack(read, { usualRate_C: 0.1, fastestRate_C: 0.1 });
 * const charger = createCharger(read, pack, {
 *   ceiling_mV: 1600,
 *   empty_mV: 1000,
 *   phases: {
 *     idle: { status: 'idle', exits: [when(otherwise, 'inserted', 'slow')] },
 *     slow: {
 *       status: 'charging',
 *       current_mA: pack.current_mA,
 *       cell_mV: 1600,
 *       exits: [after(10 * 3600, 'timer', 'done')],
 *     },
 *     done: { status: 'full', exits: [] },
 *   },
 * });
 * ```
 */
export function createCharger<M = unknown>(
  read: OptionReader<ChargerOptions>,
  pack: Pack,
  design: Design<M>,
): Charger {
  checkTable(design.phases);
  return createUnchecked(read, pack, design);
}

/** `createCharger` for core's own table. The tests check that, so a bundle need not carry the check. */
export function createUnchecked<M>(
  read: OptionReader<ChargerOptions>,
  pack: Pack,
  design: Design<M>,
): Charger {
  const blueprint = {
    rules: readRules(read, pack, design),
    figures: { restCurve: design.restCurve, ...design.figures },
    id: fingerprint(read.owner, read.given),
    phases: design.phases as PhaseTable,
    adjustments: ([] as Adjustment[]).concat(design.adjust || []),
  };
  return assemble(read.owner, read.finish(), blueprint);
}
