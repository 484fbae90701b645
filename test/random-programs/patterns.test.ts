/** The JIT compiles patterns, and inlines searches. Both must find what the matcher finds. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { COMPILED_TIERS, INTERPRETER, runOnTier } from './tiers.ts';

const single = fc.constantFrom('a', 'b', '.', '%d', '%s', '[^a]', '[ab1]', '%(');
const repeated = fc.tuple(single, fc.constantFrom('', '', '*', '+', '-', '?')).map((parts) => parts.join(''));
const item = fc.oneof(repeated, repeated, repeated, fc.constantFrom('()', '%b()', '%f[%w]', '%1'));
const group = fc.array(item, { maxLength: 2 }).map((items) => `(${items.join('')})`);
const pattern = fc
  .tuple(
    fc.constantFrom('', '^'),
    fc.array(fc.oneof(item, group), { maxLength: 4 }),
    fc.constantFrom('', '', '$'),
  )
  .map(([anchor, items, end]) => anchor + items.join('') + end);
const subject = fc.stringOf(fc.constantFrom(...'aab1 ()'), { maxLength: 8 });

test('every tier finds the same matches', () => {
  const property = fc.property(pattern, fc.array(subject, { minLength: 6 }), (source, subjects) => {
    const program = `
      local function search(text, from)
        local first, last, one, two = text:find("${source}", from)
        local whole, second = text:match("${source}", from)
        print(first, last, one, two, whole, second, text:gsub("${source}", "<%0>"))
      end
      for index, text in ipairs({ "${subjects.join('", "')}" }) do print(pcall(search, text, index % 7 - 2)) end`;
    const expected = runOnTier(program, INTERPRETER);
    for (const tier of COMPILED_TIERS) assert.equal(runOnTier(program, tier), expected, tier.name);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
