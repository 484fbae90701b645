/** Mistakes that one constructor, assignment or loop header shows by itself. */
import type { Binary, Expression, NumericFor, Span, TableConstructor } from '../../syntax/tree.ts';
import { isMultiple, numberOf } from '../declarations/idioms.ts';
import type { Lint } from './codes.ts';

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

type Key = string | number | boolean;

function keyOf(expression: Expression): Key | undefined {
  return expression.kind === 'String' || expression.kind === 'Boolean'
    ? expression.value
    : numberOf(expression);
}

export function checkKeys({ fields }: TableConstructor, findings: Lint[]): void {
  if (fields.length < 2 || fields.every(({ kind }) => kind === 'PositionalField')) return;
  const seen = new Map<Key, Span>();
  let position = 0;
  for (const field of fields) {
    let key: Key | undefined;
    let range: Span = field;
    if (field.kind === 'PositionalField') key = ++position;
    else if (field.kind === 'NamedField') key = (range = field.name).text;
    else key = keyOf((range = field.key));
    if (key === undefined) continue;
    const earlier = seen.get(key);
    seen.set(key, range);
    if (earlier === undefined) continue;
    findings.push({
      code: 'duplicate-key',
      range,
      message: `key ${typeof key === 'string' ? quoted(key) : key} is set twice in this table`,
      notes: [{ range: earlier, message: 'also set here' }],
      suggestion: { message: 'rename or remove one of them' },
      subject: String(key),
    });
  }
}

/** Keeps a message on one line. */
export function quoted(text: string): string {
  return `'${text.replace(/[\0-\x1f\x7f]/g, (control) => `\\${control.charCodeAt(0)}`)}'`;
}

export function checkBalance(
  targets: readonly Span[],
  values: readonly Expression[],
  findings: Lint[],
): void {
  const last = values.at(-1);
  if (last === undefined) return;
  const hasExtra = values.length > targets.length;
  // `a, b = nil` does what it seems to.
  if (!hasExtra && (isMultiple(last) || values.every(({ kind }) => kind === 'Nil'))) return;
  const unmatched = hasExtra ? values.slice(targets.length) : targets.slice(values.length);
  findings.push({
    code: 'unbalanced-assignment',
    range: { start: unmatched[0].start, end: unmatched[unmatched.length - 1].end },
    message: `expected ${countOf(targets.length, 'value')}, found ${values.length}`,
    suggestion: hasExtra
      ? { message: 'the rest is thrown away; add a target or remove the value' }
      : {
          message: 'the rest becomes nil; write that out if it is meant',
          edit: { range: { start: last.end, end: last.end }, text: ', nil'.repeat(unmatched.length) },
        },
    luacheck: hasExtra ? '531' : '532',
  });
}

/** `#t` or `#t - 1` */
function isLength(expression: Expression): boolean {
  const isOffset =
    expression.kind === 'Binary' && expression.operator === '-' && expression.right.kind === 'Integer';
  const base = isOffset ? expression.left : expression;
  return base.kind === 'Unary' && base.operator === '#';
}

export function checkLoopDirection({ first, limit, step }: NumericFor, findings: Lint[]): void {
  const to = numberOf(limit);
  if (step !== undefined || to === undefined) return;
  const from = numberOf(first);
  if (from === undefined ? !isLength(first) || to > 1 : from <= to) return;
  findings.push({
    code: 'reversed-loop',
    range: { start: first.start, end: limit.end },
    message: `this loop is written to count down to ${to}, but its step is 1`,
    suggestion: {
      message: "add the step '-1'",
      edit: { range: { start: limit.end, end: limit.end }, text: ', -1' },
    },
  });
}

/** Nobody adds to 0 or appends to "" on purpose. */
export function checkDefault(node: Binary, text: string, findings: Lint[]): void {
  const { left, right } = node;
  let first = right;
  while (first.kind === 'Binary' && ['+', '-', '..'].includes(first.operator)) first = first.left;
  if (first === right || left.kind === 'Binary') return;
  if (first.kind === 'String' ? first.value !== '' : numberOf(first) !== 0) return;
  const range = { start: node.start, end: first.end };
  findings.push({
    code: 'ambiguous-default',
    range: node,
    message: "all that follows 'or' is the default, and is skipped when there is a value",
    suggestion: {
      message: "put the 'or' in parentheses",
      edit: { range, text: `(${text.slice(range.start, range.end)})` },
    },
  });
}
