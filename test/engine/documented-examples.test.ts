/** Runs the `js` blocks of the embedding page. A line `expression; //=> value` is an assertion. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import * as main from '../../src/engine/index.ts';
import * as node from '../../src/engine/node.ts';
import { ROOT } from '../support/repository.ts';

const page = readFileSync(join(ROOT, 'docs/embedding.md'), 'utf8');
const AsyncFunction = new Function('return (async () => {}).constructor')();

for (const match of page.matchAll(/^```js\n(.*?)^```$/gms)) {
  test(`docs/embedding.md:${page.slice(0, match.index).split('\n').length}`, () => {
    const body = match[1]
      .replace(/^import (.*) from (.*);$/gm, 'const $1 = entries[$2];')
      .replace(/^(.*); \/\/=> (.*)$/gm, 'assert.deepEqual($1, $2);');
    return new AsyncFunction('entries', 'assert', body)({ ravic: main, 'ravic/node': node }, assert);
  });
}
