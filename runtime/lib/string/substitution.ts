/** `string.gsub` */
import { numberToString } from '../../values/number-text.ts';
import { isNumber } from '../../values/numbers.ts';
import { Table } from '../../values/table.ts';
import { isAnyTable, isFunction, isTruthy, typeName, type Value } from '../../values/value.ts';
import { call, call1 } from '../../vm/calls.ts';
import { argumentError, runtimeError } from '../../vm/errors.ts';
import { getIndex } from '../../vm/indexing.ts';
import type { NativeResult, Outcome } from '../../vm/suspension.ts';
import { runTask, type Task } from '../../vm/tasks.ts';
import type { Vm } from '../../vm/vm.ts';
import { checkString, optIndex } from '../arguments.ts';
import type { Matcher, Matchers } from './matcher.ts';
import { MAX_PARSED_ITEMS, type ParseCache } from './parse-cache.ts';
import { TextBuilder } from './text-builder.ts';

/** A replacement string: its plain pieces, and the digit of each `%0` to `%9`. */
export type Template = readonly (string | number)[];

/** Stands for a `%` before any other character, which is an error only once there is a match. */
const BAD_ESCAPE = -1;

export function parseTemplate(text: string): Template {
  const pieces = text.split(/(%[^]?)/, MAX_PARSED_ITEMS);
  if (pieces.length === MAX_PARSED_ITEMS) throw runtimeError('replacement string too complex');
  return pieces
    .filter((piece) => piece !== '')
    .map((piece) => {
      if (piece[0] !== '%') return piece;
      return piece === '%%' ? '%' : /\d/.test(piece) ? Number(piece[1]) : BAD_ESCAPE;
    });
}

export function gsub(
  vm: Vm,
  matchers: Matchers,
  templates: ParseCache<Template>,
  args: Value[],
): NativeResult {
  const subject = checkString(args, 1);
  const matcher = matchers.get(checkString(args, 2));
  const replacement = args[2];
  const substitution = new Substitution(subject, matcher, optIndex(args, 4, subject.length + 1));
  if (typeof replacement === 'string' || isNumber(replacement)) {
    const template = templates.get(checkString(args, 3));
    const constant = template.length === 1 && typeof template[0] === 'string' ? template[0] : undefined;
    if (constant !== undefined) while (substitution.advance()) substitution.replaceWith(constant);
    else while (substitution.advance()) substitution.replaceWithTemplate(template);
  } else if (replacement instanceof Table && replacement.metatable === null) {
    while (substitution.advance()) substitution.replaceWith(replacement.get(matcher.capture(subject, 0)));
  } else if (isFunction(replacement) || isAnyTable(replacement)) {
    return runTask(vm, substituteWithCalls(vm, substitution, replacement));
  } else {
    throw argumentError(3, 'string/function/table expected');
  }
  return substitution.finish(vm);
}

function* substituteWithCalls(vm: Vm, substitution: Substitution, replacement: Value): Task {
  while (substitution.advance()) {
    const outcome = consult(vm, substitution, replacement);
    substitution.replaceWith(outcome === null ? (yield)[0] : outcome);
  }
  return substitution.finish(vm);
}

function consult(vm: Vm, { matcher, subject }: Substitution, replacement: Value): Outcome {
  if (!isFunction(replacement)) return getIndex(vm, replacement, matcher.capture(subject, 0), vm.depth);
  const captures = matcher.results(subject);
  return Array.isArray(captures)
    ? call(vm, replacement, captures, vm.depth)
    : call1(vm, replacement, captures, vm.depth);
}

/** One `gsub` under way. It keeps the bounds of its match, since a callback may use the same matcher. */
class Substitution {
  readonly subject: string;
  readonly matcher: Matcher;
  private readonly limit: number;
  private readonly output = new TextBuilder();
  private count = 0;
  private start = 0;
  private end = 0;
  /** The output accounts for the subject up to here. */
  private copied = 0;

  constructor(subject: string, matcher: Matcher, limit: number) {
    this.subject = subject;
    this.matcher = matcher;
    this.limit = limit;
  }

  /** Moves to the next match, if there is one. */
  advance(): boolean {
    const { subject, matcher, count } = this;
    if (count >= this.limit) return false;
    if (!(count === 0 ? matcher.search(subject, 0) : matcher.searchAfter(subject, this.end))) return false;
    this.start = matcher.start;
    this.end = matcher.end;
    this.count++;
    return true;
  }

  /** False and nil keep the match as it is. */
  replaceWith(value: Value): void {
    if (!isTruthy(value)) return;
    this.dropMatch();
    if (typeof value === 'string') this.output.add(value);
    else if (isNumber(value)) this.output.add(numberToString(value));
    else throw runtimeError(`invalid replacement value (a ${typeName(value)})`);
  }

  replaceWithTemplate(template: Template): void {
    this.dropMatch();
    for (const piece of template) this.output.add(typeof piece === 'string' ? piece : this.expand(piece));
  }

  finish(vm: Vm): Value[] {
    if (this.count === 0) return [this.subject, 0];
    this.output.add(this.subject.slice(this.copied));
    return [this.output.finish(vm.heap), this.count];
  }

  private dropMatch(): void {
    if (this.start > this.copied) this.output.add(this.subject.slice(this.copied, this.start));
    this.copied = this.end;
  }

  private expand(digit: number): string {
    if (digit === 0) return this.subject.slice(this.start, this.end);
    if (digit === BAD_ESCAPE) throw runtimeError("invalid use of '%' in replacement string");
    if (digit > Math.max(this.matcher.captureCount, 1)) throw runtimeError(`invalid capture index %${digit}`);
    return `${this.matcher.capture(this.subject, digit - 1)}`;
  }
}
