import type { Node, Property } from 'estree';
import {
  applyEdits,
  endOf,
  readTree,
  startOf,
  type Edit,
} from '../../build/src/espruino/dialect/syntax-tree.js';

/** Built-ins that are used often. Espruino looks through every scope before it finds one. */
const SHORTCUTS = [
  'Math.min',
  'Math.max',
  'Math.abs',
  'Math.ceil',
  'Math.floor',
  'Object.assign',
  'Object.keys',
];

/** Gives each of the `SHORTCUTS` a variable. */
export function addShortcuts(code: string): string {
  const variable = (name: string): string => name.replace('.', '$');
  const edits = readTree(code).nodes.flatMap((node): Edit[] => {
    const text = node.type === 'MemberExpression' ? code.slice(...node.range!) : '';
    return SHORTCUTS.includes(text) ? [[...node.range!, variable(text)]] : [];
  });
  const declarations = SHORTCUTS.filter((name) => code.includes(name)).map(
    (name) => `var ${variable(name)} = ${name};\n`,
  );
  return declarations.join('') + applyEdits(code, edits);
}

/**
 * Has `{ ...x }` use Espruino's own `clone` where there is one. `Object.assign` searches the copy
 * for every field that it adds, which is a tenth of a nickel step.
 */
export function cloneNatively(code: string): string {
  const edits = readTree(code).nodes.flatMap((node): Edit[] => {
    if (node.type !== 'VariableDeclarator' || node.init?.type !== 'CallExpression') return [];
    const [, source, more] = node.init.arguments;
    const [start, end] = node.init.range!;
    const copies = !more && code.startsWith('Object.assign({}, ', start);
    return copies ? [[start, end, `shallow$copy(${code.slice(...source!.range!)})`]] : [];
  });
  const helper =
    'function shallow$copy(x) { return x && x.clone ? x.clone() : Object.assign({}, x); }';
  return edits.length ? helper + applyEdits(code, edits) : code;
}

/** Makes one call of the two that TypeScript writes for `{ ...a, b }`, which copy `a` twice. */
export function flattenSpreads(code: string): string {
  const isAssign = (node?: Node): boolean =>
    node?.type === 'CallExpression' && code.startsWith('Object.assign(', startOf(node));
  const edits = readTree(code).nodes.flatMap((node): Edit[] => {
    const inner = node.type === 'CallExpression' ? node.arguments[0] : undefined;
    if (!isAssign(node) || !isAssign(inner)) return [];
    const [start, end] = inner!.range!;
    return [
      [start, start + 'Object.assign('.length, ''],
      [end - 1, end, ''],
    ];
  });
  return applyEdits(code, edits);
}

/** An object with so many fields is a state. */
const STATE_FIELDS = 40;

/** Writes a blank state field by field into the one that it is assigned to, so that it takes no memory itself. */
export function assignInPlace(code: string): string {
  const text = (node: Node): string => code.slice(startOf(node), endOf(node));
  const edits = readTree(code).nodes.flatMap((node): Edit[] => {
    if (node.type !== 'CallExpression' || !text(node).startsWith('Object$assign')) return [];
    const [target, blank, more] = node.arguments;
    if (more || blank?.type !== 'ObjectExpression' || blank.properties.length < STATE_FIELDS)
      return [];
    const fields = (blank.properties as Property[]).map(
      ({ key, value }) => `blank$state.${text(key)}=${text(value)};`,
    );
    const fill = `function(blank$state){${fields.join('')}return blank$state}`;
    return [[...node.range!, `(${fill})(${text(target!)})`]];
  });
  return applyEdits(code, edits);
}
