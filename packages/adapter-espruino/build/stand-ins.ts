import { fileURLToPath } from 'node:url';
import type { Plugin } from 'esbuild';

/** Modules that a built file has a smaller version of, which gives the same results there. */
const STAND_INS: Record<string, string> = {
  // The files hold only the built-in tables, which the tests have checked.
  'table-check': 'export function checkTable() {}',
  // Naming every field is for the sake of V8's optimiser, and a first state takes 160 blocks to keep.
  'copy-state': `import { fits } from './fits.js';
    import { prune } from './fixed-shapes.js';
    import { addMemories, blankState } from './state.js';
    export function wipe(parts, given) {
      const state = given || {};
      return addMemories(parts, Object.assign(state, blankState(parts.id, parts.rules.autoStart)));
    }
    function copy(parts, from) {
      const state = wipe(parts);
      let signed;
      for (const name in from) if (!(name in state)) return;
      for (const name in state) {
        signed = signed || name === 'set_mA';
        if (!fits(from[name], state[name], signed)) return;
        state[name] = from[name];
      }
      return state;
    }
    export function withCopies(parts) {
      for (const name in parts.phases) prune(parts.phases[name]);
      return Object.assign(parts, { fresh: wipe.bind(null, parts), copy: copy.bind(null, parts) });
    }`,
  // So are shapes. The machine shares these with the table, less what neither needs.
  'fixed-shapes': `export function prune(part) {
      for (const name of Object.keys(part)) if (!part[name] && part[name] !== 0) delete part[name];
      return part;
    }
    export function shapeExit(exit, halfHold_ms) {
      exit.halfHold_ms = (halfHold_ms || exit.halfHold_ms) | 0;
      exit.test = exit.hold_s = exit.after_s = false;
      return prune(exit);
    }
    export function shapeDetector(detector) {
      detector.update = false;
      return prune(detector);
    }`,
  // The files give no way to make a table with closures.
  moment: `export const applyRule = 0;
    export function conditionOf(exit) { return exit; }`,
};

/** What is left out so that a file fits its boards, unless it is `liion-pure`. It refuses the option. */
const LEFT_OUT: Record<string, string> = {
  'table-option': `export function readTable(read) {
      if (read.given.currentTable) throw new Error('currentTable needs chargekit build');
      return [];
    }`,
  'current-table': 'export function currentTable() {} export function ramp() {}',
  'wake-option': `export function readWake(read) {
      if (read.choice('wake', [false, true])) throw new Error('wake needs chargekit build');
    }`,
  wake: `export function mayBeAsleep() { return false; }
    export function nudge() { return false; }
    export function pulsesAfterRemoval() { return 0; }`,
};

/** Only lithium has a curve of voltage at rest that tells its charge all the way to full. */
const WITHOUT_LITHIUM: Record<string, string> = {
  'fill-estimate': `export function usableCurve() {}
    export function estimate_percent() { return 0; }
    export function countFill() {}`,
};

/** Lead is never held part full. */
const WITH_LEAD: Record<string, string> = { 'fill-limit': 'export function followFill() {}' };

/** What `createCharger` calls in place of `assemble`. See `MAKER`. */
const ASSEMBLE_LATER = {
  resolveDir: fileURLToPath(new URL('../../core/src/engine', import.meta.url)),
  contents: `import { assemble as now } from './assemble.js';
    export function assemble(chemistry, options, blueprint) {
      return now.bind(null, chemistry, options, blueprint);
    }`,
};

/** Puts the stand-ins in place of their modules, in a file with these exports. */
export function standIns(exported: string[]): Plugin {
  const modules = {
    ...STAND_INS,
    ...((exported.includes('run') || !exported.includes('liion')) && LEFT_OUT),
    ...(!exported.includes('liion') && WITHOUT_LITHIUM),
    ...(exported.includes('sla') && WITH_LEAD),
  };
  return {
    name: 'stand-ins',
    setup(bundler) {
      for (const [name, contents] of Object.entries(modules))
        bundler.onLoad({ filter: new RegExp(`[\\\\/]${name}\\.ts$`) }, () => ({ contents }));
      bundler.onResolve({ filter: /\/assemble\.js$/ }, ({ importer }) =>
        importer.endsWith('create-charger.ts') ? { path: 'later', namespace: 'later' } : undefined,
      );
      bundler.onLoad({ filter: /./, namespace: 'later' }, () => ASSEMBLE_LATER);
    },
  };
}
