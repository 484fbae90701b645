import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compare, describeFault } from './compare.ts';
import { generate } from './generate.ts';
import { checkMutants } from './mutants.ts';
import { FENGARI, type Peer } from './peers.ts';
import { CRASHED, hasEnding, INTERPRETER, runOnTier } from './tiers.ts';

test('the tiers and fengari agree on random programs, which run deep', () => {
  const count = 240;
  const { faults, endedEarly, lines } = compare(1, count, [FENGARI]);
  if (faults.length > 0) assert.fail(describeFault(faults[0]));
  assert.ok(endedEarly < count / 10, `${endedEarly} programs ended with an error`);
  assert.ok(lines > count * 20, `the programs printed only ${lines} lines`);
});

test('mutated sources and chunks give nothing but Lua errors', () => {
  for (let seed = 1; seed <= 50; seed++) assert.deepEqual(checkMutants(seed), []);
});

test('a seed always gives the same program', () => {
  assert.equal(generate(7).text, generate(7).text);
  assert.notEqual(generate(7).text, generate(8).text);
});

test('a planted fault is found, and its program shrunk', () => {
  const faulty: Peer = {
    name: 'faulty',
    dialects: ['lua'],
    run: (texts) => texts.map((text) => runOnTier(text.replaceAll(' // ', ' / '), INTERPRETER)),
    blur: (output) => output,
  };
  const [fault] = compare(1, 40, [faulty]).faults;
  const [program] = describeFault(fault).split('\n--- ');
  assert.match(program, /^seed \d+ \(lua\): faulty differs\n[^]* \/\/ /);
  assert.ok(program.length < fault.program.text.length / 2, program);
});

test('a program that hangs is stopped', () => {
  assert.ok(hasEnding(runOnTier('while true do end', INTERPRETER, 50), CRASHED));
});
