import type { Variable } from 'eslint-scope';
import type { CallExpression, Node } from 'estree';
import { isCalled } from '../../build/src/espruino/dialect/closures.js';
import {
  applyEdits,
  endOf,
  memberName,
  readTree,
  startOf,
  topOf,
} from '../../build/src/espruino/dialect/syntax-tree.js';
import type { Edit, SyntaxTree } from '../../build/src/espruino/dialect/syntax-tree.js';
import { omit, sourceName, variablesOf } from './variables.js';

// The source hands `machine`, `now` and `state` from function to function. Once those are nested,
// the inner ones can see the outer one's. Both steps here need code that `nameUniquely` has named.

/** Whether a variable holds one value for as long as its function runs. */
function isSteady(tree: SyntaxTree, { references, scope }: Variable): boolean {
  return references.every((use) => {
    if (!use.isWrite()) return true;
    const around = tree.ancestors(use.identifier);
    const within = around.slice(0, around.indexOf(scope.block as Node));
    return !!use.init && !within.some(({ type }) => /^(For|While|DoWhile)/.test(type));
  });
}

const readAs = ({ references }: Variable, name: string): Edit[] =>
  references
    .filter((use) => use.isRead())
    .map(({ identifier }) => [startOf(identifier), endOf(identifier), name]);

/** One round of `dropSharedArguments`, which takes at most one parameter from each function. */
function sharedArguments(code: string): Edit[] {
  const tree = readTree(code);
  const variables = new Map(variablesOf(tree).map((it) => [it.name, it]));
  const variableAt = (node?: Node): Variable | undefined =>
    node?.type === 'Identifier' ? variables.get(node.name) : undefined;
  const touched = new Set<Variable>();
  return tree.scopes.flatMap(({ block, set }): Edit[] => {
    const callee = block as Node;
    if (callee.type !== 'FunctionDeclaration' || set.get('arguments')!.references.length) return [];
    const uses = variableAt(callee.id)!.references.map(({ identifier }) => identifier);
    if (!uses.length || !uses.every((it) => isCalled(tree, it))) return [];
    const lists = uses.map((it) => (tree.ancestors(it)[0] as CallExpression).arguments);
    for (const [n, parameter] of callee.params.entries()) {
      const own = variableAt(parameter)!;
      const given = variableAt(lists[0]![n]);
      if (!given || lists.some((list) => variableAt(list[n]) !== given)) continue;
      if (!tree.ancestors(callee).includes(given.scope.block as Node)) continue;
      if (![own, given].every((it) => isSteady(tree, it) && !touched.has(it))) continue;
      touched.add(own).add(given);
      const omitted = [callee.params, ...lists].map((list) => omit(code, list[n]!));
      return [...omitted, ...readAs(own, given.name)];
    }
    return [];
  });
}

/** Removes each parameter for which every call gives the same variable, if the function can see that. */
export function dropSharedArguments(code: string): string {
  const edits = sharedArguments(code);
  return edits.length ? dropSharedArguments(applyEdits(code, edits)) : code;
}

/** A variable of its own pays from this many reads on. */
const LEAST_READS = 3;

/**
 * Has each function read a field that never changes only once.
 *
 * @param fields - Such a field, by the name that parameters which have it bear in the source.
 */
export function readFieldsOnce(code: string, fields: Map<string, string>): string {
  const tree = readTree(code);
  const edits = variablesOf(tree).flatMap((variable): Edit[] => {
    const field = fields.get(sourceName(variable.name));
    if (!field || variable.defs[0]!.type !== 'Parameter' || !isSteady(tree, variable)) return [];
    const reads = variable.references
      .map(({ identifier }) => tree.ancestors(identifier)[0]!)
      .filter((it) => it.type === 'MemberExpression' && memberName(it) === field);
    if (reads.length < LEAST_READS) return [];
    const name = `field$${variable.name}`;
    const top = topOf(variable.scope.block);
    return [
      [top, top, `var ${name}=${variable.name}.${field};`],
      ...reads.map((it): Edit => [...it.range!, name]),
    ];
  });
  return dropAliases(applyEdits(code, edits));
}

/** Reads such a field's variable in place of each that only repeats it. */
function dropAliases(code: string): string {
  const tree = readTree(code);
  const edits = variablesOf(tree).flatMap((variable) => {
    const { type, node } = variable.defs[0]!;
    const value = type === 'Variable' && node.init?.type === 'Identifier' ? node.init.name : '';
    return value.startsWith('field$') && isSteady(tree, variable) ? readAs(variable, value) : [];
  });
  return applyEdits(code, edits);
}
