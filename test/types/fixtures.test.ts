import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { assertMarkedErrors } from '../check/caret-fixture.ts';

const FIXTURES = new URL('fixtures/', import.meta.url);

for (const name of readdirSync(FIXTURES)) {
  test(name, () => assertMarkedErrors(readFileSync(new URL(name, FIXTURES), 'utf8')));
}
