import type { Diagnostic } from './diagnostic.ts';
import type { Failure } from './failure.ts';
import { balanceBlocks, findClosingBracket, openingBracketOf } from './nesting.ts';
import type { Source } from './source.ts';
import { diagnoseFailure } from './syntax-errors.ts';
import { tokenAt } from './tokens.ts';

/** Text with more errors than this is hardly Lua, and wording each may scan the rest of the source. */
const MAX_DIAGNOSTICS = 100;

function isAboutBlocks(failure: Failure): boolean {
  return failure.kind === 'missing-token' && ['end', 'until', '<eof>'].includes(failure.token);
}

/**
 * Reports the failures that are mistakes of their own, not echoes of an earlier one. After an error,
 * the rest of its line is not trusted, nor the rest of its brackets, nor the pairing of blocks.
 */
export function reportWithoutCascades(source: Source, failures: readonly Failure[]): Diagnostic[] {
  // The sort is stable: of several failures at one token, the first recorded is the reference's.
  const located = failures
    .map((failure) => ({ failure, token: tokenAt(source, failure.offset) }))
    .sort((left, right) => left.token.start - right.token.start);

  const diagnostics: Diagnostic[] = [];
  let quietThroughLine = 0;
  let isBlockCountUseful = true;
  for (const { failure, token } of located) {
    if (source.lineAt(failure.offset) <= quietThroughLine) continue;
    if (isAboutBlocks(failure) && diagnostics.length > 0) {
      const isReal = isBlockCountUseful && token.text === '' && balanceBlocks(source, 0).openCount > 0;
      isBlockCountUseful &&= token.text !== '';
      if (!isReal) continue;
    }
    const diagnostic = diagnoseFailure(source, failure, token);
    diagnostics.push(diagnostic);
    if (failure.kind === 'too-deep' || diagnostics.length === MAX_DIAGNOSTICS) break;

    // An unfinished string may have swallowed an `end`.
    if (isAboutBlocks(failure) || diagnostic.code === 'unfinished-string') isBlockCountUseful = false;
    quietThroughLine = source.lineAt(token.end);
    for (const { failure: other } of located) {
      if (other.kind !== 'missing-token' || openingBracketOf(other.token) === undefined) continue;
      if (other.offset < failure.offset) continue;
      if (source.lineAt(other.offset) > quietThroughLine) break;
      const closer = findClosingBracket(source, other.offset, other.token);
      if (closer === undefined) break;
      quietThroughLine = Math.max(quietThroughLine, source.lineAt(closer.start));
    }
  }
  return diagnostics;
}
