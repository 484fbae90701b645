/** Reads the comments that start with `ravic:`. */
import type { Source } from '../../syntax/source.ts';
import { tokenAt } from '../../syntax/tokens.ts';
import type { Span } from '../../syntax/tree.ts';
import { CATALOGUE, isLoadError, unknownName } from '../catalogue.ts';
import { PRESET_NAMES } from '../library/presets.ts';
import { type DirectiveComment, lineSpan } from './comments.ts';
import { type Directives, hasCodeAmong } from './directives.ts';

const VERBS = ['ignore', 'ignore-file', 'globals', 'presets'];
const REASON = /(?:\s--|\()[^]*/;
const BLANK_LINE_FOLLOWS = /^(?:\r\n|\r(?!\n)|\n)[ \t]*[\r\n]/;

/** Its own line; the file, from a header that a blank line sets off; or else the next line of code. */
function reachOfIgnore(source: Source, comment: DirectiveComment): Span {
  if (comment.codeLine !== undefined) return comment.codeLine;
  const next = tokenAt(source, comment.end).start;
  const isHeader =
    BLANK_LINE_FOLLOWS.test(source.text.slice(comment.end, next)) && tokenAt(source, 0).start === next;
  return isHeader ? { start: 0, end: source.text.length } : lineSpan(source, next);
}

export function readRavicComments(
  source: Source,
  comments: readonly DirectiveComment[],
  directives: Directives,
): void {
  for (const comment of comments) {
    const [verb = '', ...names] = comment.body.replace(REASON, '').match(/[^\s,]+/g) ?? [];
    const range = { start: comment.start, end: comment.end };
    const report = (message: string): void =>
      void directives.problems.push({ code: 'invalid-directive', range, message });

    if (verb === 'ignore' || verb === 'ignore-file') {
      for (const code of names) {
        if (!CATALOGUE.has(code)) report(unknownName('code', code, CATALOGUE.keys()));
        else if (isLoadError(code)) report(`'${code}' stops a file from loading, so it cannot be ignored`);
      }
      directives.addFilter({
        range: verb === 'ignore' ? reachOfIgnore(source, comment) : { start: 0, end: source.text.length },
        silences: true,
        matches: (finding) => names.length === 0 || hasCodeAmong(finding, names),
      });
    } else if (verb === 'globals') {
      for (const name of names) directives.globals.push(name);
    } else if (verb === 'presets') {
      for (const name of names) {
        if (PRESET_NAMES.includes(name)) directives.presets.push(name);
        else report(unknownName('preset', name, PRESET_NAMES));
      }
    } else {
      report(unknownName('directive', verb, VERBS));
    }
  }
}
