import type { Diagnostic, Note, Suggestion } from '../syntax/diagnostic.ts';
import type { Source } from '../syntax/source.ts';
import { near, tokenAt } from '../syntax/tokens.ts';
import type { Annotation, Expression, Span } from '../syntax/tree.ts';
import { type Guarantee, typeName } from './guarantee.ts';

/** The place that a value is given to. */
export type Destination =
  | {
      readonly kind: 'declaration' | 'local' | 'upvalue';
      readonly name: string;
      readonly annotation: Annotation | undefined;
    }
  | { readonly kind: 'result'; readonly position: number; readonly annotation: Annotation | undefined }
  | {
      readonly kind: 'key' | 'element' | 'field';
      readonly container: Guarantee;
      readonly name: string | undefined;
    }
  | { readonly kind: 'cast' };

export interface Mismatch {
  readonly destination: Destination;
  readonly expected: Guarantee;
  readonly found: Guarantee;
  /** The value, or what lacks one. */
  readonly range: Span;
  readonly value?: Expression;
}

function describeDestination(destination: Destination): string {
  switch (destination.kind) {
    case 'declaration':
    case 'local':
    case 'upvalue':
      return `variable '${destination.name}'`;
    case 'result':
      return `result ${destination.position}`;
    case 'cast':
      return 'the cast';
    default: {
      const { kind, name, container } = destination;
      return `${kind === 'key' ? 'a key' : 'an element'} of ${name === undefined ? typeName(container) : `'${name}'`}`;
    }
  }
}

/** Ravi's key phrases, which programs match on. */
function raviPhrase({ destination, expected }: Mismatch): string {
  const name = typeName(expected);
  const expectation = expected.kind === 'named' ? `type mismatch: expected ${name}` : `${name} expected`;
  switch (destination.kind) {
    case 'declaration':
      return `Invalid local assignment: ${expectation}`;
    case 'local':
    case 'element':
      return `Invalid assignment: ${expectation}`;
    case 'upvalue':
      return `upvalue of ${name} type, cannot be set to non ${name} value: ${expectation}`;
    case 'field':
      return `value cannot be converted to ${name}: ${expectation}`;
    case 'key':
      return `Invalid key: ${expectation}`;
    case 'result':
      return `Invalid return value: ${expectation}`;
    case 'cast':
      return `Invalid type assertion: ${expectation}`;
  }
}

function describeFound({ expected, found, value }: Mismatch): string {
  if (value === undefined && found.kind === 'nil') return 'no value';
  if (expected.kind === 'integer' && found.kind === 'number') return 'a number with no integer value';
  return expected.kind === 'named' && value?.kind === 'Table' ? 'a table with no metatable' : typeName(found);
}

function suggest({ destination, expected, found }: Mismatch): Suggestion | undefined {
  const isNumeric = ({ kind }: Guarantee): boolean => kind === 'integer' || kind === 'number';
  if (destination.kind === 'key') return undefined;
  if (found.kind === 'nil' && 'annotation' in destination) {
    return { message: `to allow nil, declare it as '${typeName(expected)}?'` };
  }
  if (found.kind === 'string' && isNumeric(expected)) {
    return { message: "an annotation never converts a string; use 'tonumber'" };
  }
  return expected.kind === 'string' && isNumeric(found)
    ? { message: "convert it with 'tostring'" }
    : undefined;
}

export function describeMismatch(source: Source, mismatch: Mismatch): Diagnostic {
  const { destination, range } = mismatch;
  const expected = typeName(mismatch.expected);
  const subject = describeDestination(destination);
  const found = describeFound(mismatch);
  const annotation = 'annotation' in destination ? destination.annotation : undefined;
  const line = source.lineAt(range.start);
  const isDeclaredElsewhere = annotation !== undefined && source.lineAt(annotation.start) !== line;
  const notes: Note[] = isDeclaredElsewhere
    ? [{ range: annotation, message: `declared as ${expected} here` }]
    : [];
  const next = tokenAt(source, range.end);
  return {
    code: 'type-mismatch',
    range,
    message: `expected ${expected} for ${subject}, found ${found}`,
    notes,
    suggestion: suggest(mismatch),
    loadError: {
      noticedAt: next.end,
      line,
      message: `${raviPhrase(mismatch)}${near(next)} (${subject}, found ${found})`,
    },
  };
}
