/** Numbers from choices. Each picks a value that is likely to find bugs, and records the choices that spell it. */
import type { Choices } from './choices.ts';

const SMALL = 20;
const EDGE_POWERS = [7n, 8n, 15n, 16n, 31n, 32n, 53n, 63n];

function wishForInteger(choices: Choices, least: bigint, most: bigint, origin: bigint): bigint {
  const nudge = BigInt(choices.below(3) - 1);
  const sign = choices.chance(0.5) ? 1n : -1n;
  const { integers } = choices;
  const wishes = [
    (): bigint => [least, most, origin, least + 1n, most - 1n][choices.below(5)],
    (): bigint => sign * (1n << EDGE_POWERS[choices.below(EDGE_POWERS.length)]) + nudge,
    (): bigint => (integers[choices.below(integers.length)] ?? origin) + (choices.chance(0.7) ? 0n : nudge),
    (): bigint => origin + sign * BigInt(choices.below(SMALL)),
    (): bigint => origin + sign * choices.bits(1 + choices.below(12)),
    (): bigint => origin + sign * choices.bits(1 + choices.below(63)),
  ];
  const wish = wishes[choices.below(wishes.length + 1)]?.();
  return wish !== undefined && wish >= least && wish <= most
    ? wish
    : least + (choices.bits(96) % (most - least + 1n));
}

/** The choices are the distance from the value nearest to 0, and then the side. */
export function drawInteger(choices: Choices, least: bigint, most: bigint): bigint {
  const origin = least > 0n ? least : most < 0n ? most : 0n;
  const [below, above] = [origin - least, most - origin];
  const offset = choices.script === undefined ? wishForInteger(choices, least, most, origin) - origin : 0n;
  const distance = choices.draw(offset < 0n ? -offset : offset, below > above ? below : above);
  const isBelow = choices.draw(
    BigInt(offset < 0n),
    BigInt(distance > 0n && distance <= below),
    BigInt(distance > above),
  );
  const value = isBelow === 1n ? origin - distance : origin + distance;
  choices.integers.push(value);
  return value;
}

const FRACTION_BITS = 53;
const WHOLE = 2 ** FRACTION_BITS;
const MAX_SCALE = 1074n;
const FLOAT_EDGES = [
  0,
  1,
  0.5,
  0.1,
  1 / 3,
  Number.EPSILON,
  WHOLE,
  2 ** 63,
  Number.MAX_VALUE,
  Number.MIN_VALUE,
];

const view = new DataView(new ArrayBuffer(8));

function bitsOf(double: number): bigint {
  view.setFloat64(0, double);
  return view.getBigUint64(0);
}

function fromBits(bits: bigint): number {
  view.setBigUint64(0, bits);
  return view.getFloat64(0);
}

/** Whole floats are numbered in order. The last two numbers are for infinity and NaN. */
const RANK_OFFSET = bitsOf(WHOLE) - BigInt(WHOLE);
const INFINITY_RANK = bitsOf(Infinity) - RANK_OFFSET;

function rankOf(whole: number): bigint {
  if (Number.isNaN(whole)) return INFINITY_RANK + 1n;
  return whole < WHOLE ? BigInt(whole) : bitsOf(whole) - RANK_OFFSET;
}

/** With its bits reversed, a small choice is a short fraction: 1/2, 1/4, 3/4, 1/8. */
function reversed(bits: bigint): bigint {
  return BigInt(`0b${[...bits.toString(2).padStart(FRACTION_BITS, '0')].reverse().join('')}`);
}

function wishForFloat(choices: Choices, least: number, most: number, allowsNan: boolean): number {
  const sign = choices.chance(0.5) ? 1 : -1;
  const share = choices.random.nextDouble();
  const wishes = [
    (): number => [least, most, allowsNan ? NaN : 0][choices.below(3)],
    (): number => sign * FLOAT_EDGES[choices.below(FLOAT_EDGES.length)],
    (): number => sign * choices.below(SMALL),
    (): number => sign * share * SMALL,
    (): number => sign * share * 2 ** (choices.below(80) - 30),
    (): number => sign * fromBits(choices.bits(63) % bitsOf(Infinity)),
  ];
  const wish = wishes[choices.below(wishes.length)]();
  return wish < least || wish > most ? least * (1 - share) + most * share : wish;
}

/** The choices spell `±(whole + fraction) / 2^scale`, which is then held within the bounds. */
export function drawFloat(choices: Choices, least: number, most: number, allowsNan: boolean): number {
  const wish = choices.script === undefined ? wishForFloat(choices, least, most, allowsNan) : 0;
  let scaled = Math.abs(wish);
  let halvings = 0n;
  for (; scaled > 0 && scaled < 0.5; scaled *= 2) halvings++;

  const scale = choices.draw(halvings, MAX_SCALE);
  const fraction = choices.draw(
    scaled < WHOLE ? reversed(BigInt((scaled % 1) * WHOLE)) : 0n,
    BigInt(WHOLE - 1),
  );
  const rank = choices.draw(rankOf(Math.floor(scaled)), INFINITY_RANK + BigInt(allowsNan));
  const isNegative = choices.draw(
    BigInt(wish < 0 || Object.is(wish, -0)),
    BigInt(least < 0),
    BigInt(least < 0 && most <= 0),
  );
  const whole = rank < WHOLE ? Number(rank) : fromBits(rank + RANK_OFFSET);
  const magnitude = (whole + Number(reversed(fraction)) / WHOLE) * 2 ** -Number(scale);
  return Math.min(Math.max(isNegative === 1n ? -magnitude : magnitude, least), most);
}
