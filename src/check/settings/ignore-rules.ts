/**
 * The entries of `ignore`, each `kind` or `kind/names`. The kind is a code, the start of one of luacheck's numbers,
 * or `*` for all but errors. The names are a regular expression for the variable or field that a finding is about.
 */
import { CATALOGUE, isLoadError, unknownName } from '../catalogue.ts';
import type { Finding } from '../finding.ts';

export interface IgnoreRule {
  /** False for a rule that starts with `!`, which turns findings back on. */
  readonly silences: boolean;
  matches(finding: Finding): boolean;
}

const RULE = /^(!?)([^/]*)(?:\/([^]*))?$/;
const NUMBER_START = /^\d{1,3}$/;

/** JavaScript's matcher backtracks, and cannot be stopped. These keep one match to milliseconds. */
const MAX_NAME_LENGTH = 64;
const WAYS_PER_REPEAT = 30;
const MAX_WAYS = 1_000_000;

/** A rough count of the ways in which an expression can match one name. */
function waysToMatch(source: string): number {
  const operators = source
    .replace(/\\[^]|\[(?:\\[^]|[^\]\\])*\]/g, '_')
    .replace(/\(\?(?:[:=!]|<[=!]?)/g, '(');
  if (/\)[*+{]/.test(operators)) return Infinity;
  const branches = operators.includes('(') ? [operators] : operators.split('|');
  const waysIn = (branch: string): number => {
    const repeats = branch.match(/[*+{]/g)?.length ?? 0;
    const options = branch.match(/(?<![*+}])\?/g)?.length ?? 0;
    // The alternatives of one group add up, and groups multiply.
    const groups = branch.split(/[()]/).reduce((ways, group) => ways * group.split('|').length, 1);
    return WAYS_PER_REPEAT ** repeats * 2 ** options * groups;
  };
  return branches.reduce((most, branch) => Math.max(most, waysIn(branch)), 1);
}

/** What is wrong with a regular expression for names, if anything. */
export function problemOfNames(source: string): string | undefined {
  try {
    new RegExp(source);
  } catch {
    return 'is malformed';
  }
  return waysToMatch(source) > MAX_WAYS ? 'repeats too much to be matched quickly' : undefined;
}

/** What is wrong with an entry of `ignore`, if anything. */
export function problemOfRule(rule: string): string | undefined {
  const [, , kind, names] = RULE.exec(rule) ?? [];
  if (isLoadError(kind)) return `'${kind}' stops a file from loading, so it cannot be ignored`;
  if (kind !== '*' && !NUMBER_START.test(kind) && !CATALOGUE.has(kind))
    return unknownName('code', kind, CATALOGUE.keys());
  const problem = names === undefined ? undefined : problemOfNames(names);
  return problem && `the regular expression '${names}' ${problem}`;
}

function isOfKind({ code, luacheck }: Finding, kind: string): boolean {
  const info = CATALOGUE.get(code);
  if (kind === '*') return info?.severity !== 'error';
  const numbers = luacheck === undefined ? (info?.luacheck ?? []) : [luacheck];
  return kind === code || numbers.some((number) => number.startsWith(kind));
}

/** The rule must be free of problems. */
export function compileIgnoreRule(rule: string): IgnoreRule {
  const [, negation, kind, source] = RULE.exec(rule) ?? [];
  const names = source === undefined ? undefined : new RegExp(source);
  const isNamed = (subject: string | undefined): boolean =>
    names === undefined ||
    (subject !== undefined && subject.length <= MAX_NAME_LENGTH && names.test(subject));
  return {
    silences: negation === '',
    matches: (finding) => isOfKind(finding, kind) && (isNamed(finding.subject) || isNamed(finding.owner)),
  };
}

export function ruleFor(kind: string, names: string | undefined): string {
  return names === undefined ? kind : `${kind}/${names}`;
}

/** Rules for those of the codes that exist. */
export function rulesForCodes(codes: readonly string[], names: string): string[] {
  return codes.filter((code) => CATALOGUE.has(code)).map((code) => ruleFor(code, names));
}
