import { MAX_VALUES } from '../limits.ts';
import { Table } from '../values/table.ts';
import { Userdata } from '../values/userdata.ts';
import { isTypedArray, NO_VALUES, type Value } from '../values/value.ts';
import { argumentError } from '../vm/errors.ts';
import { Hook, refreshHookState } from '../vm/hooks.ts';
import { loadChunk } from '../vm/load.ts';
import { metatableOf, setMetatable } from '../vm/metamethods.ts';
import { tryCall } from '../vm/protection.ts';
import { runTask, type Task } from '../vm/tasks.ts';
import { traceback } from '../vm/traceback.ts';
import type { Vm } from '../vm/vm.ts';
import { checkAny, checkFunction, checkString, isAbsent, optIndex, typeError } from './arguments.ts';
import { getInfo, onThread, type ThreadCall } from './debug-frames.ts';
import { getLocal, getUpvalue, joinUpvalues, setLocal, setUpvalue, upvalueId } from './debug-variables.ts';
import { openLibrary } from './library.ts';
import { isNumber } from '../values/numbers.ts';

export function openDebug(vm: Vm): void {
  openLibrary(vm, 'debug', {
    debug: (vm) => runTask(vm, interact(vm)),
    gethook: onThread(getHook),
    getinfo: onThread(getInfo),
    getlocal: onThread(getLocal),
    getmetatable: (vm, args) => metatableOf(vm, checkAny(args, 1)) ?? undefined,
    getregistry: ({ registry }) => registry,
    getupvalue: getUpvalue,
    getuservalue: (_, [value]) => (value instanceof Userdata ? value.userValue : undefined),
    sethook: onThread(setHook),
    setlocal: onThread(setLocal),
    setmetatable: replaceMetatable,
    setupvalue: setUpvalue,
    setuservalue: setUserValue,
    traceback: onThread(describeStack),
    upvalueid: upvalueId(),
    upvaluejoin: joinUpvalues,
  });
}

function getHook({ thread: { hook } }: ThreadCall): Value[] {
  return hook === null ? [undefined, '', 0] : [hook.callee, hook.mask, hook.count];
}

function setHook({ vm, thread, args, first }: ThreadCall): Value[] {
  let hook: Hook | null = null;
  if (!isAbsent(args, first)) {
    const letters = checkString(args, first + 1);
    const mask = [...'crl'].filter((letter) => letters.includes(letter)).join('');
    hook = new Hook(checkFunction(args, first), mask, optIndex(args, first + 2, 0) | 0);
  }
  thread.hook = hook !== null && (hook.mask !== '' || hook.count > 0) ? hook : null;
  refreshHookState(vm);
  return NO_VALUES;
}

function describeStack({ vm, thread, args, first }: ThreadCall): Value {
  const message = args[first - 1];
  if (message !== undefined && typeof message !== 'string' && !isNumber(message)) return message;
  const level = Math.min(optIndex(args, first + 1, thread === vm.thread ? 1 : 0), MAX_VALUES);
  return (message === undefined ? '' : `${checkString(args, first)}\n`) + traceback(vm, thread.top, level);
}

function replaceMetatable(vm: Vm, args: Value[]): Value {
  const [value, metatable] = args;
  if (!(metatable instanceof Table) && (metatable !== undefined || args.length < 2)) {
    throw argumentError(2, isTypedArray(metatable) ? 'Lua table expected' : 'nil or table expected');
  }
  setMetatable(vm, value, metatable ?? null);
  return value;
}

function setUserValue(_: Vm, args: Value[]): Value {
  const [userdata] = args;
  if (!(userdata instanceof Userdata)) throw typeError(args, 1, 'userdata');
  if (typeof userdata.payload === 'symbol') throw argumentError(1, 'userdata expected, got light userdata');
  userdata.userValue = checkAny(args, 2);
  return userdata;
}

/** `debug.debug` runs each line of input, until `cont`. */
function* interact(vm: Vm): Task {
  const { stdin, stderr } = vm.host;
  for (;;) {
    stderr?.write('lua_debug> ');
    const line = stdin?.reader?.readLine() ?? '';
    if (line === '' || line.trimEnd() === 'cont') return NO_VALUES;
    const chunk = loadChunk(vm, line, '=(debug command)', 't', vm.globals);
    const [succeeded, error] = typeof chunk === 'string' ? [false, chunk] : yield* tryCall(vm, chunk, []);
    if (!succeeded)
      stderr?.write(`${typeof error === 'string' ? error : '(error object is not a string)'}\n`);
  }
}
