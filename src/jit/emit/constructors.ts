/** Table and array constructors. */
import { Op, type Instruction } from '../../../runtime/bytecode/opcodes.ts';
import { Kind } from '../../../runtime/vm/feedback.ts';
import { Cost } from '../../../runtime/vm/heap.ts';
import type { TableSite } from '../../../runtime/vm/sites.ts';
import type { Emitter } from '../emitter.ts';
import { NOTHING, tagged, type Known } from '../known.ts';
import { box, boxAll } from '../representation.ts';
import { listOf, valuesFrom } from './results.ts';

export function emitNewTable(emitter: Emitter, { a }: Instruction): void {
  const site = emitter.site as TableSite;
  const { shape, fieldSources, elementSources, slotCount } = site;
  if (shape === null) {
    const values = listOf(emitter, valuesFrom(emitter, a, fieldSources.length + elementSources.length));
    emitter.allocations++;
    return emitter.set(
      a,
      tagged(emitter.define(`${emitter.unit.name(site)}.build(${emitter.heap}, ${values}, 0)`), Kind.Table),
    );
  }
  const fields = fieldSources.map((source) => emitter.register(a + source));
  while (fields.length < slotCount) fields.push(emitter.constant(undefined));
  const elements = elementSources.map((source) => emitter.register(a + source));
  const mayEndInNil = ((elements.at(-1)?.kinds ?? 0) & Kind.Nil) !== 0;
  const array = mayEndInNil
    ? `${emitter.support('withoutTrailingNils')}(${storage(emitter, elements)})`
    : storage(emitter, elements);
  emitter.charge(site.cost);
  const table = emitter.define(
    `new ${emitter.support('Table')}(${emitter.unit.name(shape)}, ${storage(emitter, fields)}, ${array})`,
  );
  emitter.set(a, tagged(table, Kind.Table));
  emitter.learn(emitter.register(a), { shape, metatable: null, capacity: slotCount });
}

/**
 * Never an array that V8 keeps as small integers or doubles. Code that meets those among ordinary arrays
 * converts each one, through a call into the runtime.
 */
function storage(emitter: Emitter, values: readonly Known[]): string {
  const last = values.at(-1);
  if (last === undefined) return emitter.support('NO_VALUES');
  if (values.some(({ kinds }) => (kinds & Kind.Number) === 0)) return `[${boxAll(emitter, values)}]`;
  if (values.length === 1) return `${emitter.support('listOfOne')}(${box(emitter, last)})`;
  const array = emitter.define(`[${boxAll(emitter, values.slice(0, -1))}, null]`);
  emitter.line(`${array}[${values.length - 1}] = ${box(emitter, last)};`);
  return array;
}

export function emitNewArray(emitter: Emitter, { op, a }: Instruction): void {
  const isInteger = op === Op.NewIntegerArray;
  emitter.allocations++;
  const array = emitter.define(
    `${emitter.support(isInteger ? 'IntegerArray' : 'NumberArray')}.dynamic(${emitter.heap})`,
  );
  emitter.set(a, tagged(array, isInteger ? Kind.IntegerArray : Kind.NumberArray));
}

export function emitSetList(emitter: Emitter, { a, b, c }: Instruction): void {
  const table = emitter.register(a);
  const values = valuesFrom(emitter, a + 1, b);
  const store = (): void => {
    const operands = [emitter.engine, table.code, c, listOf(emitter, values, false)];
    emitter.attempt(`${emitter.support('setList')}(${operands.join(', ')})`);
  };
  emitter.allocations++;
  if (c > 0 || table.kinds !== Kind.Table) return store();
  emitter.select((give) => {
    emitter.when(`${table.code}.hash !== null || ${table.code}.length > 0`, () => {
      store();
      give(NOTHING);
    });
    const elements = emitter.define(`${emitter.support('withoutTrailingNils')}(${listOf(emitter, values)})`);
    emitter.charge(`${Cost.Slot} * ${elements}.length`);
    emitter.line(`${table.code}.elements = ${elements};`);
    give(NOTHING);
  });
}
