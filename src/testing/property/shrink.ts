/** Makes a failing case simpler: fewer choices, or as many and smaller from the left. */
import type { Span, TestCase } from './choices.ts';

export type Verdict = 'passed' | 'failed' | 'discarded';

export interface Trial {
  readonly verdict: Verdict;
  /** What was really drawn, which a script only suggests. */
  readonly testCase: TestCase;
}

/** Yields scripts to try, and is told how each went. */
type Steps<Result = void> = Generator<readonly bigint[], Result, Trial>;
type Outcome = 'simpler' | 'no better' | 'discarded';

/** How many values next to a discarded one to try, so that a search can cross what a filter rejects. */
const MAX_DETOUR = 32n;
/** How far apart two choices may be, to be changed together. */
const PAIR_REACH = 12;
/** A condition such as `x % 7 == 3` defeats bisection, so small values and steps are tried one by one. */
const SMALL = 10n;

function isSimpler(left: readonly bigint[], right: readonly bigint[]): boolean {
  if (left.length !== right.length) return left.length < right.length;
  const at = left.findIndex((value, index) => value !== right[index]);
  return at >= 0 && left[at] < right[at];
}

function without(values: readonly bigint[], [start, end]: Span): bigint[] {
  return [...values.slice(0, start), ...values.slice(end)];
}

export class Shrinker {
  steps = 0;
  private readonly tried = new Map<string, Outcome>();

  constructor(public best: TestCase) {}

  *run(): Steps {
    for (let before = -1; before < this.steps;) {
      before = this.steps;
      yield* this.deleteSpans();
      yield* this.zeroSpans();
      yield* this.lowerEqualChoices();
      yield* this.lowerEachChoice();
      // The rest take quadratic time, so they wait until the case is small.
      if (before < this.steps) continue;
      yield* this.promoteSpans();
      yield* this.swapSpans();
      yield* this.changePairs();
      yield* this.deleteAndLower();
    }
  }

  private *attempt(script: readonly bigint[]): Steps<Outcome> {
    if (!isSimpler(script, this.best.values)) return 'no better';
    const key = script.join();
    const known = this.tried.get(key);
    if (known !== undefined) return known;
    const { verdict, testCase } = yield script;
    const outcome = verdict === 'discarded' ? verdict : 'no better';
    this.tried.set(key, outcome);
    if (verdict !== 'failed' || !isSimpler(testCase.values, this.best.values)) return outcome;
    this.best = testCase;
    this.steps++;
    return 'simpler';
  }

  /** Outermost first, and following `best` as it changes. */
  private *eachSpan(): Generator<Span> {
    for (let index = this.best.spans.length; (index = Math.min(index, this.best.spans.length) - 1) >= 0;) {
      yield this.best.spans[index];
    }
  }

  /** After a success it tries twice as much to the left, so that a long list goes in few steps. */
  private *deleteSpans(): Steps {
    for (const span of this.eachSpan()) {
      let [start, end] = span;
      for (let count = 1; start < end; count *= 2) {
        if ((yield* this.attempt(without(this.best.values, [start, end]))) !== 'simpler') break;
        const starts = new Map(this.best.spans.map(([from, to]) => [to, from]));
        end = start;
        for (let taken = 0; taken < count; taken++) start = starts.get(start) ?? start;
      }
    }
    // The end of one list and the start of the next: this joins them.
    for (let at = this.best.values.length - 2; at >= 0; at--) {
      const { values } = this.best;
      if (values[at] === 0n && values[at + 1] === 1n) yield* this.attempt(without(values, [at, at + 2]));
    }
  }

  private *zeroSpans(): Steps {
    for (const [start, end] of this.eachSpan())
      yield* this.attempt([...this.best.values].fill(0n, start, end));
  }

  /** Finds a small amount from 0 to `most` for which `scriptFor` still fails. `most` is known to. */
  private *minimize(most: bigint, scriptFor: (amount: bigint) => bigint[]): Steps {
    for (let amount = 0n; amount < most && amount < SMALL; amount++) {
      if ((yield* this.attempt(scriptFor(amount))) === 'simpler') return;
    }
    let [low, high] = [SMALL - 1n, most];
    while (low + 1n < high) {
      // Doubling first reaches a small answer sooner than halving 64 bits would.
      const middle = low * 4n < high ? low * 2n : (low + high) / 2n;
      let amount = middle;
      let outcome = yield* this.attempt(scriptFor(amount));
      while (outcome === 'discarded' && amount > low + 1n && middle - amount < MAX_DETOUR) {
        outcome = yield* this.attempt(scriptFor(--amount));
      }
      if (outcome === 'simpler') high = amount;
      else low = middle;
    }
    for (let step = 2n; step <= SMALL && step < high; step++) {
      if ((yield* this.attempt(scriptFor(high - step))) === 'simpler') return;
    }
  }

  private *lowerEachChoice(): Steps {
    for (let at = 0; at < this.best.values.length; at++) {
      const { values } = this.best;
      yield* this.minimize(values[at], (amount) => values.map((old, index) => (index === at ? amount : old)));
    }
  }

  /** For failures that need two values to be equal. */
  private *lowerEqualChoices(): Steps {
    for (const shared of new Set(this.best.values)) {
      const { values } = this.best;
      if (shared === 0n || values.indexOf(shared) === values.lastIndexOf(shared)) continue;
      yield* this.minimize(shared, (amount) => values.map((old) => (old === shared ? amount : old)));
    }
  }

  /** Puts a part in the place of the whole, as a subtree for its tree. */
  private *promoteSpans(): Steps {
    for (const [start, end] of this.eachSpan()) {
      const { values, spans } = this.best;
      for (const [from, to] of spans.filter((inner) => inner[0] > start && inner[1] <= end)) {
        const script = [...values.slice(0, start), ...values.slice(from, to), ...values.slice(end)];
        if ((yield* this.attempt(script)) === 'simpler') break;
      }
    }
  }

  /** Sorts neighbours. */
  private *swapSpans(): Steps {
    for (const [start, middle] of this.eachSpan()) {
      const { values, spans } = this.best;
      for (const [, end] of spans.filter(([from]) => from === middle)) {
        const parts = [
          values.slice(0, start),
          values.slice(middle, end),
          values.slice(start, middle),
          values.slice(end),
        ];
        if ((yield* this.attempt(parts.flat())) === 'simpler') break;
      }
    }
  }

  /** Lowers one choice while keeping its difference from a later one, or their sum. */
  private *changePairs(): Steps {
    for (let first = 0; first < this.best.values.length; first++) {
      for (let second = first + 1; second <= first + PAIR_REACH; second++) {
        for (const direction of [-1n, 1n]) {
          const { values } = this.best;
          if (second >= values.length || values[first] === 0n) break;
          const room = direction < 0n && values[second] < values[first] ? values[second] : values[first];
          const scriptFor = (kept: bigint): bigint[] => {
            const script = [...values];
            script[first] -= room - kept;
            script[second] += direction * (room - kept);
            return script;
          };
          if (room === 0n || (yield* this.attempt(scriptFor(0n))) === 'simpler') continue;
          if ((yield* this.attempt(scriptFor(room - 1n))) === 'simpler')
            yield* this.minimize(room - 1n, scriptFor);
        }
      }
    }
  }

  /** For a list whose length was drawn before it. */
  private *deleteAndLower(): Steps {
    for (const span of this.eachSpan()) {
      const { values } = this.best;
      for (let at = 0; at < Math.min(span[0], PAIR_REACH); at++) {
        if (values[at] === 0n) continue;
        const script = without(values, span);
        script[at]--;
        if ((yield* this.attempt(script)) === 'simpler') break;
      }
    }
  }
}
