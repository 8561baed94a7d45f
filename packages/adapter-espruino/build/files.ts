import type { Worth } from './pooling.js';

/** The exports of one built file, by the module that each comes from. */
export type Exports = Record<string, string[]>;

const CORE = '@chargekit/core';
const ADAPTER = '@chargekit/adapter-espruino';

/** The factories of each chemistry package. */
export const FACTORIES = {
  nimh: ['nimh', 'nicd', 'nizn'],
  liion: ['liion', 'lihv', 'lifepo4', 'lto'],
  sla: ['sla'],
};

const chemistries = Object.entries(FACTORIES).flatMap(([name, factories]): [string, Exports][] => {
  const chemistry = { [`@chargekit/chemistry-${name}`]: factories };
  return [
    [`chargekit-${name}`, { ...chemistry, [CORE]: ['piRegulator'], [ADAPTER]: ['run'] }],
    [
      `chargekit-${name}-pure`,
      { ...chemistry, [CORE]: ['piRegulator', 'saveState', 'restoreState'] },
    ],
  ];
});

/** Every file in `dist/espruino`, without its `.js`. */
export const FILES: Record<string, Exports> = {
  ...Object.fromEntries(chemistries),
  'chargekit-slots': { [CORE]: ['createSlots'], [ADAPTER]: ['runSlots'] },
  'chargekit-slots-pure': { [CORE]: ['createSlots'] },
  'chargekit-discharge': { [CORE]: ['discharge', 'dischargeThenCharge', 'dischargePulse'] },
  'chargekit-cycle': { [CORE]: ['cycle', 'capacityTest'] },
  'chargekit-storage': { [CORE]: ['storage'] },
  'chargekit-balance': { [CORE]: ['balance'] },
  'chargekit-lead-care': { [CORE]: ['equalise', 'storageFloat'] },
  'chargekit-thermistor': { [CORE]: ['thermistor'] },
  'chargekit-calibration': { [CORE]: ['twoPointCalibration'], [ADAPTER]: ['saveCalibration'] },
};

/** Nickel with the adapter is short of a Puck.js's memory, and two bays are short of a Pico's Storage. */
const WORTH: Record<string, Worth> = {
  'chargekit-nimh': { lasting: 30, passing: 5 },
  'chargekit-nimh-pure': { lasting: 2, passing: 1 },
  'chargekit-slots': { lasting: 2, passing: 1 },
};

/** How a file trades memory for bytes. */
export function worthIn(file: string): Worth {
  return WORTH[file] ?? { lasting: 12, passing: 2 };
}
