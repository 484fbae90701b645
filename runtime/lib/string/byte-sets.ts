/** The sets of bytes that a pattern can name, as the C locale defines them. */

/** Holds 1 at each member. */
export type ByteSet = Uint8Array;

const BYTE_COUNT = 256;

/** Each class as pairs of characters: the first and the last of a range. */
const CLASS_RANGES: Readonly<Record<string, string | undefined>> = {
  a: 'azAZ',
  c: '\x00\x1f\x7f\x7f',
  d: '09',
  g: '!~',
  l: 'az',
  p: '!/:@[`{~',
  s: '\t\r  ',
  u: 'AZ',
  w: 'azAZ09',
  x: '09afAF',
  z: '\x00\x00',
};

/** The source is one character, `%` and one character, or a whole set in brackets. */
export function parseByteSet(source: string): ByteSet {
  const set = new Uint8Array(BYTE_COUNT);
  if (source === '.') set.fill(1);
  else if (source.length === 1) set[source.charCodeAt(0)] = 1;
  else if (source[0] === '%') addEscape(set, source[1]);
  else addBracketed(set, source);
  return set;
}

/** The one character that such a source matches, if it is written as a plain or an escaped character. */
export function literalOf(source: string): string {
  if (source.length === 1) return source === '.' ? '' : source;
  return source[0] === '%' && rangesOf(source[1]) === undefined ? source[1] : '';
}

export function areDisjoint(first: ByteSet, second: ByteSet): boolean {
  for (let byte = 0; byte < BYTE_COUNT; byte++) if ((first[byte] & second[byte]) !== 0) return false;
  return true;
}

function rangesOf(letter: string): string | undefined {
  return CLASS_RANGES[letter.toLowerCase()];
}

function addEscape(set: ByteSet, character: string): void {
  const ranges = rangesOf(character);
  if (ranges === undefined) {
    set[character.charCodeAt(0)] = 1;
    return;
  }
  const members = new Uint8Array(BYTE_COUNT);
  for (let index = 0; index < ranges.length; index += 2) addRange(members, ranges[index], ranges[index + 1]);
  const complement = character < 'a' ? 1 : 0;
  for (let byte = 0; byte < BYTE_COUNT; byte++) set[byte] |= members[byte] ^ complement;
}

function addRange(set: ByteSet, first: string, last: string): void {
  set.fill(1, first.charCodeAt(0), last.charCodeAt(0) + 1);
}

function addBracketed(set: ByteSet, source: string): void {
  const isComplement = source[1] === '^';
  const end = source.length - 1;
  for (let index = isComplement ? 2 : 1; index < end; index++) {
    const character = source[index];
    if (character === '%') addEscape(set, source[++index]);
    else if (source[index + 1] === '-' && index + 2 < end) addRange(set, character, source[(index += 2)]);
    else set[character.charCodeAt(0)] = 1;
  }
  if (isComplement) for (let byte = 0; byte < BYTE_COUNT; byte++) set[byte] ^= 1;
}
