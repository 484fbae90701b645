/** Reads luacheck's inline options. One that means nothing here is passed over. */
import type { Span } from '../../syntax/tree.ts';
import { CATALOGUE } from '../catalogue.ts';
import type { Finding, ParsedFile } from '../finding.ts';
import { PRESET_NAMES } from '../library/presets.ts';
import { type DirectiveComment, functionAround } from './comments.ts';
import type { Directives, Filter } from './directives.ts';

/** The presets for the values of `std` that are not themselves named like one. */
const STANDARDS: ReadonlyMap<string, readonly string[]> = new Map([
  ['lua51c', ['lua51']],
  ['lua52c', ['lua52']],
  ['lua53c', ['lua52']],
  ['lua54c', ['lua54']],
  ['max', ['lua51', 'lua52', 'luajit', 'lua54']],
  ['ngx_lua', ['openresty']],
]);

/** Options that are short for `ignore` with these patterns. */
const SWITCHES: ReadonlyMap<string, readonly string[]> = new Map([
  ['no global', ['1']],
  ['no unused', ['[23]']],
  ['no unused args', ['21[23]']],
  ['no redefined', ['4']],
  ['no self', ['212/self']],
]);

const CLASSES: Readonly<Record<string, string>> = {
  a: 'A-Za-z',
  d: '0-9',
  l: 'a-z',
  u: 'A-Z',
  w: 'A-Za-z0-9',
};

/** The part of Lua's patterns that can match a name or a number. */
function patternSource(pattern: string): string {
  const escaped = (character: string): string =>
    `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  const inSet = (text: string): string =>
    text.replace(/%([^])/g, (_, name: string) => CLASSES[name] ?? escaped(name));
  return pattern.replace(/%[^]|\[(?:%[^]|[^\]%])*\]|[-\\{}|()]/g, (item) => {
    if (item === '-') return '*?';
    return item[0] === '%' ? `[${inSet(item)}]` : item[0] === '[' ? inSet(item) : escaped(item);
  });
}

function numbersOf({ code, luacheck }: Finding): readonly string[] {
  return luacheck === undefined ? (CATALOGUE.get(code)?.luacheck ?? []) : [luacheck];
}

/** `number/name`, a name, or the start of a number. One that is malformed matches nothing. */
function matcherOf(pattern: string): Filter['matches'] {
  const [number, name] =
    pattern.includes('/') || !/[A-Za-z_]/.test(pattern) ? pattern.split('/') : ['', pattern];
  try {
    const numbers = new RegExp(`^${patternSource(number)}`);
    const names = name === undefined ? undefined : new RegExp(`^${patternSource(name)}$`);
    return (finding) =>
      numbersOf(finding).some((candidate) => numbers.test(candidate)) &&
      (names === undefined || names.test(finding.subject ?? ''));
  } catch {
    return () => false;
  }
}

/** No patterns stand for everything but errors, which luacheck's options were not written for. */
function filterOf(range: Span, patterns: readonly string[], silences: boolean): Filter {
  const matchers = patterns.map(matcherOf);
  const matches = (finding: Finding): boolean =>
    matchers.length === 0
      ? CATALOGUE.get(finding.code)?.severity !== 'error'
      : matchers.some((matcher) => matcher(finding));
  return { range, silences, matches };
}

function applyOption(option: string, range: Span, isFileWide: boolean, directives: Directives): void {
  const [verb, ...words] = option.replace(/^(?:new )?(?:(read) (?=globals))?/, '$1').split(' ');
  const shorthand = SWITCHES.get(option);
  if (shorthand !== undefined) {
    directives.addFilter(filterOf(range, shorthand, true));
  } else if (verb === 'ignore' || verb === 'enable') {
    directives.addFilter(filterOf(range, words, verb === 'ignore'));
  } else if (verb === 'globals' || verb === 'readglobals') {
    for (const name of words.map((word) => word.split('.')[0])) {
      if (isFileWide) (verb === 'globals' ? directives.globals : directives.readOnlyGlobals).push(name);
      directives.addFilter(filterOf(range, [`${verb === 'globals' ? '1' : '1.3'}/${name}`], true));
    }
  } else if (verb === 'std') {
    const presets = words.flatMap((word) => word.split('+')).flatMap((name) => STANDARDS.get(name) ?? [name]);
    directives.presets.push(...new Set(presets.filter((name) => PRESET_NAMES.includes(name))));
  }
}

/** Where the `pop` that ends each comment's options is, for those between a `push` and one. */
function findPops(comments: readonly DirectiveComment[]): Map<DirectiveComment, number> {
  const ends = new Map<DirectiveComment, number>();
  const open: DirectiveComment[][] = [];
  for (const comment of comments) {
    if (/^\s*push\b/.test(comment.body)) open.push([]);
    if (!/^\s*pop\b/.test(comment.body)) open.at(-1)?.push(comment);
    else for (const inner of open.pop() ?? []) ends.set(inner, comment.end);
  }
  return ends;
}

/** Options on a line of code hold for that line; others until their `pop`, or the end of their function. */
export function readLuacheckComments(
  { source, chunk }: ParsedFile,
  comments: readonly DirectiveComment[],
  directives: Directives,
): void {
  const pops = findPops(comments);
  for (const comment of comments) {
    const options = comment.body.replace(/^\s*push\b/, '');
    const end = Math.min(
      pops.get(comment) ?? Infinity,
      functionAround(chunk, comment.start)?.end ?? Infinity,
    );
    const line = options === comment.body ? comment.codeLine : undefined;
    const range = line ?? {
      start: (comment.codeLine ?? comment).start,
      end: Math.min(end, source.text.length),
    };
    for (const option of options.replace(/\([^()]*\)/g, ' ').split(',')) {
      const words = option
        .trim()
        .replace(/\s+/g, ' ')
        .replace(/^((?:new.)?read)_globals/, '$1 globals');
      applyOption(words, range, line === undefined && end === Infinity, directives);
    }
  }
}
