import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { RICH, serverWith } from './assistance-client.ts';
import { positionIn } from './client.ts';

const ask = serverWith(RICH);
const METHODS = ['hover', 'completion', 'signatureHelp', 'inlayHint', 'codeAction'];
const STRIDE = 13;

async function askAll(text: string, offset: number) {
  for (const method of METHODS) await ask(method, text, positionIn(text, offset));
}

for (const name of ['accounts.ravi', 'word-count.lua']) {
  test(`no request fails in ${name} or in its truncations`, async () => {
    const text = readFileSync(new URL(`../../examples/${name}`, import.meta.url), 'utf8');
    for (let offset = 0; offset < text.length; offset += STRIDE) await askAll(text, offset);
    for (let offset = 0; offset < text.length; offset += STRIDE) await askAll(text.slice(0, offset), offset);
  });
}

test('no request fails in text that is no program', async () => {
  for (const text of ['', '\0(', ':.@,(', "f('\\", 'x:y:(', '::<,goto', 'é.é:', 'function(', 'local,=']) {
    for (let offset = 0; offset <= text.length; offset++) await askAll(text, offset);
  }
});
