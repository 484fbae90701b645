/** The bits of an object's `mark`, which is one small integer because every field costs each table 8 bytes. */
import type { LuaObject } from './value.ts';

/** The array part of the table was once longer. */
export const HAS_SHRUNK = 1;
/** The collection that last reached the object. Each one reaches all that lives, so stamps may recur. */
export const STAMP_BITS = 0b111110;
const HASH_SHIFT = 6;

/** Never 0, which is the stamp of a new object. */
export function stampOf(cycle: number): number {
  return ((cycle % (STAMP_BITS >> 1)) + 1) << 1;
}

/** Chosen when the object first serves as a key. It decides no order that a program can see. */
export function hashOf(object: LuaObject): number {
  if (object.mark >> HASH_SHIFT === 0) object.mark |= ((Math.random() * 2 ** 24) | 1) << HASH_SHIFT;
  return object.mark >> HASH_SHIFT;
}
