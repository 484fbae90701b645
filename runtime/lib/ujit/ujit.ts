/** LuaVela's `ujit` library. Its table is empty until it is first indexed, assigned to or given to `pairs`. */
import { decode, Op } from '../../bytecode/opcodes.ts';
import { Closure } from '../../values/functions.ts';
import { makeImmutable } from '../../values/immutable.ts';
import type { Table } from '../../values/table.ts';
import { entries } from '../../values/traversal.ts';
import { NO_VALUES, type Value } from '../../values/value.ts';
import type { Vm } from '../../vm/vm.ts';
import { checkAny, checkFunction } from '../arguments.ts';
import { addFunctions, type Bodies } from '../library.ts';
import { coverageFunctions } from './coverage.ts';
import { dumpFunctions } from './dump.ts';
import { getMetrics } from './metrics.ts';
import { memoryProfileFunctions, profileFunctions } from './profile.ts';
import { TABLE_FUNCTIONS } from './table.ts';

export const UJIT_PARTS = ['table', 'dump', 'coverage', 'profile', 'memprof'] as const;

export function openUjit(vm: Vm, withoutDebug: boolean): void {
  const library = vm.heap.newTable();
  const loader = vm.heap.newTable();
  const filled = (): Table => {
    if (library.metatable === loader && !library.shape.isImmutable) fill(vm, library, withoutDebug);
    return library;
  };
  addFunctions(loader, 'ujit.', {
    __index: (_, [, key]) => filled().get(key),
    __newindex: (_, [, key, value]) => {
      filled().set(key, value);
      return NO_VALUES;
    },
    __pairs: () => [vm.next ?? undefined, filled(), undefined],
  });
  library.metatable = loader;
  vm.globals.setField('ujit', library);
  vm.loaded.setField('ujit', library);
}

/** A part that the host cannot serve is left out. */
function fill(vm: Vm, library: Table, withoutDebug: boolean): void {
  const own = vm.heap.newTable();
  addFunctions(own, 'ujit.', { getmetrics: getMetrics(), immutable, seal, usesfenv });
  const { files } = vm.host;
  const parts: Record<(typeof UJIT_PARTS)[number], Bodies | undefined> = {
    table: TABLE_FUNCTIONS,
    dump: dumpFunctions(files, withoutDebug),
    coverage: files && coverageFunctions(files),
    profile: files && profileFunctions(files),
    memprof: files && memoryProfileFunctions(files),
  };
  for (const [name, bodies] of Object.entries(parts)) {
    if (bodies === undefined) continue;
    const part = vm.heap.newTable();
    addFunctions(part, `ujit.${name}.`, bodies);
    own.setField(name, part);
  }
  library.setMetatable(null);
  // The program may have used `rawset` already.
  for (const [name, value] of entries(own)) if (library.get(name) === undefined) library.set(name, value);
}

function immutable(vm: Vm, args: Value[]): Value {
  makeImmutable(vm, checkAny(args, 1), 'make immutable');
  return args[0];
}

function seal(vm: Vm, args: Value[]): Value[] {
  makeImmutable(vm, checkAny(args, 1), 'seal');
  return NO_VALUES;
}

/** A global is reached through the upvalue `_ENV`, so having any upvalue answers both of LuaVela's conditions. */
function usesfenv(vm: Vm, args: Value[]): boolean {
  const callee = checkFunction(args, 1);
  if (!(callee instanceof Closure)) return callee.isFromHost;
  const { prototype } = callee.routine;
  // A main chunk has `_ENV` whether or not it uses that.
  if (prototype.firstLine > 0) return prototype.upvalues.length > 0;
  vm.meter?.spend(prototype.liveRegisters.length);
  const isPassedOn = prototype.children.some(({ upvalues }) =>
    upvalues.some(({ isRegister }) => !isRegister),
  );
  return (
    isPassedOn ||
    prototype.liveRegisters.some((_, pc) => {
      const { op } = decode(prototype.code, pc);
      return op >= Op.GetUpvalue && op <= Op.SetGlobal;
    })
  );
}
