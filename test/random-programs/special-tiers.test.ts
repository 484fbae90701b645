/** Precompiled code, and code that keeps limits, must print what the interpreter prints. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Prototype } from '../../runtime/bytecode/prototype.ts';
import { Meter } from '../../runtime/vm/meter.ts';
import { compile } from '../../src/compiler/compile.ts';
import { AheadOfTime, precompile } from '../../src/jit/ahead-of-time.ts';
import { generate } from './generate.ts';
import { CHUNK_NAME, INTERPRETER, runOnTier, type Tier } from './tiers.ts';

const HASTY = { callThreshold: 2, loopThreshold: 3 };
const COUNT = Number(process.env.RANDOM_PROGRAMS ?? 24);

function precompiled(text: string): Tier {
  const factories = precompile(compile(text, CHUNK_NAME) as Prototype).map(({ code }) => (0, eval)(code));
  const jit = new AheadOfTime(factories, false);
  Object.assign(jit.settings, HASTY);
  return { name: 'precompiled', jit: 'off', prepare: (vm) => void (vm.jit = jit) };
}

const METERED: Tier = {
  name: 'metered',
  jit: 'auto',
  settings: HASTY,
  prepare: (vm) => void (vm.meter = new Meter(vm, { memoryBytes: 1e8 })),
};

test('precompiled and metered code agree with the interpreter', () => {
  for (let seed = 1; seed <= COUNT; seed++) {
    const { text } = generate(seed);
    const expected = runOnTier(text, INTERPRETER);
    for (const tier of [precompiled(text), METERED]) {
      assert.equal(runOnTier(text, tier), expected, `seed ${seed}, ${tier.name}`);
    }
  }
});
