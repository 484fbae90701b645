/** Both ends of a worker thread of `ravic test`. */
import type { Worker } from 'node:worker_threads';
import { builtinModule } from '../../../runtime/node/builtin-modules.ts';
import { startThread } from '../threads.ts';
import { lostJob, runJob, type Job, type Outcome } from './job.ts';

/** Runs one job at a time. A thread that dies fails its job, and the next job gets a new thread. */
export class JobWorker {
  private thread: Worker | undefined;

  run(job: Job): Promise<Outcome> {
    const thread = (this.thread ??= startThread('test'));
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

/** Until the main thread ends this one. */
export function serveJobs(): Promise<never> {
  const { parentPort } = builtinModule('node:worker_threads');
  return new Promise(() => parentPort?.on('message', (job: Job) => parentPort.postMessage(runJob(job))));
}
