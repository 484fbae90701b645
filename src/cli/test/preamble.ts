/** What a `.busted` file asks to be done to each engine before its test file. */
import { ExitRequest } from '../../../runtime/host.ts';
import { decodeText, encodeText } from '../../../runtime/values/bytes.ts';
import type { Table } from '../../../runtime/values/table.ts';
import { callFromHost } from '../../../runtime/vm/host-calls.ts';
import { LimitExceeded } from '../../../runtime/vm/meter.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';

export interface Preamble {
  /** They go in front of `package.path`. */
  readonly modulePaths: readonly string[];
  /** A file or a module. */
  readonly helper: string | undefined;
}

export class HelperFailure extends Error {}

export function runPreamble(vm: Vm, { modulePaths, helper }: Preamble): void {
  const library = vm.loaded.getField('package') as Table;
  library.setField('path', [...modulePaths.map(encodeText), library.getField('path')].join(';'));
  const problem = helper === undefined ? undefined : runHelper(vm, helper);
  if (problem !== undefined) throw new HelperFailure(`the helper '${helper}' failed: ${problem}`);
}

/** Gives the reason if it fails. */
function runHelper(vm: Vm, helper: string): string | undefined {
  const loader = vm.globals.getField(/\.(?:lua|ravi)$/.test(helper) ? 'dofile' : 'require');
  try {
    vm.meter?.start(0);
    const outcome = callFromHost(vm, loader, [encodeText(helper)]);
    return outcome.ok ? undefined : decodeText(outcome.message);
  } catch (thrown) {
    if (thrown instanceof LimitExceeded) return 'it timed out';
    if (thrown instanceof ExitRequest) return 'it called os.exit';
    throw thrown;
  }
}
