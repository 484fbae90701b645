/** Ctrl-C for running Lua code. Compiled loops never poll, so V8 itself has to stop them. */
import { Script } from 'node:vm';
import { abandonCall } from '../../runtime/vm/host-calls.ts';
import type { Vm } from '../../runtime/vm/vm.ts';

export const INTERRUPTED = Symbol('interrupted');

/** Only a script can be run with `breakOnSigint`, and a script reaches only globals. */
const WORK_KEY = 'ravic.interruptibleWork';
const callWork = new Script(`globalThis['${WORK_KEY}']()`);

/** A SIGINT ends the work at once: no `pcall`, `catch` or `finally` in it runs. */
export function interruptibly<Result>(vm: Vm, work: () => Result): Result | typeof INTERRUPTED {
  Reflect.set(globalThis, WORK_KEY, work);
  try {
    return callWork.runInThisContext({ breakOnSigint: true, displayErrors: false }) as Result;
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException | undefined)?.code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED')
      throw thrown;
    abandonCall(vm);
    return INTERRUPTED;
  }
}
