/** What is left out of Ravi's tests. The text changes on its way to the program, and keeps its line numbers. */

export interface Omission {
  readonly line: number;
  readonly reason: string;
}

interface Rule {
  /** The only file to which the rule applies, if there is one. */
  readonly file?: string;
  readonly pattern: RegExp;
  readonly replacement?: string;
  readonly reason: string;
}

const ERRORS = 'ravi_errors.ravi';

const RULES: readonly Rule[] = [
  { pattern: /^T = ravi\s*$/, replacement: 'T = nil', reason: "comparisons of Ravi's own opcodes" },
  { file: ERRORS, pattern: /^checkmessage.*--\s*FIXME/, reason: "marked FIXME by Ravi's authors" },
  {
    file: ERRORS,
    pattern: /^checkmessage\('local \w+: number = \d+'/,
    reason: 'an integer converts to a number',
  },
  {
    file: ERRORS,
    pattern: /^checkmessage\('for (\w+)=.*\b\1="/,
    reason: "a 'for' variable takes any value, as in Lua",
  },
];

export function adaptRaviTest(name: string, original: string): { text: string; omissions: Omission[] } {
  const omissions: Omission[] = [];
  const lines = original.split('\n').map((line, index) => {
    const rule = RULES.find(({ file = name, pattern }) => file === name && pattern.test(line));
    if (rule === undefined) return line;
    omissions.push({ line: index + 1, reason: rule.reason });
    return rule.replacement ?? '';
  });
  return { text: lines.join('\n'), omissions };
}
