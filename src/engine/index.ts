/** `ravic`: Lua inside a JavaScript program. */
import { Meter } from '../../runtime/vm/meter.ts';
import { Vm } from '../../runtime/vm/vm.ts';
import { compile } from '../compiler/compile.ts';
import { JitCompiler } from '../jit/jit.ts';
import { Bridge } from './bridge.ts';
import { BridgedEngine } from './engine.ts';
import { addResolver } from './modules.ts';
import { openSandbox, sandboxHost } from './sandbox.ts';
import type { Engine, EngineOptions, Limits } from './types.ts';

export { LimitError, LuaError } from './errors.ts';
export { isHandle } from './handle.ts';
export { multiple, NULL } from './markers.ts';
export type {
  AbortOptions,
  CallOptions,
  ClassDefinition,
  Engine,
  EngineOptions,
  Grants,
  HostFunction,
  Limits,
  LoadOptions,
  LuaFunction,
  LuaHandle,
  ModuleResolver,
  RunOptions,
} from './types.ts';

/** A new engine, which shares nothing with any other and reaches only what the options grant. */
export function createEngine(options: EngineOptions = {}): Engine {
  const { jit = 'auto', limits = {}, modules, allow } = options;
  if (!['auto', 'off', 'eager'].includes(jit)) throw new TypeError(`jit must be 'auto', 'off' or 'eager'`);
  checkLimits(limits);
  const vm = new Vm(sandboxHost(options), compile);
  if (limits.timeMs !== undefined || limits.memoryBytes !== undefined) vm.meter = new Meter(vm, limits);
  if (jit !== 'off') vm.jit = new JitCompiler(jit === 'eager');
  openSandbox(vm, allow);
  const bridge = new Bridge(vm);
  if (modules !== undefined) addResolver(bridge, modules);
  return new BridgedEngine(bridge, limits);
}

/** A misspelt or NaN limit would be no limit at all. */
function checkLimits(limits: Limits): void {
  for (const [name, limit] of Object.entries(limits)) {
    if (name !== 'timeMs' && name !== 'memoryBytes') throw new TypeError(`unknown limit '${name}'`);
    if (limit !== undefined && !(typeof limit === 'number' && limit > 0))
      throw new RangeError(`${name} must be a positive number`);
  }
}
