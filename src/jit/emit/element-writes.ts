/** `object[key] = value`, for keys that are computed. */
import type { Instruction } from '../../../runtime/bytecode/opcodes.ts';
import { APPEND_CHECK_MASK, SHORT_ARRAY } from '../../../runtime/values/table.ts';
import { Kind, Saw } from '../../../runtime/vm/feedback.ts';
import type { Emitter } from '../emitter.ts';
import { asFloat, asInteger, asKind, asTagged } from '../guards.ts';
import { Form, INT32, NOTHING, type Known } from '../known.ts';
import { box, boxAll } from '../representation.ts';
import { locate, PLACES } from './element-reads.ts';
import { operandsOf } from './operands.ts';
import { isArrayAccess, writeArray } from './typed-arrays.ts';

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
  if (rightKinds === Kind.Int32)
    writeElement(emitter, table, asInteger(emitter, right, INT32), emitter.operand(c));
  else if (rightKinds === Kind.String)
    writeByName(emitter, table, asKind(emitter, right, Kind.String), value());
  else storeInTable(emitter, table, asTagged(emitter, right), value());
}

export function setAnyIndex(emitter: Emitter, object: Known, key: Known, value: Known): void {
  emitter.await(
    `${emitter.support('setIndex')}(${emitter.engine}, ${boxAll(emitter, [object, key, value])}, depth)`,
  );
}

function writeElement(emitter: Emitter, table: Known, index: Known, given: Known): void {
  const places = emitter.seen & PLACES;
  const storesOnlyFloats = places !== 0 && (places & ~(Saw.FloatInside | Saw.FloatAppend)) === 0;
  const value = storesOnlyFloats && (given.kinds & Kind.Float) !== 0 ? asFloat(emitter, given) : given;
  const isPlain =
    (emitter.seen & Saw.Inherited) === 0
      ? `${table.code}.metatable === null`
      : `${emitter.support('storesDirectly')}(${table.code})`;
  const paths = [
    ...(value.form === Form.Double ? floatPaths(emitter, table, index, value.code, isPlain) : []),
    ...(storesOnlyFloats ? [] : elementPaths(emitter, table, index, value, isPlain)),
  ];
  if ((places === Saw.Inside || places === Saw.FloatInside) && paths.length === 1) {
    emitter.failIf(`!(${paths[0].condition})`);
    return emitter.line(paths[0].store);
  }
  emitter.select((give) => {
    for (const { condition, store } of paths) {
      emitter.when(condition, () => {
        emitter.line(store);
        give(NOTHING);
      });
    }
    storeInTable(emitter, table, index, value);
    give(NOTHING);
  });
}

/** A way to store that needs no call. */
interface Path {
  readonly condition: string;
  readonly store: string;
}

function floatPaths(emitter: Emitter, table: Known, index: Known, value: string, isPlain: string): Path[] {
  const { seen } = emitter;
  if ((seen & (Saw.FloatInside | Saw.FloatAppend)) === 0) return [];
  const [floats, offset, isInside] = locate(emitter, table, index, 'floats');
  const isNext = `${offset} === ${floats}.length && ${appendTest(table, offset)} && ${isPlain}`;
  return [
    ...((seen & Saw.FloatInside) === 0
      ? []
      : [{ condition: isInside, store: `${floats}[${offset}] = ${value};` }]),
    ...((seen & Saw.FloatAppend) === 0 ? [] : [{ condition: isNext, store: `${floats}.push(${value});` }]),
  ];
}

function elementPaths(emitter: Emitter, table: Known, index: Known, value: Known, isPlain: string): Path[] {
  const places = emitter.seen & PLACES;
  const [array, offset, isInside] = locate(emitter, table, index);
  const isSomething = (value.kinds & Kind.Nil) === 0 ? '' : ` && ${value.code} !== undefined`;
  const fillsHole = places === Saw.Inside ? '' : ` || ${table.code}.hash === null && ${isPlain}`;
  const replace = {
    condition: `${isInside} && (${array}[${offset}] !== undefined${fillsHole})${isSomething}`,
    store: `${array}[${offset}] = ${box(emitter, value)};`,
  };
  const append = {
    condition: `${offset} === ${array}.length && ${appendTest(table, offset)} && ${isPlain}${isSomething}`,
    store: `${array}.push(${box(emitter, value)});`,
  };
  return places === Saw.Append ? [append] : (places & Saw.Append) === 0 ? [replace] : [replace, append];
}

/** A condition that holds if an append needs nothing but a `push`. */
export function appendTest(table: Known, length: string): string {
  return `${length} >= ${SHORT_ARRAY} && (${length} & ${APPEND_CHECK_MASK}) !== ${APPEND_CHECK_MASK} && ${table.code}.hash === null`;
}
