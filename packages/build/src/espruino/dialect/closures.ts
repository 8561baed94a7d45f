import type { Reference, Scope, Variable } from 'eslint-scope';
import type { Node } from 'estree';
import { applyEdits, endOf, isFunction, memberName, readTree, startOf } from './syntax-tree.js';
import type { Edit, SyntaxTree } from './syntax-tree.js';

/** Whether a node is what a call calls. */
export function isCalled(tree: SyntaxTree, node: object): boolean {
  const [parent] = tree.ancestors(node);
  return parent?.type === 'CallExpression' && parent.callee === node;
}

/** Array methods, which are done with their callback when they return. */
const VISITORS = /^(every|filter|forEach|map|reduce|some)$/;

/** Whether a node is the callback of such a method. */
export function isVisitor(tree: SyntaxTree, node: object): boolean {
  const [call] = tree.ancestors(node);
  if (call?.type !== 'CallExpression' || call.callee.type !== 'MemberExpression') return false;
  return call.arguments[0] === node && VISITORS.test(memberName(call.callee));
}

/** The functions that a reference lies in, innermost first. */
const functionsAround = (tree: SyntaxTree, reference: Reference): Node[] =>
  tree.ancestors(reference.identifier).filter(isFunction);

/** The function that a variable is declared as, if any. */
function functionOf({ defs }: Variable): Node | undefined {
  const node = defs[0]?.node as Node | undefined;
  if (defs[0]?.type === 'FunctionName') return node;
  return node?.type === 'VariableDeclarator' && node.init && isFunction(node.init)
    ? node.init
    : undefined;
}

/** The functions that may still be called after the function around them has returned. */
export function survivors(tree: SyntaxTree): Set<Node> {
  const variables = new Map(
    tree.scopes.flatMap((scope) => scope.variables).map((v) => [functionOf(v), v]),
  );
  const surviving = new Set<Node>();
  const survives = (node: Node): boolean => {
    const variable = variables.get(node);
    if (!variable) return !isCalled(tree, node) && !isVisitor(tree, node);
    return variable.references.some(
      (reference) =>
        !reference.init &&
        (!isCalled(tree, reference.identifier) || isCaptured(tree, reference, surviving)),
    );
  };
  for (let known = -1; known < surviving.size;) {
    known = surviving.size;
    for (const node of tree.nodes) if (isFunction(node) && survives(node)) surviving.add(node);
  }
  return surviving;
}

/** Whether a surviving function lies between a reference and its variable. */
function isCaptured(tree: SyntaxTree, reference: Reference, surviving: Set<Node>): boolean {
  const around = functionsAround(tree, reference);
  const owner = around.indexOf(reference.resolved!.scope.block as Node);
  return around.slice(0, owner < 0 ? undefined : owner).some((node) => surviving.has(node));
}

/**
 * A closure on Espruino keeps every variable of the functions around it, used or not. So a function
 * that leaves closures behind is made to zero, as it returns, the variables that they do not use.
 */
export function releaseSetup(code: string): string {
  const tree = readTree(code);
  const surviving = survivors(tree);
  const release = (scope: Scope): Edit[] => {
    const block = scope.block as Node;
    if (block.type !== 'FunctionDeclaration' && block.type !== 'FunctionExpression') return [];
    const last = block.body.body.at(-1);
    if (scope.type !== 'function' || last?.type !== 'ReturnStatement' || !last.argument) return [];
    if (![...surviving].some((node) => tree.ancestors(node).includes(block))) return [];
    const certain: unknown[] = block.body.body.map((node) =>
      node.type === 'ForStatement' ? node.init : node,
    );
    const unused = scope.variables
      .filter(({ defs }) => defs.length)
      // Espruino makes a variable only when it runs the declaration.
      .filter(({ defs }) =>
        defs.some((def) => def.type !== 'Variable' || certain.includes(def.parent)),
      )
      .filter(({ references }) => !references.some((use) => isCaptured(tree, use, surviving)))
      .map(({ name }) => name);
    if (!unused.length) return [];
    const [start, end] = [startOf(last), endOf(last)];
    const close = code[end - 1] === ';' ? end - 1 : end;
    const [open, shut] = last.argument.type === 'SequenceExpression' ? '()' : ['', ''];
    return [
      [start, start + code.slice(start).match(/^return ?/)![0].length, `return[${open}`],
      [close, close, `${shut},${unused.join('=')}=0][0]`],
    ];
  };
  return applyEdits(code, tree.scopes.flatMap(release));
}
