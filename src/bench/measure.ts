/** Measures one case on one engine. */
import { EngineFailure, withProcess, type EngineProcess } from './engine-process.ts';
import type { Figures, Mode } from './report.ts';
import { isSameResult, showResult } from './results.ts';
import { sample, type Effort } from './sampling.ts';

export interface Method {
  readonly mode: Mode;
  readonly scale: number;
  readonly effort: Effort;
  readonly timeoutSeconds: number;
}

export interface Trial {
  readonly command: readonly string[];
  readonly caseName: string;
  /** Sees the first result, and throws if it is not worth measuring. */
  accept(result: string): void;
}

/** A request and its reply take about 0.1 ms, which a batch of this length hides. */
const BATCH_SECONDS = 0.05;
const WARM_UP_SHARE = 0.5;
/** A batch grows by steps, since its first timings are mostly that overhead. Counts must suit 32-bit peers. */
const MAX_GROWTH = 10;
const MAX_BATCH = 2 ** 30;

const now = (): number => performance.now() / 1000;

export function measure(trial: Trial, method: Method): Promise<Figures> {
  return method.mode === 'warm' ? measureWarm(trial, method) : measureProcesses(trial, method);
}

export async function firstResult(engine: EngineProcess, caseName: string, scale: number): Promise<string> {
  await engine.load();
  await engine.call(caseName, scale, 1);
  return engine.result();
}

function checkRepeatable(first: string, later: string): void {
  if (isSameResult(first, later)) return;
  throw new EngineFailure(
    `its result changes between calls: ${showResult(first)}, then ${showResult(later)}`,
  );
}

/** Gives the number of calls that make a batch. */
async function warmUp(call: (count: number) => Promise<void>, { seconds }: Effort): Promise<number> {
  const target = Math.min(BATCH_SECONDS, seconds / 2);
  const end = now() + seconds * WARM_UP_SHARE;
  for (let count = 1; ;) {
    const start = now();
    await call(count);
    const growth = Math.min(target / (now() - start), MAX_GROWTH);
    count = Math.min(Math.ceil(count * growth) || 1, MAX_BATCH);
    if (now() >= end && (growth < 2 || count === MAX_BATCH)) return count;
  }
}

function measureWarm(trial: Trial, { scale, effort, timeoutSeconds }: Method): Promise<Figures> {
  return withProcess(trial.command, timeoutSeconds, async (engine) => {
    const first = await firstResult(engine, trial.caseName, scale);
    trial.accept(first);
    const call = (count: number): Promise<void> => engine.call(trial.caseName, scale, count);
    const batch = await warmUp(call, effort);
    const timing = await sample(() => call(batch), batch, effort);
    const peakMemory = engine.peakMemory();
    checkRepeatable(first, await engine.result());
    return { ...timing, peakMemory };
  });
}

async function measureProcesses(trial: Trial, { scale, effort, timeoutSeconds }: Method): Promise<Figures> {
  let first: string | undefined;
  let peakMemory = 0;
  const runOnce = (): Promise<void> =>
    withProcess(trial.command, timeoutSeconds, async (engine) => {
      const result = await firstResult(engine, trial.caseName, scale);
      if (first === undefined) trial.accept((first = result));
      checkRepeatable(first, result);
      peakMemory = Math.max(peakMemory, engine.peakMemory() ?? 0);
      await engine.finish();
    });
  const timing = await sample(runOnce, 1, effort);
  return { ...timing, peakMemory: peakMemory || null };
}
