/** The cases that one property is tried on: random ones until one fails, and then simpler ones. */
import { RandomGenerator } from '../../../runtime/lib/random.ts';
import { integer } from '../../../runtime/values/numbers.ts';
import { Choices } from './choices.ts';
import { Shrinker, type Verdict } from './shrink.ts';

const MAX_DISCARDS_PER_RUN = 20;
const MAX_SHRINK_TRIALS = 10_000;
/** A test that times out would show no counterexample at all. */
const MAX_SHRINK_MILLISECONDS = 2000;

/** FNV-1a of the name beside the seed, so that no other test has a say in this one's cases. */
function seedFor(seed: number, name: string): bigint {
  let hash = 0x811c9dc5;
  for (let index = 0; index < name.length; index++)
    hash = Math.imul(hash ^ name.charCodeAt(index), 0x01000193);
  return (BigInt(hash) << 32n) | BigInt(seed);
}

export class Search {
  passes = 0;
  discards = 0;
  /** Present once a case has failed. */
  shrinker: Shrinker | undefined = undefined;
  isCutShort = false;
  private readonly random = new RandomGenerator();

  constructor(
    seed: number,
    name: string,
    private readonly runs: number,
  ) {
    this.random.seed(integer(seedFor(seed, name)));
  }

  /** Is told how each case went. */
  *cases(): Generator<Choices, void, Verdict> {
    while (this.passes < this.runs && this.discards < Math.max(this.runs, 50) * MAX_DISCARDS_PER_RUN) {
      const choices = new Choices(this.random, Math.min((this.passes + this.discards) / this.runs, 1));
      const verdict = yield choices;
      if (verdict === 'failed') return yield* this.shrink((this.shrinker = new Shrinker(choices)));
      if (verdict === 'passed') this.passes++;
      else this.discards++;
    }
  }

  replay(script: readonly bigint[]): Choices {
    return new Choices(this.random, 0, script);
  }

  private *shrink(shrinker: Shrinker): Generator<Choices, void, Verdict> {
    const deadline = performance.now() + MAX_SHRINK_MILLISECONDS;
    const scripts = shrinker.run();
    for (let step = scripts.next(), trials = 0; !step.done; trials++) {
      this.isCutShort = trials === MAX_SHRINK_TRIALS || performance.now() > deadline;
      if (this.isCutShort) return;
      const testCase = this.replay(step.value);
      step = scripts.next({ verdict: yield testCase, testCase });
    }
  }
}
