/** Starts a worker thread as a command starts, so that it has the same bundle and code cache. */
import type { Worker, WorkerOptions } from 'node:worker_threads';
import { builtinModule } from '../../runtime/node/builtin-modules.ts';

/** No less than the main thread's, on which the runtime and the checker count. */
const STACK_MEGABYTES = 4;

/** No command line can hold a zero. Asking `node:worker_threads` instead would load it for every run. */
export const WORKER_OPERAND = '\0worker';

export function startThread(command: string, options: WorkerOptions = {}): Worker {
  const { Worker } = builtinModule('node:worker_threads');
  const thread = new Worker(require.main?.filename ?? process.argv[1], {
    ...options,
    argv: [command, WORKER_OPERAND],
    resourceLimits: { stackSizeMb: STACK_MEGABYTES },
    // Nothing that a worker prints may reach the report.
    stdout: true,
    stderr: true,
  });
  // An error between jobs has no file to fail.
  return thread.on('error', () => {});
}
