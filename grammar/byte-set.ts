import { END_CODE } from '../src/syntax/source.ts';

/** A set of input codes, as a bit mask: the 256 bytes, and `END_CODE`. */
export type ByteSet = bigint;

export function byteRange(low: number, high: number): ByteSet {
  return (1n << BigInt(high + 1)) - (1n << BigInt(low));
}

export const EVERY_BYTE = byteRange(0, END_CODE - 1);
export const EVERY_CODE = byteRange(0, END_CODE);

function rangesOf(set: ByteSet): [low: number, high: number][] {
  const ranges: [number, number][] = [];
  for (let code = 0; code <= END_CODE; code++) {
    if (((set >> BigInt(code)) & 1n) === 0n) continue;
    const last = ranges.at(-1);
    if (last?.[1] === code - 1) last[1] = code;
    else ranges.push([code, code]);
  }
  return ranges;
}

function rangeTests(set: ByteSet, variable: string): string[] {
  // Highest first, since lowercase letters are the commonest input.
  return rangesOf(set)
    .reverse()
    .map(([low, high]) =>
      low === high ? `${variable} === ${low}` : `(${variable} >= ${low} && ${variable} <= ${high})`,
    );
}

/** A JavaScript condition that holds when `variable` is in the set. */
export function membershipTest(set: ByteSet, variable: string): string {
  const inside = rangeTests(set, variable);
  const outside = rangeTests(EVERY_CODE & ~set, variable);
  if (outside.length === 0) return 'true';
  return inside.length < outside.length ? inside.join(' || ') : `!(${outside.join(' || ')})`;
}
