/** Differences as a listing. Each has the path that leads to it, so whatever is equal can be left out. */
import { isObject, type Value } from '../../../runtime/values/value.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import { differences, type Pair } from './differences.ts';
import type { Equality } from './same.ts';
import { isFieldName, show, showIdentity } from './show.ts';
import { commonPrefixLength, diffLines, quoteAgainst, TEXT_WIDTH } from './text-diff.ts';

const MAX_LINES = 40;
/** Keys to show at each end of a long path. */
const PATH_ENDS = 6;
const KEY_WIDTH = 40;

export interface DiffOptions {
  readonly equality?: Equality;
  /** What the heading calls the two sides. */
  readonly names?: readonly [expected: string, actual: string];
}

function showStep(vm: Vm, key: Value): string {
  if (isFieldName(key)) return `.${key}`;
  return `[${isObject(key) ? showIdentity(vm, key) : show(vm, key, KEY_WIDTH)}]`;
}

function pathTo(vm: Vm, pair: Pair, side: 'expectedKey' | 'actualKey'): string {
  const keys: Value[] = [];
  for (let at = pair; at.parent !== undefined; at = at.parent) keys.push(at[side]);
  keys.reverse();
  const join = (part: Value[]): string => part.map((key) => showStep(vm, key)).join('');
  const omitted = keys.length - 2 * PATH_ENDS;
  const path =
    omitted > PATH_ENDS
      ? `${join(keys.slice(0, PATH_ENDS))}<${omitted} more>${join(keys.slice(-PATH_ENDS))}`
      : join(keys);
  return path.replace(/^\./, '');
}

function* linesOf(vm: Vm, pair: Pair): Generator<string> {
  const { expected, actual } = pair;
  const isRoot = pair.parent === undefined;
  const removed = isRoot ? '- ' : `- ${pathTo(vm, pair, 'expectedKey')} = `;
  const added = isRoot ? '+ ' : `+ ${pathTo(vm, pair, 'actualKey')} = `;
  if (typeof expected !== 'string' || typeof actual !== 'string') {
    const note = Number.isNaN(expected) && Number.isNaN(actual) ? ' (NaN is not equal to itself)' : '';
    if (isRoot || expected !== undefined) yield removed + show(vm, expected, TEXT_WIDTH);
    if (isRoot || actual !== undefined) yield added + show(vm, actual, TEXT_WIDTH) + note;
  } else if (hasLines(expected) || hasLines(actual)) {
    if (!isRoot) yield `  ${pathTo(vm, pair, 'actualKey')} =`;
    yield* diffLines(expected, actual);
  } else {
    const isLong = Math.max(expected.length, actual.length) > TEXT_WIDTH;
    const note = isLong ? ` (differs from byte ${commonPrefixLength(expected, actual) + 1})` : '';
    yield removed + quoteAgainst(expected, actual);
    yield added + quoteAgainst(actual, expected) + note;
  }
}

function hasLines(text: string): boolean {
  return text.slice(0, -1).includes('\n');
}

/** Whether a diff of two strings says more than showing both. */
export function isLongText(value: Value): boolean {
  return typeof value === 'string' && (value.length > TEXT_WIDTH || hasLines(value));
}

/** Gives bytes, or nothing if the values are the same. */
export function diff(vm: Vm, expected: Value, actual: Value, options: DiffOptions = {}): string | undefined {
  const { equality = 'loose', names = ['expected', 'actual'] } = options;
  const lines = [`difference (- ${names[0]}, + ${names[1]}):`];
  for (const pair of differences(expected, actual, equality)) {
    for (const line of linesOf(vm, pair)) {
      if (lines.length > MAX_LINES) return [...lines, '... and more'].join('\n');
      lines.push(line);
    }
  }
  return lines.length > 1 ? lines.join('\n') : undefined;
}
