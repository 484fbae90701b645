/** The formats of `read` and `lines`. */
import type { HostFile, Reader } from '../../host.ts';
import { Native } from '../../values/functions.ts';
import { stringToNumber } from '../../values/number-text.ts';
import { isNumber, type LuaNumber } from '../../values/numbers.ts';
import { NO_VALUES, type Value } from '../../values/value.ts';
import { argumentError, memoryError, runtimeError } from '../../vm/errors.ts';
import type { Results } from '../../vm/suspension.ts';
import type { Vm } from '../../vm/vm.ts';
import { checkIndex, checkString } from '../arguments.ts';
import { charged } from '../string/text-builder.ts';
import { failureResults } from '../system-results.ts';
import { closeHandle, NOT_READABLE, type FileHandle } from './handles.ts';

const MAX_LINES_FORMATS = 250;
const MAX_NUMERAL_LENGTH = 200;

/** Reads by the formats from a position of `args` on, up to the first that fails. */
export function readFormats(vm: Vm, { reader }: HostFile, args: Value[], first: number): Value[] {
  try {
    if (reader === undefined) throw NOT_READABLE;
    if (args.length < first) return [readLine(vm, reader, false)];
    const values: Value[] = [];
    for (let position = first; position <= args.length; position++) {
      const value = readFormat(vm, reader, args, position);
      values.push(value);
      if (value === undefined) break;
    }
    return values;
  } catch (thrown) {
    return failureResults(thrown);
  }
}

/** `args` holds the formats from its second position on. */
export function linesIterator(handle: FileHandle, args: Value[], closesAtEnd: boolean): Native {
  if (args.length - 1 > MAX_LINES_FORMATS) throw argumentError(MAX_LINES_FORMATS + 2, 'too many arguments');
  const upvalues = [handle, ...args.slice(1)];
  const nextLine = (vm: Vm): Results => {
    const { file } = handle.payload;
    if (file === null) throw runtimeError('file is already closed');
    const values = readFormats(vm, file, upvalues, 2);
    if (values[0] !== undefined) return values;
    if (typeof values[1] === 'string') throw runtimeError(values[1]);
    if (closesAtEnd) closeHandle(vm, handle);
    return NO_VALUES;
  };
  return new Native('io.lines.next', nextLine, upvalues);
}

function readFormat(vm: Vm, reader: Reader, args: Value[], position: number): Value {
  if (isNumber(args[position - 1])) return readCount(vm, reader, checkIndex(args, position));
  const format = checkString(args, position);
  switch (format.charAt(format.startsWith('*') ? 1 : 0)) {
    case 'n':
      return new NumeralScanner(reader).scan();
    case 'l':
      return readLine(vm, reader, false);
    case 'L':
      return readLine(vm, reader, true);
    case 'a':
      return charged(vm.heap, reader.read(Infinity));
    default:
      throw argumentError(position, 'invalid format');
  }
}

function readCount(vm: Vm, reader: Reader, count: number): string | undefined {
  // The reference takes a negative count for a huge one.
  if (count < 0) throw memoryError();
  return reader.peek() === '' ? undefined : charged(vm.heap, reader.read(count));
}

function readLine(vm: Vm, reader: Reader, keepsEnd: boolean): string | undefined {
  const line = charged(vm.heap, reader.readLine());
  if (line === '') return undefined;
  return keepsEnd || line[line.length - 1] !== '\n' ? line : line.slice(0, -1);
}

const SPACES = ' \t\n\v\f\r';
const DIGITS = '0123456789';
const HEXADECIMAL_DIGITS = '0123456789abcdefABCDEF';

/** Takes the longest input that starts a numeral. What it takes stays taken, even if it is no numeral. */
class NumeralScanner {
  private readonly reader: Reader;
  private text = '';

  constructor(reader: Reader) {
    this.reader = reader;
  }

  scan(): LuaNumber | undefined {
    while (this.isNext(SPACES)) this.reader.read(1);
    this.accept('+-');
    const hasZero = this.accept('0');
    const isHexadecimal = hasZero && this.accept('xX');
    const digits = isHexadecimal ? HEXADECIMAL_DIGITS : DIGITS;
    const hasWhole = this.acceptRun(digits) || (hasZero && !isHexadecimal);
    const hasFraction = this.accept('.') && this.acceptRun(digits);
    if ((hasWhole || hasFraction) && this.accept(isHexadecimal ? 'pP' : 'eE')) {
      this.accept('+-');
      this.acceptRun(DIGITS);
    }
    return this.text.length > MAX_NUMERAL_LENGTH ? undefined : stringToNumber(this.text);
  }

  private isNext(choices: string): boolean {
    const next = this.reader.peek();
    return next !== '' && choices.includes(next);
  }

  /** The character that makes the numeral too long stays unread. */
  private accept(choices: string): boolean {
    if (this.text.length > MAX_NUMERAL_LENGTH || !this.isNext(choices)) return false;
    this.text += this.text.length < MAX_NUMERAL_LENGTH ? this.reader.read(1) : this.reader.peek();
    return true;
  }

  private acceptRun(choices: string): boolean {
    const { length } = this.text;
    while (this.accept(choices));
    return this.text.length > length;
  }
}
