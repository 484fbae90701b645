/** `ravic test`. It sets no handler for Ctrl-C, which therefore ends the process at once, whatever Lua is doing. */
import { refusingWrongCalls } from '../given-options.ts';
import type { Invocation } from '../invocation.ts';
import { readTestOptions } from '../test/options.ts';
import { runTests } from '../test/run-tests.ts';
import { watchAndTest } from '../test/watch.ts';
import { serveJobs } from '../test/worker.ts';
import { WORKER_OPERAND } from '../threads.ts';

export function execute(invocation: Invocation): Promise<number> {
  if (invocation.operands[0] === WORKER_OPERAND) return serveJobs();
  return refusingWrongCalls(() => {
    const options = readTestOptions(invocation);
    return options.watches ? watchAndTest(options) : runTests(options);
  });
}
