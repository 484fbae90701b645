/** The `utf8` library. As in Lua 5.3, code points end at 10FFFF, and surrogates are allowed. */
import { MAX_VALUES } from '../limits.ts';
import { Native } from '../values/functions.ts';
import { coerceToNumber } from '../values/number-text.ts';
import { exactInteger } from '../values/numbers.ts';
import { NO_VALUES, type Value } from '../values/value.ts';
import { argumentError, runtimeError } from '../vm/errors.ts';
import type { Results } from '../vm/suspension.ts';
import type { Vm } from '../vm/vm.ts';
import { checkIndex, checkString, optIndex } from './arguments.ts';
import { openLibrary } from './library.ts';
import { absolutePosition } from './string/positions.ts';

const MAX_CODE_POINT = 0x10ffff;
const INVALID = -1;

export function openUtf8(vm: Vm): void {
  const iterator = new Native('utf8.codes.next', nextCode);
  const library = openLibrary(vm, 'utf8', {
    char,
    codepoint,
    codes: (_vm, args) => [iterator, checkString(args, 1), 0],
    len,
    offset,
  });
  library.setField('charpattern', '[\x00-\x7f\xc2-\xf4][\x80-\xbf]*');
}

function encodedLength(code: number): number {
  if (code < 0x800) return code < 0x80 ? 1 : 2;
  return code < 0x10000 ? 3 : 4;
}

function encodeCodePoint(code: number): string {
  const length = encodedLength(code);
  if (length === 1) return String.fromCharCode(code);
  let bytes = String.fromCharCode(((0xff00 >> length) & 0xff) | (code >> (6 * (length - 1))));
  for (let shift = 6 * (length - 2); shift >= 0; shift -= 6)
    bytes += String.fromCharCode(0x80 | ((code >> shift) & 0x3f));
  return bytes;
}

/** The code point at an offset, or -1. Only the shortest encoding is valid, so the result tells its length. */
function decodeCodePoint(text: string, start: number): number {
  const lead = text.charCodeAt(start);
  if (lead < 0x80) return lead;
  const length = Math.clz32(~lead << 24);
  let code = lead & (0x7f >> length);
  for (let index = start + 1; index < start + length; index++) {
    if (!isContinuation(text, index)) return INVALID;
    code = (code << 6) | (text.charCodeAt(index) & 0x3f);
  }
  return length > 1 && code <= MAX_CODE_POINT && encodedLength(code) === length ? code : INVALID;
}

function isContinuation(text: string, index: number): boolean {
  return index < text.length && (text.charCodeAt(index) & 0xc0) === 0x80;
}

function nextStart(text: string, start: number): number {
  let index = start + 1;
  while (isContinuation(text, index)) index++;
  return index;
}

function previousStart(text: string, start: number): number {
  let index = start - 1;
  while (index > 0 && isContinuation(text, index)) index--;
  return index;
}

function char(_vm: Vm, args: Value[]): string {
  let text = '';
  for (let position = 1; position <= args.length; position++) {
    const code = checkIndex(args, position);
    if (code < 0 || code > MAX_CODE_POINT) throw argumentError(position, 'value out of range');
    text += encodeCodePoint(code);
  }
  return text;
}

function codepoint(_vm: Vm, args: Value[]): Results {
  const text = checkString(args, 1);
  const first = absolutePosition(optIndex(args, 2, 1), text.length);
  const last = absolutePosition(optIndex(args, 3, first), text.length);
  if (first < 1) throw argumentError(2, 'out of range');
  if (last > text.length) throw argumentError(3, 'out of range');
  if (last - first >= MAX_VALUES) throw runtimeError('stack overflow (string slice too long)');
  const codes: Value[] = [];
  for (let index = first - 1; index < last;) {
    const code = decodeCodePoint(text, index);
    if (code === INVALID) throw runtimeError('invalid UTF-8 code');
    codes.push(code);
    index += encodedLength(code);
  }
  return codes;
}

function len(_vm: Vm, args: Value[]): Results {
  const text = checkString(args, 1);
  const first = absolutePosition(optIndex(args, 2, 1), text.length);
  const last = absolutePosition(optIndex(args, 3, -1), text.length);
  if (first < 1 || first > text.length + 1) throw argumentError(2, 'initial position out of string');
  if (last > text.length) throw argumentError(3, 'final position out of string');
  let count = 0;
  for (let index = first - 1; index < last; count++) {
    const code = decodeCodePoint(text, index);
    if (code === INVALID) return [undefined, index + 1];
    index += encodedLength(code);
  }
  return count;
}

function offset(_vm: Vm, args: Value[]): Value {
  const text = checkString(args, 1);
  const count = checkIndex(args, 2);
  let index = absolutePosition(optIndex(args, 3, count >= 0 ? 1 : text.length + 1), text.length) - 1;
  if (index < 0 || index > text.length) throw argumentError(3, 'position out of range');
  if (count === 0) return previousStart(text, index + 1) + 1;
  if (isContinuation(text, index)) throw runtimeError('initial position is a continuation byte');
  for (let steps = count > 0 ? count - 1 : -count; steps > 0; steps--) {
    if (index === (count > 0 ? text.length : 0)) return undefined;
    index = count > 0 ? nextStart(text, index) : previousStart(text, index);
  }
  return index + 1;
}

function nextCode(_vm: Vm, args: Value[]): Results {
  const text = checkString(args, 1);
  const previous = Number(exactInteger(coerceToNumber(args[1])) ?? 0);
  const index = previous <= 0 ? 0 : nextStart(text, previous - 1);
  if (index >= text.length) return NO_VALUES;
  const code = decodeCodePoint(text, index);
  if (code === INVALID || isContinuation(text, index + encodedLength(code)))
    throw runtimeError('invalid UTF-8 code');
  return [index + 1, code];
}
