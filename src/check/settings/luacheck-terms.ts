/** luacheck's standards, switches and patterns in our terms. Its comments and its `.luacheckrc` share them. */
import { CATALOGUE } from '../catalogue.ts';
import { problemOfNames, ruleFor } from './ignore-rules.ts';
import { DIALECTS } from './layer.ts';
import { fromLuaPattern } from './name-patterns.ts';

/** `min` is for code that must run on every version, which may well test for what only some have. */
export const LUACHECK_STANDARDS: ReadonlyMap<string, readonly string[]> = new Map([
  ...[...DIALECTS, 'love', 'busted'].map((name): [string, string[]] => [name, [name]]),
  ['lua51c', ['lua51']],
  ['lua52c', ['lua51', 'lua52']],
  ['lua53c', ['lua52', 'lua53']],
  ['lua54c', ['lua54']],
  ['lua55', ['lua54']],
  ['lua55c', ['lua54']],
  ['min', DIALECTS],
  ['max', DIALECTS],
  ['_G', DIALECTS],
  ['ngx_lua', ['openresty']],
]);

/** Options that, when off, ignore a pattern. Where two disagree about a finding, the later one decides. */
export const LUACHECK_SWITCHES: ReadonlyMap<string, string> = new Map([
  ['redefined', '4'],
  ['unused', '[23]'],
  ['global', '1'],
  ['unused_args', '21[23]'],
  ['self', '212/self'],
]);

const NUMBERS = [...new Set([...CATALOGUE.values()].flatMap(({ luacheck = [] }) => luacheck))].sort();

interface Pattern {
  /** The starts of the numbers that it matches, among those that we report. Nothing if it names no number. */
  readonly numbers?: readonly string[];
  /** A regular expression. */
  readonly names?: string;
}

/** `number/name`, a name, or the start of a number. Nothing if it is malformed. */
function parsePattern(pattern: string): Pattern | undefined {
  const parts = /^([^/]*)\/([^]*)$/.exec(pattern)?.slice(1);
  const [number, name] = parts ?? (/[A-Za-z_]/.test(pattern) ? [undefined, pattern] : [pattern]);
  // A pattern with an anchor of its own gets no other.
  const anchored = (text: string | undefined, end: string): string | undefined =>
    text === undefined ? undefined : fromLuaPattern(/^\^|\$$/.test(text) ? text : `^${text}${end}`);
  const [numbers, names] = [anchored(number, ''), anchored(name, '$')];
  if ([numbers, names].some((source) => source !== undefined && problemOfNames(source))) return undefined;
  if (numbers === undefined) return { names };
  const expression = new RegExp(numbers);
  const shortestStart = (whole: string): string =>
    numbers.endsWith('$')
      ? whole
      : ([whole[0], whole.slice(0, 2)].find((start) => expression.test(start)) ?? whole);
  return {
    numbers: [...new Set(NUMBERS.filter((known) => expression.test(known)).map(shortestStart))],
    names,
  };
}

/** The ignore rules that match what a pattern does. Nothing if it is malformed. */
export function rulesOfPattern(pattern: string): string[] | undefined {
  const parsed = parsePattern(pattern);
  return parsed && (parsed.numbers ?? ['*']).map((kind) => ruleFor(kind, parsed.names));
}

/** The ignore rules for `only`: they match what luacheck could report, and none of the patterns picks. */
export function rulesOutsidePatterns(patterns: readonly string[]): string[] {
  const parsed = patterns.flatMap((pattern) => parsePattern(pattern) ?? []);
  return NUMBERS.flatMap((number) => {
    const kept = parsed
      .filter(({ numbers }) => numbers?.some((start) => number.startsWith(start)) ?? true)
      .map(({ names }) => names);
    if (kept.length === 0) return [number];
    if (kept.includes(undefined)) return [];
    const others = `^(?!${kept.map((names) => (names?.startsWith('^') ? names : `.*${names}`)).join('|')})`;
    return problemOfNames(others) === undefined ? [ruleFor(number, others)] : [];
  });
}
