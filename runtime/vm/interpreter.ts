/**
 * The dispatch loop, with the fast paths. An instruction that leaves its `case` by `break` goes to
 * `execute`. A call from one interpreted function to another takes no JavaScript stack.
 */
import { ALL, INSTRUCTION_SIZE, Op } from '../bytecode/opcodes.ts';
import { STACK_BUDGET } from '../limits.ts';
import { Cell, Closure, Native } from '../values/functions.ts';
import { float, Float, type LuaNumber } from '../values/numbers.ts';
import { Table } from '../values/table.ts';
import { advance, keyAt, NO_ENTRY, valueAt } from '../values/traversal.ts';
import { NO_VALUES, type Value } from '../values/value.ts';
import { attend } from './attention.ts';
import { call, callClosure, callNative, collectResults, followCallHandlers, returnList } from './calls.ts';
import { deliver } from './completion.ts';
import { Kind, kindOf, kindsOf, Saw, SECOND_SHIFT } from './feedback.ts';
import { LuaFrame, newFrame, type Frame, type Register } from './frames.ts';
import { noteStep } from './hooks.ts';
import { execute, valuesFrom } from './instructions.ts';
import { isWithinLimit, nextCounter } from './numeric-for.ts';
import type { Routine } from './routine.ts';
import type { CallSite, FieldSite, LoopSite } from './sites.ts';
import { Request, type Outcome, type Suspended } from './suspension.ts';
import { NEVER } from './tiers.ts';
import { overflowError } from './unwinding.ts';
import type { Vm } from './vm.ts';

/** Estimated bytes of JavaScript stack for `interpret` and the functions that lead to it. */
const INTERPRETER_FRAME_BYTES = 1200;

/** The entry of a function that has no compiled code. */
export function enterInterpreter(closure: Closure, depth: number, ...args: Value[]): Outcome {
  const { routine } = closure;
  if (runsCompiled(routine)) return callClosure(routine.vm, closure, args, depth);
  return runDetached(routine.vm, newFrame(closure, args, 0, args.length), depth);
}

/** Runs a new frame for a caller on the JavaScript stack. */
export function runDetached(vm: Vm, frame: LuaFrame, depth: number): Outcome {
  if (vm.heap.credit < 0 && attend(vm)) return vm.link(frame);
  if (depth <= STACK_BUDGET && !vm.isHooked) return interpret(vm, frame, frame, depth);
  vm.suspend(Request.Continue);
  return vm.link(frame);
}

/** Counts a call. */
function runsCompiled(routine: Routine): boolean {
  if (!routine.isCompiled && --routine.countdown < 0) {
    routine.countdown = NEVER;
    routine.vm.jit?.onHotFunction(routine);
  }
  return routine.isCompiled;
}

/**
 * Runs from `start` until a frame returns to something other than a Lua frame. With a `base`, the frames are
 * detached: they end at `base`, whose caller is on the JavaScript stack. Without, they are the thread's own,
 * and its `top` is brought up to date. Under a hook, one instruction runs at a time.
 */
export function interpret(vm: Vm, start: LuaFrame, base: LuaFrame | null, outerDepth: number): Outcome {
  const depth = outerDepth + INTERPRETER_FRAME_BYTES;
  const { heap, isHooked } = vm;
  let frame = start;
  let hasStepped = false;

  frames: for (;;) {
    const { registers } = frame;
    const { routine, cells } = frame.closure;
    const { code, constants, seen, sites } = routine;
    let { pc } = frame;

    for (;;) {
      if (isHooked) {
        frame.pc = pc;
        if (hasStepped) return leave(vm, frame, base, vm.suspend(Request.Continue));
        hasStepped = true;
        noteStep(vm, frame);
      }
      const at = pc * INSTRUCTION_SIZE;
      const op: Op = code[at];
      const a = code[at + 1];
      const b = code[at + 2];
      const c = code[at + 3];

      switch (op) {
        case Op.Move:
          registers[a] = b < 0 ? constants[~b] : registers[b];
          pc++;
          continue;
        case Op.LoadNil:
          for (let index = 0; index < b; index++) registers[a + index] = undefined;
          pc++;
          continue;
        case Op.NewCell:
          registers[a] = new Cell(b < 0 ? constants[~b] : (registers[b] as Value));
          pc++;
          continue;
        case Op.GetCell:
          registers[a] = (registers[b] as Cell).value;
          pc++;
          continue;
        case Op.SetCell:
          (registers[a] as Cell).value = b < 0 ? constants[~b] : (registers[b] as Value);
          pc++;
          continue;
        case Op.GetUpvalue:
          registers[a] = cells[b].value;
          pc++;
          continue;
        case Op.SetUpvalue:
          cells[a].value = b < 0 ? constants[~b] : (registers[b] as Value);
          pc++;
          continue;

        case Op.GetGlobal:
        case Op.GetField:
        case Op.Self: {
          const table = op === Op.GetGlobal ? cells[b].value : registers[b];
          const site = sites[pc] as FieldSite;
          if (!(table instanceof Table) || table.shape !== site.shape) break;
          const value = table.slots[site.slot];
          if (value === undefined) break;
          if (op === Op.Self) registers[a + 1] = table;
          registers[a] = value;
          pc++;
          continue;
        }
        case Op.SetGlobal:
        case Op.SetField: {
          const table = op === Op.SetGlobal ? cells[a].value : registers[a];
          const site = sites[pc] as FieldSite;
          if (!(table instanceof Table) || table.shape !== site.shape || table.slots[site.slot] === undefined)
            break;
          table.slots[site.slot] = c < 0 ? constants[~c] : (registers[c] as Value);
          pc++;
          continue;
        }
        case Op.GetIndex: {
          const table = registers[b];
          const key = c < 0 ? constants[~c] : registers[c];
          if (!(table instanceof Table) || !isInt32(key) || key <= 0 || key > table.array.length) break;
          const value = table.array[key - 1];
          if (value === undefined) break;
          registers[a] = value;
          seen[pc++] |= Kind.Table | (Kind.Int32 << SECOND_SHIFT) | Saw.Inside;
          continue;
        }
        case Op.SetIndex: {
          const table = registers[a];
          const key = b < 0 ? constants[~b] : registers[b];
          const value = c < 0 ? constants[~c] : (registers[c] as Value);
          if (!(table instanceof Table) || !isInt32(key) || key <= 0 || key > table.array.length) break;
          if (value === undefined || table.array[key - 1] === undefined) break;
          table.array[key - 1] = value;
          seen[pc++] |= Kind.Table | (Kind.Int32 << SECOND_SHIFT) | Saw.Inside;
          continue;
        }

        case Op.Add:
        case Op.AddInteger:
        case Op.AddFloat:
        case Op.Subtract:
        case Op.SubtractInteger:
        case Op.SubtractFloat:
        case Op.Multiply:
        case Op.MultiplyInteger:
        case Op.MultiplyFloat:
        case Op.Divide:
        case Op.DivideFloat:
        case Op.Modulo: {
          const left = (b < 0 ? constants[~b] : registers[b]) as Value;
          const right = (c < 0 ? constants[~c] : registers[c]) as Value;
          const result = quickArithmetic(op, left, right, seen, pc);
          if (result === undefined) break;
          registers[a] = result;
          pc++;
          continue;
        }

        case Op.Jump:
          pc = c;
          continue;
        case Op.JumpIfTrue:
          pc = registers[a] !== undefined && registers[a] !== false ? c : pc + 1;
          continue;
        case Op.JumpIfFalse:
          pc = registers[a] === undefined || registers[a] === false ? c : pc + 1;
          continue;
        case Op.JumpIfEqual:
        case Op.JumpUnlessEqual: {
          const left = (a < 0 ? constants[~a] : registers[a]) as Value;
          const right = (b < 0 ? constants[~b] : registers[b]) as Value;
          if (left instanceof Float || right instanceof Float) break;
          if (typeof left === 'object' && typeof right === 'object' && left !== right) break;
          seen[pc] |= kindsOf(left, right);
          pc = (left === right) === (op === Op.JumpIfEqual) ? c : pc + 1;
          continue;
        }
        case Op.JumpIfLess:
        case Op.JumpUnlessLess:
        case Op.JumpIfLessEqual:
        case Op.JumpUnlessLessEqual: {
          const left = a < 0 ? constants[~a] : registers[a];
          const right = b < 0 ? constants[~b] : registers[b];
          if (typeof left !== 'number' || typeof right !== 'number') break;
          seen[pc] |= kindsOf(left, right);
          const holds = op <= Op.JumpUnlessLess ? left < right : left <= right;
          pc = holds === (op === Op.JumpIfLess || op === Op.JumpIfLessEqual) ? c : pc + 1;
          continue;
        }

        case Op.IteratorPrepare: {
          const followsNext = registers[a] === vm.next && registers[a + 1] instanceof Table;
          registers[a + 3] =
            followsNext && registers[a + 2] === undefined && !isHooked ? NO_ENTRY : undefined;
          pc++;
          continue;
        }
        case Op.IteratorNext: {
          if (registers[a + 3] === undefined) {
            frame.pc = pc;
            const next = callIterator(vm, frame, a, depth);
            if (next === null) return leave(vm, frame, base, next);
            frame = next;
            continue frames;
          }
          seen[pc] |= Saw.Inside;
          pc = stepCursor(registers, a, b) ? pc + 1 : c;
          continue;
        }
        case Op.ForLoop:
        case Op.Loop:
        case Op.IteratorLoop: {
          if (op === Op.ForLoop && !stepCounter(registers, a, seen, pc)) {
            pc++;
            continue;
          }
          const site = sites[pc] as LoopSite;
          pc = c;
          if (--site.countdown >= 0 && heap.credit >= 0) continue;
          frame.pc = pc;
          const next = interruptLoop(vm, frame, site, depth);
          if (next === null) return leave(vm, frame, base, next);
          frame = next;
          continue frames;
        }

        case Op.Call:
        case Op.TailCall: {
          frame.pc = pc;
          seen[pc] |= Kind.Other;
          const next = callFromFrame(vm, frame, a, b, c, op === Op.TailCall, depth);
          if (next instanceof LuaFrame) {
            frame = next;
            if (heap.credit < 0 && attend(vm)) return leave(vm, frame, base, null);
            continue frames;
          }
          if (next === null) return leave(vm, frame, base, next);
          if (next === TailCall.Suspended) return frame === base ? null : leave(vm, frame.parent, base, null);
          const caller = frame.parent;
          if (!(caller instanceof LuaFrame)) return finish(vm, caller, base, next);
          deliver((frame = caller), next);
          continue frames;
        }
        case Op.Return: {
          const caller = frame.parent;
          if (!(caller instanceof LuaFrame)) return finish(vm, caller, base, valuesFrom(registers, a, b));
          const callAt = caller.pc * INSTRUCTION_SIZE;
          const callerCode = caller.closure.routine.code;
          if (b === 1 && callerCode[callAt] === Op.Call && callerCode[callAt + 3] === 1) {
            caller.registers[callerCode[callAt + 1]] = registers[a];
            caller.pc++;
          } else {
            deliver(caller, b === 0 ? NO_VALUES : valuesFrom(registers, a, b));
          }
          frame = caller;
          continue frames;
        }
      }

      frame.pc = pc;
      if (!execute(vm, frame, depth)) return leave(vm, frame, base, null);
      pc = frame.pc;
    }
  }
}

/** Passes a suspension on, with `frame` and those below it. */
function leave(vm: Vm, frame: Frame | null, base: LuaFrame | null, suspended: Suspended): Suspended {
  if (base === null || frame === null) {
    vm.thread.top = frame;
  } else {
    vm.link(frame);
    vm.outermost = base;
  }
  return suspended;
}

function finish(vm: Vm, caller: Frame | null, base: LuaFrame | null, values: Value[]): Outcome {
  if (base === null) vm.thread.top = caller;
  return returnList(vm, values);
}

function isInt32(value: Register): value is number {
  return typeof value === 'number' && (value | 0) === value;
}

/** The result for 32-bit integers and for floats, if it needs no more thought than that. */
function quickArithmetic(op: Op, left: Value, right: Value, seen: number[], pc: number): Value {
  const x = left instanceof Float ? left.value : left;
  const y = right instanceof Float ? right.value : right;
  if (typeof x !== 'number' || typeof y !== 'number') return undefined;
  let result: number;
  switch (op) {
    case Op.Add:
    case Op.AddInteger:
    case Op.AddFloat:
      result = x + y;
      break;
    case Op.Subtract:
    case Op.SubtractInteger:
    case Op.SubtractFloat:
      result = x - y;
      break;
    case Op.Modulo:
      if (!isInt32(left) || !isInt32(right) || x < 0 || y <= 0) return undefined;
      result = x % y;
      break;
    case Op.Divide:
    case Op.DivideFloat:
      seen[pc] |= kindsOf(left, right);
      return float(x / y);
    default:
      result = x * y;
  }
  if (isInt32(left) && isInt32(right)) {
    if (!isInt32(result)) return undefined;
    seen[pc] |= Saw.Int32Pair;
    return result | 0;
  }
  if (kindOf(left) !== Kind.Float && kindOf(right) !== Kind.Float) return undefined;
  seen[pc] |= kindsOf(left, right);
  return float(result);
}

/** `Op.ForLoop`; true if there is another iteration. */
function stepCounter(registers: Register[], base: number, seen: number[], pc: number): boolean {
  const counter = registers[base] as LuaNumber;
  const limit = registers[base + 1] as LuaNumber;
  const step = registers[base + 2] as LuaNumber;
  if (isInt32(counter) && isInt32(step) && isInt32(limit)) {
    seen[pc] |= Saw.Int32Pair;
    const next = counter + step;
    if (step > 0 ? next > limit : next < limit) return false;
    registers[base] = registers[base + 3] = next;
    return true;
  }
  seen[pc] |= kindsOf(counter, limit) | kindOf(step);
  const next = nextCounter(counter, step);
  registers[base] = registers[base + 3] = next;
  return isWithinLimit(next, limit, step);
}

/** `Op.IteratorNext` with a cursor; true if there is another entry. */
function stepCursor(registers: Register[], base: number, count: number): boolean {
  const table = registers[base + 1] as Table;
  const cursor = advance(table, registers[base + 3] as number);
  if (cursor === NO_ENTRY) return false;
  registers[base + 3] = cursor;
  registers[base + 2] = registers[base + 4] = keyAt(table, cursor);
  for (let index = 1; index < count; index++)
    registers[base + 4 + index] = index === 1 ? valueAt(table, cursor) : undefined;
  return true;
}

function interruptLoop(vm: Vm, frame: LuaFrame, site: LoopSite, depth: number): LuaFrame | Suspended {
  if (vm.heap.credit < 0 && attend(vm)) return null;
  if (site.countdown >= 0) return frame;
  site.countdown = vm.jit === null ? NEVER : 0;
  if (vm.isHooked) return frame;
  if (site.code === null) vm.jit?.onHotLoop(frame.closure.routine, frame.pc, site);
  return site.code === null ? frame : site.code(frame, depth);
}

/** Gives the frame to go on from. */
function callIterator(vm: Vm, frame: LuaFrame, base: number, depth: number): LuaFrame | Suspended {
  const { registers, pc } = frame;
  const { seen, sites } = frame.closure.routine;
  const iterator = registers[base] as Value;
  seen[pc] |= Saw.Outside | kindOf(registers[base + 1] as Value);
  recordCallee(sites[pc] as CallSite, iterator);
  if (iterator instanceof Closure && !runsCompiled(iterator.routine)) {
    return push(vm, frame, newFrame(iterator, registers, base + 1, 2));
  }
  const outcome = call(vm, iterator, valuesFrom(registers, base + 1, 2), depth);
  if (outcome === null) return null;
  deliver(frame, collectResults(vm, outcome));
  return frame;
}

function recordCallee(site: CallSite, callee: Value): void {
  site.record(callee instanceof Closure ? callee.routine : callee instanceof Native ? callee : null);
}

function push(vm: Vm, caller: LuaFrame, callee: LuaFrame): LuaFrame | Suspended {
  if (caller.level >= vm.thread.levelLimit) return vm.raise(overflowError(vm.thread));
  callee.parent = caller;
  callee.level = caller.level + 1;
  return callee;
}

const enum TailCall {
  /** The frame has been left, and its callee was suspended. */
  Suspended,
}

/** Gives the frame to go on from, or the results of a tail call that has left this frame. */
function callFromFrame(
  vm: Vm,
  frame: LuaFrame,
  base: number,
  argumentCount: number,
  resultCount: number,
  isTail: boolean,
  depth: number,
): LuaFrame | Value[] | TailCall | Suspended {
  const { registers } = frame;
  let callee = registers[base] as Value;
  recordCallee(frame.closure.routine.sites[frame.pc] as CallSite, callee);
  let args =
    argumentCount < 0 || !(callee instanceof Closure) ? valuesFrom(registers, base + 1, argumentCount) : null;
  if (!(callee instanceof Closure)) {
    if (callee instanceof Native)
      return callBuiltin(vm, frame, callee, args ?? NO_VALUES, base, resultCount, depth);
    const target = followCallHandlers(vm, callee, args ?? NO_VALUES);
    if (target === null) return null;
    if (target.callee instanceof Native)
      return callBuiltin(vm, frame, target.callee, target.args, base, resultCount, depth);
    callee = target.callee;
    args = target.args;
  }

  if (vm.isHooked || !runsCompiled(callee.routine)) {
    const next =
      args === null
        ? newFrame(callee, registers, base + 1, argumentCount)
        : newFrame(callee, args, 0, args.length);
    return isTail ? replace(frame, next) : push(vm, frame, next);
  }
  const outcome = callClosure(vm, callee, args ?? valuesFrom(registers, base + 1, argumentCount), depth);
  if (isTail) {
    if (outcome !== null) return collectResults(vm, outcome);
    (vm.outermost as LuaFrame).isTailCall = true;
    return TailCall.Suspended;
  }
  if (outcome === null) return null;
  if (resultCount === 0 || resultCount === 1) return resumeWith(frame, base, outcome);
  deliver(frame, collectResults(vm, outcome));
  return frame;
}

function callBuiltin(
  vm: Vm,
  frame: LuaFrame,
  native: Native,
  args: Value[],
  base: number,
  resultCount: number,
  depth: number,
): LuaFrame | Suspended {
  const result = callNative(vm, native, args, depth);
  if (result === null) return null;
  if (!Array.isArray(result) && resultCount !== ALL && resultCount <= 1)
    return resumeWith(frame, base, result);
  deliver(frame, Array.isArray(result) ? result : [result]);
  return frame;
}

function resumeWith(frame: LuaFrame, register: number, result: Value): LuaFrame {
  frame.registers[register] = result;
  frame.pc++;
  return frame;
}

/** The frame keeps its identity, since it may be the base of detached frames. */
function replace(frame: LuaFrame, { closure, registers, varargs }: LuaFrame): LuaFrame {
  frame.closure = closure;
  frame.registers = registers;
  frame.varargs = varargs;
  frame.pc = 0;
  frame.isTailCall = true;
  return frame;
}
