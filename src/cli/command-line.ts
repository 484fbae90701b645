/** Reads a command line against the command table. */
import { existsSync } from 'node:fs';
import {
  COMMANDS,
  DEFAULT_COMMAND,
  HELP_OPTION,
  VERSION_OPTION,
  type Command,
  type Option,
} from './command-table.ts';
import type { GivenOption, Invocation } from './invocation.ts';

export type Request =
  | { readonly kind: 'execute'; readonly command: Command; readonly invocation: Invocation }
  | { readonly kind: 'help'; readonly command?: Command }
  | { readonly kind: 'version' }
  | { readonly kind: 'wrong-call'; readonly command?: Command; readonly problem: string };

const END_OF_OPTIONS = '--';
/** Looks more like a command than like a path or an option. It is text, since making the pattern would slow every start. */
const BARE_WORD = String.raw`^\p{L}[\p{L}-]*$`;

/** `words` starts with the path of the program. */
export function parseCommandLine(words: readonly string[]): Request {
  const [program, name = '', ...rest] = words;
  if (asksForHelp(name)) return { kind: 'help' };
  if (name === VERSION_OPTION.name) return { kind: 'version' };
  const command = COMMANDS.find((candidate) => candidate.name === name);
  if (command !== undefined) return parseCall(command, [program, ...rest]);
  if (!existsSync(name) && new RegExp(BARE_WORD, 'u').test(name))
    return { kind: 'wrong-call', problem: unknownCommand(name) };
  return parseCall(DEFAULT_COMMAND, words);
}

function unknownCommand(word: string): string {
  const problem = `unknown command '${word}', and no file has that name`;
  const meant =
    [`${word}.lua`, `${word}.ravi`].find((path) => existsSync(path)) ??
    COMMANDS.find(({ name }) => isOneSlipApart(name, word.toLowerCase()))?.name;
  return meant === undefined ? problem : `${problem}; did you mean '${meant}'?`;
}

/** At most one letter is wrong, missing or extra, or two are swapped. */
function isOneSlipApart(name: string, word: string): boolean {
  let at = 0;
  while (at < name.length && name[at] === word[at]) at++;
  const agree = (inName: number, inWord: number): boolean =>
    name.slice(at + inName) === word.slice(at + inWord);
  const isSwap = name[at] === word[at + 1] && name[at + 1] === word[at] && agree(2, 2);
  return isSwap || agree(1, 1) || agree(1, 0) || agree(0, 1);
}

function parseCall(command: Command, words: readonly string[]): Request {
  const wrongCall = (problem: string): Request => ({ kind: 'wrong-call', command, problem });
  const options: GivenOption[] = [];
  const operands: string[] = [];
  const pending = words.slice(1);

  for (let word = pending.shift(); word !== undefined && word !== END_OF_OPTIONS; word = pending.shift()) {
    if (!isOption(word)) {
      operands.push(word);
      if (command.passesArgumentsOn) break;
      continue;
    }
    if (asksForHelp(word)) return { kind: 'help', command };
    const { name, attached } = splitOption(word);
    const option = command.options.find((candidate) => candidate.name === name);
    const hasStrayLetters = !word.startsWith('--') && attached !== undefined && option?.value === undefined;
    if (option === undefined || hasStrayLetters) return wrongCall(`unrecognized option '${word}'`);
    const value = attached ?? (option.value === undefined ? undefined : pending.shift());
    const problem = findValueProblem(option, value);
    if (problem !== undefined) return wrongCall(`option '${name}' ${problem}`);
    options.push({ name, value: value ?? '' });
  }

  const invocation = { options, operands: operands.concat(pending), words };
  const problem = command.findProblem?.(invocation);
  return problem === undefined ? { kind: 'execute', command, invocation } : wrongCall(problem);
}

/** A lone dash is an operand: standard input. */
function isOption(word: string): boolean {
  return word.startsWith('-') && word.length > 1;
}

function asksForHelp(word: string): boolean {
  return word === HELP_OPTION.name || word === '-h';
}

/** Takes apart `--name=value` and `-nvalue`. */
function splitOption(word: string): { name: string; attached?: string } {
  if (!word.startsWith('--')) return { name: word.slice(0, 2), attached: word.slice(2) || undefined };
  const equals = word.indexOf('=');
  return equals < 0 ? { name: word } : { name: word.slice(0, equals), attached: word.slice(equals + 1) };
}

function findValueProblem({ value: expected }: Option, value: string | undefined): string | undefined {
  if (expected === undefined) return value === undefined ? undefined : 'takes no value';
  if (value === undefined) return 'needs argument';
  if (typeof expected === 'string' || expected.includes(value)) return undefined;
  return `must be one of ${expected.join(', ')}, not '${value}'`;
}
