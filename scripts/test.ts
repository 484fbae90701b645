/** Runs the tests in `test/system` when given `--system`, and otherwise all the others. Node 20 has no globs. */
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, sep } from 'node:path';

const wantsSystemTests = process.argv.includes('--system');
const files = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.test.ts') && path.startsWith(`system${sep}`) === wantsSystemTests)
  .map((path) => join('test', path))
  .sort();

const tsx = createRequire(import.meta.url).resolve('tsx/cli');
const { status } = spawnSync(process.execPath, [tsx, '--test', '--test-reporter=spec', ...files], {
  stdio: 'inherit',
});
process.exitCode = status ?? 1;
