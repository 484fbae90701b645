/** `object[key]` on any values, with metamethods and errors. */
import { MAX_METAMETHOD_CHAIN } from '../limits.ts';
import { Table } from '../values/table.ts';
import { isFunction, isTypedArray, NO_VALUES, type AnyTable, type TypedArray, type Value } from '../values/value.ts';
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
      if (handler === undefined || current.get(key) !== undefined) return store(vm, current, key, value);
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

function store(vm: Vm, table: AnyTable, key: Value, value: Value): Outcome {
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
