import type { Reference, Scope, Variable } from 'eslint-scope';
import type { Node } from 'estree';
import { applyEdits, isFunction, readTree, startOf, topOf } from './syntax-tree.js';
import type { Edit, SyntaxTree } from './syntax-tree.js';

// Espruino hoists nothing: a name exists once its declaration has run, and not before.

/** The function that a node lies in, if any. */
const ownerOf = (tree: SyntaxTree, node: object): Node | undefined =>
  tree.ancestors(node).find(isFunction);

/** Where the first call of each function begins. The module's own is under `undefined`. */
function firstCalls(tree: SyntaxTree): Map<Node | undefined, number> {
  const starts = new Map<Node | undefined, number>();
  for (const call of tree.nodes.filter(({ type }) => type === 'CallExpression')) {
    const owner = ownerOf(tree, call);
    starts.set(owner, Math.min(startOf(call), starts.get(owner) ?? Infinity));
  }
  return starts;
}

/** The uses of a variable or a function that can come before its declaration has run. */
export function earlyUses(tree: SyntaxTree): Reference[] {
  const calls = firstCalls(tree);
  /** Whether a variable gets no value from its declaration, and something is called before that runs. */
  const isBareAndLate = ({ defs }: Variable): boolean =>
    defs.every(({ type, node }) => type === 'Variable' && !node.init) &&
    (calls.get(ownerOf(tree, defs[0]!.name)) ?? Infinity) < startOf(defs[0]!.name);
  return tree.scopes
    .flatMap((scope) => (scope.type === 'function-expression-name' ? [] : scope.variables))
    .filter(({ defs }) => defs.length && defs.every(({ type }) => /^(Variable|Func)/.test(type)))
    .flatMap((variable) =>
      variable.references.filter(({ identifier }) => {
        const { defs, scope } = variable;
        const around = tree.ancestors(identifier);
        const owner = scope.block as Node;
        // No source lets a closure run before a value that it needs, but a minifier moves `var a` anywhere.
        if (ownerOf(tree, identifier) !== (isFunction(owner) ? owner : undefined))
          return isBareAndLate(variable);
        return !defs.some(({ name, node }) => {
          const holder = tree.ancestors(node).find(({ type }) => !/^(Variable|For)/.test(type))!;
          return startOf(name) <= startOf(identifier) && around.includes(holder);
        });
      }),
    );
}

/** Moves each function declaration that follows another kind of statement to the top of its block. */
function functionsFirst(code: string): string {
  const tree = readTree(code);
  const siblingsOf = (node: Node): Node[] => (tree.ancestors(node)[0] as { body: Node[] }).body;
  const isDeclaration = (node: Node): boolean => node.type === 'FunctionDeclaration';
  const late = tree.nodes
    .filter(isDeclaration)
    .filter((node) =>
      siblingsOf(node).some((it) => startOf(it) < startOf(node) && !isDeclaration(it)),
    );
  // One that lies in another waits for the next round.
  const moved = late.filter((node) => !tree.ancestors(node).some((it) => late.includes(it)));
  const edits = moved.flatMap((node): Edit[] => {
    const top = startOf(siblingsOf(node)[0]!);
    return [
      [top, top, code.slice(...node.range!)],
      [...node.range!, ''],
    ];
  });
  const result = applyEdits(code, edits);
  return moved.length < late.length ? functionsFirst(result) : result;
}

/** Declares every function, and each variable that has such a use, at the top of its function. */
export function declareFirst(given: string): string {
  const code = functionsFirst(given);
  const names = new Map<Scope, Set<string>>();
  for (const { resolved } of earlyUses(readTree(code))) {
    const { scope, name, defs } = resolved!;
    if (defs[0]!.type === 'Variable') names.set(scope, new Set(names.get(scope)).add(name));
  }
  const edits = [...names].map(([{ block }, early]): Edit => {
    const top = topOf(block);
    return [top, top, `var ${[...early].join()};`];
  });
  return applyEdits(code, edits);
}

/**
 * Espruino searches a scope in the order in which its names were declared. So the module's `count`
 * most used names are declared before all others.
 */
export function declareBusiest(code: string, count: number): string {
  const busiest = readTree(code)
    .scopes[0]!.variables.filter(({ defs }) => defs.length)
    .sort((a, b) => b.references.length - a.references.length)
    .slice(0, count);
  return `var ${busiest.map(({ name }) => name).join()};${code}`;
}
