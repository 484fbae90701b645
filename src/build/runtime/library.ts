/** What a built library calls. It is a new engine without the compiler, and needs nothing of Node. */
import { isAnyTable } from '../../../runtime/values/value.ts';
import { Vm } from '../../../runtime/vm/vm.ts';
import { Bridge } from '../../engine/bridge.ts';
import { copyOf, fromLua } from '../../engine/from-lua.ts';
import { openSandbox, sandboxHost } from '../../engine/sandbox.ts';
import { AheadOfTime } from '../../jit/ahead-of-time.ts';
import { installModules, loadModule, type BundledModule, type Factories } from './bundled-modules.ts';

export interface Library {
  /** The chunk's first result. */
  readonly value: unknown;
  field(name: string): unknown;
}

/** A table with keys of other kinds than text is copied to a `Map`. */
function fieldOf(value: unknown, name: string): unknown {
  if (value instanceof Map) return value.get(name);
  return Object.getOwnPropertyDescriptor(Object(value), name)?.value;
}

export function openLibrary(modules: readonly BundledModule[], factories: Factories): Library {
  const vm = new Vm(sandboxHost({}), null);
  vm.jit = new AheadOfTime(factories);
  openSandbox(vm);
  installModules(vm, modules);
  const bridge = new Bridge(vm);
  const [entry] = modules;
  // The chunk gets the arguments that `require` would give it.
  const [result] = bridge.call(loadModule(vm, entry), [entry.name, entry.path]);
  const value = isAnyTable(result) ? copyOf(bridge, result) : fromLua(bridge, result);
  return { value, field: (name) => fieldOf(value, name) };
}
