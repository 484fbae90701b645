import { type Diagnostic, DIAGNOSTIC_CODES } from '../syntax/diagnostic.ts';
import { parse } from '../syntax/parse.ts';
import type { Source } from '../syntax/source.ts';
import { resolve } from '../types/resolve.ts';

/** In a recovered tree, blocks may pair up wrongly and broken lines are guesses: errors there are echoes. */
function withoutEchoes(source: Source, diagnostics: Diagnostic[], syntaxErrors: Diagnostic[]): Diagnostic[] {
  if (syntaxErrors.length === 0) return diagnostics;
  const brokenLines = new Set(syntaxErrors.map(({ range }) => source.lineAt(range.start)));
  return diagnostics.filter(
    ({ code, range }) =>
      DIAGNOSTIC_CODES[code] !== 'scope' &&
      !brokenLines.has(source.lineAt(range.start)) &&
      !brokenLines.has(source.lineAt(range.end)),
  );
}

/** Every syntax, scope and type error of a source, in the order of the text. */
export function checkSource(source: Source): Diagnostic[] {
  const { chunk, diagnostics: syntaxErrors } = parse(source);
  const ruleErrors = withoutEchoes(source, resolve(chunk, source).diagnostics, syntaxErrors);
  return [...syntaxErrors, ...ruleErrors].sort((left, right) => left.range.start - right.range.start);
}
