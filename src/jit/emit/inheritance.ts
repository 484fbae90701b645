/** What watched tables hold, read while compiling. The code stays valid until one of them is changed. */
import { Table } from '../../../runtime/values/table.ts';
import { Event, EVENT_NAMES } from '../../../runtime/vm/metamethods.ts';
import type { Emitter } from '../emitter.ts';
import { tagged, type Known } from '../known.ts';

const MAX_LINKS = 8;

/** The table's own field, if it can be taken for a constant. */
export function settledField(emitter: Emitter, table: Table, key: string): Known | undefined {
  const { watch } = table.shape;
  if (watch === null || !watch.isSettled(key)) return undefined;
  emitter.assume(watch.layout);
  emitter.assume(watch.field(key));
  return emitter.constant(table.getField(key));
}

/** Null stands for no metatable, and nothing for an unknown one. */
export function settledHandler(
  emitter: Emitter,
  metatable: Table | null | undefined,
  event: Event,
): Known | undefined {
  if (metatable === null) return emitter.constant(undefined);
  return metatable && settledField(emitter, metatable, EVENT_NAMES[event]);
}

/** `table[key]`, unless finding it takes a call or a table that is not watched. */
export function watchedField(emitter: Emitter, table: Table, key: string, links = 0): Known | undefined {
  const { watch } = table.shape;
  if (watch === null || links > MAX_LINKS) return undefined;
  const own = settledField(emitter, table, key);
  if (own !== undefined)
    return own.constant === undefined ? inheritedField(emitter, table.metatable, key, links) : own;
  const slot = table.shape.slotOf(key);
  if (slot < 0 || (table.metatable !== null && emitter.distrust > 0)) return undefined;
  emitter.assume(watch.layout);
  const value = tagged(emitter.define(`${emitter.unit.name(table)}.slots[${slot}]`));
  if (table.metatable !== null) emitter.failIf(`${value.code} === undefined`);
  return value;
}

/** What a value with this metatable gives for a key that it lacks. */
export function inheritedField(
  emitter: Emitter,
  metatable: Table | null,
  key: string,
  links = 0,
): Known | undefined {
  const handler = settledHandler(emitter, metatable, Event.Index);
  if (handler?.constant === undefined) return handler;
  return handler.constant instanceof Table
    ? watchedField(emitter, handler.constant, key, links + 1)
    : undefined;
}

/** A condition that holds if the table has the metamethod. */
export function handlerTest(emitter: Emitter, table: Known, event: Event): string {
  const handler = settledHandler(emitter, emitter.factsOf(table)?.metatable, event);
  if (handler !== undefined) return String(handler.constant !== undefined);
  const metatable = `${table.code}.metatable`;
  return `${metatable} !== null && ${emitter.support('handlerIn')}(${metatable}, ${event}) !== undefined`;
}

export function requireNoHandler(emitter: Emitter, table: Known, event: Event): void {
  emitter.failIf(handlerTest(emitter, table, event));
}
