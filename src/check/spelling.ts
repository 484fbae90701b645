/** Edits between two names, where swapping neighbours is one edit. Gives up above `limit`. */
function editDistance(left: string, right: string, limit: number): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: right.length + 1 }, (_, column) => column);
  for (let row = 1; row <= left.length; row++) {
    const current = [row];
    let least = row;
    for (let column = 1; column <= right.length; column++) {
      const replacing = previous[column - 1] + (left[row - 1] === right[column - 1] ? 0 : 1);
      let distance = Math.min(replacing, previous[column] + 1, current[column - 1] + 1);
      if (
        row > 1 &&
        column > 1 &&
        left[row - 1] === right[column - 2] &&
        left[row - 2] === right[column - 1]
      ) {
        distance = Math.min(distance, twoBack[column - 2] + 1);
      }
      current.push(distance);
      least = Math.min(least, distance);
    }
    if (least > limit) return least;
    twoBack = previous;
    previous = current;
  }
  return previous[right.length];
}

const LETTERS_PER_EDIT = 3;
const MAX_EDITS = 2;
/** Comparing takes quadratic time, and nobody types a longer name. */
const MAX_NAME_LENGTH = 64;

/** The candidate that `name` is likeliest to be a misspelling of; the first of equals. Case costs nothing. */
export function closestName(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > MAX_NAME_LENGTH) return undefined;
  const wanted = name.toLowerCase();
  let limit = Math.min(MAX_EDITS, Math.floor(name.length / LETTERS_PER_EDIT));
  let closest: string | undefined;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > limit) continue;
    const distance = editDistance(wanted, candidate.toLowerCase(), limit);
    if (distance > limit) continue;
    closest = candidate;
    limit = distance - 1;
  }
  return closest;
}
