/** Gets ravic in each way that the README gives, from a copy of the work tree. Needs git and an npm registry. */
import assert from 'node:assert/strict';
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { execute, folderWith } from '../support/command.ts';
import { ROOT } from '../support/repository.ts';

/** `npm run` tells its children where this project is, and puts its tools on their path. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);

function outputOf(cwd: string, program: string, ...args: string[]): string {
  const { status, stdout, stderr } = execute(program, args, { cwd, env });
  assert.equal(status, 0, `${program} ${args.join(' ')}\n${stdout}\n${stderr}`);
  return stdout;
}

/** What a fresh clone would hold if the work tree were committed. */
function freshCopy(): string {
  const copy = folderWith();
  const paths = outputOf(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split(
    '\0',
  );
  for (const path of paths) {
    if (path !== '' && existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(copy, path));
  }
  return copy;
}

function assertWorksOnceInstalled(specifier: string): void {
  const project = folderWith({
    'package.json': '{ "private": true }',
    'bench/main.lua': 'return { nothing = function() end }',
    'main.ravi': 'local a: number[] = { 1, 2 }\nprint(a[1] + a[2])',
  });
  outputOf(project, 'npm', 'install', '--no-audit', '--no-fund', specifier);
  assert.equal(outputOf(project, 'npx', '--no', 'ravic', 'run', 'main.ravi'), '3.0\n');
  outputOf(project, 'npx', '--no', 'ravic', 'check', 'main.ravi');
  assert.match(outputOf(project, 'npx', '--no', 'ravic', 'bench', '--time=0'), /main\.lua:nothing/);
  const packages = readdirSync(join(project, 'node_modules')).filter((name) => !name.startsWith('.'));
  assert.deepEqual(packages, ['ravic']);
}

test('npm start needs no step before it', () => {
  assert.match(outputOf(freshCopy(), 'npm', 'start'), /primes below/);
});

test('the package from npm pack works in another folder', () => {
  const copy = freshCopy();
  const [{ filename }] = JSON.parse(outputOf(copy, 'npm', 'pack', '--json', '--silent'));
  assertWorksOnceInstalled(join(copy, filename));
});

test('the package from a git URL works in another folder', () => {
  const copy = freshCopy();
  const identity = [
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    '-c',
    'commit.gpgsign=false',
  ];
  outputOf(copy, 'git', 'init');
  outputOf(copy, 'git', 'add', '.');
  outputOf(copy, 'git', ...identity, 'commit', '--message=Snapshot');
  assertWorksOnceInstalled(`git+${pathToFileURL(copy).href}`);
});
