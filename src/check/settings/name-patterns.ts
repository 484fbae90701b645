/** The patterns with which other tools pick names, as the sources of regular expressions. */

/** Of Lua's classes, those that hold characters of names. */
const CLASSES: Readonly<Record<string, string | undefined>> = {
  a: 'A-Za-z',
  d: '0-9',
  l: 'a-z',
  p: '_',
  s: '\\s',
  u: 'A-Z',
  w: 'A-Za-z0-9',
  x: '0-9A-Fa-f',
};

function escaped(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}

function fromLuaEscape(character: string): string {
  const members = CLASSES[character.toLowerCase()];
  if (members === undefined) return escaped(character);
  return `[${character === character.toLowerCase() ? '' : '^'}${members}]`;
}

function fromLuaSet(set: string): string {
  return set.replace(/%([^])|\\/g, (_, name: string = '\\') => {
    return CLASSES[name] ?? (name === '-' ? '\\-' : escaped(name));
  });
}

/** Covers the part of Lua's patterns that can match a name or a number. Captures have no bearing on that. */
export function fromLuaPattern(pattern: string): string {
  return pattern.replace(/%[^]|\[(?:%[^]|[^\]%])*\]|[-\\{}|()]/g, (item) => {
    if (item === '-') return '*?';
    if (item === '(' || item === ')') return '';
    return item[0] === '%' ? fromLuaEscape(item[1]) : item[0] === '[' ? fromLuaSet(item) : escaped(item);
  });
}

/** A glob for a whole name, with `*`, `?`, `[a-z]` and `{a,b}`. */
export function fromNameGlob(glob: string): string {
  const items: Readonly<Record<string, string | undefined>> = {
    '*': '.*',
    '?': '.',
    '{': '(?:',
    ',': '|',
    '}': ')',
  };
  const source = glob.replace(
    /\[[^\]]*\]|[^]/g,
    (item) => items[item] ?? (item.length > 1 ? item : escaped(item)),
  );
  return `^${source}$`;
}

/** Rust's regular expressions are JavaScript's, but for a few spellings. */
export function fromRustRegex(source: string): string {
  const spellings: Readonly<Record<string, string | undefined>> = { '\\A': '^', '\\z': '$', '(?P<': '(?<' };
  return source.replace(/\\[^]|\(\?P</g, (item) => spellings[item] ?? item);
}
