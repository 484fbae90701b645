/** `ujit.dump` */
import { disassemble, listInstructions, showConstant } from '../../bytecode/disassemble.ts';
import { covers } from '../../bytecode/prototype.ts';
import type { FileSystem } from '../../host.ts';
import { jitLogWriter } from '../../tools/jit-log.ts';
import { Cell, Closure, type NativeBody } from '../../values/functions.ts';
import { isObject, NO_VALUES, typeName, type Value } from '../../values/value.ts';
import { frameAtLevel, isVisible, LuaFrame, type Frame } from '../../vm/frames.ts';
import { runTask, unwindAll, type Task } from '../../vm/tasks.ts';
import { describeLevel } from '../../vm/traceback.ts';
import type { Vm } from '../../vm/vm.ts';
import { checkFunction, checkIndex, optIndex, optString } from '../arguments.ts';
import { checkFile, isFileHandle } from '../io/handles.ts';
import type { Bodies } from '../library.ts';
import { orNothing, randomPath, ToolRun } from './tool-run.ts';

const STANDARD_OUTPUT = '-';
const MAX_NESTING = 100;

/** Generated code and other functions' locals are shown only where the debug library is open. */
export function dumpFunctions(files: FileSystem | undefined, withoutDebug: boolean): Bodies {
  return {
    bc,
    bcins,
    ...(withoutDebug ? {} : { stack: (vm, args) => runTask(vm, stack(vm, args[0])), trace, mcode: trace }),
    ...(files === undefined ? {} : logFunctions(files)),
  };
}

function write(args: Value[], text: string): Value[] {
  const file = checkFile(args);
  orNothing(() => file.write(text));
  return NO_VALUES;
}

function bc(_: Vm, args: Value[]): Value[] {
  checkFile(args);
  const callee = checkFunction(args, 2);
  return write(
    args,
    callee instanceof Closure ? disassemble(callee.routine.prototype) : `built-in <${callee.name}>\n`,
  );
}

function bcins(_: Vm, args: Value[]): boolean {
  checkFile(args);
  const callee = checkFunction(args, 2);
  const pc = checkIndex(args, 3);
  const nesting = Math.min(Math.max(optIndex(args, 4, 0), 0), MAX_NESTING);
  const line =
    callee instanceof Closure && pc >= 0 ? listInstructions(callee.routine.prototype).at(pc) : undefined;
  if (line !== undefined) write(args, `${'. '.repeat(nesting)}${line}\n`);
  return line !== undefined;
}

/** V8 keeps its machine code to itself, so `mcode` gives the JavaScript too. */
function trace({ jit }: Vm, args: Value[]): Value[] {
  checkFile(args);
  return write(args, jit?.unitListing(checkIndex(args, 2)) ?? '');
}

function* stack(vm: Vm, handle: Value): Task {
  if (!isFileHandle(handle) || handle.payload.file === null) return NO_VALUES;
  yield* unwindAll(vm);
  const lines: string[] = [];
  for (let frame: Frame | null = frameAtLevel(vm.thread.top, 1); frame !== null; frame = frame.parent) {
    if (isVisible(frame))
      lines.push(describeLevel(vm, frame), ...(frame instanceof LuaFrame ? localsOf(vm, frame) : []));
  }
  return write([handle], lines.map((line) => `${line}\n`).join(''));
}

function localsOf(vm: Vm, { closure, registers, pc }: LuaFrame): string[] {
  return closure.routine.prototype.locals
    .filter((local) => covers(local, pc))
    .map(({ name, register }) => {
      const held = registers[register];
      const value = held instanceof Cell ? held.value : (held as Value);
      return `  ${name} = ${isObject(value) ? `${typeName(value)}: ${vm.addressOf(value)}` : showConstant(value)}`;
    });
}

function logFunctions(files: FileSystem): Record<'start' | 'stop', NativeBody> {
  const run = new ToolRun<boolean>();
  return {
    start(vm, args) {
      const stub = optString(args, 1, STANDARD_OUTPUT);
      const path = stub === STANDARD_OUTPUT ? stub : randomPath(stub, 'jsonl');
      const { stdout } = vm.host;
      if (path === STANDARD_OUTPUT && stdout === undefined) return false;
      const hasStarted = run.start(vm, () => {
        const file = path === STANDARD_OUTPUT && stdout !== undefined ? stdout : files.open(path, 'w');
        let isWhole = true;
        const listener = jitLogWriter(file, () => (isWhole = false));
        vm.jit?.listeners.add(listener);
        return () => {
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
