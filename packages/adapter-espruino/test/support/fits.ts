import { tokenise } from '../../build/tokens.js';
import { example, PICO_PINS } from './built.js';
import { footprint } from './fake-storage.js';

/** Storage and memory, from the board's own definition in Espruino's source. */
export const BOARDS = {
  PUCKJS: { storage_kB: 40, blocks: 2630 },
  PIXLJS: { storage_kB: 36, blocks: 2950 },
  MDBT42Q: { storage_kB: 40, blocks: 2950 },
  PICO_R1_3: { storage_kB: 48, blocks: 5100 },
};

/** A program on the one-file modules, and the boards that the docs say it fits. */
export interface Fit {
  name: string;
  program: string;
  modules: string[];
  boards: (keyof typeof BOARDS)[];
  /** The key of files that the first release wrote for such a charger. */
  released: string;
  /** What its ADC gives on D3 and D5, with a half-full battery in a room. */
  adc: [D3: number, D5: number];
}

/** Every such program. */
export const FITS: Fit[] = [
  {
    name: 'liion',
    program: example('liion'),
    modules: ['chargekit-liion'],
    boards: ['PUCKJS', 'PIXLJS', 'MDBT42Q'],
    released: 'liion in mid-charge',
    adc: [0.55, 0.23],
  },
  {
    name: 'lead',
    program: example('lead'),
    modules: ['chargekit-sla', 'chargekit-thermistor'],
    boards: ['PUCKJS', 'PIXLJS', 'MDBT42Q'],
    released: 'sla in mid-charge',
    adc: [0.65, 0.4],
  },
  {
    name: 'nickel',
    program: example('liion').replaceAll('liion', 'nimh'),
    modules: ['chargekit-nimh'],
    boards: ['PUCKJS', 'MDBT42Q'],
    released: 'nimh in mid-charge',
    adc: [0.2, 0.23],
  },
  {
    name: 'NiZn',
    program: example('liion').replace('-liion', '-nimh').replace('kit.liion', 'kit.nizn'),
    modules: ['chargekit-nimh'],
    boards: ['PUCKJS'],
    released: 'nimh in mid-charge',
    adc: [0.25, 0.23],
  },
  {
    name: 'two bays',
    program: PICO_PINS + example('nimh-two-bays'),
    modules: ['chargekit-nimh-pure', 'chargekit-slots'],
    boards: ['PICO_R1_3'],
    released: 'two nimh bays in mid-charge',
    adc: [0.4, 0.4],
  },
];

/** The bytes that a board has left for the state, with the tokenised modules and the program stored. */
export function storageLeft(
  { program, modules }: Fit,
  board: keyof typeof BOARDS,
  files: Record<string, string>,
): number {
  const stored = [program, ...modules.map((name) => tokenise(files[name]!))];
  return stored.reduce(
    (left, text) => left - footprint(text.length),
    BOARDS[board].storage_kB * 1024,
  );
}
