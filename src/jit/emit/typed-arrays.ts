/** Elements of `integer[]` and `number[]`. */
import { isOnly, Kind, Saw } from '../../../runtime/vm/feedback.ts';
import type { Emitter } from '../emitter.ts';
import { asInteger, asKind, asWideInteger, rawNumber } from '../guards.ts';
import { double, halves, INT32, NOTHING, safeInteger, type Known } from '../known.ts';
import { halvesOf } from '../representation.ts';
import { setAnyIndex } from './element-writes.ts';
import type { Operands } from './operands.ts';

type ArrayKind = Kind.IntegerArray | Kind.NumberArray;

export function isArrayAccess(emitter: Emitter, { leftKinds, rightKinds }: Operands): boolean {
  const isArray = leftKinds === Kind.IntegerArray || leftKinds === Kind.NumberArray;
  return isArray && isOnly(rightKinds, Kind.Safe) && emitter.distrust === 0;
}

function guardAccess(
  emitter: Emitter,
  { left, right, leftKinds }: Operands,
): [array: Known, index: Known, isOutside: string] {
  const array = asKind(emitter, left, leftKinds as ArrayKind);
  const index = asInteger(emitter, right, INT32);
  return [array, index, `${index.min >= 0 ? index.code : `${index.code} >>> 0`} > ${array.code}.length`];
}

export function readArray(emitter: Emitter, operands: Operands): Known {
  const [array, index, isOutside] = guardAccess(emitter, operands);
  emitter.failIf(isOutside);
  return arrayElement(emitter, array, index.code, emitter.seen);
}

/** The index is within bounds. `seen` tells which widths to expect. */
export function arrayElement(emitter: Emitter, { code, kinds }: Known, index: string, seen: number): Known {
  if (kinds === Kind.NumberArray) return double(emitter.define(`${code}.data[${index}]`));
  const word = (offset: string): string => emitter.defineOptional(`${code}.words[${offset}]`);
  const narrow = (): Known => safeInteger(word(index), INT32);
  const wide = (): Known => halves(word(`${index} << 1`), word(`${index} << 1 | 1`));
  if ((seen & Saw.WideArray) === 0) {
    emitter.failIf(`${code}.isWide === true`);
    return narrow();
  }
  return emitter.select((give) => {
    if ((seen & Saw.NarrowArray) === 0) emitter.failIf(`${code}.isWide === false`);
    else emitter.when(`${code}.isWide === false`, () => give(narrow()));
    give(wide());
  });
}

export function writeArray(emitter: Emitter, operands: Operands, value: Known): void {
  const [array, index, isOutside] = guardAccess(emitter, operands);
  if (emitter.vm.heap.hasImmutableArrays) emitter.failIf(`${array.code}.isImmutable === true`);
  const { seen } = emitter;
  const isInteger = array.kinds === Kind.IntegerArray;
  const mayWiden = isInteger && (seen & (Saw.WideArray | Saw.Large | Saw.Huge)) !== 0;
  if ((value.kinds & (isInteger ? Kind.Integer : Kind.Number)) === 0)
    return setAnyIndex(emitter, array, index, value);
  if ((seen & Saw.Append) === 0 && !mayWiden) {
    emitter.failIf(isOutside);
    return storeNarrow(emitter, array, index.code, value);
  }
  emitter.select((give) => {
    const isUnready = mayWiden ? `${isOutside} || ${array.code}.isWide === false` : isOutside;
    if (mayWiden && (seen & Saw.Append) === 0 && (seen & Saw.NarrowArray) === 0) emitter.failIf(isUnready);
    else {
      emitter.when(isUnready, () => {
        setAnyIndex(emitter, array, index, value);
        give(NOTHING);
      });
    }
    (mayWiden ? storeWide : storeNarrow)(emitter, array, index.code, value);
    give(NOTHING);
  });
}

function storeNarrow(emitter: Emitter, { code, kinds }: Known, index: string, value: Known): void {
  if (kinds === Kind.NumberArray) {
    return emitter.line(`${code}.data[${index}] = ${rawNumber(emitter, value)};`);
  }
  emitter.failIf(`${code}.isWide === true`);
  emitter.line(`${code}.words[${index}] = ${asInteger(emitter, value, INT32).code};`);
}

function storeWide(emitter: Emitter, { code }: Known, index: string, value: Known): void {
  const [low, high] = halvesOf(emitter, asWideInteger(emitter, value, Kind.Integer));
  emitter.line(`${code}.words[${index} << 1] = ${low}; ${code}.words[${index} << 1 | 1] = ${high};`);
}
