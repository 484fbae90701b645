/** Runs every program in `language/` on every tier. `language/README.md` says how to write one. */
import { test } from 'node:test';
import { JIT_MODES } from '../src/cli/command-table.ts';
import { assertExpectations } from './support/expectations.ts';
import { programsIn } from './support/repository.ts';
import { runProgram } from './support/run-program.ts';

for (const program of programsIn('test/language')) {
  for (const jit of JIT_MODES) {
    test(`${program.path} --jit=${jit}`, () => assertExpectations(program, runProgram(program, jit)));
  }
}
