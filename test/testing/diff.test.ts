import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decodeText, encodeText } from '../../runtime/values/bytes.ts';
import { callFromHost } from '../../runtime/vm/host-calls.ts';
import { loadChunk } from '../../runtime/vm/load.ts';
import { createVm } from '../../src/engine/create-vm.ts';
import { align } from '../../src/testing/values/alignment.ts';
import { openValues } from '../../src/testing/values/index.ts';

const PRELUDE = `
  local show, same, diff = values.show, values.same, values.diff
  local function range(n) local t = {} for i = 1, n do t[i] = i end return t end
  local function nest(n, t) for _ = 1, n do t = { next = t } end return t end
  local function ring(n, value)
    local first = { value = value }
    first.next = nest(n - 1, first)
    for _ = 1, n do first = first.next; first.value = value end
    return first
  end
  result = tostring`;

function evaluate(expression: string): string {
  const vm = createVm({ host: {}, jit: 'off' });
  vm.globals.setField('values', openValues(vm));
  const main = loadChunk(vm, encodeText(`${PRELUDE}(${expression})`), '=t', 't', vm.globals);
  assert.notEqual(typeof main, 'string', String(main));
  const outcome = callFromHost(vm, main, []);
  assert.ok(outcome.ok, outcome.ok ? '' : outcome.message);
  return decodeText(String(vm.globals.getField('result')));
}

function gives(expression: string, expected: string) {
  test(expression, () => assert.equal(evaluate(expression), expected));
}

function differs(values: string, ...lines: string[]) {
  gives(`diff(${values})`, ['difference (- expected, + actual):', ...lines].join('\n'));
}

gives(
  'show{1, 1.0, -0.0, 0/0, 1/0, 0.1 + 0.2, 2^53}',
  '{ 1, 1.0, -0.0, nan, inf, 0.30000000000000004, 9007199254740992.0 }',
);
gives('show{b = 1, a = {}, ["end"] = 2, [5] = true, 7}', '{ 7, [5] = true, a = {}, b = 1, ["end"] = 2 }');
gives('show "é\\27[0m\\n\\xff\\"\\u{202e}"', '"é\\x1b[0m\\n\\xff\\"\\u{202e}"');
gives('show{@integer[] {1}, @number[] {1}, next}', '{ @integer[] { 1 }, @number[] { 1.0 }, function: next }');
gives('show(setmetatable({x = 1}, {__name = "Point", __tostring = error}))', 'Point { x = 1 }');
gives('show(ring(2))', '{ next = { next = <cycle> } }');
gives('show(range(100000), 10)', '{ 1, 2, 3, ... 99997 more }');
gives('show(("é"):rep(500), 25)', `"${'é'.repeat(12)}"... (1000 bytes)`);
gives('#show(nest(20000, {})) < 200', 'true');

gives('same({1, {a = 2}}, {1.0, {a = 2}})', 'true');
gives('same({1}, {1.0}, true)', 'false');
gives('same({a = 1}, {a = 1, b = 2}) or same({a = 1, b = 2}, {a = 1})', 'false');
gives('same({0/0}, {0/0})', 'false');
gives('same({0/0}, {0/0}, true)', 'true');
gives('same(@integer[] {1, 2}, {1, 2})', 'true');
gives('same(@integer[] {1, 2}, {1, 2}, true) or same({1, x = 2}, @integer[] {1, 2})', 'false');
gives('same(ring(997, 1), ring(991, 1))', 'true');
gives('same(nest(20000, {1}), nest(20000, {2}))', 'false');

gives('diff({1, {2}}, {1, {2}})', 'nil');
gives('diff(1, 2)', 'nil');
differs('{a = {b = 1, c = 2}}, {a = {b = 3, d = 4}}', '- a.b = 1', '+ a.b = 3', '- a.c = 2', '+ a.d = 4');
differs('range(9), {1, 2, 0, 3, 4, 5, 6, 7, 8, 9}', '+ [3] = 0');
differs('range(6), {2, 3, 4, 5, 6, 1}', '- [1] = 1', '+ [6] = 1');
differs(
  '{{id = 1}, {id = 2, n = 1}}, {{id = 0}, {id = 1}, {id = 2, n = 2}}',
  '+ [1] = { id = 0 }',
  '- [2].n = 1',
  '+ [3].n = 2',
);
differs('{1, 2, 3}, {1, nil, 3}', '- [2] = 2');
differs('range(50000), range(49999)', '- [50000] = 50000');
differs('{1}, {1.0}, true', '- [1] = 1', '+ [1] = 1.0');
differs('{0/0}, {0/0}', '- [1] = nan', '+ [1] = nan (NaN is not equal to itself)');
differs('@number[] {1, 2}, @number[] {1, 2.5}', '- [2] = 2.0', '+ [2] = 2.5');
differs('ring(1, "a"), ring(1, "b")', '- value = "a"', '+ value = "b"');
const FAR = 'next.next.next.next.next.next<19989 more>.next.next.next.next.next[1]';
differs('nest(20000, {1}), nest(20000, {2})', `- ${FAR} = 1`, `+ ${FAR} = 2`);
differs(
  '{s = "a\\nb\\nc\\nd\\ne\\nf\\n"}, {s = "a\\nb\\nc\\nd\\ne \\nf\\n"}',
  '  s =',
  '    ... 2 equal lines',
  '    3 "c\\n"',
  '    4 "d\\n"',
  '-   5 "e\\n"',
  '+   5 "e \\n"',
  '    6 "f\\n"',
);
differs(
  '("x"):rep(500) .. "a", ("x"):rep(500) .. "b"',
  `- ..."${'x'.repeat(30)}a"`,
  `+ ..."${'x'.repeat(30)}b" (differs from byte 501)`,
);

test('a listing ends after 40 lines', () => {
  const lines = evaluate('diff(range(50000), {})').split('\n');
  assert.deepEqual(lines.slice(40), ['- [40] = 40', '... and more']);
});

test('the gaps between any two short lists turn one into the other', () => {
  const lists = Array.from({ length: 63 }, (_, bits) => (bits + 1).toString(2).slice(1));
  for (const left of lists) {
    for (const right of lists) {
      const gaps = align(left.length, right.length, (one, other) => left[one] === right[other]);
      const patched = gaps.reduceRight(
        (text, gap) =>
          text.slice(0, gap.leftStart) + right.slice(gap.rightStart, gap.rightEnd) + text.slice(gap.leftEnd),
        left,
      );
      assert.equal(patched, right);
    }
  }
});
