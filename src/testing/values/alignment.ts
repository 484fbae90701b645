/** Which items of two lists correspond, by Myers's algorithm. */

/** Items `[leftStart, leftEnd)` of one list stand where the other has `[rightStart, rightEnd)`. From 0. */
export interface Gap {
  leftStart: number;
  leftEnd: number;
  rightStart: number;
  rightEnd: number;
}

type Matches = (left: number, right: number) => boolean;

/** The search takes this many passes over the lists at worst. More edits would not be shown anyway. */
const MAX_EDITS = 100;

/** The fewest gaps outside which the lists match; or one gap over all that differs, if they are far apart. */
export function align(leftLength: number, rightLength: number, matches: Matches): Gap[] {
  // For each number of edits, how far into the left list each diagonal (left - right) gets.
  const rounds: Map<number, number>[] = [];
  for (let edits = 0; edits <= MAX_EDITS; edits++) {
    const reach = new Map<number, number>();
    for (let diagonal = -edits; diagonal <= edits; diagonal += 2) {
      let left = edits === 0 ? 0 : stepOnto(diagonal, rounds[edits - 1]).left;
      while (left < leftLength && left - diagonal < rightLength && matches(left, left - diagonal)) left++;
      if (left === leftLength && left - diagonal === rightLength) return gapsOf(rounds, diagonal);
      reach.set(diagonal, left);
    }
    rounds.push(reach);
  }
  const start = rounds[0].get(0) ?? 0;
  return [{ leftStart: start, leftEnd: leftLength, rightStart: start, rightEnd: rightLength }];
}

/** The better of skipping a left item and skipping a right one. */
function stepOnto(diagonal: number, reach: Map<number, number>): { left: number; skipsLeft: boolean } {
  const byLeft = (reach.get(diagonal - 1) ?? -Infinity) + 1;
  const byRight = reach.get(diagonal + 1) ?? -Infinity;
  return { left: Math.max(byLeft, byRight), skipsLeft: byLeft > byRight };
}

function gapsOf(rounds: Map<number, number>[], lastDiagonal: number): Gap[] {
  const gaps: Gap[] = [];
  let diagonal = lastDiagonal;
  for (const reach of rounds.reverse()) {
    const { left: leftEnd, skipsLeft } = stepOnto(diagonal, reach);
    const rightEnd = leftEnd - diagonal;
    const start = { leftStart: leftEnd - Number(skipsLeft), rightStart: rightEnd - Number(!skipsLeft) };
    const next = gaps.at(0);
    if (next?.leftStart === leftEnd && next.rightStart === rightEnd) Object.assign(next, start);
    else gaps.unshift({ ...start, leftEnd, rightEnd });
    diagonal += skipsLeft ? -1 : 1;
  }
  return gaps;
}
