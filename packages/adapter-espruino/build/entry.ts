import { FACTORIES, type Exports } from './files.js';

/**
 * The one function through which a file's chemistries are made, so that all their set-up can nest
 * in it. It stops short of `assemble` and returns that, so that the set-up is freed first.
 */
export const MAKER = 'makeCharger';

/** The exports that begin a loop, with the function that prepares it and the module of that. */
const IN_TWO_CALLS: Record<string, [string, string]> = {
  run: ['prepareRun', './packages/adapter-espruino/src/run.ts'],
  runSlots: ['prepareSlots', './packages/adapter-espruino/src/run-slots.ts'],
};

/** The module that a file is bundled from. It assigns to `EXPORTS`, which the bundler leaves alone. */
export function entryOf(exports: Exports): string {
  const factories = Object.values(exports)
    .flat()
    .filter((name) => Object.values(FACTORIES).flat().includes(name));
  const cases = factories.map((name, n) => `if (which === ${n}) return ${name}(options);`);
  const lines = Object.entries(exports).flatMap(([module, names]) =>
    names.map((name) => {
      const [source, from] = IN_TWO_CALLS[name] ?? [name, module];
      const which = factories.indexOf(name);
      const value =
        which < 0 ? source : `function (options) { return ${MAKER}(${which}, options)(); }`;
      return `import { ${source} } from '${from}'; EXPORTS.${name} = ${value};`;
    }),
  );
  return [`function ${MAKER}(which, options) { ${cases.join(' ')} }`, ...lines].join('\n');
}

/**
 * Has an export that begins a loop let go of the charger between its two calls. Its options and
 * tables are then freed before the state is loaded. A minifier would undo this.
 */
export function callTwice(code: string): string {
  const name = Object.keys(IN_TWO_CALLS).find((it) => code.includes(`exports.${it}=`));
  if (!name) return code;
  const prepare = code.replace(`exports.${name}=`, 'prepare$loop=');
  const body = 'options=prepare$loop(charger,options);charger=0;return options()';
  return `var prepare$loop;${prepare};exports.${name}=function(charger,options){${body}};`;
}
