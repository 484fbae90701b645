/** `ujit.dump` */
import { listingLines, showConstant, showInstruction } from '../../bytecode/disassemble.ts';
import { covers } from '../../bytecode/prototype.ts';
import type { FileSystem, HostFile } from '../../host.ts';
import { jitLogWriter } from '../../tools/jit-log.ts';
import { Cell, Closure, type NativeBody } from '../../values/functions.ts';
import { isObject, NO_VALUES, typeName, type Value } from '../../values/value.ts';
import { frameAtLevel, isVisible, LuaFrame, type Frame } from '../../vm/frames.ts';
import type { Results } from '../../vm/suspension.ts';
import { runTask, unwindAll, type Task } from '../../vm/tasks.ts';
import { describeLevel } from '../../vm/traceback.ts';
import type { Vm } from '../../vm/vm.ts';
import { checkFunction, checkIndex, optIndex, optString } from '../arguments.ts';
import { checkFile, isFileHandle } from '../io/handles.ts';
import type { Bodies } from '../library.ts';
import { createFile, orNothing, randomPath, ToolRun } from './tool-run.ts';

const STANDARD_OUTPUT = '-';
const MAX_NESTING = 100;
const MAX_SHOWN_BYTES = 80;

/** Generated code and other functions' locals are shown only where the debug library is open. */
export function dumpFunctions(files: FileSystem | undefined, withoutDebug: boolean): Bodies {
  return {
    bc,
    bcins,
    ...(withoutDebug ? {} : { stack: (vm, args) => runTask(vm, stack(vm, args[0])), trace, mcode: trace }),
    ...(files === undefined ? {} : logFunctions(files)),
  };
}

/** The API has no way to tell of a write that fails. */
function writeLines(vm: Vm, file: HostFile, lines: Iterable<string>): Value[] {
  orNothing(() => {
    for (const line of lines) {
      vm.meter?.spend(line.length);
      file.write(`${line}\n`);
    }
  });
  return NO_VALUES;
}

function bc(vm: Vm, args: Value[]): Value[] {
  const file = checkFile(args);
  const callee = checkFunction(args, 2);
  const lines =
    callee instanceof Closure ? listingLines(callee.routine.prototype) : [`built-in <${callee.name}>`];
  return writeLines(vm, file, lines);
}

function bcins(vm: Vm, args: Value[]): boolean {
  const file = checkFile(args);
  const callee = checkFunction(args, 2);
  const pc = checkIndex(args, 3);
  const nesting = Math.min(Math.max(optIndex(args, 4, 0), 0), MAX_NESTING);
  if (!(callee instanceof Closure)) return false;
  const { prototype } = callee.routine;
  if (pc < 0 || pc >= prototype.liveRegisters.length) return false;
  writeLines(vm, file, ['. '.repeat(nesting) + showInstruction(prototype, pc)]);
  return true;
}

/** V8 keeps its machine code to itself, so `mcode` gives the JavaScript too. */
function trace(vm: Vm, args: Value[]): Value[] {
  const file = checkFile(args);
  const unit = checkIndex(args, 2);
  return writeLines(vm, file, vm.jit?.unitListing(unit)?.trimEnd().split('\n') ?? []);
}

function* stack(vm: Vm, handle: Value): Task {
  const file = isFileHandle(handle) ? handle.payload.file : null;
  if (file === null) return NO_VALUES;
  yield* unwindAll(vm);
  return writeLines(vm, file, stackLines(vm));
}

function* stackLines(vm: Vm): Generator<string> {
  for (let frame: Frame | null = frameAtLevel(vm.thread.top, 1); frame !== null; frame = frame.parent) {
    if (!isVisible(frame)) continue;
    yield describeLevel(vm, frame);
    if (frame instanceof LuaFrame) yield* localsOf(vm, frame);
  }
}

function localsOf(vm: Vm, { closure, registers, pc }: LuaFrame): string[] {
  return closure.routine.prototype.locals
    .filter((local) => covers(local, pc))
    .map(({ name, register }) => {
      const held = registers[register];
      return `  ${name} = ${showValue(vm, held instanceof Cell ? held.value : (held as Value))}`;
    });
}

function showValue(vm: Vm, value: Value): string {
  if (isObject(value)) return `${typeName(value)}: ${vm.addressOf(value)}`;
  if (typeof value !== 'string' || value.length <= MAX_SHOWN_BYTES) return showConstant(value);
  return `${showConstant(value.slice(0, MAX_SHOWN_BYTES))}... (${value.length} bytes)`;
}

function logFunctions(files: FileSystem): Record<'start' | 'stop', NativeBody> {
  const run = new ToolRun<boolean>();
  return {
    start(vm, args): Results {
      const stub = optString(args, 1, STANDARD_OUTPUT);
      const path = stub === STANDARD_OUTPUT ? stub : randomPath(stub, 'jsonl');
      const { stdout } = vm.host;
      if (path === STANDARD_OUTPUT && stdout === undefined) return false;
      const hasStarted = run.start(vm, () => {
        const file = path === STANDARD_OUTPUT && stdout !== undefined ? stdout : createFile(files, path);
        let isWhole = true;
        const listener = jitLogWriter(file, () => (isWhole = false));
        vm.jit?.listeners.add(listener);
        return (): boolean => {
          vm.jit?.listeners.delete(listener);
          if (file !== stdout) file.close?.();
          return isWhole;
        };
      });
      return hasStarted && [true, path];
    },
    stop: (vm) => run.stop(vm) ?? false,
  };
}
