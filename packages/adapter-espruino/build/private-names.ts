import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { BUILT_IN_METHODS } from '../../build/src/espruino/dialect/problems.js';

/**
 * The types that only the library's own parts pass to each other inside a built file. Their fields
 * get short names. The list is opt-in, so that a new field of a state or of the API is safe.
 */
const PRIVATE_TYPES = new Set(
  `Rules Blueprint Machine MachineParts MachinePhase MachineExit MachineDetector Assembled Measured Moment Sample
  Rule Phase Exit Detector Adjustment Design Envelope Rates RestLevel OptionReader Custody
  Taper TaperProfile TaperLimits CcCvProfile CcCvPlan LithiumCell Zones LeadPlan
  CellFigures KeptFigures TableEntry Needs Part Plan Drain Sighting PiSettings PwmSettings RegulatorInput
  WakeRules NickelPlan PeakRules Impedance Heat Watch Table Scales
  Plant Wiring LoopTiming RunPlan Setup Logic Keeper Shelf Journal`.split(/\s+/),
);

const LETTERS = [...'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ$_'];
const SHORT_NAMES = ['', ...'$_ABCDEFG'].flatMap((first) =>
  LETTERS.map((letter) => first + letter),
);

/** The names that these source files use for private fields and for nothing public, sorted. */
export function privateFields(sources: string[]): string[] {
  const hidden = new Set<string>();
  const shown = new Set(BUILT_IN_METHODS);
  const visit = (node: ts.Node): void => {
    if (ts.isInterfaceDeclaration(node)) {
      const names = PRIVATE_TYPES.has(node.name.text) ? hidden : shown;
      for (const { name } of node.members) if (name) names.add(name.getText());
    }
    // It may be an option or a phase, which are looked up by their text.
    if (ts.isStringLiteral(node) && !ts.isLiteralTypeNode(node.parent)) shown.add(node.text);
    ts.forEachChild(node, visit);
  };
  for (const path of sources)
    visit(ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true));
  return [...hidden].filter((name) => !shown.has(name)).sort();
}

/**
 * One map from private field names to short ones, for all files, so that they work together.
 *
 * @param sources - Every source file that any built file is made from.
 * @param bundled - The code of all files. The fields that it names most get the shortest names.
 */
export function shortNames(sources: string[], bundled: string): Map<string, string> {
  const names = privateFields(sources);
  const uses = new Map(names.map((name) => [name, 0]));
  for (const [name] of bundled.matchAll(/(?<=\.)\w+|\w+(?=:)/g))
    if (uses.has(name)) uses.set(name, uses.get(name)! + 1);
  names.sort((a, b) => uses.get(b)! - uses.get(a)!);
  return new Map(names.map((name, n) => [name, SHORT_NAMES[n]!]));
}
