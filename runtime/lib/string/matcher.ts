/** Runs a parsed pattern, by backtracking. Offsets count from 0. */
import type { Value } from '../../values/value.ts';
import { runtimeError } from '../../vm/errors.ts';
import type { Results } from '../../vm/suspension.ts';
import { NEVER } from '../../vm/tiers.ts';
import type { Vm } from '../../vm/vm.ts';
import { parseByteSet, type ByteSet } from './byte-sets.ts';
import { ParseCache } from './parse-cache.ts';
import { Action, CaptureKind, parsePattern, type Step } from './pattern-parser.ts';

const FAILED = -1;
/** The reference's limit on the captures and repetitions that one match has under way. */
const MAX_DEPTH = 200;
/** Searches before a pattern is compiled, for each call that a function waits. */
const SEARCHES_PER_CALL = 20;

export type Matchers = ParseCache<Matcher>;

/** `Matcher.search` for one pattern. */
export type CompiledSearch = (matcher: Matcher, subject: string, from: number) => boolean;

export function createMatchers(vm: Vm): Matchers {
  const sets = new ParseCache(parseByteSet);
  return new ParseCache((pattern) => new Matcher(vm, pattern, sets));
}

/** Holds its latest match, which must be read before any Lua code runs. */
export class Matcher {
  start = 0;
  end = 0;
  readonly isAnchored: boolean;
  readonly captureCount: number;
  private readonly first: Step;
  private readonly prefix: string;
  /** A pattern like `%s+`, the usual one for splitting, needs no steps. */
  private readonly isOneRun: boolean;
  readonly kinds: readonly CaptureKind[];
  /** The start and the end of each capture. A pattern has no alternatives, so a match sets them all. */
  readonly bounds: number[];
  private readonly vm: Vm;
  private compiled: CompiledSearch | null = null;
  private countdown: number;

  constructor(vm: Vm, pattern: string, sets: ParseCache<ByteSet>) {
    this.vm = vm;
    this.countdown = vm.jit === null ? NEVER : vm.jit.settings.callThreshold * SEARCHES_PER_CALL;
    this.isAnchored = pattern.startsWith('^');
    const { first, captures, prefix } = parsePattern(this.isAnchored ? pattern.slice(1) : pattern, sets);
    this.captureCount = captures.length;
    this.first = first;
    this.prefix = prefix;
    this.isOneRun =
      first.action === Action.Possessive && first.operand === 1 && first.next.action === Action.Accept;
    this.kinds = captures;
    this.bounds = captures.flatMap(() => [0, 0]);
  }

  /** Finds the first match at or after `from`, which is at most the length of the subject. */
  search(subject: string, from: number): boolean {
    if (this.compiled !== null) return this.compiled(this, subject, from);
    // V8 finds a literal prefix faster than compiled code can.
    if (--this.countdown < 0 && (this.isAnchored || this.prefix.length < 2)) this.compile();
    if (this.isAnchored) return this.matchAt(subject, from);
    if (this.isOneRun) return this.searchRun(subject, from);
    for (let start = from; start <= subject.length; start++) {
      start = this.nextCandidate(subject, start);
      if (start === FAILED) return false;
      if (this.matchAt(subject, start)) return true;
    }
    return false;
  }

  compile(): CompiledSearch | null {
    this.countdown = NEVER;
    return (this.compiled ??= this.vm.jit?.compileSearch(this.first, this.isAnchored, this.vm.meter) ?? null);
  }

  /** The next match of a series. It is never the empty match at the end of the previous one. */
  searchAfter(subject: string, previousEnd: number): boolean {
    if (this.isAnchored || !this.search(subject, previousEnd)) return false;
    return this.end > previousEnd || (previousEnd < subject.length && this.search(subject, previousEnd + 1));
  }

  /** In a pattern without captures, the whole match counts as the first. */
  capture(subject: string, index: number): string | number {
    if (this.captureCount === 0) return subject.slice(this.start, this.end);
    const kind = this.kinds[index];
    if (kind === CaptureKind.Text) return subject.slice(this.bounds[2 * index], this.bounds[2 * index + 1]);
    if (kind === CaptureKind.Position) return this.bounds[2 * index] + 1;
    throw runtimeError('unfinished capture');
  }

  /** What `string.match` gives. */
  results(subject: string): Results {
    if (this.captureCount <= 1) return this.capture(subject, 0);
    return this.appendCaptures(subject, [this.capture(subject, 0), this.capture(subject, 1)], 2);
  }

  appendCaptures(subject: string, values: Value[], first: number): Value[] {
    for (let index = first; index < this.captureCount; index++) values.push(this.capture(subject, index));
    return values;
  }

  private searchRun(subject: string, from: number): boolean {
    this.start = this.nextCandidate(subject, from);
    if (this.start === FAILED) return false;
    this.end = endOfRun(this.first.set, subject, this.start + 1);
    return true;
  }

  private nextCandidate(subject: string, from: number): number {
    if (this.prefix !== '') return subject.indexOf(this.prefix, from);
    const { firstBytes } = this.first;
    if (firstBytes === null) return from;
    for (let offset = from; offset < subject.length; offset++) {
      if (firstBytes[subject.charCodeAt(offset)] !== 0) return offset;
    }
    return FAILED;
  }

  private matchAt(subject: string, start: number): boolean {
    this.start = start;
    this.end = this.run(subject, this.first, start, 1);
    return this.end !== FAILED;
  }

  /** The end of a match of the steps from `first` on. */
  private run(subject: string, first: Step, start: number, outerDepth: number): number {
    let offset = start;
    let depth = outerDepth;
    this.vm.meter?.spend(1 + (subject.length >> 10));
    for (let step = first; depth <= MAX_DEPTH; step = step.next) {
      switch (step.action) {
        case Action.One:
          if (!isAt(step.set, subject, offset)) return FAILED;
          offset++;
          break;
        case Action.Optional: {
          const end = isAt(step.set, subject, offset)
            ? this.run(subject, step.next, offset + 1, depth + 1)
            : FAILED;
          if (end !== FAILED) return end;
          break;
        }
        case Action.Longest:
        case Action.Possessive: {
          const end = endOfRun(step.set, subject, offset);
          if (end < offset + step.operand) return FAILED;
          if (end > offset) depth++;
          if (end > offset && step.action === Action.Longest) {
            return this.runLongest(subject, step.next, offset + step.operand, end, depth);
          }
          offset = end;
          break;
        }
        case Action.Shortest:
          if (isAt(step.set, subject, offset)) return this.runShortest(subject, step, offset, depth + 1);
          break;
        case Action.Mark:
          this.bounds[step.operand] = offset;
          depth++;
          break;
        case Action.Repeat:
          offset = this.endOfRepeat(subject, step.operand, offset);
          if (offset === FAILED) return FAILED;
          break;
        case Action.Balanced:
          offset = isAt(step.set, subject, offset) ? endOfBalanced(step.text, subject, offset) : FAILED;
          if (offset === FAILED) return FAILED;
          break;
        case Action.Frontier:
          if (!isFrontier(step.set, subject, offset)) return FAILED;
          break;
        case Action.End:
          return offset === subject.length ? offset : FAILED;
        case Action.Malformed:
          throw runtimeError(step.text);
        case Action.Accept:
          return offset;
      }
    }
    throw runtimeError('pattern too complex');
  }

  private runLongest(subject: string, rest: Step, least: number, most: number, depth: number): number {
    for (let offset = most; offset >= least; offset--) {
      const end = canStart(rest, subject, offset) ? this.run(subject, rest, offset, depth) : FAILED;
      if (end !== FAILED) return end;
    }
    return FAILED;
  }

  private runShortest(subject: string, { set, next }: Step, start: number, depth: number): number {
    for (let offset = start; ; offset++) {
      const end = canStart(next, subject, offset) ? this.run(subject, next, offset, depth) : FAILED;
      if (end !== FAILED || !isAt(set, subject, offset)) return end;
    }
  }

  private endOfRepeat(subject: string, capture: number, offset: number): number {
    const captured = this.capture(subject, capture);
    return typeof captured === 'string' && subject.startsWith(captured, offset)
      ? offset + captured.length
      : FAILED;
  }
}

function isAt(set: ByteSet, subject: string, offset: number): boolean {
  return offset < subject.length && set[subject.charCodeAt(offset)] !== 0;
}

function canStart({ firstBytes }: Step, subject: string, offset: number): boolean {
  return firstBytes === null || isAt(firstBytes, subject, offset);
}

function endOfRun(set: ByteSet, subject: string, start: number): number {
  let offset = start;
  while (isAt(set, subject, offset)) offset++;
  return offset;
}

/** The opening delimiter is at `start`. */
export function endOfBalanced(delimiters: string, subject: string, start: number): number {
  const opener = delimiters.charCodeAt(0);
  const closer = delimiters.charCodeAt(1);
  let unclosed = 1;
  for (let offset = start + 1; offset < subject.length; offset++) {
    const byte = subject.charCodeAt(offset);
    if (byte === closer) unclosed--;
    else if (byte === opener) unclosed++;
    if (unclosed === 0) return offset + 1;
  }
  return FAILED;
}

/** The subject counts as having a zero byte beyond each end. */
export function isFrontier(set: ByteSet, subject: string, offset: number): boolean {
  const before = offset === 0 ? 0 : subject.charCodeAt(offset - 1);
  const after = offset === subject.length ? 0 : subject.charCodeAt(offset);
  return set[before] === 0 && set[after] !== 0;
}
