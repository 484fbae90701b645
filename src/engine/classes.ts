/** Host classes as userdata. A script reaches the listed members and nothing else. */
import { decodeText, encodeText } from '../../runtime/values/bytes.ts';
import { typeError } from '../../runtime/lib/arguments.ts';
import { Native } from '../../runtime/values/functions.ts';
import { Userdata } from '../../runtime/values/userdata.ts';
import { typeName, type Value } from '../../runtime/values/value.ts';
import { runtimeError } from '../../runtime/vm/errors.ts';
import type { Bridge } from './bridge.ts';
import { fromLua, listFromLua } from './from-lua.ts';
import { callHost } from './host-functions.ts';
import { toLua } from './to-lua.ts';
import type { ClassDefinition } from './types.ts';

type Members = Record<string, unknown>;

const TYPE_NAME = /^[A-Za-z_]\w*(\.[A-Za-z_]\w*)*$/;
/** These decide what is reachable, or would never be called. */
const RESERVED_EVENTS = ['__index', '__newindex', '__name', '__metatable', '__gc', '__mode'];

export function defineClass<Instance>(
  bridge: Bridge,
  prototype: object,
  definition: ClassDefinition<Instance>,
): void {
  const { heap, registry } = bridge.vm;
  const { name, methods = [], readable = [], writable = [], metamethods = {} } = definition;
  if (!TYPE_NAME.test(name)) throw new TypeError(`'${name}' cannot be written as an annotation`);
  if (registry.getField(name) !== undefined) throw new TypeError(`the name '${name}' is taken`);
  if (bridge.classes.has(prototype)) throw new TypeError(`the class of '${name}' is defined already`);

  const metatable = heap.newTable();
  const instanceIn = (args: Value[]): Members => {
    const [self] = args;
    if (self instanceof Userdata && self.metatable === metatable) return self.payload as Members;
    throw typeError(args, 1, name);
  };

  const methodTable = heap.newTable();
  for (const method of methods) {
    const native = new Native(`${name}.${method}`, (_vm, args) => {
      const instance = instanceIn(args);
      const invoke = (...values: unknown[]): unknown =>
        Reflect.apply(instance[method] as () => unknown, instance, values);
      return callHost(bridge, invoke, listFromLua(bridge, args.slice(1)));
    });
    native.isFromHost = true;
    methodTable.setField(encodeText(method), native);
  }

  const readableKeys = new Set([...readable, ...writable].map(encodeText));
  const index = new Native(
    `${name}.__index`,
    (_vm, args) => {
      const key = args[1];
      if (typeof key !== 'string' || !readableKeys.has(key)) return methodTable.get(key);
      return callHost(bridge, Reflect.get, [instanceIn(args), decodeText(key)]);
    },
    [methodTable],
  );

  const writableKeys = new Set(writable.map(encodeText));
  const newIndex = new Native(`${name}.__newindex`, (_vm, args) => {
    const [, key, value] = args;
    if (typeof key !== 'string') throw runtimeError(`cannot assign to a ${typeName(key)} key of ${name}`);
    if (!writableKeys.has(key)) throw runtimeError(`cannot assign to field '${key}' of ${name}`);
    return callHost(bridge, assign, [instanceIn(args), decodeText(key), fromLua(bridge, value)]);
  });

  for (const [event, handler] of Object.entries(metamethods)) {
    if (RESERVED_EVENTS.includes(event)) throw new TypeError(`a class cannot define ${event}`);
    metatable.setField(encodeText(event), toLua(bridge, handler));
  }
  metatable.setField('__name', name);
  metatable.setField('__metatable', name);
  // The JIT looks through a table, but must call a function.
  metatable.setField('__index', readableKeys.size === 0 ? methodTable : index);
  metatable.setField('__newindex', newIndex);
  registry.setField(name, metatable);
  bridge.classes.set(prototype, metatable);
}

function assign(instance: Members, key: string, value: unknown): void {
  instance[key] = value;
}
