import type { Variable } from 'eslint-scope';
import type { Node } from 'estree';
import { isCalled, isVisitor, survivors } from '../../build/src/espruino/dialect/closures.js';
import {
  applyEdits,
  isFunction,
  readTree,
  startOf,
  topOf,
} from '../../build/src/espruino/dialect/syntax-tree.js';
import type { Edit, SyntaxTree } from '../../build/src/espruino/dialect/syntax-tree.js';
import { MAKER } from './entry.js';
import { sourceName } from './variables.js';

/** Functions that stay at the top level, so that what is nested in them is never in memory together. */
export const APART = [
  'assemble',
  'takeIn',
  'countCharge',
  'enforceLimits',
  'awaitConditions',
  'follow',
];

/** A chemistry that shares a file, but not its table. What only that table holds may nest in it. */
const LODGER = 'nizn';

const nameOf = (node: Node): string =>
  node.type === 'FunctionDeclaration' ? sourceName(node.id.name) : '';

/** The functions whose variables stay in memory, since a closure outlives them. */
export function lastingFunctions(tree: SyntaxTree): Set<Node> {
  const around = [...survivors(tree)].flatMap((it) => tree.ancestors(it).filter(isFunction));
  // Only the lodger's closures outlive the maker.
  return new Set(around.filter((it) => nameOf(it) !== MAKER));
}

/** A top-level declaration that may be made again in each call: a function or a table. */
function movable(tree: SyntaxTree, { defs, references }: Variable): Node | undefined {
  const node = defs[0]?.node as Node | undefined;
  const uses = references.filter(({ init }) => !init);
  if (node?.type === 'FunctionDeclaration') return APART.includes(nameOf(node)) ? undefined : node;
  const isTable =
    node?.type === 'VariableDeclarator' && /^(Object|Array)Ex/.test(node.init?.type ?? '');
  if (!isTable) return;
  const holdsCode = tree.nodes.some((it) => isFunction(it) && tree.ancestors(it).includes(node!));
  return !holdsCode && uses.every((use) => use.isReadOnly()) ? node : undefined;
}

/**
 * Each function and each table at the top level takes memory for as long as its module is loaded.
 * So one that only one function needs is moved into that function, and exists while that runs.
 * The code must have been named by `nameUniquely`.
 */
export function nest(code: string): string {
  const tree = readTree(code);
  const surviving = survivors(tree);
  const homes = new Map<Node, Node>();
  const movedAround = (node: object): Node | undefined =>
    [node as Node, ...tree.ancestors(node)].find((it) => homes.has(it));
  /** The functions that a node would lie in after the moves so far, outermost first. */
  const pathTo = (node: object): Node[] => {
    const around = [node as Node, ...tree.ancestors(node)];
    const moved = movedAround(node);
    return [...(moved ? pathTo(homes.get(moved)!) : []), ...around.filter(isFunction).reverse()];
  };
  const candidates = tree.scopes[0]!.variables.flatMap((variable) => {
    const node = movable(tree, variable);
    return node ? [{ node, uses: variable.references.filter(({ init }) => !init) }] : [];
  });
  for (let known = -1; known < homes.size;) {
    known = homes.size;
    for (const { node, uses } of candidates.filter((it) => !homes.has(it.node))) {
      const paths = uses.map(({ identifier }) => pathTo(identifier));
      const shared = (paths[0] ?? []).filter((it, depth) =>
        paths.every((path) => path[depth] === it),
      );
      const isHeld =
        isFunction(node) &&
        !uses.every(({ identifier }) => isCalled(tree, identifier) || isVisitor(tree, identifier));
      const home = isHeld
        ? shared.find((it) => nameOf(it) === LODGER)
        : shared.filter((it) => !isVisitor(tree, it)).at(-1);
      // What a closure needs would stay in memory, at a greater cost than at the top level.
      const isKept = (path: Node[]): boolean =>
        nameOf(path[0]!) !== MAKER &&
        path
          .slice(path.indexOf(home!) + 1)
          .some((it) => surviving.has(it) && tree.ancestors(it).some(isFunction));
      if (home && !shared.includes(node) && !paths.some(isKept)) homes.set(node, home);
    }
  }

  const render = (outer: Node): string => {
    const from = startOf(outer);
    const edits = [...new Set(homes.values())]
      .filter((home) => (movedAround(home) ?? tree.program) === outer)
      .map((home): Edit => {
        const top = topOf(home) - from;
        const guests = [...homes.keys()].filter((it) => homes.get(it) === home);
        const texts = guests
          .sort((a, b) => startOf(a) - startOf(b))
          .map((it) => (isFunction(it) ? render(it) : `var ${render(it)};`));
        return [top, top, texts.join('')];
      });
    if (outer.type === 'Program')
      for (const node of homes.keys())
        edits.push([...node.range!, isFunction(node) ? '' : 'moved$top']);
    return applyEdits(code.slice(...outer.range!), edits);
  };
  return render(tree.program);
}
