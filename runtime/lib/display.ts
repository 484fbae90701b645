/** Any value as text: `tostring` and `print`. */
import type { HostFile } from '../host.ts';
import { SystemError } from '../host.ts';
import { Native } from '../values/functions.ts';
import { numberToString } from '../values/number-text.ts';
import { isNumber } from '../values/numbers.ts';
import { NO_VALUES, typeName, type Value } from '../values/value.ts';
import { call1 } from '../vm/calls.ts';
import { runtimeError } from '../vm/errors.ts';
import { getIndex } from '../vm/indexing.ts';
import { Event, handlerIn, metamethodOf } from '../vm/metamethods.ts';
import type { NativeResult } from '../vm/suspension.ts';
import { runTask, settle, type Task } from '../vm/tasks.ts';
import type { Vm } from '../vm/vm.ts';
import { checkAny } from './arguments.ts';

export function openDisplay(vm: Vm): void {
  const tostring = new Native('tostring', toStringBody);
  vm.globals.setField('tostring', tostring);
  const { stdout } = vm.host;
  if (stdout === undefined) return;
  vm.globals.setField('print', new Native('print', (vm, args) => print(vm, args, stdout, tostring)));
}

/** What `tostring` gives, unless that takes a call of `__tostring`. */
export function plainText(vm: Vm, value: Value): string | undefined {
  if (typeof value === 'string') {
    const metatable = vm.typeMetatables.string;
    return metatable === null || handlerIn(metatable, Event.ToString) === undefined ? value : undefined;
  }
  if (isNumber(value) && vm.typeMetatables.number === null) return numberToString(value);
  if (metamethodOf(vm, value, Event.ToString) !== undefined) return undefined;
  if (isNumber(value)) return numberToString(value);
  if (typeof value !== 'object') return value === undefined ? 'nil' : `${value}`;
  const name = metamethodOf(vm, value, Event.Name);
  return `${typeof name === 'string' ? name : typeName(value)}: ${vm.addressOf(value)}`;
}

/** What `tostring` gives. */
export function* displayText(vm: Vm, value: Value): Task<string> {
  const plain = plainText(vm, value);
  if (plain !== undefined) return plain;
  const text = yield* settle(call1(vm, metamethodOf(vm, value, Event.ToString), value, vm.depth));
  return requireText(text, "'__tostring' must return a string");
}

function requireText(value: Value, complaint: string): string {
  if (typeof value === 'string') return value;
  if (isNumber(value)) return numberToString(value);
  throw runtimeError(complaint);
}

function toStringBody(vm: Vm, args: Value[]): NativeResult {
  const value = checkAny(args, 1);
  return plainText(vm, value) ?? runTask(vm, displayText(vm, value));
}

function print(vm: Vm, args: Value[], stdout: HostFile, tostring: Native): NativeResult {
  if (vm.globals.getField('tostring') !== tostring) return runTask(vm, printWithCalls(vm, args, stdout));
  let line = '';
  for (let index = 0; index < args.length; index++) {
    const text = plainText(vm, args[index]);
    if (text === undefined) return runTask(vm, printWithCalls(vm, args, stdout));
    line = index === 0 ? text : `${line}\t${text}`;
  }
  writeUnchecked(stdout, `${line}\n`);
  return NO_VALUES;
}

/** Writes each value as soon as it is converted, since the next conversion may print too. */
function* printWithCalls(vm: Vm, args: Value[], stdout: HostFile): Task {
  const count = args.length;
  const tostring = yield* settle(getIndex(vm, vm.globals, 'tostring', vm.depth));
  args.push(tostring);
  for (let index = 0; index < count; index++) {
    const converted = yield* settle(call1(vm, tostring, args[index], vm.depth));
    const text = requireText(converted, "'tostring' must return a string to 'print'");
    writeUnchecked(stdout, index === 0 ? text : `\t${text}`);
  }
  writeUnchecked(stdout, '\n');
  return NO_VALUES;
}

/** `print` has no way to report a failure. */
function writeUnchecked(file: HostFile, bytes: string): void {
  try {
    file.write(bytes);
  } catch (thrown) {
    if (!(thrown instanceof SystemError)) throw thrown;
  }
}
