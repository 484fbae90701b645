/** `string.format` */
import { lowHalf } from '../../values/halves.ts';
import { isNumber } from '../../values/numbers.ts';
import type { Value } from '../../values/value.ts';
import { argumentError, runtimeError } from '../../vm/errors.ts';
import type { NativeResult } from '../../vm/suspension.ts';
import { runTask, type Task } from '../../vm/tasks.ts';
import type { Vm } from '../../vm/vm.ts';
import { checkDouble, checkInteger } from '../arguments.ts';
import { displayText, plainText } from '../display.ts';
import {
  convertFloat,
  convertSigned,
  convertUnsigned,
  pad,
  quoteNumber,
  quoteString,
} from './conversions.ts';
import type { Conversion } from './conversions.ts';
import { MAX_PARSED_ITEMS } from './parse-cache.ts';
import { charged } from './text-builder.ts';

const MAX_FLAGS = 5;
const MAX_WIDTH_DIGITS = 2;
const DIRECTIVE = /%(?:%|([-+ #0]*)(\d*)(?:\.(\d*))?([^]?))/g;

const enum Kind {
  Signed,
  Unsigned,
  Float,
  Text,
  Byte,
  Quoted,
  Malformed,
}

const LETTERS_OF_KINDS: readonly string[] = ['di', 'ouxX', 'aAeEfgG', 's', 'c', 'q'];

interface Directive extends Conversion {
  readonly kind: Kind;
  /** It has no flags, width or precision. */
  readonly isBare: boolean;
  /** What is wrong with a malformed one. It is raised only when the directive's turn comes. */
  readonly problem: string;
  /** The plain text up to the next directive. */
  following: string;
}

export interface Format {
  readonly leading: string;
  readonly directives: readonly Directive[];
}

export function parseFormat(text: string): Format {
  const start = { following: '' };
  const directives: Directive[] = [];
  let last = start;
  let position = 0;
  let itemCount = 0;
  for (const parts of text.matchAll(DIRECTIVE)) {
    if (++itemCount > MAX_PARSED_ITEMS) throw runtimeError('format too complex');
    last.following += text.slice(position, parts.index);
    position = parts.index + parts[0].length;
    if (parts[0] === '%%') last.following += '%';
    else directives.push((last = parseDirective(parts[1], parts[2], parts[3], parts[4])));
  }
  last.following += text.slice(position);
  return { leading: start.following, directives };
}

function parseDirective(
  flags: string,
  width: string,
  precision: string | undefined,
  letter: string,
): Directive {
  const kind = letter === '' ? -1 : LETTERS_OF_KINDS.findIndex((letters) => letters.includes(letter));
  let problem = '';
  if (flags.length > MAX_FLAGS) problem = 'invalid format (repeated flags)';
  else if (Math.max(width.length, precision?.length ?? 0) > MAX_WIDTH_DIGITS) {
    problem = 'invalid format (width or precision too long)';
  } else if (kind < 0) problem = `invalid option '%${showCharacter(letter)}' to 'format'`;
  return {
    kind: problem === '' ? kind : Kind.Malformed,
    letter,
    isBare: flags === '' && width === '' && precision === undefined,
    isLeftAligned: flags.includes('-'),
    padsWithZeros: flags.includes('0'),
    isAlternate: flags.includes('#'),
    positiveSign: flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '',
    width: Number(width),
    precision: precision === undefined ? undefined : Number(precision),
    problem,
    following: '',
  };
}

/** A character for a message. The end of a text shows as a zero byte. */
export function showCharacter(character: string): string {
  return character >= ' ' && character <= '~'
    ? character
    : `<\\${character === '' ? 0 : character.charCodeAt(0)}>`;
}

/** `args` starts with the text of the format. */
export function applyFormat(vm: Vm, { leading, directives }: Format, args: Value[]): NativeResult {
  let text = leading;
  for (let index = 0; index < directives.length; index++) {
    const directive = directives[index];
    const converted = convert(vm, directive, args, index + 2);
    if (converted === undefined) return runTask(vm, finishWithCalls(vm, directives, args, index, text));
    text += converted + directive.following;
  }
  return charged(vm.heap, text);
}

function* finishWithCalls(
  vm: Vm,
  directives: readonly Directive[],
  args: Value[],
  first: number,
  start: string,
): Task {
  let text = start;
  for (let index = first; index < directives.length; index++) {
    const directive = directives[index];
    const position = index + 2;
    text +=
      convert(vm, directive, args, position) ??
      fitText(yield* displayText(vm, args[position - 1]), directive, position);
    text += directive.following;
  }
  return charged(vm.heap, text);
}

/** Gives nothing when it takes a call of `__tostring`. */
function convert(vm: Vm, directive: Directive, args: Value[], position: number): string | undefined {
  if (position > args.length) throw argumentError(position, 'no value');
  switch (directive.kind) {
    case Kind.Signed: {
      const value = checkInteger(args, position);
      return directive.isBare ? `${value}` : convertSigned(value, directive);
    }
    case Kind.Unsigned:
      return convertUnsigned(checkInteger(args, position), directive);
    case Kind.Float:
      return convertFloat(checkDouble(args, position), directive);
    case Kind.Text: {
      const text = plainText(vm, args[position - 1]);
      return text === undefined ? undefined : fitText(text, directive, position);
    }
    case Kind.Byte:
      return pad(String.fromCharCode(lowHalf(checkInteger(args, position)) & 0xff), directive);
    case Kind.Quoted:
      return quote(vm, args[position - 1], position);
    case Kind.Malformed:
      throw runtimeError(directive.problem);
  }
}

function fitText(text: string, directive: Directive, position: number): string {
  if (directive.isBare) return text;
  if (text.includes('\0')) throw argumentError(position, 'string contains zeros');
  return pad(text.slice(0, directive.precision), directive);
}

function quote(vm: Vm, value: Value, position: number): string {
  if (typeof value === 'string') return quoteString(vm.heap, value);
  if (isNumber(value)) return quoteNumber(value);
  if (typeof value === 'object') throw argumentError(position, 'value has no literal form');
  return value === undefined ? 'nil' : `${value}`;
}
