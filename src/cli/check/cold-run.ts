import { setFlagsFromString } from 'node:v8';

/**
 * Tunes V8 for a run that is over before its optimiser catches up, and whose trees outlive a small young
 * generation. It saves a quarter of the time on Node 20, the only version that it was measured on.
 */
export function tunedForColdRun<Result>(run: () => Result): Result {
  if (!process.versions.node.startsWith('20.')) return run();
  setFlagsFromString('--no-turbo-inlining --semi-space-growth-factor=16');
  try {
    return run();
  } finally {
    // A code cache is valid only under the flags that it was made with.
    setFlagsFromString('--turbo-inlining --semi-space-growth-factor=2');
  }
}
