import { describe, expect, it } from 'vitest';
import { BOARD_GLOBALS, findProblems } from '../../build/src/espruino/dialect/problems.js';
import { FILES } from '../build/files.js';
import { declareFirst } from '../../build/src/espruino/dialect/hoisting.js';
import { readEarly } from '../../build/src/espruino/dialect/late-reads.js';
import { spellOutFractions } from '../../build/src/espruino/dialect/literals.js';
import { readTree } from '../../build/src/espruino/dialect/syntax-tree.js';
import { builtFiles } from './support/built.js';

const files = await builtFiles();

describe.each(Object.keys(FILES))('%s', (name) => {
  it('is ASCII ES5 with nothing that Espruino lacks or gets wrong', () => {
    expect(files[name]).toMatch(/^[ -~]+$/);
    expect(findProblems(files[name])).toEqual([]);
  });

  it('loads with no board and no other file, and has a name that Storage takes', () => {
    const exports = {};
    new Function('exports', files[name])(exports);
    expect(Object.keys(exports).sort()).toEqual(Object.values(FILES[name]).flat().sort());
    expect(name.length).toBeLessThanOrEqual(28);
  });
});

it.each(Object.keys(FILES).filter((name) => name.endsWith('-pure')))(
  '%s touches no board',
  (name) => {
    const globals = readTree(files[name]).outermost.through.map(
      ({ identifier }) => identifier.name,
    );
    expect(globals.filter((global) => BOARD_GLOBALS.includes(global))).toEqual([]);
  },
);

describe('the check of the dialect', () => {
  it.each([
    ['exports.a = Object.freeze({})', 'Object.freeze'],
    ['exports.a = Number.isFinite(1)', 'Number.isFinite'],
    ['exports.a = Math.trunc(1)', 'Math.trunc'],
    ['exports.a = new Map()', 'Map'],
    ['throw new RangeError()', 'RangeError'],
    ['exports.a = [].flatMap(isFinite)', 'flatMap'],
    ['a(); function a() {}', 'declared'],
    ['function a() { b = 1 } a(); var b', 'declared'],
    ['if (exports.a) { var b = 1 } exports.c = b', 'declared'],
    ['a: for (;;) break a', 'label'],
    ['switch (1) { default: case 1: }', 'case after default'],
    ['exports.a = 2.45', 'one bit off'],
    ['var a = 1; exports.b = a !== (a = 2)', 'left side'],
    ['var a; exports.b = (a = 1) + (a = 2)', 'left side'],
    ['var a = [1]; exports.b = a[(a = 0)]', 'left side'],
  ])('finds the trap in %s', (code, problem) => {
    expect(findProblems(code).join()).toContain(problem);
  });

  it('is met for a function that a closure calls before its declaration', () => {
    const code = declareFirst('[1].forEach(function(){a()});function a(){b();function b(){}}');
    expect(code).toBe('function a(){function b(){}b();}[1].forEach(function(){a()});');
  });

  it('is met for a left side that the right side changes, with no change in value', () => {
    const code = readEarly('var a = 1; exports.b = a + (a = 2)');
    const exports = { b: 0 };
    new Function('exports', code)(exports);
    expect([findProblems(code), exports.b]).toEqual([[], 3]);
  });

  it('throws on syntax after ES5', () => {
    expect(() => findProblems('var { a } = exports')).toThrow('Unexpected token');
  });

  it.each([2.45, 0.95, 273.15, 0.001])('is met for %d with no change in value', (value) => {
    const code = spellOutFractions(`exports.a = 1 / ${value}`);
    const exports = { a: 0 };
    new Function('exports', code)(exports);
    expect([findProblems(code), exports.a]).toEqual([[], 1 / value]);
  });
});
