import { parse } from 'acorn';
import { fullAncestor } from 'acorn-walk';
import { analyze, type Scope } from 'eslint-scope';
import type { Node, Program } from 'estree';

/** An ES5 module, with its scopes and the way up from each node. */
export interface SyntaxTree {
  program: Program;
  /** Every node, children first. */
  nodes: Node[];
  /** The module's own scope, then those of its functions and `catch` clauses. */
  scopes: Scope[];
  /** The scope whose unresolved references are the globals. */
  outermost: Scope;
  /** What a node lies in, innermost first. */
  ancestors(node: object): Node[];
}

/** Replaces the text from `start` to `end`. */
export type Edit = [start: number, end: number, text: string];

/** Throws on anything that is not ES5. */
export function readTree(code: string): SyntaxTree {
  const parsed = parse(code, { ecmaVersion: 5, ranges: true });
  const above = new Map<object, Node[]>();
  fullAncestor(parsed, (node, _, path) => above.set(node, path.slice(0, -1).reverse() as Node[]));
  const program = parsed as unknown as Program;
  const [outermost, ...scopes] = analyze(program, { ecmaVersion: 5, nodejsScope: true }).scopes;
  return {
    program,
    nodes: [...above.keys()] as Node[],
    scopes: scopes as Scope[],
    outermost: outermost as Scope,
    ancestors: (node) => above.get(node) ?? [],
  };
}

/** Where a node begins. */
export const startOf = (node: object): number => (node as Node).range![0];

/** Where a node ends. */
export const endOf = (node: object): number => (node as Node).range![1];

/** Where the first statement of a function or of the module goes. */
export const topOf = (block: object): number =>
  (block as Node).type === 'Program' ? 0 : startOf((block as { body: Node }).body) + 1;

/** Whether a node is a function. */
export const isFunction = (node: Node): boolean => node.type.startsWith('Function');

/** The name after the dot, or an empty string for a member in brackets. */
export const memberName = (node: Node & { type: 'MemberExpression' }): string =>
  !node.computed && node.property.type === 'Identifier' ? node.property.name : '';

/** Applies edits that do not overlap. */
export function applyEdits(code: string, edits: Edit[]): string {
  for (const [start, end, text] of [...edits].sort((a, b) => b[0] - a[0] || b[1] - a[1]))
    code = code.slice(0, start) + text + code.slice(end);
  return code;
}
