/** Writes a large log, for measuring the report: `npx tsx test/jit-report/large-log.ts KIND MEGABYTES FILE`. */
import { closeSync, openSync, writeSync } from 'node:fs';
import { compile, exit, HEADER } from './logs.ts';

const LONG = '漢'.repeat(230);

const KINDS: Record<string, (index: number) => string> = {
  exits: (index) => (index < 500 ? compile(index) : exit(index % 500, { line: index % 2000 })),
  units: (index) => compile(index, { file: `module${index}.lua` }),
  places: (index) => (index % 10 === 0 ? compile(index) : exit(index - (index % 10), { line: index })),
  names: (index) =>
    index % 10 === 0
      ? compile(index, { name: LONG + index })
      : exit(index - (index % 10), { file: LONG + index, subject: { kind: 'local', name: LONG } }),
  line: () => 'x'.repeat(1000),
};

const [kind, megabytes, path] = process.argv.slice(2);
const file = openSync(path, 'w');
for (let size = writeSync(file, HEADER), index = 0; size < Number(megabytes) * 1e6;) {
  size += writeSync(file, Array.from({ length: 1000 }, () => KINDS[kind](index++)).join(''));
}
closeSync(file);
