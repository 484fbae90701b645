/** Both ends of a worker thread. It starts as `ravic test` does, so it has the same bundle and code cache. */
import type { Worker } from 'node:worker_threads';
import { builtinModule } from '../../../runtime/node/builtin-modules.ts';
import { lostJob, runJob, type Job, type Outcome } from './job.ts';

/** No less than the main thread's, on which `STACK_BUDGET` counts. */
const STACK_MEGABYTES = 4;

/** No command line can hold a zero. Asking `node:worker_threads` instead would load it for every run. */
export const WORKER_OPERAND = '\0worker';

/** Runs one job at a time. A thread that dies fails its job, and the next job gets a new thread. */
export class JobWorker {
  private thread: Worker | undefined;

  run(job: Job): Promise<Outcome> {
    const thread = (this.thread ??= startThread());
    return new Promise((resolve) => {
      const finish = (outcome: Outcome): void => {
        thread.off('message', finish).off('error', fail).off('exit', end);
        resolve(outcome);
      };
      const fail = (error: NodeJS.ErrnoException): void => {
        this.stop();
        const isMemory = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
        finish(lostJob(job, isMemory ? 'not enough memory' : `the file's thread failed: ${error.message}`));
      };
      const end = (): void => fail(new Error('it ended early'));
      thread.on('message', finish).on('error', fail).on('exit', end).postMessage(job);
    });
  }

  stop(): void {
    void this.thread?.terminate();
    this.thread = undefined;
  }
}

function startThread(): Worker {
  const { Worker } = builtinModule('node:worker_threads');
  const thread = new Worker(require.main?.filename ?? process.argv[1], {
    argv: ['test', WORKER_OPERAND],
    resourceLimits: { stackSizeMb: STACK_MEGABYTES },
    // Nothing that a worker prints may reach the report.
    stdout: true,
    stderr: true,
  });
  // An error between jobs has no file to fail.
  return thread.on('error', () => {});
}

/** Until the main thread ends this one. */
export function serveJobs(): Promise<never> {
  const { parentPort } = builtinModule('node:worker_threads');
  return new Promise(() => parentPort?.on('message', (job: Job) => parentPort.postMessage(runJob(job))));
}
