/** What `ravic run` itself prints. It goes through the program's own streams, which keeps all output in order. */
import { SystemError, type HostFile } from '../../runtime/host.ts';
import type { Value } from '../../runtime/values/value.ts';
import { callFromHost } from '../../runtime/vm/host-calls.ts';
import type { Vm } from '../../runtime/vm/vm.ts';

export const PROGRAM_PREFIX = 'ravic: ';

/** A stream that fails leaves nowhere to say so. */
export function writeTo(stream: HostFile | undefined, bytes: string): void {
  try {
    stream?.write(bytes);
  } catch (thrown) {
    if (!(thrown instanceof SystemError)) throw thrown;
  }
}

export function report(vm: Vm, message: string, prefix = PROGRAM_PREFIX): void {
  vm.host.flush?.();
  writeTo(vm.host.stderr, `${prefix}${message}\n`);
  // The program may have given standard error a buffer.
  vm.host.flush?.();
}

/** The results of the call, or nothing once its error is printed. */
export function callReporting(
  vm: Vm,
  callee: Value,
  args: Value[],
  prefix = PROGRAM_PREFIX,
): Value[] | undefined {
  const outcome = callFromHost(vm, callee, args);
  if (outcome.ok) return outcome.values;
  const { message, traceback } = outcome;
  report(vm, traceback === '' ? message : `${message}\n${traceback}`, prefix);
  return undefined;
}
