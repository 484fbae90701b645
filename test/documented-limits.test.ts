import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import * as runtime from '../runtime/limits.ts';
import * as syntax from '../src/syntax/limits.ts';
import { ROOT } from './support/repository.ts';

/** Reads `200,000` or `2<sup>29</sup> − 24`. */
function valueOf(cell) {
  const [, base, exponent = 1, less = 0] = /^([\d,]+)(?:<sup>(\d+)<\/sup>)?(?: − (\d+))?/.exec(cell);
  return Number(base.replaceAll(',', '')) ** Number(exponent) - Number(less);
}

test('the manual states the limits that the code has', () => {
  const [, section] = readFileSync(join(ROOT, 'docs/language.md'), 'utf8').split('\n## Limits\n');
  const rows = [...section.matchAll(/^\| (.+?) +\| (\d.*)\|$/gm)];
  assert.deepEqual(Object.fromEntries(rows.map(([, what, cell]) => [what, valueOf(cell)])), {
    'Locals in scope in one function': syntax.MAX_LOCALS,
    'Upvalues of one function': syntax.MAX_UPVALUES,
    'Locals and intermediate values in one function': runtime.MAX_REGISTERS,
    'Nesting of blocks and expressions': syntax.MAX_NESTING,
    'Calls in progress in one coroutine': runtime.MAX_CALL_DEPTH,
    'Coroutines that are resuming one another': runtime.MAX_NESTING,
    'Arguments or results of one call': runtime.MAX_VALUES,
    'Links in a chain of `__index` or `__newindex`': runtime.MAX_METAMETHOD_CHAIN,
    'Length of a string': runtime.MAX_STRING_LENGTH,
    'Consecutive integer keys in a table': runtime.MAX_SEQUENCE_LENGTH,
    'String keys in a table, and again its other keys': runtime.MAX_HASH_KEYS,
    'Elements of an array': runtime.MAX_ARRAY_LENGTH,
  });
  const limits = [...Object.keys(syntax), ...Object.keys(runtime)].filter((name) => name.startsWith('MAX_'));
  assert.equal(rows.length, limits.length);
});
