/** `object[key]`, for keys that are computed. */
import type { Instruction } from '../../../runtime/bytecode/opcodes.ts';
import { Kind, Saw } from '../../../runtime/vm/feedback.ts';
import type { Emitter } from '../emitter.ts';
import { asInteger, asKind, asTagged } from '../guards.ts';
import { double, INT32, tagged, type Known } from '../known.ts';
import { boxAll } from '../representation.ts';
import { operandsOf } from './operands.ts';
import { isArrayAccess, readArray } from './typed-arrays.ts';

export const PLACES = Saw.Inside | Saw.Outside | Saw.Append | Saw.FloatInside | Saw.FloatAppend;

export function emitGetIndex(emitter: Emitter, { a, b, c }: Instruction): void {
  const operands = operandsOf(emitter, emitter.register(b), emitter.operand(c));
  const { left, right, leftKinds, rightKinds } = operands;
  if (isArrayAccess(emitter, operands)) emitter.set(a, readArray(emitter, operands));
  else if (leftKinds !== Kind.Table) emitter.set(a, getAnyIndex(emitter, left, right));
  else emitter.set(a, readTable(emitter, asKind(emitter, left, Kind.Table), right, rightKinds));
}

function getAnyIndex(emitter: Emitter, object: Known, key: Known): Known {
  return emitter.await(
    `${emitter.support('getIndex')}(${emitter.engine}, ${boxAll(emitter, [object, key])}, depth)`,
  );
}

/** The offset in the array part, and a condition that holds if it is within. */
export function locate(
  emitter: Emitter,
  table: Known,
  index: Known,
  part: 'elements' | 'floats' = 'elements',
): [array: string, offset: string, isInside: string] {
  const array = emitter.define(`${table.code}.${part}`);
  const offset = index.isConstant ? String(index.min - 1) : emitter.define(`${index.code} - 1`);
  const isInside = `${offset} < ${array}.length`;
  return [array, offset, index.min > 0 ? isInside : `${offset} >= 0 && ${isInside}`];
}

/** The table's own value at a 32-bit index. */
export function rawElement(emitter: Emitter, table: Known, index: Known): Known {
  const [array, offset, isInside] = locate(emitter, table, index);
  return tagged(
    emitter.define(`${isInside} ? ${array}[${offset}] : ${table.code}.getNumeric(${index.code})`),
  );
}

function readTable(emitter: Emitter, table: Known, given: Known, keyKinds: Kind): Known {
  const { seen } = emitter;
  const key = keyKinds === Kind.Int32 ? asInteger(emitter, given, INT32) : asTagged(emitter, given);
  let value: Known;
  if (keyKinds === Kind.Int32 && (seen & PLACES) === Saw.FloatInside) {
    const [floats, offset, isInside] = locate(emitter, table, key, 'floats');
    emitter.failIf(`!(${isInside})`);
    return double(emitter.define(`${floats}[${offset}]`));
  } else if (keyKinds === Kind.Int32 && (seen & PLACES) === Saw.Inside) {
    const [array, offset, isInside] = locate(emitter, table, key);
    const element = emitter.variable();
    emitter.failIf(`!(${isInside}) || (${element} = ${array}[${offset}]) === undefined`);
    return tagged(element, Kind.Any & ~Kind.Nil);
  } else if (keyKinds === Kind.Int32) {
    value = rawElement(emitter, table, key);
  } else if (keyKinds === Kind.String) {
    value = readByName(emitter, table, asKind(emitter, key, Kind.String));
  } else {
    value = tagged(emitter.define(`${table.code}.get(${key.code})`));
  }
  const isInherited = `${value.code} === undefined && ${table.code}.metatable !== null`;
  if (seen !== 0 && (seen & Saw.Inherited) === 0) {
    emitter.failIf(isInherited);
    return value;
  }
  return emitter.select((give) => {
    emitter.when(isInherited, () => give(getAnyIndex(emitter, table, key)));
    give(value);
  });
}

/** Remembers the slot, since `t[k] = t[k] + 1` would otherwise look the key up twice. */
function readByName(emitter: Emitter, table: Known, key: Known): Known {
  const slot = tagged(emitter.define(`${table.code}.shape.slotOf(${key.code})`));
  const value = tagged(emitter.define(`${slot.code} < 0 ? undefined : ${table.code}.slots[${slot.code}]`));
  if (!table.isConstant) {
    const learnt = emitter.learn(table, { lastKey: key });
    emitter.refine(learnt, { ...learnt, items: [slot] });
  }
  return value;
}
