/** The tier never shows. A process for each program is slow, so this takes a sample, unless `RAVIC_BUILD_ALL` is set. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { execute, folderWith, ravic } from '../support/command.ts';
import { assertExpectations } from '../support/expectations.ts';
import { programsIn } from '../support/repository.ts';

const STEP = process.env.RAVIC_BUILD_ALL ? 1 : 14;
/** A built module has no compiler, and no JIT for the `ravi` library to steer. */
const NEEDS_COMPILER = /\b(load|loadfile|dofile|require|ravi\.\w+)\b/;

const programs = programsIn('test/language').filter(({ text }) => !NEEDS_COMPILER.test(text));

for (const program of programs.filter((_, index) => index % STEP === 0)) {
  test(`${program.path}, built`, (context) => {
    const cwd = folderWith({ [program.name]: Buffer.from(program.text, 'latin1') });
    const built = ravic(['build', program.name, '-o', 'main.mjs'], { cwd });
    if (built.status === 1 && program.text.includes('--> error'))
      return context.skip('expects a compile error');
    assert.equal(built.status, 0, built.stderr);
    const args = ['--disallow-code-generation-from-strings', 'main.mjs'];
    const { status, stdout, stderr } = execute(process.execPath, args, { cwd, encoding: 'latin1' });
    assertExpectations(program, { output: stdout, error: status === 0 ? undefined : stderr });
  });
}
