import { addIntegers } from '../values/arithmetic.ts';
import { fromHalves, highHalf, lowHalf, TWO_TO_32 } from '../values/halves.ts';
import type { Integer } from '../values/numbers.ts';

const GOLDEN_RATIO_BITS = 0x9e3779b9;
/** Steps after seeding, by which every bit of the seed has reached every word of the state. */
const WARM_UP = 12;

/** Blackman and Vigna's xoshiro128**, which needs only 32-bit arithmetic. Equal seeds give equal runs. */
export class RandomGenerator {
  private readonly state = new Int32Array(4);

  constructor() {
    this.seed(0);
  }

  seed(seed: Integer): void {
    this.state.set([lowHalf(seed), GOLDEN_RATIO_BITS, highHalf(seed), ~GOLDEN_RATIO_BITS >> 1]);
    for (let step = 0; step < WARM_UP; step++) this.nextWord();
  }

  /** From 0 up to, but not including, 1. */
  nextDouble(): number {
    return ((this.nextWord() >>> 11) * TWO_TO_32 + (this.nextWord() >>> 0)) / 2 ** 53;
  }

  /** From `low` to `low + span`, where `span` is not negative. */
  nextInteger(low: Integer, span: Integer): Integer {
    // With 21 bits to spare, scaling is as good as even.
    if (typeof span === 'number' && span < TWO_TO_32) {
      return addIntegers(low, Math.floor(this.nextDouble() * (span + 1)));
    }
    const highMask = -1 >>> Math.clz32(highHalf(span));
    for (;;) {
      const offset = fromHalves(this.nextWord() & highMask, this.nextWord());
      if (offset <= span) return addIntegers(low, offset);
    }
  }

  private nextWord(): number {
    const { state } = this;
    const second = state[1];
    const third = state[2] ^ state[0];
    const fourth = state[3] ^ second;
    state[0] ^= fourth;
    state[1] = second ^ third;
    state[2] = third ^ (second << 9);
    state[3] = rotateLeft(fourth, 11);
    return Math.imul(rotateLeft(Math.imul(second, 5), 7), 9);
  }
}

function rotateLeft(word: number, count: number): number {
  return (word << count) | (word >>> (32 - count));
}
