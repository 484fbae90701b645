// Holds the generated parser to the verdicts of ohm-js's own matcher on the grammar without recovery.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import * as ohm from 'ohm-js';
import { loadGrammars } from '../../grammar/generate.ts';
import { decodeSourceFile } from '../../runtime/source-file.ts';
import { checkSource } from '../../src/check/check-source.ts';
import { findSourceFiles } from '../../src/cli/source-files.ts';
import { parseChunkText } from '../../src/syntax/generated/parser.ts';
import { Source } from '../../src/syntax/source.ts';
import { TreeBuilder } from '../../src/syntax/tree-builder.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const MUTATION_COUNT = 1500;
/** ohm-js reads about 30 KB a second, so mutations are made in short paragraphs of the files. */
const MAX_PARAGRAPH_LENGTH = 300;
const LONG_BRACKET_LEVELS = 16;

const INSERTIONS = [
  ...[
    'end',
    'do',
    'if',
    'then',
    'else',
    'function',
    'local',
    'return',
    'defer',
    'until',
    'for',
    'in',
    'not',
  ].map((word) => ` ${word} `),
  ...'( ) { } [ ] [[ ]] [= -- --[[ " \' \\ \\x \\u{ \\2 . .. ... : :: = == , ; < > ~ - ^ @ ? 0x 1e 5 x'.split(
    ' ',
  ),
  ...['', '\n', '\r', '\0', '\xff'],
];

const levels = Array.from({ length: LONG_BRACKET_LEVELS }, (_, level) => `bracketed<"${'='.repeat(level)}">`);
const oracle = ohm.grammar(`Oracle <: Ravi { longBracket := ${levels.join(' | ')} }`, loadGrammars());

const files = findSourceFiles([ROOT]).files.map((path) => ({
  path,
  text: decodeSourceFile(readFileSync(path, 'latin1')),
}));

/** What may be called or assigned to is decided on the tree, so the grammar has no verdict on it. */
function matchesWithoutRecovery(text: string): boolean {
  const builder = new TreeBuilder(text);
  parseChunkText(text, new Source(text).codes, builder, Infinity);
  return builder.failures.every(({ kind }) => kind === 'not-a-statement' || kind === 'not-assignable');
}

test('the verdicts agree on every Lua file of the repository', () => {
  assert.ok(files.length > 0);
  for (const { path, text } of files) {
    assert.equal(matchesWithoutRecovery(text), oracle.match(text).succeeded(), path);
  }
});

test('the verdicts agree on mutations, and the checker reports each that is rejected', () => {
  const paragraphs = files
    .flatMap(({ text }) => text.replace(/[ \t]*--(?!\[).*/g, '').split(/\n(?=local|function|for|do|if|\n)/))
    .filter(
      (text) => text.trim() !== '' && text.length <= MAX_PARAGRAPH_LENGTH && matchesWithoutRecovery(text),
    );
  const mutants = fc
    .tuple(fc.nat(), fc.nat(), fc.nat(3), fc.constantFrom(...INSERTIONS))
    .map(([choice, place, removedCount, insertion]) => {
      const text = paragraphs[choice % paragraphs.length];
      const at = place % text.length;
      return text.slice(0, at) + insertion + text.slice(at + removedCount);
    });

  let acceptedCount = 0;
  for (const text of fc.sample(mutants, { seed: 53, numRuns: MUTATION_COUNT, unbiased: true })) {
    const isAccepted = oracle.match(text).succeeded();
    assert.equal(matchesWithoutRecovery(text), isAccepted, JSON.stringify(text));
    const errorCount = checkSource(new Source(text)).length;
    if (isAccepted) acceptedCount++;
    else assert.ok(errorCount > 0, JSON.stringify(text));
  }
  assert.ok(acceptedCount > 0 && acceptedCount < MUTATION_COUNT, 'both verdicts must occur');
});
