import { longestLease_ms } from '@chargekit/adapter-espruino';
import { custodyOf, type Charger } from '@chargekit/core';
import { Untranslatable } from '../build-error.js';
import type { Configured } from '../configuration.js';
import { PUBLIC_STATE } from '../entries.js';
import { bundledCharger } from '../js/bundled.js';
import { foldedCharger, type FoldedScript } from '../js/folded.js';
import type { Library } from '../source/library.js';
import { declareObject, type FieldTexts } from './fields.js';

/** The charger's side of a module. */
export interface LogicScript {
  /** For the top level of the module. */
  declarations: string;
  /** For its `run`. Unless there are `fields`, they end by declaring the adapter's `Logic` as `logic`. */
  statements: string;
  /** The fields of the `Logic`. */
  fields?: FieldTexts;
  /** The private fields of the state, if nothing but the text needs their real names. */
  privateFields: string[];
}

/** The private fields that core's custody functions read. */
const KEPT = ['version', 'id', 'armed', 'live_mV', 'spent_ms', 'phase_ms', 'gone_ms'];

const BUTTONS = ['start', 'stop', 'clearFault'];

/** Declares `$fresh`, which makes a first state, and `$accept`, which checks only whose a state is and its phase. */
function stateMakers(charger: Charger, { call, initial }: FoldedScript): string {
  const { version, id } = initial as { version: number; id: number };
  return `
    function $fresh() {
      var state = { version: ${version}, id: ${id} };
      ${call('init', 'state')};
      return state;
    }
    function $accept(state) {
      if (state && state.version === 1) state = $kit.fromFormat1($fresh(), state);
      var own = state && state.version === ${version} && state.id === ${id};
      if (own && '${Object.keys(charger.phases).join()}'.split(',').indexOf(state.phase) >= 0) return state;
      state = $fresh();
      state.gone_ms = 0;
      ${call('fail', 'state', "'bad-state'")};
      return state;
    }`;
}

/** The step and the buttons, which change the state in place. */
function actions({ call }: FoldedScript): FieldTexts {
  const button = (name: string): string =>
    `function (state) { ${call(name, '', 'state')}; return state; }`;
  return {
    ...Object.fromEntries(BUTTONS.map((name) => [name, button(name)])),
    step: `function (state, readings, dt_ms) {
      ${call('takeIn', 'readings', 'dt_ms')};
      return { state: state, command: ${call('advance', '', 'state', '')} };
    }`,
  };
}

/** What `createSlots` reads of a charger besides its functions. */
function slotsView(charger: Charger, { state }: FoldedScript): FieldTexts {
  const { rules } = (charger as Charger & { machine: { rules: Record<string, unknown> } }).machine;
  const { leak_uA, zero_uA, otherSources } = rules;
  const phases = Object.entries(charger.phases).map(([name, { detectors }]) => {
    const fields = (detectors ?? []).flatMap(({ afterPause }) => Object.entries(afterPause ?? {}));
    const afterPause = Object.fromEntries(fields.filter(([field]) => field in state));
    return [name, fields.length ? { detectors: [{ afterPause }] } : {}];
  });
  return {
    machine: JSON.stringify({ rules: { leak_uA, zero_uA, otherSources } }),
    phases: JSON.stringify(Object.fromEntries(phases)),
    initial: '$fresh()',
    accept: '$accept',
  };
}

function foldedLogic(library: Library, configured: Configured, taken: string[]): LogicScript {
  const { charger, given } = configured;
  const folded = foldedCharger(
    library,
    { ...configured, regulator: undefined },
    { style: 'shared', wanted: KEPT, taken },
  );
  const longest_ms = longestLease_ms([charger]);
  const reopen = (outline: string): string =>
    `$kit.reopen($fresh, $custody.outline, saved, ${outline})`;
  const custody = declareObject('$custody', {
    outline: JSON.stringify(custodyOf(charger).outline),
    restart: `function (state, lost_ms) { ${folded.call('restart', '', 'state', 'lost_ms')}; }`,
    isSpending: `function (state) { return ${folded.call('isSpending', '', 'state')}; }`,
    ...(given.slots && { reopen: `function (saved, outline) { return ${reopen('outline')}; }` }),
  });
  const declarations = [folded.text, stateMakers(charger, folded), custody].join('\n');
  const privateFields = Object.keys(folded.state).filter((name) => !PUBLIC_STATE.includes(name));
  if (!given.slots) {
    const { step, ...buttons } = actions(folded);
    const fields = {
      advance: step,
      ...buttons,
      parts: 'function (state) { return [state]; }',
      custodies: '[$custody]',
      first: '$fresh',
      reopen: `function (saved, outlines) { return ${reopen('outlines[0]')}; }`,
      accept: '$accept',
      longest_ms,
    };
    return { declarations, statements: '', fields, privateFields };
  }
  const { bays, ...sharing } = given.slots;
  const each = (name: string): string => `[${Array(bays).fill(name).join(', ')}]`;
  const statements = `
    ${declareObject('charger', { ...slotsView(charger, folded), ...actions(folded) })}
    var slots = $kit.createSlots(${each('charger')}, ${JSON.stringify(sharing)});
    var logic = $kit.slotsLogic(slots, ${each('$custody')}, ${longest_ms});`;
  return { declarations, statements, privateFields };
}

async function bundledLogic(configured: Configured): Promise<LogicScript> {
  const bundled = await bundledCharger(configured);
  const longest_ms = longestLease_ms([configured.charger]);
  const logic = configured.given.slots
    ? `$kit.slotsLogic(made, made.chargers.map($kit.custodyOf), ${longest_ms})`
    : '$kit.chargerLogic(made)';
  return {
    privateFields: [],
    declarations: '',
    statements: `var made = (function () {\n${bundled}\nreturn charger;\n})();\nvar logic = ${logic};`,
  };
}

/**
 * Folds what can be folded. A program or a closure brings its factories with it instead.
 *
 * @param taken - The names that the rest of the module uses.
 */
export async function logicScript(
  library: Library,
  configured: Configured,
  taken: string[],
): Promise<LogicScript> {
  try {
    if (!('program' in configured.charger)) return foldedLogic(library, configured, taken);
  } catch (error) {
    const hasSource = configured.factory.name || configured.files.length;
    if (!(error instanceof Untranslatable && hasSource)) throw error;
  }
  return bundledLogic(configured);
}
