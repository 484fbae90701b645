/** What a built program calls. It is `ravic run` for one file, without the compiler. */
import { ExitRequest } from '../../../runtime/host.ts';
import { openLibraries } from '../../../runtime/lib/index.ts';
import { markAsMain } from '../../../runtime/lib/ravi.ts';
import { createNodeHost } from '../../../runtime/node/node-host.ts';
import { encodeText } from '../../../runtime/values/bytes.ts';
import { closeVm } from '../../../runtime/vm/host-calls.ts';
import { Vm } from '../../../runtime/vm/vm.ts';
import {
  installModules,
  loadModule,
  type BundledModule,
  type Factories,
} from '../../build/runtime/bundled-modules.ts';
import { AheadOfTime } from '../../jit/ahead-of-time.ts';
import { INTERRUPTED, interruptibly } from '../interruption.ts';
import { ExitStatus } from '../invocation.ts';
import { callReporting, report } from '../reporting.ts';

/** `process.argv` starts with Node and the module, which become `arg[-1]` and `arg[0]`. */
function runMain(vm: Vm, entry: BundledModule): ExitRequest {
  const words = process.argv.map(encodeText);
  const arg = vm.heap.newTable();
  words.forEach((word, position) => arg.setNumeric(position - 1, word));
  vm.globals.setField('arg', arg);

  const results = interruptibly(vm, () =>
    callReporting(vm, markAsMain(loadModule(vm, entry)), words.slice(2)),
  );
  if (results === INTERRUPTED) report(vm, 'interrupted!');
  return new ExitRequest(Array.isArray(results) ? ExitStatus.Success : ExitStatus.Failure, true);
}

/** Watching for Ctrl-C starts a thread, which a program without finalizers is spared. */
function close(vm: Vm, code: number): ExitRequest {
  const outcome = vm.collector.isNeeded ? interruptibly(vm, () => closeVm(vm)) : closeVm(vm);
  return new ExitRequest(outcome === INTERRUPTED ? ExitStatus.Failure : code, false);
}

function untilExit(work: () => ExitRequest): ExitRequest {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof ExitRequest) return thrown;
    throw thrown;
  }
}

export function runProgram(modules: readonly BundledModule[], factories: Factories): void {
  const host = createNodeHost();
  const vm = new Vm(host, null);
  vm.jit = new AheadOfTime(factories);
  openLibraries(vm);
  installModules(vm, modules);
  try {
    const { code, closeState } = untilExit(() => runMain(vm, modules[0]));
    process.exitCode = closeState ? untilExit(() => close(vm, code)).code : code;
  } finally {
    vm.stopTools();
    host.flush();
  }
}
