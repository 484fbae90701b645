/** Functions that only generated code calls. */
import type { Cell, Closure, Native } from '../../runtime/values/functions.ts';
import { numberToString } from '../../runtime/values/number-text.ts';
import { Float, isNumber } from '../../runtime/values/numbers.ts';
import { Table } from '../../runtime/values/table.ts';
import { isObject, type Value } from '../../runtime/values/value.ts';
import { returnAfterUnwinding, takeContinuation } from '../../runtime/vm/calls.ts';
import { yieldValues } from '../../runtime/vm/coroutines.ts';
import { LuaFrame, NativeFrame, newFrame, Role, type Register } from '../../runtime/vm/frames.ts';
import { runDetached } from '../../runtime/vm/interpreter.ts';
import { Event, handlerIn } from '../../runtime/vm/metamethods.ts';
import { catchError } from '../../runtime/vm/protection.ts';
import type { Routine } from '../../runtime/vm/routine.ts';
import type { Outcome } from '../../runtime/vm/suspension.ts';
import type { Vm } from '../../runtime/vm/vm.ts';

/** Whether two values that are not identical are sure to be unequal. */
export function isPlainEquality(left: Value, right: Value): boolean {
  if (left instanceof Table && right instanceof Table) return lacksEquality(left) && lacksEquality(right);
  if (left instanceof Float || right instanceof Float) return false;
  return !isObject(left) || !isObject(right) || (!('metatable' in left) && !('metatable' in right));
}

function lacksEquality({ metatable }: Table): boolean {
  return metatable === null || handlerIn(metatable, Event.Equal) === undefined;
}

export function newClosure(routine: Routine, cells: Cell[]): Outcome {
  const closure = routine.instantiate(cells);
  return routine.vm.hasStaleCode ? returnAfterUnwinding(routine.vm, closure) : closure;
}

/** For a call that finds the JavaScript stack full, or the engine in need of attention. */
export function enterSlowly(closure: Closure, depth: number, args: Value[]): Outcome {
  return runDetached(closure.routine.vm, newFrame(closure, args, 0, args.length), depth);
}

export function concatenable(value: Value): string | undefined {
  if (typeof value === 'string') return value;
  return isNumber(value) ? numberToString(value) : undefined;
}

const MAX_INHERITED_LINKS = 8;

/** Whether an index that the table lacks is sure to give nil, with no call. */
export function inheritsNothing(table: Table, index: number): boolean {
  let { metatable } = table;
  for (let links = 0; links < MAX_INHERITED_LINKS; links++) {
    const parent = metatable === null ? undefined : handlerIn(metatable, Event.Index);
    if (!(parent instanceof Table)) return parent === undefined;
    if (parent.getNumeric(index) !== undefined) return false;
    metatable = parent.metatable;
  }
  return false;
}

export function joinLists(head: Value[], tail: readonly Value[]): Value[] {
  for (let index = 0; index < tail.length; index++) head.push(tail[index]);
  return head;
}

export function linkFrame(
  closure: Closure,
  registers: Register[],
  varargs: Value[],
  pc: number,
  isTailCall: boolean,
): void {
  const frame = new LuaFrame(closure, registers, varargs);
  frame.pc = pc;
  frame.isTailCall = isTailCall;
  closure.routine.vm.link(frame);
}

export function startYield(vm: Vm, native: Native, args: Value[]): void {
  yieldValues(vm, args);
  vm.link(new NativeFrame(Role.Builtin, native, args, null));
}

/** The error value of a suspended `pcall`, or else the suspension, with the frame of `pcall` in it. */
export function catchAtOnce(vm: Vm, pcall: Native, callee: Value): Outcome {
  const error = catchError(vm, undefined);
  return error === null
    ? vm.link(new NativeFrame(Role.Builtin, pcall, [callee], takeContinuation(vm)))
    : error;
}

/** V8 learns from the first value that is no number to make this an ordinary array, for every caller. */
export function listOfOne(value: Value): Value[] {
  return [value];
}
