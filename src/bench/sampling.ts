/** Takes samples with the `benchmark` package, which owns the clock and the statistics. */
import UnboundBenchmark from 'benchmark';
import lodash from 'lodash';

/** The package looks for lodash in a way that a bundler cannot follow, so it is handed over. */
const Benchmark = UnboundBenchmark.runInContext({ _: lodash }) as unknown as typeof UnboundBenchmark;

export interface Effort {
  /** Sampling goes on until it has taken this long and has this many samples. */
  readonly seconds: number;
  readonly samples: number;
}

/** In seconds. */
export interface Timing {
  readonly mean: number;
  /** Half the width of the mean's 95% confidence interval. One sample gives none. */
  readonly margin: number | null;
  readonly samples: number;
}

/** Times `action`, which makes `calls` calls of a case. */
export function sample(action: () => Promise<void>, calls: number, effort: Effort): Promise<Timing> {
  return new Promise((resolve, reject) => {
    const benchmark = new Benchmark({
      defer: true,
      minSamples: effort.samples,
      maxTime: effort.seconds,
      // Each action is long enough to be a sample by itself.
      minTime: Number.MIN_VALUE,
      fn: (deferred: UnboundBenchmark.Deferred): void => void action().then(() => deferred.resolve(), reject),
      onComplete: (): void => {
        const { mean, moe, sample } = benchmark.stats;
        resolve({
          mean: mean / calls,
          margin: sample.length > 1 ? moe / calls : null,
          samples: sample.length,
        });
      },
    });
    benchmark.run();
  });
}
