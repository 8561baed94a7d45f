import { transform } from 'esbuild';
import uglify, { type MinifyOptions } from 'uglify-js';
import { releaseSetup } from '../../build/src/espruino/dialect/closures.js';
import { declareFirst } from '../../build/src/espruino/dialect/hoisting.js';
import { readEarly } from '../../build/src/espruino/dialect/late-reads.js';
import { spellOutFractions } from '../../build/src/espruino/dialect/literals.js';
import { readTree } from '../../build/src/espruino/dialect/syntax-tree.js';
import { dropSharedArguments, readFieldsOnce } from './arguments.js';
import { callTwice, MAKER } from './entry.js';
import { APART, nest } from './nesting.js';
import { poolLiterals, type Worth } from './pooling.js';
import { addShortcuts, assignInPlace, cloneNatively, flattenSpreads } from './shortcuts.js';
import {
  declareOnce,
  joinDeclarations,
  nameUniquely,
  shortenNames,
  sourceName,
} from './variables.js';

/** Espruino runs source text: each token costs time, even a skipped one, and each function costs blocks. */
const COMPRESS = {
  passes: 3,
  pure_getters: true,
  keep_fargs: false,
  // Espruino hoists nothing by itself.
  hoist_funs: true,
  hoist_vars: true,
  // A function that was written out where it is called would be read twice in every step.
  reduce_funcs: false,
};

function minify(code: string, compress: MinifyOptions['compress']): string {
  const options = { module: false, toplevel: true, mangle: false, output: { ascii_only: true } };
  const result = uglify.minify(code, { ...options, compress });
  if (result.error) throw result.error;
  return result.code;
}

/** Takes out the spaces and nothing else. */
const print = (code: string): string => minify(code, false);

/** Compresses, but writes no function that must stay apart into its caller. */
function compress(code: string): string {
  const kept = readTree(code)
    .scopes[0]!.variables.map(({ name }) => name)
    .filter((name) => [...APART, MAKER].includes(sourceName(name)));
  return minify(`${code};KEEP(${kept.join()})`, COMPRESS).replace(/[,;]KEEP\([^()]*\)/, '');
}

/** Writes a table that is named once into the function that names it, so that it exists only while that runs. */
function inlineTables(code: string): string {
  for (const [whole, name, table] of code.matchAll(
    /^var ([A-Z]\w*) = ([{[].*[}\]]|[{[]$[^]*?^[}\]]);$/gm,
  )) {
    const use = new RegExp(`\\b${name}\\b`, 'g');
    const rest = code.replace(whole, '');
    if (rest.match(use)?.length === 1 && !/\b[A-Z]{2}/.test(table!))
      code = rest.replace(use, () => `(${table})`);
  }
  return code;
}

/** Renames the private fields, and writes each constant where it is used. */
async function substitute(code: string, names: Map<string, string>): Promise<string> {
  // A constant in a variable would cost two blocks, and a search at each use.
  const constant = /^var ([A-Z]\w*) = (-?[\d.e]+);$/gm;
  const renamed = await transform(inlineTables(code.replace(constant, '')), {
    define: Object.fromEntries(
      [...code.matchAll(constant)].map(([, name, value]) => [name, value]),
    ),
    mangleProps: new RegExp(`^(${[...names.keys()].join('|')})$`),
    mangleCache: Object.fromEntries(names),
    target: 'es5',
  });
  return renamed.code;
}

/**
 * Makes bundled ES5 as small as a board needs it, in Storage and in memory.
 *
 * @param names - The short name of each private field.
 */
export async function shrink(
  bundled: string,
  names: Map<string, string>,
  worth: Worth,
): Promise<string> {
  const fixedFields = new Map([
    ['now', 'state'],
    ['machine', names.get('rules')!],
  ]);
  const steps: ((code: string) => string)[] = [
    cloneNatively,
    flattenSpreads,
    addShortcuts,
    nameUniquely,
    nest,
    print,
    dropSharedArguments,
    (code) => readFieldsOnce(code, fixedFields),
    dropSharedArguments,
    compress,
    // Compressing again would undo each of the rest.
    nameUniquely,
    nest,
    assignInPlace,
    readEarly,
    spellOutFractions,
    (code) => poolLiterals(code, worth),
    declareFirst,
    declareOnce,
    releaseSetup,
    callTwice,
    print,
    joinDeclarations,
    shortenNames,
  ];
  return steps.reduce((code, step) => step(code), await substitute(bundled, names));
}
