import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Source } from '../../src/syntax/source.ts';
import type { Expression } from '../../src/syntax/tree.ts';
import { analyzeForLoad } from '../../src/types/analyze.ts';
import type { Resolution } from '../../src/types/resolution.ts';
import { typeName } from '../../src/types/guarantee.ts';

const DECLARATIONS = `
  local i: integer, n: number, s: string, b: boolean, maybe: integer?, untyped = 1, 1, "", true, 1, 1
  local t: table, a: integer[], m: number[][], d: table<string, number>, optional: integer[]? = ...
`;

/** The last value of the last statement. */
function analyze(statement: string): { value: Expression; resolution: Resolution } {
  const analysis = analyzeForLoad(new Source(DECLARATIONS + statement));
  assert.ok('chunk' in analysis, JSON.stringify(analysis));
  const last = analysis.chunk.body.statements.at(-1);
  assert.ok(last !== undefined && 'values' in last);
  return { value: last.values[last.values.length - 1], resolution: analysis.resolution };
}

function typeOfValue(statement: string): string {
  const { value, resolution } = analyze(statement);
  return typeName(resolution.typeOf(value));
}

const EXPRESSIONS_BY_TYPE: Record<string, string[]> = {
  integer: [
    '1',
    'i + i',
    'i // 2',
    'i % 2',
    '-i',
    '~i',
    'i << 1',
    '#a',
    '#"x"',
    'a[untyped]',
    '@int f()',
    '(i)',
    'maybe or 0',
  ],
  number: ['1.0', 'i / i', 'i ^ 2', 'i + n', 'n // 1', '-n', '@double i'],
  boolean: ['true', 'f() < g()', 'not t', 'b and i == 1'],
  string: ['"a" .. i'],
  'number?': ['d.x', 'd[s]'],
  'integer?': ['maybe and 1'],
  'number[]?': ['m[1]'],
  table: ['{}'],
  any: [
    ...['untyped', 'untyped + 1', 'global', 'f()', '...', 'b and 1', 'i or n'],
    ...['#t', '#s', '#m[1]', '#optional', 'optional[1]', 'm[1][1]', 't.x', 'a.x'],
    ...['"1" + 1', 't + 1', 'n & 1', '~n', 'maybe + 1', '-maybe', 's .. "x"', 'd.x * 2'],
  ],
};

for (const [type, expressions] of Object.entries(EXPRESSIONS_BY_TYPE)) {
  for (const expression of expressions) {
    test(`${expression} is ${type}`, () => assert.equal(typeOfValue(`return ${expression}`), type));
  }
}

const CONSTRUCTORS = [
  ['local x: integer[] = {}', 'integer[]'],
  ['local x: array<number> = {}', 'number[]'],
  ['local x: string[] = {}', 'table<integer, string>'],
  ['local x: integer?[] = {}', 'table<integer, integer?>'],
  ['optional = {}', 'integer[]'],
  ['i, a = 1, {}', 'integer[]'],
  ['m[1] = {}', 'number[]'],
  ['t[1] = {}', 'table'],
  ['local x: any = {}', 'table'],
];

for (const [statement, type] of CONSTRUCTORS) {
  test(`${statement} builds ${type}`, () => assert.equal(typeOfValue(statement), type));
}

test('a nested constructor builds the element type', () => {
  const { value, resolution } = analyze('m = { { 1, 2 } }');
  assert.ok(value.kind === 'Table');
  assert.equal(typeName(resolution.typeOf(value.fields[0].value)), 'number[]');
});

test('a string literal and a function are never nil, but their annotations allow it', () => {
  const allowsNil = (expression: string): boolean => {
    const { value, resolution } = analyze(`return ${expression}`);
    return resolution.typeOf(value).allowsNil;
  };
  assert.deepEqual(['"x"', 'function() end', 's', '@closure f'].map(allowsNil), [false, false, true, true]);
});
