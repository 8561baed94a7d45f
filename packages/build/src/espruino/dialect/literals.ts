import { applyEdits, readTree, type Edit } from './syntax-tree.js';

/** Espruino parses 0.3 one bit off, but divides 3 by 10 exactly as every other engine does. */
export function spellOutFractions(code: string): string {
  const edits = readTree(code).nodes.flatMap((node): Edit[] => {
    if (node.type !== 'Literal' || typeof node.value !== 'number' || !(node.value % 0.5)) return [];
    const { value } = node;
    let divisor = 2;
    while (Math.round(value * divisor) / divisor !== value) divisor++;
    return [[...node.range!, `(${Math.round(value * divisor)}/${divisor})`]];
  });
  return applyEdits(code, edits);
}
