import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { privateFields } from '../../../adapter-espruino/build/private-names.js';
import { compileKit } from '../js/compile-own-source.js';
import type { Kit } from '../js/kit.js';

// In a published package this module is replaced by its values, so that an install needs no compiler.

const ADAPTER = 'bay board calibration join-bays logic loop outputs reference sensors settings';

/** The parts of the adapter and of core that a module is put together from, as ES5. */
export const kit: Kit = compileKit(`
  ${ADAPTER.replace(/\S+/g, (name) => `export * from './adapter-espruino/src/${name}.ts';`)}
  export { createSlots, custodyOf, thermistor } from './core/src/index.ts';
  export { fromFormat1 } from './core/src/engine/migrate.ts';
  export { reopen } from './core/src/engine/custody.ts';`);

const sources = ['core', 'chemistry-nimh', 'chemistry-liion', 'chemistry-sla', 'adapter-espruino']
  .map((name) => fileURLToPath(new URL(`../../../${name}/src/`, import.meta.url)))
  .flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((path) => path.endsWith('.ts'))
      .map((path) => folder + path),
  );

/** The fields that only chargekit's own parts pass to each other. */
export const privateNames: string[] = privateFields(sources);
