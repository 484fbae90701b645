// A fixture marks each error that it expects with a comment under the line: `--   ^^^ error[code]`.

import assert from 'node:assert/strict';
import { encodeText } from '../../runtime/values/bytes.ts';
import { checkSource } from '../../src/check/check-source.ts';
import { positionAt } from '../../src/check/position.ts';
import { Source } from '../../src/syntax/source.ts';

const MARKER = /^(\s*--\s*)(\^+) error\[([a-z-]+)\]$/;

function describeError(line: number, column: number, width: number, code: string): string {
  return `${line}:${column} ${'^'.repeat(width)} ${code}`;
}

function markedErrors(text: string): string[] {
  const errors: string[] = [];
  let codeLine = 0;
  for (const [index, line] of text.split('\n').entries()) {
    const match = MARKER.exec(line);
    if (match === null) codeLine = index + 1;
    else errors.push(describeError(codeLine, match[1].length + 1, match[2].length, match[3]));
  }
  return errors;
}

function reportedErrors(text: string): string[] {
  const source = new Source(encodeText(text));
  return checkSource(source).map(({ range, code }) => {
    const { line, column } = positionAt(source, range.start);
    const width = positionAt(source, range.end).column - column;
    return describeError(line, column, Math.max(1, width), code);
  });
}

/** Asserts that the checker reports exactly the marked errors. */
export function assertMarkedErrors(text: string): void {
  assert.deepEqual(reportedErrors(text), markedErrors(text));
}
