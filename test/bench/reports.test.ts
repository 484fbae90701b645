import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { bench } from '../support/bench.ts';
import { folderWith } from '../support/command.ts';

test('--compare fails on a slowdown, and refuses a run of another kind', () => {
  const folder = folderWith({ 'bench/a.lua': 'return { run = function() end }' });
  assert.equal(bench(folder, '--save=saved.json').status, 0);
  const saved = JSON.parse(readFileSync(join(folder, 'saved.json'), 'utf8'));
  const compareWith = (timing: object, heading: object = {}) => {
    Object.assign(saved.cases[0].measurements[0], timing);
    writeFileSync(join(folder, 'saved.json'), JSON.stringify({ ...saved, ...heading }));
    return bench(folder, '--compare=saved.json');
  };

  const slower = compareWith({ mean: 1e-15 });
  assert.deepEqual(
    [slower.status, slower.stderr],
    [1, 'ravic: bench/a.lua:run has become slower on ravic\n'],
  );
  assert.match(compareWith({ margin: 1000 }).stdout, /within the noise/);
  const faster = compareWith({ mean: 1000, margin: 0 });
  assert.equal(faster.status, 0);
  assert.match(faster.stdout, /the saved time, faster/);

  assert.match(compareWith({}, { version: 2 }).stderr, /its format has version 2/);
  assert.match(compareWith({}, { scale: 5 }).stderr, /measured with --scale 5/);
  assert.match(compareWith({}, { cases: [{}] }).stderr, /it is damaged/);
  assert.match(compareWith({}, { cases: [] }).stderr, /holds none of these cases/);
});

test('--html writes charts that need nothing else, and escapes what programs say', () => {
  const folder = folderWith({
    'bench/a.lua': 'return { ["<script>"] = function() end, bad = function() error("<img>") end }',
  });
  bench(folder, '--html=report.html');
  const page = readFileSync(join(folder, 'report.html'), 'utf8');
  assert.match(page, /&#60;script&#62;<\/h3>\n<svg .*<rect /);
  assert.match(page, /&#60;img&#62;/);
  assert.doesNotMatch(page, /<script|<img|src=|href=|NaN/);
});
