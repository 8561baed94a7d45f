import type { Node } from 'estree';
import { BUILT_IN_METHODS } from '../../build/src/espruino/dialect/problems.js';
import {
  applyEdits,
  endOf,
  isFunction,
  memberName,
  readTree,
  startOf,
  topOf,
} from '../../build/src/espruino/dialect/syntax-tree.js';
import type { Edit, SyntaxTree } from '../../build/src/espruino/dialect/syntax-tree.js';
import { lastingFunctions } from './nesting.js';

// A literal or a field's name that is used often is shorter as a variable, which takes memory.

/** What a variable must save, in bytes for each block of memory that it takes. */
export interface Worth {
  /** At the top level, where it lasts. */
  lasting: number;
  /** In a function, where it is freed on return. */
  passing: number;
}

/** One use of a literal, or of a field's name with the dot before it. */
interface Site {
  start: number;
  end: number;
  isField: boolean;
  /** The function of the top level that it lies in, if that frees its variables. */
  home: Node | undefined;
}

function sitesByLiteral(tree: SyntaxTree, code: string): Map<string, Site[]> {
  const lasting = lastingFunctions(tree);
  const sites = new Map<string, Site[]>();
  const note = (literal: string, node: Node, start: number, isField: boolean): void => {
    const outermost = tree.ancestors(node).filter(isFunction).at(-1);
    const home = outermost && lasting.has(outermost) ? undefined : outermost;
    sites.set(literal, [...(sites.get(literal) ?? []), { start, end: endOf(node), isField, home }]);
  };
  for (const node of tree.nodes)
    if (node.type === 'Literal' && /^(number|string)$/.test(typeof node.value))
      note(node.raw!, node, startOf(node), false);
    else if (node.type === 'MemberExpression' && !node.computed) {
      const name = memberName(node);
      // Later steps must still see each export and each built-in by name.
      const onGlobal = /^([A-Z]\w*|exports)$/.test(code.slice(...node.object.range!));
      if (!onGlobal && (name === 'length' || !BUILT_IN_METHODS.has(name)))
        note(JSON.stringify(name), node, startOf(node.property) - 1, true);
    }
  return sites;
}

/** The bytes that a variable with a name of `letters` saves at these sites, less its declaration. */
function saving(literal: string, sites: Site[], letters: number): number {
  const saved = sites.map(({ start, end, isField }) => end - start - letters - (isField ? 2 : 0));
  return saved.reduce((sum, bytes) => sum + bytes, -literal.length - letters - 2);
}

/** A small number lies in the block of its name, and a text takes one more for each ten letters. */
const blocksOf = (literal: string): number =>
  literal.startsWith('"') ? 1 + Math.ceil(literal.length / 10) : 1;

/** A variable that is named this often gets a single letter, even at the top level. */
const BUSY_SITES = 10;

/** Gives each literal and each field's name a variable, wherever that is worth its memory. */
export function poolLiterals(code: string, worth: Worth): string {
  const tree = readTree(code);
  const edits: Edit[] = [];
  const pool = (literal: string, sites: Site[], home: Node): void => {
    const name = `literal$${edits.length}`;
    const top = topOf(home);
    edits.push([top, top, `var ${name}=${literal};`]);
    for (const { start, end, isField } of sites)
      edits.push([start, end, isField ? `[${name}]` : ` ${name} `]);
  };
  for (const [literal, sites] of sitesByLiteral(tree, code)) {
    const groups = [...new Set(sites.map(({ home }) => home))]
      .filter((home) => home)
      .map((home) => sites.filter((site) => site.home === home))
      .filter((group) => saving(literal, group, 1) >= worth.passing * blocksOf(literal));
    const inGroups = groups.reduce((sum, group) => sum + saving(literal, group, 1), 0);
    const atTop = saving(literal, sites, sites.length < BUSY_SITES ? 2 : 1);
    if (atTop - inGroups >= worth.lasting * blocksOf(literal)) pool(literal, sites, tree.program);
    else for (const group of groups) pool(literal, group, group[0]!.home!);
  }
  return applyEdits(code, edits);
}
