/** Holds the reference implementation to the expectations of our plain Lua tests. Needs lua5.3 and lua5.4. */
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { execute } from '../support/command.ts';
import { assertExpectations } from '../support/expectations.ts';
import { programsIn, ROOT } from '../support/repository.ts';

const FOLDER = 'test/language';

for (const program of programsIn(FOLDER)) {
  const { path, name } = program;
  if (!path.endsWith('.lua') || /^(library|jit)\//.test(path)) continue;
  const lua = path.startsWith('attributes/') ? 'lua5.4' : 'lua5.3';
  test(`${path} on ${lua}`, () => {
    const cwd = join(ROOT, FOLDER, dirname(path));
    const { status, stdout, stderr } = execute(lua, ['-E', name], { cwd, encoding: 'latin1' });
    assertExpectations(program, { output: stdout, error: status === 0 ? undefined : stderr });
  });
}
