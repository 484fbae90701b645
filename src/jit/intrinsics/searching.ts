/** `string.find` and `string.match` with a constant pattern. */
import { CaptureKind } from '../../../runtime/lib/string/pattern-parser.ts';
import { isPlainText } from '../../../runtime/lib/string/search.ts';
import { createMatchers } from '../../../runtime/lib/string/matcher.ts';
import { isTruthy } from '../../../runtime/values/value.ts';
import { Kind } from '../../../runtime/vm/feedback.ts';
import type { Emitter } from '../emitter.ts';
import { asInteger, asKind } from '../guards.ts';
import { constantOf, INT32, tagged, type Known } from '../known.ts';
import { spendOnText } from '../metering.ts';
import type { Intrinsic, Intrinsics } from './intrinsics.ts';

export const SEARCH_INTRINSICS: Intrinsics = { 'string.find': search(true), 'string.match': search(false) };

/** The number of results depends on the outcome, so this serves only callers that want a fixed number. */
function search(isFind: boolean): Intrinsic {
  return (emitter, args, wanted) => {
    if (wanted === undefined || args.length < 2 || emitter.distrust > 0) return undefined;
    const pattern = constantOf(args[1]);
    const isOptional = isFind && args.length > 3;
    if (isOptional && !args[3].isConstant) return undefined;
    if (isOptional && isTruthy(constantOf(args[3]))) return findPlain(emitter, args);
    if (typeof pattern !== 'string') return undefined;
    if (isFind && isPlainText(pattern)) return findPlain(emitter, args);
    return findPattern(emitter, args, pattern, isFind)
      ?.slice(0, wanted)
      .map((read) => read());
  };
}

/** The subject, and the offset to start from. */
function guardStart(emitter: Emitter, args: readonly Known[]): [text: string, from: string] {
  const text = asKind(emitter, args[0], Kind.String).code;
  if (args.length < 3 || args[2].kinds === Kind.Nil) return [text, '0'];
  const { code } = asInteger(emitter, args[2], INT32);
  return [
    text,
    emitter.define(`${code} > 0 ? ${code} - 1 : ${code} === 0 ? 0 : Math.max(${text}.length + ${code}, 0)`),
  ];
}

function findPlain(emitter: Emitter, args: readonly Known[]): Known[] {
  const needle = asKind(emitter, args[1], Kind.String).code;
  const [text, from] = guardStart(emitter, args);
  spendOnText(emitter, text);
  const at = emitter.define(`${from} > ${text}.length ? -1 : ${text}.indexOf(${needle}, ${from})`);
  return ['1', `${needle}.length`].map((distance) =>
    tagged(emitter.defineOptional(`${at} < 0 ? undefined : ${at} + ${distance}`), Kind.Int32 | Kind.Nil),
  );
}

function findPattern(
  emitter: Emitter,
  args: readonly Known[],
  pattern: string,
  isFind: boolean,
): (() => Known)[] | undefined {
  const matcher = createMatchers(emitter.vm).get(pattern);
  const compiled = matcher.kinds.includes(CaptureKind.Unfinished) ? null : matcher.compile();
  if (compiled === null) return undefined;
  const [text, from] = guardStart(emitter, args);
  const name = emitter.unit.name(matcher);
  const isFound = emitter.define(
    `${from} <= ${text}.length && ${emitter.unit.name(compiled)}(${name}, ${text}, ${from})`,
  );
  const result = (expression: string, kind: Kind) => (): Known =>
    tagged(emitter.define(`${isFound} ? ${expression} : undefined`), kind | Kind.Nil);
  const slice = (start: string, end: string): (() => Known) =>
    result(`${text}.slice(${start}, ${end})`, Kind.String);
  const bound = (index: number): string => `${name}.bounds[${index}]`;
  const captures = matcher.kinds.map((kind, index) =>
    kind === CaptureKind.Position
      ? result(`${bound(2 * index)} + 1`, Kind.Int32)
      : slice(bound(2 * index), bound(2 * index + 1)),
  );
  if (isFind)
    return [result(`${name}.start + 1`, Kind.Int32), result(`${name}.end`, Kind.Int32), ...captures];
  return captures.length > 0 ? captures : [slice(`${name}.start`, `${name}.end`)];
}
