import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { CATALOGUE } from '../../src/check/catalogue.ts';

/** Each has a test that runs the example of every code on it. */
const PAGES = ['diagnostics', 'types', 'warnings', 'check'];

test('every code has one section in the docs, with an example', () => {
  const documented = PAGES.flatMap((page) =>
    readFileSync(new URL(`../../docs/${page}.md`, import.meta.url), 'utf8')
      .split(/^(?=#+ )/m)
      .flatMap((section) => /^### `(.+)`\n[^]*^```(?:lua|console)/m.exec(section)?.[1] ?? []),
  );
  assert.deepEqual(documented.sort(), [...CATALOGUE.keys()].sort());
});
