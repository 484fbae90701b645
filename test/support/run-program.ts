import { ExitRequest, type Host } from '../../runtime/host.ts';
import { createNodeHost } from '../../runtime/node/node-host.ts';
import { decodeSourceFile } from '../../runtime/source-file.ts';
import { callFromHost, closeVm } from '../../runtime/vm/host-calls.ts';
import { loadChunk } from '../../runtime/vm/load.ts';
import type { Vm } from '../../runtime/vm/vm.ts';
import { createVm, type JitMode } from '../../src/engine/create-vm.ts';
import type { Behaviour, Program } from './expectations.ts';

/** Runs a program in this process, in an engine of its own. */
export function runProgram(program: Program, jit: JitMode): Behaviour {
  let output = '';
  const host: Host = { ...createNodeHost(), stdout: { write: (bytes) => void (output += bytes) } };
  const vm = createVm({ host, jit, ignoreEnvironment: true });
  if (vm.jit !== null) vm.jit.settings.validates = true;
  let error: string | undefined;
  try {
    error = errorOf(vm, program);
    closeVm(vm);
  } catch (thrown) {
    if (!(thrown instanceof ExitRequest)) throw thrown;
    if (thrown.code !== 0) error = `exit status ${thrown.code}`;
  } finally {
    host.flush?.();
  }
  return { output, error };
}

function errorOf(vm: Vm, { name, text }: Program): string | undefined {
  const main = loadChunk(vm, decodeSourceFile(text), `@${name}`, 'bt', vm.globals);
  if (typeof main === 'string') return main;
  const outcome = callFromHost(vm, main, []);
  return outcome.ok ? undefined : `${outcome.message}\n${outcome.traceback}`;
}
