import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Source } from '../../src/syntax/source.ts';
import type { Chunk, Statement } from '../../src/syntax/tree.ts';
import { analyzeForLoad } from '../../src/types/analyze.ts';
import type { Resolution } from '../../src/types/resolution.ts';

function analyze(text: string): { chunk: Chunk; resolution: Resolution } {
  const analysis = analyzeForLoad(new Source(text));
  assert.ok('chunk' in analysis, JSON.stringify(analysis));
  return analysis;
}

function lastOf<Kind extends Statement['kind']>(chunk: Chunk, kind: Kind): Statement & { kind: Kind } {
  const statement = chunk.body.statements.at(-1);
  assert.equal(statement?.kind, kind);
  return statement as Statement & { kind: Kind };
}

test('a local is not in scope in its own initializer', () => {
  const { chunk, resolution } = analyze('local x local x = x');
  const [value] = lastOf(chunk, 'Local').values;
  assert.ok(value.kind === 'Name');
  assert.equal(resolution.variableOf(value)?.declaration?.start, 'local '.length);
});

test("the condition of a repeat sees the body's locals", () => {
  const { chunk, resolution } = analyze('repeat local done until done');
  const { condition } = lastOf(chunk, 'Repeat');
  assert.ok(condition.kind === 'Name' && resolution.variableOf(condition) !== undefined);
});

test('a global is looked up in the innermost _ENV', () => {
  const { chunk, resolution } = analyze('local _ENV = {} return x');
  const [value] = lastOf(chunk, 'Return').values;
  assert.ok(value.kind === 'Name' && resolution.variableOf(value) === undefined);
  assert.notEqual(resolution.environmentOf(value).declaration, undefined);
});

test('upvalues are in order of first use, those of inner functions included', () => {
  const { chunk, resolution } = analyze(
    'local a, b, c local function f() b = print return function() return a end end',
  );
  const { upvalues } = resolution.scopeOf(lastOf(chunk, 'LocalFunction').definition);
  assert.deepEqual(
    upvalues.map(({ name, isCaptured, isReassigned }) => [name, isCaptured, isReassigned]),
    [
      ['b', true, true],
      ['_ENV', true, false],
      ['a', true, false],
    ],
  );
  assert.deepEqual(
    resolution.scopeOf(chunk).upvalues.map(({ name }) => name),
    ['_ENV'],
  );
});

test('a later label in the same block wins over an earlier one outside it', () => {
  const { chunk, resolution } = analyze('::here:: do goto here ::here:: end');
  const [jump, label] = lastOf(chunk, 'Do').body.statements;
  assert.ok(jump.kind === 'Goto');
  assert.equal(resolution.labelOf(jump), label);
});
