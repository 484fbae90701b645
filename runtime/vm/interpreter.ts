/**
 * The dispatch loop, with the fast paths. An instruction that leaves its `case` by `break` goes to
 * `execute`. A call from one interpreted function to another takes no JavaScript stack.
 */
import { ALL, INSTRUCTION_SIZE, Op } from '../bytecode/opcodes.ts';
import { STACK_BUDGET } from '../limits.ts';
import { Cell, type Closure } from '../values/functions.ts';
import { Float } from '../values/numbers.ts';
import { Table } from '../values/table.ts';
import { NO_ENTRY } from '../values/traversal.ts';
import { NO_VALUES, type Value } from '../values/value.ts';
import { attend } from './attention.ts';
import { callClosure, returnList } from './calls.ts';
import { deliver } from './completion.ts';
import { Kind, kindsOf, Saw, SECOND_SHIFT } from './feedback.ts';
import { callFromFrame, callIterator, runsCompiled, TailCall } from './frame-calls.ts';
import { LuaFrame, newFrame, type Frame } from './frames.ts';
import { noteStep } from './hooks.ts';
import { execute, valuesFrom } from './instructions.ts';
import { observeStep, type Observers } from './observers.ts';
import { isInt32, quickArithmetic, stepCounter, stepCursor } from './quick-steps.ts';
import type { FieldSite, LoopSite } from './sites.ts';
import { Request, type Outcome, type Suspended } from './suspension.ts';
import { NEVER } from './tiers.ts';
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
  vm.meter?.spend(1);
  if (vm.heap.credit < 0 && attend(vm)) return vm.link(frame);
  if (depth <= STACK_BUDGET && !vm.isHooked) return interpret(vm, frame, frame, depth);
  vm.suspend(Request.Continue);
  return vm.link(frame);
}

/**
 * Runs from `start` until a frame returns to something other than a Lua frame. With a `base`, the frames are
 * detached: they end at `base`, whose caller is on the JavaScript stack. Without, they are the thread's own,
 * and its `top` is brought up to date. Under a hook, one instruction runs at a time.
 */
export function interpret(vm: Vm, start: LuaFrame, base: LuaFrame | null, outerDepth: number): Outcome {
  return vm.observers === null
    ? dispatch(vm, start, base, outerDepth)
    : dispatchObserved(vm, vm.observers, start, base, outerDepth);
}

function dispatchObserved(
  vm: Vm,
  { mirror, ledger }: Observers,
  start: LuaFrame,
  base: LuaFrame | null,
  depth: number,
): Outcome {
  const callerPlace = ledger?.place ?? 0;
  const outerOffset = mirror?.enterInterpreter(start, base !== null) ?? 0;
  const outcome = dispatch(vm, start, base, depth);
  mirror?.leaveInterpreter(outerOffset, base !== null);
  if (base !== null) ledger?.moveTo(callerPlace);
  return outcome;
}

function dispatch(vm: Vm, start: LuaFrame, base: LuaFrame | null, outerDepth: number): Outcome {
  const depth = outerDepth + INTERPRETER_FRAME_BYTES;
  const { heap, isHooked, meter, observers } = vm;
  const isWatched = isHooked || observers !== null;
  let frame = start;
  let hasStepped = false;

  frames: for (;;) {
    const { registers } = frame;
    const { routine, cells } = frame.closure;
    const { code, constants, seen, sites } = routine;
    let { pc } = frame;

    for (;;) {
      if (isWatched) {
        frame.pc = pc;
        if (hasStepped) return leave(vm, frame, base, vm.suspend(Request.Continue));
        if (observers !== null && observeStep(vm, observers, frame)) return leave(vm, frame, base, null);
        hasStepped = isHooked;
        if (isHooked) noteStep(vm, frame);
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
          if (!(table instanceof Table) || !isInt32(key) || key <= 0 || key > table.elements.length) break;
          const value = table.elements[key - 1];
          if (value === undefined) break;
          registers[a] = value;
          seen[pc++] |= Kind.Table | (Kind.Int32 << SECOND_SHIFT) | Saw.Inside;
          continue;
        }
        case Op.SetIndex: {
          const table = registers[a];
          const key = b < 0 ? constants[~b] : registers[b];
          const value = c < 0 ? constants[~c] : (registers[c] as Value);
          if (!(table instanceof Table) || !isInt32(key) || key <= 0 || key > table.elements.length) break;
          if (value === undefined || table.elements[key - 1] === undefined) break;
          table.elements[key - 1] = value;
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
          if (meter !== null && typeof left === 'string') meter.spend(left.length >> 6);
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
          meter?.spend(1);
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
          meter?.spend(1);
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
          const wanted = callerCode[callAt] === Op.Call ? callerCode[callAt + 3] : ALL;
          if (wanted === 0 || (wanted === 1 && b === 1)) {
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

function interruptLoop(vm: Vm, frame: LuaFrame, site: LoopSite, depth: number): LuaFrame | Suspended {
  if (vm.heap.credit < 0 && attend(vm)) return null;
  if (site.countdown >= 0) return frame;
  site.countdown = vm.jit === null ? NEVER : 0;
  if (vm.isHooked || vm.observers?.traps?.interpretsLoops(frame) === true) return frame;
  if (site.code === null) vm.jit?.onHotLoop(frame.closure.routine, frame.pc, site);
  return site.code === null ? frame : site.code(frame, depth);
}
