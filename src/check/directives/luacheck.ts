/** Reads luacheck's inline options. One that means nothing here is passed over. */
import type { Span } from '../../syntax/tree.ts';
import type { ParsedFile } from '../finding.ts';
import { PRESET_NAMES } from '../library/presets.ts';
import { compileIgnoreRule } from '../settings/ignore-rules.ts';
import { LUACHECK_STANDARDS, LUACHECK_SWITCHES, rulesOfPattern } from '../settings/luacheck-terms.ts';
import { type DirectiveComment, functionAround } from './comments.ts';
import type { Directives, Filter } from './directives.ts';

/** No patterns stand for everything but errors, which luacheck's options were not written for. */
function filterOf(range: Span, patterns: readonly string[], silences: boolean): Filter {
  const written =
    patterns.length === 0 ? ['*'] : patterns.flatMap((pattern) => rulesOfPattern(pattern) ?? []);
  const rules = written.map(compileIgnoreRule);
  return { range, silences, matches: (finding) => rules.some((rule) => rule.matches(finding)) };
}

function applyOption(option: string, range: Span, isFileWide: boolean, directives: Directives): void {
  const [verb, ...words] = option.replace(/^(?:new )?(?:(read) (?=globals))?/, '$1').split(' ');
  const shorthand = verb === 'no' ? LUACHECK_SWITCHES.get(words.join('_')) : undefined;
  if (shorthand !== undefined) {
    directives.addFilter(filterOf(range, [shorthand], true));
  } else if (verb === 'ignore' || verb === 'enable') {
    directives.addFilter(filterOf(range, words, verb === 'ignore'));
  } else if (verb === 'globals' || verb === 'readglobals') {
    for (const name of words.map((word) => word.split('.')[0])) {
      if (isFileWide) (verb === 'globals' ? directives.globals : directives.readOnlyGlobals).push(name);
      directives.addFilter(filterOf(range, [`${verb === 'globals' ? '1' : '1.3'}/${name}`], true));
    }
  } else if (verb === 'std') {
    const presets = words
      .flatMap((word) => word.split('+'))
      .flatMap((name) => LUACHECK_STANDARDS.get(name) ?? [name]);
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
  { source, chunk }: Pick<ParsedFile, 'source' | 'chunk'>,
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
