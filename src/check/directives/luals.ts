/** Reads LuaLS's `---@diagnostic` comments. A name that means nothing here is passed over. */
import type { Source } from '../../syntax/source.ts';
import { CATALOGUE } from '../catalogue.ts';
import type { Finding } from '../finding.ts';
import { INFERENCE_CODES } from '../inference/codes.ts';
import { LUALS_NAMES } from '../settings/luals-names.ts';
import { type DirectiveComment, lineSpan } from './comments.ts';
import { type Directives, hasCodeAmong } from './directives.ts';

const ACTION = /^\s*(disable-next-line|disable-line|disable|enable)\s*(?::(.*))?/;
/** LuaLS's names for findings about types. The two checkers often blame one fault under different names. */
const ABOUT_TYPES = /mismatch|nil|missing-|redundant-|undefined-field|inject-field|cast-/;

export function readLualsComments(
  source: Source,
  comments: readonly DirectiveComment[],
  directives: Directives,
): void {
  const { length } = source.text;
  for (const comment of comments) {
    const [, action, list] = ACTION.exec(comment.body) ?? [];
    if (action === undefined) continue;
    const names = list?.match(/[a-z][a-z-]*/g) ?? [];
    const codes = names.flatMap((name) => LUALS_NAMES.get(name) ?? name);
    const isAboutTypes = names.some((name) => ABOUT_TYPES.test(name));
    const line = lineSpan(source, comment.end);
    const isForLine = action.endsWith('-line');
    const next = Math.min(length, line.end + (source.text.startsWith('\r\n', line.end) ? 2 : 1));
    const covers = (finding: Finding): boolean =>
      isAboutTypes &&
      Object.hasOwn(INFERENCE_CODES, finding.code) &&
      (isForLine || CATALOGUE.get(finding.code)?.severity === 'error');
    directives.addFilter({
      range: !isForLine
        ? { start: line.start, end: length }
        : action === 'disable-line'
          ? line
          : lineSpan(source, next),
      silences: action !== 'enable',
      matches: (finding) => names.length === 0 || hasCodeAmong(finding, codes) || covers(finding),
    });
  }
}
