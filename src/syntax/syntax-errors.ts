// Words the parser's failures twice: for people, and as the reference implementation does for `load`.

import type { Diagnostic, Note, Suggestion } from './diagnostic.ts';
import type { Failure, MissingToken } from './failure.ts';
import { diagnoseToken } from './lexical-errors.ts';
import { likelyCause } from './likely-causes.ts';
import { MAX_NESTING } from './limits.ts';
import { balanceBlocks, findClosingBracket, openingBracketOf } from './nesting.ts';
import type { Source } from './source.ts';
import { describeToken, loadErrorNear, type Token, tokenAt } from './tokens.ts';
import type { Span } from './tree.ts';

interface Wording extends Omit<Diagnostic, 'loadError'> {
  /** The reference's message, up to its "near". */
  readonly reference: string;
}

const KEYWORD = /^[a-z]+$/;

/** The token, unless it is on a later line: then the mistake is where the earlier line stops. */
function placeOfOmission(source: Source, offset: number, token: Token): Span {
  const isOnSameLine = token.text !== '' && source.lineAt(offset) === source.lineAt(token.start);
  return isOnSameLine ? token : { start: offset, end: offset };
}

function expected(source: Source, offset: number, token: Token, what: string, reference: string): Wording {
  return {
    code: 'expected-token',
    range: placeOfOmission(source, offset, token),
    message: `expected ${what}, found ${describeToken(token)}`,
    reference,
  };
}

function insertion(offset: number, text: string, message: string): Suggestion {
  return { message, edit: { range: { start: offset, end: offset }, text } };
}

/** The reference names the opener only when that is on another line. */
function unmatched(source: Source, failure: MissingToken, token: Token, opener: string): string {
  const line = source.lineAt(failure.nodeStart);
  const isPaired = failure.token !== ']' && failure.rule !== 'Signature';
  const origin =
    isPaired && line !== source.lineAt(token.end) ? ` (to close '${opener}' at line ${line})` : '';
  return `'${failure.token}' expected${origin}`;
}

function codeAfterReturn(token: Token, reference: string): Wording {
  return {
    code: 'code-after-return',
    range: token,
    message: `'return' must be the last statement of its block, but ${describeToken(token)} follows it`,
    suggestion: { message: "to leave a block early, write 'do return end'" },
    reference,
  };
}

function followsReturn(failure: MissingToken, token: Token): boolean {
  return failure.isAfterReturn && /^(?!(?:end|else|elseif|until)$)[\w:]/.test(token.text);
}

function unclosedBlock(source: Source, failure: MissingToken, token: Token): Wording {
  const opener = tokenAt(source, failure.nodeStart);
  const reference = unmatched(source, failure, token, opener.text);
  const { openCount, suspect } = balanceBlocks(source, opener.start);
  const hasOwnCloser = openCount === 0 && suspect?.opener.start !== opener.start;
  if (hasOwnCloser && followsReturn(failure, token)) return codeAfterReturn(token, reference);

  const code = 'unclosed-block';
  if (suspect !== undefined && token.text === '') {
    const { opener: inner, closer } = suspect;
    const note = {
      range: closer,
      message: `by its indentation, this '${closer.text}' is for an outer block`,
    };
    return {
      code,
      range: inner,
      message: `this '${inner.text}' seems to lack its 'end'`,
      notes: [note],
      reference,
    };
  }
  const note: Note = {
    range: token.text === '' ? { start: failure.offset, end: failure.offset } : token,
    message: `expected '${failure.token}' here, found ${describeToken(token)}`,
  };
  return {
    code,
    range: opener,
    message: `this '${opener.text}' has no '${failure.token}'`,
    notes: [note],
    reference,
  };
}

function unclosedBracket(source: Source, failure: MissingToken, token: Token, opener: string): Wording {
  const { offset, token: closer } = failure;
  const reference = unmatched(source, failure, token, opener);
  const isList = ['Table', 'ArgumentList', 'Signature'].includes(failure.rule);
  const isClosedLater = findClosingBracket(source, offset, closer) !== undefined;
  if (isList && isClosedLater) {
    const startsItem = /^[\w"'[{]/.test(token.text);
    const suggestion = startsItem ? insertion(offset, ',', "add the missing ','") : undefined;
    return { ...expected(source, offset, token, `',' or '${closer}'`, reference), suggestion };
  }
  const wording = expected(source, offset, token, `'${closer}'`, reference);
  if (isClosedLater) return wording;
  const first = tokenAt(source, failure.nodeStart);
  const isFarAway = source.lineAt(first.start) !== source.lineAt(offset);
  return {
    ...wording,
    code: 'unclosed-bracket',
    notes: isFarAway ? [{ range: first, message: `the unclosed '${opener}' belongs to this` }] : undefined,
    suggestion: insertion(offset, closer, `add the missing '${closer}'`),
  };
}

function missingName(source: Source, { offset }: MissingToken, token: Token): Wording {
  const wording = expected(source, offset, token, 'a name', '<name> expected');
  if (wording.range !== token || !KEYWORD.test(token.text)) return wording;
  const isFunctionType = token.text === 'function' && source.text[offset - 1] === ':';
  const suggestion: Suggestion = isFunctionType
    ? { message: "the type of functions is 'closure'", edit: { range: token, text: 'closure' } }
    : { message: `'${token.text}' is a reserved word` };
  return { ...wording, suggestion };
}

function missingToken(source: Source, failure: MissingToken, token: Token): Wording {
  const { offset, token: wanted } = failure;
  if (wanted === '<name>') return missingName(source, failure, token);
  if (wanted === 'end' || wanted === 'until') return unclosedBlock(source, failure, token);
  if (wanted === '<eof>') {
    const reference = '<eof> expected';
    if (followsReturn(failure, token)) return codeAfterReturn(token, reference);
    const message = KEYWORD.test(token.text) ? `this '${token.text}' has no open block` : unexpected(token);
    return { code: 'unexpected-token', range: token, message, reference };
  }
  const opener = openingBracketOf(wanted);
  if (opener !== undefined) return unclosedBracket(source, failure, token, opener);

  const wording = expected(source, offset, token, `'${wanted}'`, `'${wanted}' expected`);
  if (token.text === '=' && (failure.rule === 'Then' || failure.rule === 'While')) {
    return {
      ...wording,
      suggestion: { message: "to compare, write '=='", edit: { range: token, text: '==' } },
    };
  }
  return wording;
}

function unexpected(token: Token): string {
  return `a statement cannot start with ${describeToken(token)}`;
}

function word(source: Source, failure: Failure, token: Token): Wording {
  const { offset } = failure;
  switch (failure.kind) {
    case 'missing-token':
      return missingToken(source, failure, token);
    case 'missing-expression':
      return {
        ...expected(source, offset, token, 'an expression', 'unexpected symbol'),
        code: 'expected-expression',
      };
    case 'missing-arguments':
      return expected(
        source,
        offset,
        token,
        'the arguments of the method call',
        'function arguments expected',
      );
    case 'missing-parameter':
      return expected(source, offset, token, "a parameter name or '...'", "<name> or '...' expected");
    case 'missing-loop-range':
      return expected(source, offset, token, "'=' or 'in'", "'=' or 'in' expected");
    case 'stray-token': {
      const isComment = token.text === '//' || source.text.startsWith('/*', token.start);
      const suggestion = isComment ? { message: "comments start with '--'" } : undefined;
      return {
        code: 'unexpected-token',
        range: token,
        message: unexpected(token),
        suggestion,
        reference: 'unexpected symbol',
      };
    }
    case 'not-a-statement':
      return {
        code: 'incomplete-statement',
        range: { start: failure.start, end: offset },
        message: `expected an assignment or a call, but this expression is followed by ${describeToken(token)}`,
        reference: 'syntax error',
      };
    case 'not-assignable':
      return {
        code: 'invalid-target',
        range: { start: failure.start, end: offset },
        message: 'only a variable or a field can be assigned to',
        reference: 'syntax error',
      };
    case 'too-deep':
      return {
        code: 'too-deeply-nested',
        range: token,
        message: `this is nested more than ${MAX_NESTING} levels deep`,
        reference: `too many C levels (limit is ${MAX_NESTING})`,
      };
  }
}

/** The diagnostic for a failure whose offending token is `token`. */
export function diagnoseFailure(source: Source, failure: Failure, token: Token): Diagnostic {
  const lexical = diagnoseToken(source, token);
  if (lexical !== undefined) return lexical;

  const { reference, ...wording } = word(source, failure, token);
  const loadError = loadErrorNear(source, token, reference);
  const cause = failure.kind === 'too-deep' ? undefined : likelyCause(source, failure.offset, token);
  if (cause === undefined) return { ...wording, loadError };
  if (cause.suggestion === undefined) return { ...cause, loadError };
  const message = `${loadError.message} (${cause.message}; ${cause.suggestion.message})`;
  return { ...cause, loadError: { ...loadError, message } };
}
