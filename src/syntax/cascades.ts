import type { Diagnostic } from './diagnostic.ts';
import type { Failure, MissingToken } from './failure.ts';
import { balanceBlocks, findClosingBracket, openingBracketOf } from './nesting.ts';
import type { Source } from './source.ts';
import { diagnoseFailure } from './syntax-errors.ts';
import { type Token, tokenAt } from './tokens.ts';

/** Text with more errors than this is hardly Lua, and wording each may scan the rest of the source. */
const MAX_DIAGNOSTICS = 100;

function isAboutBlocks(failure: Failure): boolean {
  return failure.kind === 'missing-token' && ['end', 'until', '<eof>'].includes(failure.token);
}

function isAboutBrackets(failure: Failure): failure is MissingToken {
  return failure.kind === 'missing-token' && openingBracketOf(failure.token) !== undefined;
}

/**
 * What the errors so far have made doubtful: the rest of their lines, the rest of the brackets that they
 * broke out of, whatever was opened there, and how the closers of blocks and brackets pair up.
 */
class Doubts {
  private readonly stretches: { firstLine: number; lastLine: number }[] = [];
  private canCountBlocks = true;

  constructor(
    private readonly source: Source,
    private readonly failures: readonly Failure[],
  ) {}

  explain(failure: Failure, token: Token): boolean {
    if (this.stretches.length === 0) return false;
    if (!isAboutBlocks(failure) && this.covers(failure.offset)) return true;
    if (failure.kind === 'stray-token') return openingBracketOf(token.text) !== undefined;
    if (failure.kind !== 'missing-token') return false;
    if (this.covers(failure.nodeStart)) return true;
    if (!isAboutBlocks(failure)) return false;
    if (token.text !== '' || !this.canCountBlocks) return true;
    this.canCountBlocks = false;
    return balanceBlocks(this.source, 0).openCount === 0;
  }

  add(failure: Failure, token: Token, diagnostic: Diagnostic): void {
    const { source } = this;
    let lastLine = source.lineAt(token.end);
    // Text that breaks off leaves all its blocks open, and one error says enough.
    if (isAboutBlocks(failure) || token.end === source.text.length) this.canCountBlocks = false;
    if (diagnostic.code === 'unfinished-string') {
      // It may have swallowed an `end`, or have been meant to go on in the next line.
      this.canCountBlocks = false;
      const quoteCount =
        token.end === source.text.length ? 0 : source.lineText(lastLine + 1).split(token.text[0]).length - 1;
      if (quoteCount % 2 === 1) lastLine++;
    }
    this.stretches.push({
      firstLine: source.lineAt(failure.offset),
      lastLine: this.lineAfterBrackets(failure.offset, lastLine),
    });
  }

  private covers(offset: number): boolean {
    const line = this.source.lineAt(offset);
    return this.stretches.some(({ firstLine, lastLine }) => firstLine <= line && line <= lastLine);
  }

  /** The line on which the text closes the brackets that the parser gave up on, from `offset` to `line`. */
  private lineAfterBrackets(offset: number, line: number): number {
    const { source } = this;
    const searchedUntil = new Map<string, number>();
    for (const failure of this.failures) {
      if (failure.offset < offset || !isAboutBrackets(failure)) continue;
      if (source.lineAt(failure.offset) > line) break;
      const from = Math.max(failure.offset, searchedUntil.get(failure.token) ?? 0);
      const closer = findClosingBracket(source, from, failure.token);
      searchedUntil.set(failure.token, closer?.end ?? source.text.length);
      if (closer !== undefined) line = Math.max(line, source.lineAt(closer.start));
    }
    return line;
  }
}

/** Reports the failures that are mistakes of their own, not echoes of an earlier one. */
export function reportWithoutCascades(source: Source, failures: readonly Failure[]): Diagnostic[] {
  // The sort is stable: of several failures at one token, the first recorded is the reference's.
  const located = failures
    .map((failure) => ({ failure, token: tokenAt(source, failure.offset) }))
    .sort((left, right) => left.token.start - right.token.start);

  const doubts = new Doubts(
    source,
    located.map(({ failure }) => failure),
  );
  const diagnostics: Diagnostic[] = [];
  for (const { failure, token } of located) {
    if (!doubts.explain(failure, token)) {
      const diagnostic = diagnoseFailure(source, failure, token);
      diagnostics.push(diagnostic);
      doubts.add(failure, token, diagnostic);
    }
    if (failure.kind === 'too-deep' || diagnostics.length === MAX_DIAGNOSTICS) break;
  }
  return diagnostics;
}
