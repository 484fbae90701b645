/** Compiles a Lua pattern to a search function: a loop for each repetition, around the code for the rest. */
import type { CompiledSearch } from '../../runtime/lib/string/matcher.ts';
import { endOfBalanced, isFrontier } from '../../runtime/lib/string/matcher.ts';
import type { Meter } from '../../runtime/vm/meter.ts';
import { Action, type Step } from '../../runtime/lib/string/pattern-parser.ts';

/** Far enough below the matcher's limit on depth that no match can reach that. */
const MAX_STEPS = 64;

/** Null for a pattern that is rare enough, or wrong enough, to leave to the matcher. */
export function compileSearch(first: Step, isAnchored: boolean, meter: Meter | null): CompiledSearch | null {
  const steps: Step[] = [];
  for (let step = first; steps.at(-1) !== step; step = step.next) steps.push(step);
  const isUnusual = ({ action }: Step): boolean => action === Action.Malformed || action === Action.Repeat;
  if (steps.length > MAX_STEPS || steps.some(isUnusual)) return null;
  const attempt = `let at = start;\nattempt: {\n${matchSteps(steps, 0, 'break attempt;')}\n}`;
  const search = isAnchored ? attempt : `for (; start <= length; start++) {\n${attempt}\n}`;
  const body = `return (function luaPattern(matcher, text, start) {\nconst { length } = text, { bounds } = matcher;\n${search}\nreturn false;\n});`;
  const metered =
    meter === null ? body : body.replace(/\b(?:attempt|try\d+): \{/g, '$& meter.spend(1 + (length >> 10));');
  const sets = steps.map((_, index) => `set${index}`);
  const make = new Function('endOfBalanced', 'isFrontier', 'steps', 'meter', ...sets, metered);
  return make(endOfBalanced, isFrontier, steps, meter, ...steps.map(({ set }) => set)) as CompiledSearch;
}

/** A condition that holds if the byte at an offset is in the step's set. */
function memberTest({ set }: Step, index: number, offset: string): string {
  const byte = `text.charCodeAt(${offset})`;
  const members = set.reduce((count, member) => count + member, 0);
  if (members === set.length) return `${offset} < length`;
  if (members === 1) return `${offset} < length && ${byte} === ${set.indexOf(1)}`;
  if (members === set.length - 1) return `${offset} < length && ${byte} !== ${set.indexOf(0)}`;
  return `${offset} < length && set${index}[${byte} & 255] !== 0`;
}

/** Code that returns if the steps from `index` on match at `at`, and runs `fail` if they do not. */
function matchSteps(steps: readonly Step[], index: number, fail: string): string {
  const step = steps[index];
  const { operand } = step;
  const mark = `mark${index}`;
  const isAt = (offset: string): string => memberTest(step, index, offset);
  const then = (code: string): string => `${code}\n${matchSteps(steps, index + 1, fail)}`;
  const attempt = (): string =>
    `try${index}: {\nat = ${mark};\n${matchSteps(steps, index + 1, `break try${index};`)}\n}`;
  const backtrack = (extend: string): string =>
    `const least${index} = at + ${operand};\n${extend}\nfor (let ${mark} = at; ${mark} >= least${index}; ${mark}--) ${attempt()}\n${fail}`;
  switch (step.action) {
    case Action.One:
      return then(`if (${isAt('at')}) at++; else ${fail}`);
    case Action.Optional:
      return backtrack(`if (${isAt('at')}) at++;`);
    case Action.Longest:
      return backtrack(`while (${isAt('at')}) at++;`);
    case Action.Possessive:
      return then(
        `${operand > 0 ? `if (${isAt('at')}) at++; else ${fail}\n` : ''}while (${isAt('at')}) at++;`,
      );
    case Action.Shortest:
      return `for (let ${mark} = at; ; ${mark}++) {\n${attempt()}\nif (!(${isAt(mark)})) ${fail}\n}`;
    case Action.Mark:
      return then(`bounds[${operand}] = at;`);
    case Action.Balanced:
      return then(
        `if (!(${isAt('at')}) || (at = endOfBalanced(steps[${index}].text, text, at)) < 0) ${fail}`,
      );
    case Action.Frontier:
      return then(`if (!isFrontier(set${index}, text, at)) ${fail}`);
    case Action.End:
      return then(`if (at !== length) ${fail}`);
    default:
      return 'matcher.start = start;\nmatcher.end = at;\nreturn true;';
  }
}
