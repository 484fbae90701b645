/** Every code that the checker reports. */
import { DIAGNOSTIC_CODES } from '../syntax/diagnostic.ts';
import type { CodeInfo } from './finding.ts';
import { INFERENCE_CODES } from './inference/codes.ts';
import { LINT_CODES } from './lints/codes.ts';
import { LOAD_ERROR_EXPLANATIONS } from './load-errors.ts';
import { closestName } from './spelling.ts';

const PROJECT_CODES = {
  'invalid-directive': {
    severity: 'warning',
    explanation:
      'A `-- ravic:` comment names a directive, a code or a preset that does not exist, so it has no effect.',
  },
  'invalid-settings': {
    severity: 'warning',
    explanation:
      "Another tool's settings file, such as `.luacheckrc` or `.luarc.json`, has a fault. What can be read of it " +
      'still holds. Mend the file, or write a ravic.json, which takes its place.',
  },
  'binary-file': {
    severity: 'error',
    explanation:
      'A file holds bytecode or other binary data, so it cannot be checked. Exclude it, or save it as UTF-8.',
  },
} as const satisfies Record<string, CodeInfo>;

export const CATALOGUE: ReadonlyMap<string, CodeInfo> = new Map<string, CodeInfo>([
  ...Object.entries(LOAD_ERROR_EXPLANATIONS).map(([code, explanation]): [string, CodeInfo] => [
    code,
    { severity: 'error', explanation },
  ]),
  ...Object.entries(INFERENCE_CODES),
  ...Object.entries(LINT_CODES),
  ...Object.entries(PROJECT_CODES),
]);

/** No comment and no configuration silences these, since the program would still not load. */
export function isLoadError(code: string): boolean {
  return Object.hasOwn(DIAGNOSTIC_CODES, code);
}

/** Says that a name is none of the known ones, and which was probably meant. */
export function unknownName(kind: string, name: string, known: Iterable<string>): string {
  const meant = closestName(name, known);
  return `unknown ${kind} '${name}'${meant === undefined ? '' : `; did you mean '${meant}'?`}`;
}
