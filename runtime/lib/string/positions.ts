/** A position that may count from the end, as one that counts from 1. Those before the start give 0. */
export function absolutePosition(position: number, length: number): number {
  return position >= 0 ? position : Math.max(length + position + 1, 0);
}
