import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { ENTRY_POINT, execute, folderWith, success } from '../support/command.ts';

/** A copy of the built command, whose cache a test may spoil. */
function installation() {
  const folder = folderWith();
  cpSync(dirname(ENTRY_POINT), folder, { recursive: true });
  const cache = join(folder, 'commands', 'run.cache');
  const assertRuns = (...nodeOptions: string[]) => {
    const args = [...nodeOptions, join(folder, 'ravic.cjs'), 'run', '-e', 'print(1 + 1)'];
    assert.deepEqual(execute(process.execPath, args), success('2\n'));
  };
  /** Mending renames a new file into place. */
  const mendsCache = (...nodeOptions: string[]) => {
    const identity = () => statSync(cache, { throwIfNoEntry: false })?.ino;
    const before = identity();
    assertRuns(...nodeOptions);
    return identity() !== before;
  };
  return { cache, bundle: join(folder, 'commands', 'run.js'), assertRuns, mendsCache };
}

test('V8 accepts the cache that the build made', () => {
  assert.equal(installation().mendsCache(), false);
});

test('a missing cache is made again', () => {
  const { cache, mendsCache } = installation();
  rmSync(cache);
  assert.deepEqual([mendsCache(), mendsCache()], [true, false]);
});

test('a truncated cache is replaced', () => {
  const { cache, mendsCache } = installation();
  writeFileSync(cache, readFileSync(cache).subarray(0, 1000));
  assert.deepEqual([mendsCache(), mendsCache()], [true, false]);
});

test('a cache from a V8 with other settings is replaced', () => {
  const { mendsCache } = installation();
  assert.deepEqual([mendsCache('--no-opt'), mendsCache('--no-opt')], [true, false]);
});

test('the cache of another bundle of the same length is not used', () => {
  const { bundle, mendsCache } = installation();
  writeFileSync(bundle, readFileSync(bundle, 'utf8').replace(/^\/\/ ./, '// x'));
  assert.equal(mendsCache(), true);
});

test('the command works, and leaves nothing behind, when the cache cannot be written', () => {
  const { cache, assertRuns } = installation();
  // Permissions would not stop a test that runs as root.
  rmSync(cache);
  mkdirSync(cache);
  const before = readdirSync(dirname(cache));
  assertRuns();
  assert.deepEqual(readdirSync(dirname(cache)), before);
});
