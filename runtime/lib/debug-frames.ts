/** The part of the debug library that looks at call stacks. */
import { shortSource, type Prototype } from '../bytecode/prototype.ts';
import { Closure, type NativeBody } from '../values/functions.ts';
import type { Table } from '../values/table.ts';
import { Thread } from '../values/thread.ts';
import { isFunction, type LuaFunction, type Value } from '../values/value.ts';
import { calledAs, currentLine, functionOf } from '../vm/debug-info.ts';
import { argumentError } from '../vm/errors.ts';
import { frameAtLevel, LuaFrame, type Frame } from '../vm/frames.ts';
import type { Results } from '../vm/suspension.ts';
import { runTask, unwindAll, type Task } from '../vm/tasks.ts';
import type { Vm } from '../vm/vm.ts';
import { checkIndex, optString } from './arguments.ts';

export interface ThreadCall {
  readonly vm: Vm;
  readonly thread: Thread;
  readonly args: Value[];
  /** The position of the first argument after the optional thread. */
  readonly first: number;
}

/** A function whose first argument may be a thread. It runs with every frame on the heap. */
export function onThread(body: (call: ThreadCall) => Results): NativeBody {
  function* run(vm: Vm, args: Value[]): Task {
    yield* unwindAll(vm);
    const [thread] = args;
    return body(
      thread instanceof Thread ? { vm, thread, args, first: 2 } : { vm, thread: vm.thread, args, first: 1 },
    );
  }
  return (vm, args) => runTask(vm, run(vm, args));
}

/** The frame at the level that the first argument gives. */
export function frameOf({ thread, args, first }: ThreadCall): Frame | null {
  const level = checkIndex(args, first);
  return level < 0 ? null : frameAtLevel(thread.top, level);
}

export function getInfo(call: ThreadCall): Value {
  const { vm, args, first } = call;
  const options = optString(args, first + 1, 'flnStu');
  const subject = args[first - 1];
  const frame = isFunction(subject) ? undefined : frameOf(call);
  if (frame === null) return undefined;
  if (/[^flLnStu]/.test(options)) throw argumentError(first + 1, 'invalid option');
  const callee = (frame === undefined ? subject : functionOf(frame)) as LuaFunction;
  const info = vm.heap.newTable();
  for (const option of 'SluntLf') {
    if (!options.includes(option)) continue;
    for (const [name, value] of Object.entries(fieldsFor(vm, option, callee, frame)))
      info.setField(name, value);
  }
  return info;
}

function fieldsFor(
  vm: Vm,
  option: string,
  callee: LuaFunction,
  frame: Frame | undefined,
): Record<string, Value> {
  const prototype = callee instanceof Closure ? callee.routine.prototype : undefined;
  switch (option) {
    case 'S':
      return {
        source: prototype?.source ?? '=[C]',
        short_src: shortSource(prototype?.source ?? '=[C]'),
        linedefined: prototype?.firstLine ?? -1,
        lastlinedefined: prototype?.lastLine ?? -1,
        what: prototype === undefined ? 'C' : prototype.firstLine === 0 ? 'main' : 'Lua',
      };
    case 'l':
      return { currentline: frame === undefined ? -1 : currentLine(frame) };
    case 'u':
      return {
        nups: (callee instanceof Closure ? callee.cells : callee.upvalues).length,
        nparams: prototype?.parameterCount ?? 0,
        isvararg: prototype?.isVararg ?? true,
      };
    case 'n': {
      const origin = frame === undefined ? undefined : calledAs(vm, frame);
      return { name: origin?.name, namewhat: origin?.kind ?? '' };
    }
    case 't':
      return { istailcall: frame instanceof LuaFrame && frame.isTailCall };
    case 'L':
      return { activelines: prototype && activeLines(vm, prototype) };
    default:
      return { func: callee };
  }
}

function activeLines({ heap }: Vm, { lines }: Prototype): Table {
  const table = heap.newTable();
  for (const line of lines) table.setNumeric(line, true);
  return table;
}
