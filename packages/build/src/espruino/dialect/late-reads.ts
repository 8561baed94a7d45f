import type { Node } from 'estree';
import { applyEdits, endOf, isFunction, readTree, startOf } from './syntax-tree.js';
import type { Edit, SyntaxTree } from './syntax-tree.js';

/** The operand that some versions of Espruino read only after they have run the other. */
function readsLate(node: Node): Node | undefined {
  if (node.type === 'MemberExpression') return node.object;
  if (node.type === 'BinaryExpression') return node.left;
  if (node.type === 'AssignmentExpression' && node.operator !== '=') return node.left;
}

/** The variables and fields that an expression may stand for. */
function outcomes(node: Node): Node[] {
  if (node.type === 'AssignmentExpression') return [node.left];
  if (node.type === 'SequenceExpression') return outcomes(node.expressions.at(-1)!);
  if (node.type === 'LogicalExpression') return [node.left, node.right].flatMap(outcomes);
  if (node.type === 'ConditionalExpression')
    return [node.consequent, node.alternate].flatMap(outcomes);
  return [node];
}

/** The expressions whose right side changes their left side. */
export function lateReads(tree: SyntaxTree, code: string): Node[] {
  const text = (node: object): string => code.slice(startOf(node), endOf(node));
  const found = new Set<Node>();
  for (const node of tree.nodes) {
    if (node.type !== 'AssignmentExpression' && node.type !== 'UpdateExpression') continue;
    const target = text(node.type === 'UpdateExpression' ? node.argument : node.left);
    for (const outer of tree.ancestors(node)) {
      if (isFunction(outer)) break;
      const first = readsLate(outer);
      if (first && startOf(node) >= endOf(first) && outcomes(first).map(text).includes(target))
        found.add(outer);
    }
  }
  return [...found];
}

/** Passes each such left side through an array, which takes its value at once. An assignment's must stay. */
export function readEarly(code: string): string {
  const edits = lateReads(readTree(code), code)
    .filter(({ type }) => type !== 'AssignmentExpression')
    .flatMap((node): Edit[] => {
      const [start, end] = readsLate(node)!.range!;
      return [
        [start, start, '[('],
        [end, end, ')][0]'],
      ];
    });
  return applyEdits(code, edits);
}
