/** Runs the output of `--target lua` on the reference implementations. Needs lua5.3 and lua5.4. */
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { lower, testBundlesOn, testLanguageOn, type Run } from '../build/lua-target.ts';
import { generate } from '../random-programs/generate.ts';
import { REFERENCE } from '../random-programs/peers.ts';
import { INTERPRETER, runOnTier } from '../random-programs/tiers.ts';
import { execute, folderWith } from '../support/command.ts';

const EXCLUDED_ON_5_4 = {
  'annotations/typed-integer-arithmetic.ravi': 'Lua 5.4 gives a division by zero an earlier line',
};

const cwd = folderWith({});

for (const lua of ['lua5.3', 'lua5.4']) {
  const run: Run = ({ name, text }) => {
    writeFileSync(join(cwd, name), text, 'latin1');
    const { status, stdout, stderr } = execute(lua, ['-E', name], { cwd, encoding: 'latin1' });
    return { output: stdout, error: status === 0 ? undefined : stderr };
  };
  testLanguageOn(lua, run, lua === 'lua5.4' ? EXCLUDED_ON_5_4 : {});
  testBundlesOn(lua, run);
}

/** Borders and the order of keys are up to the engine, and the random programs show them by `next(t)`. */
const SHOWS_TABLE_LAYOUT = /next\(t\)/;
/** A handler runs after the blocks in plain Lua, and before them on ravic. */
const HAS_HANDLER = /xpcall/;
const FAILS_A_TYPE_CHECK = /expected|out of bounds/;

/** Messages name variables differently once they are upvalues, so only their positions count. */
function blur(output: string): string {
  return REFERENCE.blur(output)
    .replace(/(program:\d+:).*/g, '$1')
    .replace(/0x[\da-f]+/g, '0x')
    .replaceAll('-nan', 'nan');
}

test('random programs with defer do on lua5.3 what they do on ravic', () => {
  const programs = Array.from({ length: 3000 }, (_, seed) => generate(seed))
    .filter(
      ({ text }) =>
        /\bdefer\b|<close>/.test(text) && !SHOWS_TABLE_LAYOUT.test(text) && !HAS_HANDLER.test(text),
    )
    .map(({ seed, text }) => ({ seed, text, expected: runOnTier(text, INTERPRETER) }))
    .filter(({ expected }) => !FAILS_A_TYPE_CHECK.test(expected));
  assert.ok(programs.length > 50, `only ${programs.length} programs`);
  const outputs = REFERENCE.run(programs.map(({ text }) => lower({ name: 'program', text })));
  programs.forEach(({ seed, expected }, index) =>
    assert.deepEqual(
      { seed, lines: blur(outputs[index]).split('\n') },
      { seed, lines: blur(expected).split('\n') },
    ),
  );
});
