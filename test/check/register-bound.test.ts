import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkSource } from '../../src/check/check-source.ts';
import { compileFunction } from '../../src/compiler/functions.ts';
import { parse } from '../../src/syntax/parse.ts';
import { Source } from '../../src/syntax/source.ts';
import { resolve } from '../../src/types/resolve.ts';

const SHAPES: Record<string, (size: number) => string> = {
  arguments: (size) => `o:f(${'g(), '.repeat(size)}1)`,
  results: (size) => `return function() return ${'a, '.repeat(size)}1 end`,
  targets: (size) => `${'a[b], '.repeat(size >> 1)}a.b = f()`,
  constructors: (size) => `x = ${`{${'a, '.repeat(size >> 2)}`.repeat(7)}${'}'.repeat(7)}`,
  cleanups: (size) => `${'local a <close> = f() '.repeat(size >> 2)} f(${'a, '.repeat(150)}1)`,
  loops: (size) =>
    `${'for k, v in f do '.repeat(size >> 3)} f(${'a, '.repeat(150)}1) ${'end '.repeat(size >> 3)}`,
  concatenation: (size) => `${'local a '.repeat(150)} x = ${'f() .. '.repeat(size >> 1)}a`,
};

function compiles(source: Source): boolean {
  const { chunk } = parse(source);
  try {
    compileFunction({ source, chunkName: '', resolution: resolve(chunk, source).resolution }, chunk);
    return true;
  } catch {
    return false;
  }
}

for (const [name, write] of Object.entries(SHAPES)) {
  test(`the checker and the compiler run out of registers together: ${name}`, () => {
    for (let size = 100; size <= 270; size++) {
      const source = new Source(write(size));
      assert.equal(checkSource(source).length === 0, compiles(source), `size ${size}`);
    }
  });
}
