/** Gets ravic in each way that the README gives, from a copy of the work tree. Needs git and an npm registry. */
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { folderWith } from '../support/command.ts';
import { freshCopy, outputOf, pack } from '../support/installation.ts';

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
  assertWorksOnceInstalled(pack(freshCopy()));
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
