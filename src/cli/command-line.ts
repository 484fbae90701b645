/** Reads a command line against the command table. */
import { COMMANDS, HELP_OPTION, VERSION_OPTION, type Command, type Option } from './command-table.ts';
import type { GivenOption, Invocation } from './invocation.ts';

export type Request =
  | { readonly kind: 'execute'; readonly command: Command; readonly invocation: Invocation }
  | { readonly kind: 'help'; readonly command?: Command }
  | { readonly kind: 'version' }
  | { readonly kind: 'wrong-call'; readonly command?: Command; readonly problem: string };

const END_OF_OPTIONS = '--';

/** `words` starts with the path of the program. */
export function parseCommandLine(words: readonly string[]): Request {
  const name = words.at(1);
  if (name === undefined) return { kind: 'wrong-call', problem: 'no command given' };
  if (asksForHelp(name)) return { kind: 'help' };
  if (name === VERSION_OPTION.name) return { kind: 'version' };
  const command = COMMANDS.find((candidate) => candidate.name === name);
  if (command !== undefined) return parseCall(command, words);
  return { kind: 'wrong-call', problem: `unknown ${isOption(name) ? 'option' : 'command'} '${name}'` };
}

function parseCall(command: Command, words: readonly string[]): Request {
  const wrongCall = (problem: string): Request => ({ kind: 'wrong-call', command, problem });
  const options: GivenOption[] = [];
  const operands: string[] = [];
  const pending = words.slice(2);

  for (let word = pending.shift(); word !== undefined && word !== END_OF_OPTIONS; word = pending.shift()) {
    if (!isOption(word)) {
      operands.push(word);
      if (command.passesArgumentsOn) break;
      continue;
    }
    if (asksForHelp(word)) return { kind: 'help', command };
    const { name, attached } = splitOption(word);
    const option = command.options.find((candidate) => candidate.name === name);
    if (option === undefined) return wrongCall(`unknown option '${word}'`);
    const value = attached ?? (option.value === undefined ? undefined : pending.shift());
    const problem = findValueProblem(option, value);
    if (problem !== undefined) return wrongCall(`option '${name}' ${problem}`);
    options.push({ name, value: value ?? '' });
  }

  const invocation = { options, operands: operands.concat(pending), words };
  const problem = command.findProblem(invocation);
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
  if (value === undefined) return 'needs a value';
  if (typeof expected === 'string' || expected.includes(value)) return undefined;
  return `must be one of ${expected.join(', ')}, not '${value}'`;
}
