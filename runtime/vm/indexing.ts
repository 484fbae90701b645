/** `object[key]` on any values, with metamethods and errors. */
import { MAX_METAMETHOD_CHAIN } from '../limits.ts';
import { ABSENT, type FieldKey } from '../values/shape.ts';
import { Table } from '../values/table.ts';
import {
  isFunction,
  isTypedArray,
  NO_VALUES,
  type AnyTable,
  type TypedArray,
  type Value,
} from '../values/value.ts';
import { call, call2, returnAfterUnwinding } from './calls.ts';
import { Culprit, operandError, operationError, toLuaError } from './errors.ts';
import { displayTypeName, Event, handlerIn, metamethodOf } from './metamethods.ts';
import type { Outcome, Suspended } from './suspension.ts';
import type { Vm } from './vm.ts';

export function getIndex(vm: Vm, object: Value, key: Value, depth: number): Outcome {
  let current = object;
  for (let links = 0; links < MAX_METAMETHOD_CHAIN; links++) {
    let handler: Value;
    if (current instanceof Table) {
      const value = current.get(key);
      if (value !== undefined || current.metatable === null) return value;
      handler = handlerIn(current.metatable, Event.Index);
      if (handler === undefined) return undefined;
    } else if (isTypedArray(current)) {
      return getElement(vm, current, key);
    } else {
      handler = metamethodOf(vm, current, Event.Index);
      if (handler === undefined) return refuse(vm, current, links);
    }
    if (isFunction(handler)) return call2(vm, handler, current, key, depth);
    current = handler;
  }
  return vm.raise(operationError("'__index' chain too long; possible loop"));
}

/** The outcome tells only whether the store was suspended. */
export function setIndex(vm: Vm, object: Value, key: Value, value: Value, depth: number): Outcome {
  let current = object;
  for (let links = 0; links < MAX_METAMETHOD_CHAIN; links++) {
    let handler: Value;
    if (current instanceof Table) {
      handler = current.metatable === null ? undefined : handlerIn(current.metatable, Event.NewIndex);
      if (handler === undefined || current.isImmutable || current.get(key) !== undefined)
        return store(vm, current, key, value);
    } else if (isTypedArray(current)) {
      return store(vm, current, key, value);
    } else {
      handler = metamethodOf(vm, current, Event.NewIndex);
      if (handler === undefined) return refuse(vm, current, links);
    }
    if (isFunction(handler)) return call(vm, handler, [current, key, value], depth);
    current = handler;
  }
  return vm.raise(operationError("'__newindex' chain too long; possible loop"));
}

/** How far `getField` follows `__index` tables before it leaves the search to `getIndex`. */
const MAX_QUICK_LINKS = 8;

/** `getIndex` for a key from the program's text. */
export function getField(vm: Vm, object: Value, key: FieldKey, depth: number): Outcome {
  let current = object;
  if (typeof object === 'string' && vm.typeMetatables.string !== null) {
    current = handlerIn(vm.typeMetatables.string, Event.Index);
  }
  for (let links = 0; current instanceof Table && links < MAX_QUICK_LINKS; links++) {
    const slot = key.slotIn(current.shape);
    const value: Value = slot === ABSENT ? undefined : current.slots[slot];
    if (value !== undefined || current.metatable === null) return value;
    current = handlerIn(current.metatable, Event.Index);
    if (current === undefined) return undefined;
  }
  return getIndex(vm, object, key.name, depth);
}

/** `setIndex` for a key from the program's text. Even nil gets a slot, so that objects keep one shape. */
export function setField(vm: Vm, object: Value, key: FieldKey, value: Value, depth: number): Outcome {
  if (!(object instanceof Table) || object.shape.isImmutable)
    return setIndex(vm, object, key.name, value, depth);
  const { shape } = object;
  const slot = key.slotIn(shape);
  if ((slot === ABSENT || object.slots[slot] === undefined) && !storesDirectly(object)) {
    return setIndex(vm, object, key.name, value, depth);
  }
  if (slot !== ABSENT) {
    object.setSlot(slot, value);
  } else {
    const extended = shape.isOwned ? null : shape.extendedWith(key.name, false);
    if (extended === null) return store(vm, object, key.name, value);
    object.extend(extended, value);
  }
  return vm.hasStaleCode ? returnAfterUnwinding(vm, NO_VALUES) : undefined;
}

/** The table has no `__newindex`. */
export function storesDirectly({ metatable }: Table): boolean {
  return metatable === null || handlerIn(metatable, Event.NewIndex) === undefined;
}

/** `Op.SetList` */
export function setList(vm: Vm, table: AnyTable, offset: number, values: Value[]): Outcome {
  try {
    if (table instanceof Table) table.setSequence(offset, values);
    else values.forEach((value, index) => table.set(offset + index + 1, value));
  } catch (thrown) {
    return vm.raise(toLuaError(thrown));
  }
  return undefined;
}

function getElement(vm: Vm, array: TypedArray, key: Value): Outcome {
  try {
    return array.get(key);
  } catch (thrown) {
    return vm.raise(toLuaError(thrown));
  }
}

/** `rawset` */
export function store(vm: Vm, table: AnyTable, key: Value, value: Value): Outcome {
  try {
    table.set(key, value);
  } catch (thrown) {
    return vm.raise(toLuaError(thrown));
  }
  return vm.hasStaleCode ? returnAfterUnwinding(vm, NO_VALUES) : undefined;
}

function refuse(vm: Vm, object: Value, links: number): Suspended {
  const culprit = links === 0 ? Culprit.First : Culprit.Unnamed;
  return vm.raise(operandError(`attempt to index a ${displayTypeName(vm, object)} value`, culprit));
}
