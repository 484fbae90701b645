/** Concatenation and length. */
import type { Instruction } from '../../../runtime/bytecode/opcodes.ts';
import { MAX_ARRAY_LENGTH, MAX_SEQUENCE_LENGTH, MAX_STRING_LENGTH } from '../../../runtime/limits.ts';
import { isOnly, Kind } from '../../../runtime/vm/feedback.ts';
import { Cost } from '../../../runtime/vm/heap.ts';
import { Event } from '../../../runtime/vm/metamethods.ts';
import { JOINED_TEXT_SHIFT } from '../../../runtime/vm/meter.ts';
import { LONG_STRING } from '../../../runtime/vm/operations.ts';
import type { Emitter } from '../emitter.ts';
import { asKind, asLikelyInteger, asTagged } from '../guards.ts';
import { safeInteger, tagged, type Known } from '../known.ts';
import { requireNoHandler } from './inheritance.ts';
import { applyGenerally, guardBoth, operandsOf } from './operands.ts';

export function emitConcat(emitter: Emitter, { a, b, c }: Instruction): void {
  const operands = operandsOf(emitter, emitter.operand(b), emitter.operand(c));
  if (!isOnly(operands.kinds, Kind.String | Kind.Number) || emitter.distrust > 0) {
    return emitter.set(a, applyGenerally(emitter, 'concatenate', Event.Concat, operands));
  }
  const [head, tail] = guardBoth(emitter, operands, asText);
  emitter.failIf(`${head}.length + ${tail}.length > ${LONG_STRING}`);
  emitter.charge(`${Cost.String} + Math.min(${head}.length, ${tail}.length)`);
  if (emitter.vm.meter !== null) emitter.charge(`${head}.length + ${tail}.length >> ${JOINED_TEXT_SHIFT}`);
  emitter.set(a, tagged(emitter.define(`${head} + ${tail}`), Kind.String));
}

/** A string, or the text of a number. */
export function asText(emitter: Emitter, value: Known, likely: Kind): string {
  if (likely === Kind.String) return asKind(emitter, value, Kind.String).code;
  if (isOnly(likely, Kind.Safe))
    return emitter.define(`"" + ${asLikelyInteger(emitter, value, likely).code}`);
  const text = emitter.define(`${emitter.support('concatenable')}(${asTagged(emitter, value).code})`);
  emitter.failIf(`${text} === undefined`);
  return text;
}

export function emitLength(emitter: Emitter, { a, b }: Instruction): void {
  const subject = emitter.operand(b);
  const operands = operandsOf(emitter, subject, subject);
  const kind = operands.leftKinds;
  if (kind === Kind.String || kind === Kind.IntegerArray || kind === Kind.NumberArray) {
    const limit = kind === Kind.String ? MAX_STRING_LENGTH : MAX_ARRAY_LENGTH;
    emitter.set(a, safeInteger(emitter.define(`${asKind(emitter, subject, kind).code}.length`), [0, limit]));
  } else if (kind === Kind.Table && emitter.site === null) {
    const table = asKind(emitter, subject, kind);
    requireNoHandler(emitter, table, Event.Length);
    const { code } = table;
    const length = emitter.vm.heap.hasImmutableTables
      ? `${code}.length`
      : `${code}.elements.length + ${code}.floats.length`;
    emitter.set(a, safeInteger(emitter.define(length), [0, 2 * MAX_SEQUENCE_LENGTH]));
  } else {
    emitter.set(a, applyGenerally(emitter, 'lengthOf', Event.Length, operands));
  }
}
