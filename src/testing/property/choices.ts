/**
 * A test case is the list of whole numbers that its generators drew, where smaller means simpler. Shrinking edits
 * that list and generates again, so it needs to know nothing of types, maps or filters.
 */
import type { RandomGenerator } from '../../../runtime/lib/random.ts';

/** The choices `[start, end)` made one value, or one element of a list. */
export type Span = readonly [start: number, end: number];

export interface TestCase {
  readonly values: readonly bigint[];
  readonly spans: readonly Span[];
}

export class Choices implements TestCase {
  readonly values: bigint[] = [];
  spans: Span[] = [];
  /** The integers generated so far, which later ones like to repeat. */
  readonly integers: bigint[] = [];

  /** `size` grows from 0 to 1 over the runs. With a `script`, the choices are read from it, and then are 0. */
  constructor(
    readonly random: RandomGenerator,
    readonly size: number,
    readonly script?: readonly bigint[],
  ) {}

  /** A choice from `least` to `most`, which is `wish` unless there is a script. */
  draw(wish: bigint, most: bigint, least = 0n): bigint {
    const asked = this.script === undefined ? wish : (this.script[this.values.length] ?? 0n);
    const value = asked > most ? most : asked < least ? least : asked;
    this.values.push(value);
    return value;
  }

  /** Not a choice: it only helps to form a wish. */
  chance(probability: number): boolean {
    return this.random.nextDouble() < probability;
  }

  /** Likewise. From 0 up to, but not including, `count`. */
  below(count: number): number {
    return Math.floor(this.random.nextDouble() * count);
  }

  /** Likewise. */
  bits(count: number): bigint {
    const word = (): bigint => BigInt(this.below(2 ** 32));
    return BigInt.asUintN(count, (word() << 64n) | (word() << 32n) | word());
  }

  endSpan(start: number): void {
    const last = this.spans.at(-1);
    const end = this.values.length;
    if (end > start && (last?.[0] !== start || last[1] !== end)) this.spans.push([start, end]);
  }

  /** Forgets the choices from `start` on, whose value was rejected. */
  rewind(start: number): void {
    this.values.length = start;
    while ((this.spans.at(-1)?.[1] ?? 0) > start) this.spans.pop();
  }
}
