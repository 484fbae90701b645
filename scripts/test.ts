/** Runs the tests in `test/system` when given `--system`, and otherwise all the others. Node 20 has no globs. */
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { join, sep } from 'node:path';

const wantsSystemTests = process.argv.includes('--system');
const files = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.test.ts') && path.startsWith(`system${sep}`) === wantsSystemTests)
  .map((path) => join('test', path))
  .sort();

// Node leaves one core idle by default, and has the option since 20.10. System tests rebuild `dist/`, so they take turns.
const [major, minor] = process.versions.node.split('.').map(Number);
const concurrency =
  major > 20 || minor >= 10 ? [`--test-concurrency=${wantsSystemTests ? 1 : availableParallelism()}`] : [];

const tsx = createRequire(import.meta.url).resolve('tsx/cli');
const { status } = spawnSync(
  process.execPath,
  [tsx, '--test', ...concurrency, '--test-reporter=spec', ...files],
  {
    stdio: 'inherit',
  },
);
process.exitCode = status ?? 1;
