/** The methods of a file. */
import type { HostFile } from '../../host.ts';
import { numberToString } from '../../values/number-text.ts';
import { isNumber } from '../../values/numbers.ts';
import type { Table } from '../../values/table.ts';
import { NO_VALUES, type Value } from '../../values/value.ts';
import type { Results } from '../../vm/suspension.ts';
import type { Vm } from '../../vm/vm.ts';
import { checkIndex, checkOption, isAbsent, optIndex, typeError } from '../arguments.ts';
import { addFunctions } from '../library.ts';
import { attempt, failureResults } from '../system-results.ts';
import { checkFile, checkHandle, closeHandle, FILE_TYPE_NAME, NOT_SEEKABLE } from './handles.ts';
import { linesIterator, readFormats } from './reading.ts';

export function createFileMetatable(vm: Vm): Table {
  const metatable = vm.heap.newTable();
  metatable.watch();
  metatable.setField('__name', FILE_TYPE_NAME);
  metatable.setField('__index', metatable);
  addFunctions(metatable, 'file.', {
    close,
    flush: (_vm, args) => flush(checkFile(args)),
    lines,
    read: (vm, args) => readFormats(vm, checkFile(args), args, 2),
    seek,
    setvbuf,
    write: (_vm, args) => writeValues(checkFile(args), args, 2) ?? args[0],
    __gc: finalize,
    __tostring: describe,
  });
  vm.registry.setField(FILE_TYPE_NAME, metatable);
  return metatable;
}

export function close(vm: Vm, args: Value[]): Results {
  checkFile(args);
  return closeHandle(vm, checkHandle(args));
}

export function flush(file: HostFile): Results {
  return attempt(() => file.flush?.());
}

/** Writes the values from a position of `args` on. Gives results only for a failure. */
export function writeValues(file: HostFile, args: Value[], first: number): Value[] | undefined {
  try {
    for (let position = first; position <= args.length; position++) file.write(writtenText(args, position));
    return undefined;
  } catch (thrown) {
    return failureResults(thrown);
  }
}

/** Unlike `tostring`, Lua 5.3's `write` adds no `.0` to a float. */
function writtenText(args: Value[], position: number): string {
  const value = args[position - 1];
  if (typeof value === 'string') return value;
  if (!isNumber(value)) throw typeError(args, position, 'string');
  const text = numberToString(value);
  return text.endsWith('.0') ? text.slice(0, -2) : text;
}

function lines(_vm: Vm, args: Value[]): Value {
  checkFile(args);
  return linesIterator(checkHandle(args), args, false);
}

function seek(_vm: Vm, args: Value[]): Results {
  const file = checkFile(args);
  const origin = checkOption(args, 2, ['set', 'cur', 'end'], 'cur');
  const offset = optIndex(args, 3, 0);
  return attempt(() => file.seek?.(origin, offset) ?? failureResults(NOT_SEEKABLE));
}

function setvbuf(_vm: Vm, args: Value[]): Results {
  const file = checkFile(args);
  const buffering = checkOption(args, 2, ['no', 'full', 'line']);
  const size = isAbsent(args, 3) ? undefined : checkIndex(args, 3);
  return attempt(() => file.setBuffering?.(buffering, size));
}

function finalize(vm: Vm, args: Value[]): Results {
  closeHandle(vm, checkHandle(args));
  return NO_VALUES;
}

function describe(vm: Vm, args: Value[]): string {
  const handle = checkHandle(args);
  return `file (${handle.payload.file === null ? 'closed' : vm.addressOf(handle)})`;
}
