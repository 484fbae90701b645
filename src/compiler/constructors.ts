import { ALL, Op } from '../../runtime/bytecode/opcodes.ts';
import type { TableConstructor, TableField } from '../syntax/tree.ts';
import type { Builder } from './builder.ts';
import { checkIndex, isExactly, tableDemand } from './checks.ts';
import { compileChecked, isMultiValued, pushResults, pushValue } from './expressions.ts';

/** Positional values stored at once. As in the reference, each batch overrides the keyed fields before it. */
const BATCH = 50;
/** A template's values wait in registers, so nested constructors stop using templates here. */
const TEMPLATE_REGISTERS = 100;

/** Builds the table in the first free register. */
export function compileConstructor(builder: Builder, node: TableConstructor): number {
  const table = builder.free;
  const type = builder.resolution.typeOf(node);
  const valueDemand = tableDemand(builder, node, 'element');
  let template: (string | null)[] = [];
  builder.at(node.start);
  if (isExactly(type, 'integer[]') || isExactly(type, 'number[]')) {
    builder.produce(type.kind === 'integer[]' ? Op.NewIntegerArray : Op.NewNumberArray, table, undefined, 0);
  } else {
    template = leadingTemplate(node.fields, Math.min(BATCH, TEMPLATE_REGISTERS - table));
    for (let index = 0; index < template.length; index++)
      pushValue(builder, node.fields[index].value, valueDemand);
    builder.produce(Op.NewTable, table, undefined, builder.templates.push(template) - 1);
  }

  let stored = template.filter((key) => key === null).length;
  const flush = (count: number): void => {
    builder.emit(Op.SetList, table, count, stored);
    builder.use(table + 1);
    stored += count;
  };
  for (let index = template.length; index < node.fields.length; index++) {
    const field = node.fields[index];
    const waiting = builder.free - table - 1;
    if (field.kind !== 'PositionalField') {
      storeKeyed(builder, node, field, table);
    } else if (index === node.fields.length - 1 && isMultiValued(field.value)) {
      pushResults(builder, field.value, ALL);
      if (valueDemand !== undefined)
        builder.emit(Op.CheckList, builder.free - 1, -1, checkIndex(builder, valueDemand));
      flush(~waiting);
    } else {
      pushValue(builder, field.value, valueDemand);
      if (waiting + 1 === BATCH) flush(BATCH);
    }
  }
  if (builder.free > table + 1) flush(builder.free - table - 1);
  return table;
}

/** The keys of the leading fields that one instruction can store. */
function leadingTemplate(fields: readonly TableField[], limit: number): (string | null)[] {
  const template: (string | null)[] = [];
  const hasComputedKeys = fields.some((field) => constantKey(field) === undefined);
  // All of a list goes in at once, which gives its array the exact size.
  const last = fields.at(-1);
  const isOpen = last?.kind === 'PositionalField' && isMultiValued(last.value);
  for (const field of fields) {
    const key = constantKey(field);
    if (key === undefined || template.length >= limit) break;
    if (key === null ? hasComputedKeys || isOpen : template.includes(key)) break;
    template.push(key);
  }
  return template;
}

/** Null for a position, and nothing for a computed key. */
function constantKey(field: TableField): string | null | undefined {
  if (field.kind === 'PositionalField') return null;
  return field.kind === 'NamedField'
    ? field.name.text
    : field.key.kind === 'String'
      ? field.key.value
      : undefined;
}

function storeKeyed(builder: Builder, node: TableConstructor, field: TableField, table: number): void {
  const base = builder.free;
  const name = constantKey(field);
  const key =
    field.kind === 'KeyedField' && name === undefined
      ? compileChecked(builder, field.key, tableDemand(builder, node, 'key'))
      : builder.constant(name ?? undefined);
  const value = compileChecked(builder, field.value, tableDemand(builder, node, 'element'));
  if (name === undefined) builder.emit(Op.SetIndex, table, key, value);
  else builder.emit(Op.SetField, table, ~key, value);
  builder.use(base);
}
