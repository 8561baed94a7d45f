import { earlyUses } from './hoisting.js';
import { lateReads } from './late-reads.js';
import { endOf, memberName, readTree, startOf, type SyntaxTree } from './syntax-tree.js';

/** The globals that a file may use anywhere, each with the members that Espruino has had since 2v26. */
const LANGUAGE: Record<string, string[]> = {
  Array: ['isArray'],
  Error: [],
  Infinity: [],
  JSON: ['parse', 'stringify'],
  Math: ['abs', 'ceil', 'exp', 'floor', 'log', 'max', 'min', 'pow', 'round', 'sqrt'],
  NaN: [],
  Object: ['assign', 'defineProperty', 'keys', 'values'],
  String: [],
  isFinite: [],
  undefined: [],
};

/** The globals of a board. */
export const BOARD_GLOBALS = [
  ...['E', 'global', 'process', 'getTime', 'setInterval', 'clearInterval'],
  ...[
    'analogRead',
    'analogWrite',
    'digitalRead',
    'digitalWrite',
    'getPinMode',
    'pinMode',
    'peek32',
  ],
];

/** The globals that stand for a board's pins. */
const PIN = /^([A-H]\d+|(LED|BTN)\d?)$/;

/** The methods of arrays, strings, functions and the like that a file may call. */
const METHODS = [
  ...['concat', 'every', 'filter', 'forEach', 'indexOf', 'join', 'map', 'push', 'reduce', 'slice'],
  ...[
    'some',
    'sort',
    'charCodeAt',
    'split',
    'test',
    'bind',
    'pop',
    'call',
    'apply',
    'hasOwnProperty',
    'substr',
  ],
];

/** Every method of a modern engine's built-in types. */
export const BUILT_IN_METHODS = new Set(
  [Array, String, Number, Function, RegExp, Object].flatMap(({ prototype }) =>
    Object.getOwnPropertyNames(prototype),
  ),
);

type Report = (node: object, problem: string) => void;

function checkBuiltIns(tree: SyntaxTree, report: Report): void {
  for (const { identifier } of tree.outermost.through) {
    const { name } = identifier;
    const [parent] = tree.ancestors(identifier);
    if (name === 'exports' || BOARD_GLOBALS.includes(name) || PIN.test(name)) continue;
    const members = Object.hasOwn(LANGUAGE, name) && LANGUAGE[name]!;
    const member =
      parent?.type === 'MemberExpression' && parent.object === identifier && memberName(parent);
    if (!members || (member && !members.includes(member)))
      report(member ? parent : identifier, 'is not on Espruino');
  }
  for (const node of tree.nodes) {
    const callee = node.type === 'CallExpression' ? node.callee : undefined;
    if (callee?.type !== 'MemberExpression') continue;
    const name = memberName(callee);
    const onGlobal = callee.object.type === 'Identifier' && callee.object.name in LANGUAGE;
    if (!onGlobal && BUILT_IN_METHODS.has(name) && !METHODS.includes(name))
      report(callee, 'is not on Espruino');
  }
}

/** ES5 that Espruino refuses, or runs with another result. */
function checkTraps(tree: SyntaxTree, code: string, report: Report): void {
  for (const node of tree.nodes) {
    if (node.type === 'LabeledStatement') report(node, 'has a label');
    if (node.type === 'SwitchStatement' && node.cases.slice(0, -1).some(({ test }) => !test))
      report(node, 'has a case after default');
    if (node.type === 'Literal' && typeof node.value === 'number' && node.value % 0.5)
      report(node, 'may be parsed one bit off');
  }
  for (const node of lateReads(tree, code))
    report(node, 'reads its left side after its right side has changed it');
}

/** Lists what in a built file Espruino lacks or would get wrong. Throws if it is not ES5. */
export function findProblems(code: string): string[] {
  const tree = readTree(code);
  const problems: string[] = [];
  const report: Report = (node, problem) =>
    problems.push(
      `${code.slice(startOf(node), endOf(node)).slice(0, 60)} at ${startOf(node)} ${problem}`,
    );
  checkBuiltIns(tree, report);
  for (const { identifier } of earlyUses(tree))
    report(identifier, 'is used where it may not have been declared');
  checkTraps(tree, code, report);
  return problems;
}
