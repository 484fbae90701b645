import type { Host } from '../../runtime/host.ts';
import { openLibraries } from '../../runtime/lib/index.ts';
import { Vm, type Compiler } from '../../runtime/vm/vm.ts';
import { compile } from '../compiler/compile.ts';
import { JitCompiler } from '../jit/jit.ts';

export type JitMode = 'auto' | 'off' | 'eager';

export interface VmOptions {
  readonly host: Host;
  readonly jit: JitMode;
  /** Environment variables such as `LUA_PATH` have no effect. */
  readonly ignoreEnvironment?: boolean;
  readonly compiler?: Compiler;
}

/** A runtime with its compiler, its JIT and every library. */
export function createVm({ host, jit, ignoreEnvironment = false, compiler = compile }: VmOptions): Vm {
  const vm = new Vm(host, compiler);
  if (jit !== 'off') vm.jit = new JitCompiler(jit === 'eager');
  openLibraries(vm, { ignoreEnvironment });
  return vm;
}
