/** `object[key]`, for keys that are computed. */
import type { Instruction } from '../../../runtime/bytecode/opcodes.ts';
import { APPEND_CHECK_MASK } from '../../../runtime/values/table.ts';
import { Kind, Saw } from '../../../runtime/vm/feedback.ts';
import type { Emitter } from '../emitter.ts';
import { asInteger, asKind, asTagged } from '../guards.ts';
import { INT32, NOTHING, tagged, type Known } from '../known.ts';
import { boxAll } from '../representation.ts';
import { operandsOf } from './operands.ts';
import { isArrayAccess, readArray, writeArray } from './typed-arrays.ts';

const PLACES = Saw.Inside | Saw.Outside | Saw.Append;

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
): [array: string, offset: string, isInside: string] {
  const array = emitter.define(`${table.code}.array`);
  const offset = index.isConstant ? String(index.min - 1) : emitter.define(`${index.code} - 1`);
  const isInside = `${offset} < ${array}.length`;
  return [array, offset, index.min > 0 ? isInside : `${offset} >= 0 && ${isInside}`];
}

/** The table's own value at a 32-bit index. */
export function rawElement(emitter: Emitter, table: Known, index: Known): Known {
  const [array, offset, isInside] = locate(emitter, table, index);
  return tagged(emitter.define(`${isInside} ? ${array}[${offset}] : ${table.code}.hash?.get(${index.code})`));
}

function readTable(emitter: Emitter, table: Known, given: Known, keyKinds: Kind): Known {
  const { seen } = emitter;
  const key = keyKinds === Kind.Int32 ? asInteger(emitter, given, INT32) : asTagged(emitter, given);
  let value: Known;
  if (keyKinds === Kind.Int32 && (seen & PLACES) === Saw.Inside) {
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

function writeByName(emitter: Emitter, table: Known, key: Known, value: Known): void {
  const known = emitter.factsOf(table)?.lastKey === key ? table.items?.[0].code : undefined;
  const slot = known ?? emitter.define(`${table.code}.shape.slotOf(${key.code})`);
  const place = `${table.code}.slots[${slot}]`;
  emitter.select((give) => {
    emitter.when(`${slot} >= 0 && ${place} !== undefined && ${table.code}.shape.watch === null`, () => {
      emitter.line(`${place} = ${value.code};`);
      emitter.forget();
      give(NOTHING);
    });
    storeInTable(emitter, table, key, value);
    give(NOTHING);
  });
}

function storeInTable(emitter: Emitter, table: Known, key: Known, value: Known): void {
  const operands = `${emitter.engine}, ${boxAll(emitter, [table, key, value])}`;
  const [raw, general] = [emitter.support('storeInTable'), emitter.support('setIndex')];
  emitter.await(`${table.code}.metatable === null ? ${raw}(${operands}) : ${general}(${operands}, depth)`);
}

export function emitSetIndex(emitter: Emitter, { a, b, c }: Instruction): void {
  const operands = operandsOf(emitter, emitter.register(a), emitter.operand(b));
  const { left, right, leftKinds, rightKinds } = operands;
  if (isArrayAccess(emitter, operands)) return writeArray(emitter, operands, emitter.operand(c));
  if (leftKinds !== Kind.Table) return setAnyIndex(emitter, left, right, emitter.operand(c));
  const table = asKind(emitter, left, Kind.Table);
  const value = (): Known => asTagged(emitter, emitter.operand(c));
  if (rightKinds === Kind.Int32) writeElement(emitter, table, asInteger(emitter, right, INT32), value());
  else if (rightKinds === Kind.String)
    writeByName(emitter, table, asKind(emitter, right, Kind.String), value());
  else storeInTable(emitter, table, asTagged(emitter, right), value());
}

export function setAnyIndex(emitter: Emitter, object: Known, key: Known, value: Known): void {
  emitter.await(
    `${emitter.support('setIndex')}(${emitter.engine}, ${boxAll(emitter, [object, key, value])}, depth)`,
  );
}

function writeElement(emitter: Emitter, table: Known, index: Known, value: Known): void {
  const { seen } = emitter;
  const [array, offset, isInside] = locate(emitter, table, index);
  const isSomething = (value.kinds & Kind.Nil) === 0 ? '' : ` && ${value.code} !== undefined`;
  const store = `${array}[${offset}] = ${value.code};`;
  if ((seen & PLACES) === Saw.Inside) {
    emitter.failIf(`!(${isInside} && ${array}[${offset}] !== undefined${isSomething})`);
    return emitter.line(store);
  }
  const isPlain =
    (seen & Saw.Inherited) === 0
      ? `${table.code}.metatable === null`
      : `${emitter.support('storesDirectly')}(${table.code})`;
  emitter.select((give) => {
    const path = (condition: string, statement: string): void =>
      emitter.when(condition + isSomething, () => {
        emitter.line(statement);
        give(NOTHING);
      });
    if ((seen & PLACES) !== Saw.Append) {
      path(
        `${isInside} && (${array}[${offset}] !== undefined || ${table.code}.hash === null && ${isPlain})`,
        store,
      );
    }
    if ((seen & Saw.Append) !== 0) {
      path(
        `${offset} === ${array}.length && ${appendTest(table, offset)} && ${isPlain}`,
        `${array}.push(${value.code});`,
      );
    }
    storeInTable(emitter, table, index, value);
    give(NOTHING);
  });
}

/** A condition that holds if an append needs nothing but a `push`. */
export function appendTest(table: Known, length: string): string {
  return `${length} !== 0 && (${length} & ${APPEND_CHECK_MASK}) !== ${APPEND_CHECK_MASK} && ${table.code}.hash === null`;
}
