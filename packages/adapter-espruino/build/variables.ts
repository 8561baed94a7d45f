import type { Scope, Variable } from 'eslint-scope';
import type { Node } from 'estree';
import {
  applyEdits,
  endOf,
  readTree,
  startOf,
} from '../../build/src/espruino/dialect/syntax-tree.js';
import type { Edit, SyntaxTree } from '../../build/src/espruino/dialect/syntax-tree.js';

/** Every variable, parameter and function that the code declares. */
export const variablesOf = (tree: SyntaxTree): Variable[] =>
  tree.scopes.flatMap((scope) => scope.variables).filter(({ defs }) => defs.length);

/** Every place where a variable is named. */
const mentionsOf = ({ identifiers, references }: Variable): object[] => [
  ...new Set([...identifiers, ...references.map(({ identifier }) => identifier)]),
];

const rename = (variable: Variable, name: string): Edit[] =>
  mentionsOf(variable).map((node) => [startOf(node), endOf(node), name]);

/** Gives each variable a name of its own, so that code can move with no name hiding another. */
export function nameUniquely(code: string): string {
  const edits = variablesOf(readTree(code)).flatMap((variable, n) =>
    rename(variable, `${variable.name.replace(/\$\d+$/, '')}$${n}`),
  );
  return applyEdits(code, edits);
}

/** What a variable is called in the source, before the bundler and `nameUniquely` numbered it. */
export const sourceName = (name: string): string => name.replace(/\d*\$.*/, '');

/** `E` is a global of the board, and so is a capital with a digit. No pair of these is a keyword. */
const LETTERS = [...'abcdefghijklmnopqrstuvwxyzABCDFGHIJKLMNOPQRSTUVWXYZ$_'];
const PAIRS = [...'abcghjklmnopqrstuv'].flatMap((first) => LETTERS.map((it) => first + it));

/** The module's own variables leave these letters to the functions, which each use them again. */
const LOCAL_LETTERS = 6;

/** The scopes in which a variable's name must mean that variable. */
function reachOf({ scope, references }: Variable): Set<Scope> {
  const reach = new Set([scope]);
  for (const { from } of references)
    for (let inner = from; inner !== scope; inner = inner.upper!) reach.add(inner);
  return reach;
}

/**
 * Gives the shortest names to the variables that are named most often, in whichever scope. A
 * minifier goes scope by scope, and spends its letters on the module's rarely used functions.
 */
export function shortenNames(code: string): string {
  const tree = readTree(code);
  const declared = new Map(tree.scopes.map((scope) => [scope, new Set<string>()]));
  const needed = new Map(tree.scopes.map((scope) => [scope, new Set<string>()]));
  const inFunctions = [...LETTERS, ...PAIRS];
  const inModule = [...LETTERS.slice(LOCAL_LETTERS).reverse(), ...PAIRS];
  const edits = variablesOf(tree)
    .sort((a, b) => mentionsOf(b).length - mentionsOf(a).length)
    .flatMap((variable) => {
      const { scope } = variable;
      const reach = [...reachOf(variable)];
      const name = (scope === tree.scopes[0] ? inModule : inFunctions).find(
        (it) => !needed.get(scope)!.has(it) && !reach.some((inner) => declared.get(inner)!.has(it)),
      )!;
      declared.get(scope)!.add(name);
      for (const inner of reach) needed.get(inner)!.add(name);
      return rename(variable, name);
    });
  return applyEdits(code, edits);
}

/** Takes one item out of a list with commas that was printed without spaces. */
export function omit(code: string, item: object): Edit {
  const [start, end] = [startOf(item), endOf(item)];
  if (code[end] === ',') return [start, end + 1, ''];
  return [code[start - 1] === ',' ? start - 1 : start, end, ''];
}

/** Takes out each `var a` of a variable that the top of its function declares already. */
export function declareOnce(code: string): string {
  const tree = readTree(code);
  const spare = new Set<unknown>(
    variablesOf(tree)
      .filter(({ defs, scope }) =>
        tree
          .ancestors(defs[0]!.node)
          .slice(1, 3)
          .includes(scope.block as Node),
      )
      .flatMap(({ defs }) => defs.slice(1).map(({ node }) => node as Node))
      .filter((node) => node.type === 'VariableDeclarator' && !node.init),
  );
  const edits = tree.nodes.flatMap((node): Edit[] => {
    if (node.type !== 'VariableDeclaration') return [];
    const gone = node.declarations.filter((it) => spare.has(it));
    if (tree.ancestors(node)[0]!.type === 'ForInStatement')
      return gone.map((it) => [startOf(node), startOf(it), '']);
    const last = node.declarations.filter((it) => !spare.has(it)).at(-1);
    const end = endOf(node.declarations.at(-1)!);
    if (!last) return [[startOf(node), end, '']];
    const before = gone.filter((it) => startOf(it) < startOf(last));
    return [...before.map((it) => omit(code, it)), [endOf(last), end, '']];
  });
  return applyEdits(code, edits);
}

/** Makes one `var` of each run of them. The code must have been printed without spaces. */
export function joinDeclarations(code: string): string {
  const edits = readTree(code).nodes.flatMap((block) => {
    if (block.type !== 'Program' && block.type !== 'BlockStatement') return [];
    const isVar = (n: number): boolean => block.body[n]?.type === 'VariableDeclaration';
    return block.body
      .filter((_, n) => isVar(n - 1) && isVar(n))
      .map((it): Edit => [startOf(it) - 1, startOf(it) + 'var '.length, ',']);
  });
  return applyEdits(code, edits);
}
