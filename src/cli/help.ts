/** Help text, made from the command table. */
import {
  COMMANDS,
  DEFAULT_COMMAND,
  HELP_OPTION,
  VERSION_OPTION,
  type Command,
  type Option,
} from './command-table.ts';

type Row = readonly [term: string, summary: string];

/** A wider term has its summary on the next line. */
const WIDEST_TERM = 32;

export function generalHelp(): string {
  return [
    "ravic runs and checks Lua 5.3 with Ravi's types.\n",
    'Usage: ravic <command> [options]',
    `       ravic ${DEFAULT_COMMAND.synopsis}   as 'lua' does; the same as 'ravic ${DEFAULT_COMMAND.name}'`,
    '       ravic                              the REPL, or the program on standard input\n',
    section('Commands', COMMANDS.map(commandRow)),
    section('Options', [HELP_OPTION, VERSION_OPTION].map(optionRow)),
    "'ravic <command> --help' describes a command.\n",
  ].join('\n');
}

export function commandHelp({ name, summary, synopsis, options }: Command): string {
  return [
    `${summary}.\n`,
    `Usage: ravic ${name} ${synopsis}\n`,
    section('Options', [...options, HELP_OPTION].map(optionRow)),
  ].join('\n');
}

function commandRow({ name, summary }: Command): Row {
  return [name, summary];
}

function optionRow({ name, value, summary }: Option): Row {
  if (value === undefined) return [name, summary];
  const separator = name.startsWith('--') ? '=' : ' ';
  return [name + separator + (typeof value === 'string' ? value : value.join('|')), summary];
}

function section(title: string, rows: readonly Row[]): string {
  const width = Math.max(...rows.map(([term]) => term.length).filter((length) => length <= WIDEST_TERM));
  const padded = (term: string): string =>
    term.length > width ? `${term}\n  ${' '.repeat(width)}` : term.padEnd(width);
  return `${title}:\n${rows.map(([term, summary]) => `  ${padded(term)}  ${summary}\n`).join('')}`;
}
