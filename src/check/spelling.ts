import type { Span } from '../syntax/tree.ts';
import type { Suggestion } from './finding.ts';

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

/** One bit for each letter or digit in a name, whatever its case. Some digits share a bit with a rare letter. */
function lettersOf(name: string): number {
  let letters = 0;
  for (let at = 0; at < name.length; at++) if (name[at] !== '_') letters |= 1 << name.charCodeAt(at);
  return letters;
}

/** A cheap test that rules out most candidates: one edit drops at most one letter, and brings in at most one. */
function mayBeWithin(edits: number, letters: number, candidate: string): boolean {
  let differing = letters ^ lettersOf(candidate);
  for (let left = 2 * edits; left > 0; left--) differing &= differing - 1;
  return differing === 0;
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
  const letters = lettersOf(name);
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > limit) continue;
    if (!mayBeWithin(limit, letters, candidate)) continue;
    const distance = editDistance(wanted, candidate.toLowerCase(), limit);
    if (distance > limit) continue;
    closest = candidate;
    limit = distance - 1;
  }
  return closest;
}

/** Shorter names differ by one letter on purpose, as `get` and `set` do. */
const MIN_SLIP_LENGTH = 4;
const MIN_SUBSTITUTION_LENGTH = 7;

function isSlip(name: string, meant: string): boolean {
  const plain = (text: string): string => text.toLowerCase().replace(/(?<=[^_])_(?=[^_])/g, '');
  const [ours, theirs] = [plain(name), plain(meant)].sort((left, right) => left.length - right.length);
  if (theirs.length < MIN_SLIP_LENGTH || editDistance(ours, theirs, 1) > 1) return false;
  if (ours === theirs) return name[0] === meant[0];
  let at = 0;
  while (ours[at] === theirs[at]) at++;
  // A plural, a number or an underscore tells two things apart.
  if (
    /[\d_]/.test(theirs[at] + (ours[at] ?? '')) ||
    theirs === `${ours}s` ||
    theirs === `${ours}d` ||
    theirs === `${ours}r`
  )
    return false;
  if (ours.length < theirs.length) return at > 0;
  const isSwap = ours[at] === theirs[at + 1] && ours[at + 1] === theirs[at];
  return (
    isSwap ||
    (at > 0 &&
      ours.length >= MIN_SUBSTITUTION_LENGTH &&
      /[aeiouy]{2}|[sz]{2}|[ck]{2}|[mn]{2}/.test(ours[at] + theirs[at]) &&
      at < ours.length - 1)
  );
}

/** Like `closestName`, but only where the difference looks like a slip of the fingers, and not like another word. */
export function slipOf(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > MAX_NAME_LENGTH) return undefined;
  const letters = lettersOf(name);
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > 3) continue;
    if (mayBeWithin(1, letters, candidate) && isSlip(name, candidate)) return candidate;
  }
  return undefined;
}

/** Like `slipOf`, but a missing or a spare plural counts too. For a name that is known to stand for nothing. */
export function optionSlipOf(name: string, candidates: readonly string[]): string | undefined {
  return (
    slipOf(name, candidates) ??
    candidates.find(
      (candidate) => name.length >= MIN_SLIP_LENGTH && (candidate === `${name}s` || name === `${candidate}s`),
    )
  );
}

/** Offers the name that was meant, with an edit if the range holds just the wrong one. */
export function respelling(meant: string, range: Span | undefined): Suggestion {
  return {
    message: `did you mean '${meant}'?`,
    edit: range && { range: { start: range.start, end: range.end }, text: meant },
  };
}
