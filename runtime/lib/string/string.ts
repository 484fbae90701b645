/** The `string` library, and those of its functions that need no parsing. */
import { dump } from '../../bytecode/dump.ts';
import { MAX_STRING_LENGTH, MAX_VALUES } from '../../limits.ts';
import { fromByteArray, toByteArray } from '../../values/bytes.ts';
import { Closure } from '../../values/functions.ts';
import { isTruthy, NO_VALUES, type Value } from '../../values/value.ts';
import { argumentError, runtimeError } from '../../vm/errors.ts';
import type { Results } from '../../vm/suspension.ts';
import type { Vm } from '../../vm/vm.ts';
import { checkFunction, checkIndex, checkString, optIndex, optString } from '../arguments.ts';
import { openLibrary } from '../library.ts';
import { applyFormat, parseFormat } from './format.ts';
import { createMatchers } from './matcher.ts';
import { parseLayout } from './pack-layout.ts';
import { pack, packedSize, unpack } from './pack.ts';
import { ParseCache } from './parse-cache.ts';
import { absolutePosition } from './positions.ts';
import { find, gmatch, match } from './search.ts';
import { gsub, parseTemplate } from './substitution.ts';
import { charged } from './text-builder.ts';

export function openString(vm: Vm): void {
  const matchers = createMatchers(vm);
  const templates = new ParseCache(parseTemplate);
  const formats = new ParseCache(parseFormat);
  const layouts = new ParseCache(parseLayout);
  const library = openLibrary(vm, 'string', {
    byte,
    char,
    dump: dumpFunction,
    find: (_vm, args) => find(matchers, args),
    format: (vm, args) => applyFormat(vm, formats.get(checkString(args, 1)), args),
    gmatch: (_vm, args) => gmatch(matchers, args),
    gsub: (vm, args) => gsub(vm, matchers, templates, args),
    len: (_vm, args) => checkString(args, 1).length,
    lower: (vm, args) => charged(vm.heap, lowerCase(checkString(args, 1))),
    match: (_vm, args) => match(matchers, args),
    pack: (vm, args) => pack(vm.heap, layouts.get(checkString(args, 1)), args),
    packsize: (_vm, args) => packedSize(layouts.get(checkString(args, 1))),
    rep: (vm, args) =>
      charged(vm.heap, repeat(checkString(args, 1), checkIndex(args, 2), optString(args, 3, ''))),
    reverse: (vm, args) => charged(vm.heap, reverse(checkString(args, 1))),
    sub: (_vm, args) => substring(checkString(args, 1), checkIndex(args, 2), optIndex(args, 3, -1)),
    unpack: (_vm, args) => unpack(layouts.get(checkString(args, 1)), args),
    upper: (vm, args) => charged(vm.heap, upperCase(checkString(args, 1))),
  });
  const metatable = vm.heap.newTable();
  metatable.watch();
  metatable.setField('__index', library);
  vm.typeMetatables.string = metatable;
}

/** `string.sub` */
export function substring(text: string, first: number, last: number): string {
  const start = Math.max(absolutePosition(first, text.length), 1);
  const end = Math.min(absolutePosition(last, text.length), text.length);
  if (start === end) return text[start - 1];
  return start < end ? text.slice(start - 1, end) : '';
}

/** `string.rep` */
export function repeat(text: string, count: number, separator: string): string {
  const unit = text + separator;
  if (count <= 0 || unit === '') return '';
  if (unit.length * count - separator.length > MAX_STRING_LENGTH)
    throw runtimeError('resulting string too large');
  return separator === '' ? text.repeat(count) : unit.repeat(count - 1) + text;
}

/** JavaScript would change the case of Latin-1 letters too. */
const HIGH_BYTE = /[\x80-\xff]/;

function lowerCase(text: string): string {
  return HIGH_BYTE.test(text) ? flipCase(text, 'A') : text.toLowerCase();
}

function upperCase(text: string): string {
  return HIGH_BYTE.test(text) ? flipCase(text, 'a') : text.toUpperCase();
}

const LETTER_COUNT = 26;
const CASE_BIT = 0x20;

function flipCase(text: string, firstLetter: 'a' | 'A'): string {
  const first = firstLetter.charCodeAt(0);
  return fromByteArray(
    toByteArray(text).map((byte) => (byte >= first && byte < first + LETTER_COUNT ? byte ^ CASE_BIT : byte)),
  );
}

/** Up to this length, joining characters is faster than making a typed array. */
const SHORT_TEXT = 64;

export function reverse(text: string): string {
  if (text.length > SHORT_TEXT) return fromByteArray(toByteArray(text).reverse());
  let reversed = '';
  for (let index = text.length - 1; index >= 0; index--) reversed += text[index];
  return reversed;
}

function byte(_vm: Vm, args: Value[]): Results {
  const text = checkString(args, 1);
  const first = absolutePosition(optIndex(args, 2, 1), text.length);
  const start = Math.max(first, 1);
  const end = Math.min(absolutePosition(optIndex(args, 3, first), text.length), text.length);
  if (start === end) return text.charCodeAt(start - 1);
  if (start > end) return NO_VALUES;
  if (end - start >= MAX_VALUES) throw runtimeError('stack overflow (string slice too long)');
  const bytes: Value[] = [];
  for (let position = start; position <= end; position++) bytes.push(text.charCodeAt(position - 1));
  return bytes;
}

function char(_vm: Vm, args: Value[]): string {
  let text = '';
  for (let position = 1; position <= args.length; position++) {
    const code = checkIndex(args, position);
    if (code < 0 || code > 0xff) throw argumentError(position, 'value out of range');
    text += String.fromCharCode(code);
  }
  return text;
}

function dumpFunction(vm: Vm, args: Value[]): string {
  const subject = checkFunction(args, 1);
  if (!(subject instanceof Closure)) throw runtimeError('unable to dump given function');
  return charged(vm.heap, dump(subject.routine.prototype, isTruthy(args[1])));
}
