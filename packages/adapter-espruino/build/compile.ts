import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import ts from 'typescript';
import { entryOf } from './entry.js';
import { FILES, worthIn } from './files.js';
import { shortNames } from './private-names.js';
import { shrink } from './shrink.js';
import { standIns } from './stand-ins.js';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

/** Modules that hold only types leave nothing in a bundle, but say which names are public. */
const TYPE_MODULES = [
  'core/src/charger.ts',
  'core/src/programs/program.ts',
  'chemistry-nimh/src/options.ts',
  'adapter-espruino/src/options.ts',
];

/** esbuild's own CommonJS exports are getters made in a loop, which Espruino gets wrong. */
async function bundle(file: string): Promise<{ code: string; sources: string[] }> {
  const { outputFiles, metafile } = await build({
    stdin: { contents: entryOf(FILES[file]!), resolveDir: ROOT },
    absWorkingDir: ROOT,
    tsconfig: resolve(ROOT, 'tsconfig.json'),
    bundle: true,
    format: 'esm',
    write: false,
    metafile: true,
    plugins: [standIns(Object.values(FILES[file]!).flat())],
  });
  const used = Object.entries(Object.values(metafile.outputs)[0]!.inputs)
    .filter(([path, { bytesInOutput }]) => bytesInOutput && path.endsWith('.ts'))
    .map(([path]) => resolve(ROOT, path));
  return { code: outputFiles[0]!.text.replaceAll('EXPORTS.', 'exports.'), sources: used };
}

/** The loop that TypeScript writes for a rest parameter. */
const REST_LOOP = /var (\w+) = \[\];\s*for \(var \w+ = (\d); \w+ < arguments\.length;[^}]*\}/g;

function toEs5(code: string): string {
  const compilerOptions = { target: ts.ScriptTarget.ES5, noEmitHelpers: true, allowJs: true };
  const { outputText } = ts.transpileModule(code, { compilerOptions });
  const spread = 'function __spreadArray(to, from) { return to.concat(from); }\n';
  const es5 = outputText.replace(REST_LOOP, 'var $1 = [].slice.call(arguments, $2);');
  return spread + es5.replaceAll('__assign(', 'Object.assign(');
}

/** Builds single files from the source, by default all. Returns their text by name. */
export async function compileFiles(wanted = Object.keys(FILES)): Promise<Record<string, string>> {
  const bundles = await Promise.all(Object.keys(FILES).map(bundle));
  const codes = bundles.map(({ code }) => toEs5(code));
  const types = TYPE_MODULES.map((path) => resolve(ROOT, 'packages', path));
  const sources = new Set([...types, ...bundles.flatMap((it) => it.sources)]);
  const names = shortNames([...sources], codes.join('\n'));
  const texts: Record<string, string> = {};
  for (const [n, name] of Object.keys(FILES).entries())
    if (wanted.includes(name)) texts[name] = await shrink(codes[n]!, names, worthIn(name));
  return texts;
}
