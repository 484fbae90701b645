/** Patterns for paths. Ours are those of `.gitignore`, and other tools' globs are translated into them. */
import ignore, { type Ignore } from 'ignore';
import { pathBelow, resolvePath } from '../project/file-system.ts';

/** Patterns, and the folder that they are relative to. */
export interface PathRules {
  readonly folder: string;
  readonly patterns: Ignore;
}

/** A pattern that is malformed, such as `[z-a]`, matches nothing, as in git. */
export function compileRules(folder: string, lines: readonly string[]): PathRules {
  const patterns = ignore({ ignorecase: false, allowRelativePaths: true });
  for (const line of lines) {
    try {
      patterns.add(line);
    } catch {
      continue;
    }
  }
  return { folder, patterns };
}

/** The first rules that speak of the path decide. A folder's path ends in `/`. */
export function isMatched(rules: readonly PathRules[], path: string): boolean {
  for (const { folder, patterns } of rules) {
    const relative = pathBelow(folder, path);
    const verdict = relative === undefined ? undefined : patterns.test(relative);
    if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
  }
  return false;
}

/** The pattern for just this relative path. */
export function patternOfPath(relative: string): string {
  return `/${relative.replace(/[*[\]\\]| $/g, '\\$&')}`;
}

/** The same pattern, for a folder further up. `inner` leads from there to the pattern's own folder. */
export function rebasePattern(pattern: string, inner: string): string {
  if (pattern.startsWith('!')) return `!${rebasePattern(pattern.slice(1), inner)}`;
  const isAnchored = pattern.slice(0, -1).includes('/');
  return `${patternOfPath(inner)}/${isAnchored ? pattern.replace(/^\//, '') : `**/${pattern}`}`;
}

const MAX_EXPANSIONS = 256;

/** `{a,b}/c` gives `a/c` and `b/c`. */
export function expandBraces(glob: string): string[] {
  const pending = [glob];
  const expanded: string[] = [];
  for (let count = 0; count < pending.length && count < MAX_EXPANSIONS; count++) {
    const next = pending[count];
    const braces = /\{([^{}]*)\}/.exec(next);
    if (braces === null) expanded.push(next);
    for (const choice of braces?.[1].split(',') ?? [])
      pending.push(next.replace(braces?.[0] ?? '', () => choice));
  }
  return expanded;
}

const NAME_CHARACTERS = [...'0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz.-'];

/** The `ignore` package has no `[!a-z]`, so this lists the other characters that are usual in names. */
function complementOf(members: string): string {
  const ranges = [...members.matchAll(/([^])(?:-([^]))?/g)];
  const isMember = (character: string): boolean =>
    ranges.some(([, first, last = first]) => first <= character && character <= last);
  return `[${NAME_CHARACTERS.filter((character) => !isMember(character)).join('')}]`;
}

/** Matching takes about the length of a name to the power of the number of its wildcards. */
const MAX_WILDCARDS_IN_NAME = 4;
const MAX_WILDCARDS = 8;

/**
 * A glob that starts from a folder, and covers what is below the folders that it matches.
 * None if it leads outside that folder, or could take too long to match.
 */
export function patternsOfGlob(folder: string, glob: string): string[] {
  const path = resolvePath(folder, glob);
  const relative = path === folder ? '*' : pathBelow(folder, path);
  if (relative === undefined) return [];
  const parts = relative
    .split('/')
    .map((part) => (part === '**' ? part : part.replace(/\*+/g, '*')))
    .filter((part, index, all) => part !== '**' || all[index - 1] !== '**');
  const pattern = `/${parts.join('/')}`.replace(/\[!([^\]]+)\]/g, (_, members: string) =>
    complementOf(members),
  );
  const wildcardsIn = (text: string): number => text.match(/\*+/g)?.length ?? 0;
  if (wildcardsIn(pattern) > MAX_WILDCARDS || parts.some((part) => wildcardsIn(part) > MAX_WILDCARDS_IN_NAME))
    return [];
  return [pattern.replace(/^\/\*\*\/(?=[^/!#]+$)/, '')];
}
