/**
 * The full meaning of the instructions that stay within a frame, for every case that the interpreter's fast
 * paths leave. Records feedback as it goes.
 */
import { ALL, INSTRUCTION_SIZE, Op, untyped } from '../bytecode/opcodes.ts';
import { IntegerArray, NumberArray } from '../values/arrays.ts';
import { Closure, type Cell } from '../values/functions.ts';
import { Table } from '../values/table.ts';
import { isTruthy, type AnyTable, type Value } from '../values/value.ts';
import { returnAfterUnwinding } from './calls.ts';
import { complete } from './completion.ts';
import { LuaError } from './errors.ts';
import { accessFeedback, Kind, kindOf, kindsOf, magnitudeOf, Saw } from './feedback.ts';
import type { LuaFrame, Register } from './frames.ts';
import { getField, getIndex, setField, setIndex, setList } from './indexing.ts';
import { Event, eventOf } from './metamethods.ts';
import { isWithinLimit, prepareLoop } from './numeric-for.ts';
import {
  arithmetic,
  binaryHandler,
  bitwise,
  concatenate,
  equals,
  lengthOf,
  lessEqual,
  lessThan,
} from './operations.ts';
import { CallSite, type FieldSite, type TableSite } from './sites.ts';
import type { Outcome } from './suspension.ts';
import { applyCheck, applyCheckToList } from './type-checks.ts';
import { checkClosable, cleanUp } from './unwinding.ts';
import type { Vm } from './vm.ts';

/** Runs the instruction at `frame.pc`, and moves that on. False if it was suspended instead. */
export function execute(vm: Vm, frame: LuaFrame, depth: number): boolean {
  const { code } = frame.closure.routine;
  const at = frame.pc * INSTRUCTION_SIZE;
  const op: Op = code[at];
  const a = code[at + 1];
  const b = code[at + 2];
  const c = code[at + 3];
  if (op === Op.ForPrepare) return startNumericFor(vm, frame, a, c);
  if (op === Op.Vararg) return copyVarargs(frame, a, b);
  if (op === Op.CheckList) return checkList(vm, frame, a, b, c);
  const outcome = evaluate(vm, frame, untyped(op), a, b, c, depth);
  if (outcome === null) return false;
  complete(frame, outcome);
  return true;
}

function operand({ registers, closure }: LuaFrame, index: number): Value {
  return index < 0 ? closure.routine.constants[~index] : (registers[index] as Value);
}

function evaluate(vm: Vm, frame: LuaFrame, op: Op, a: number, b: number, c: number, depth: number): Outcome {
  const { registers, pc, closure } = frame;
  const { routine } = closure;
  switch (op) {
    case Op.GetGlobal:
      return readField(vm, frame, closure.cells[b].value, depth);
    case Op.GetField:
      return readField(vm, frame, operand(frame, b), depth);
    case Op.Self:
      return readField(vm, frame, (registers[a + 1] = operand(frame, b)), depth);
    case Op.SetGlobal:
      return writeField(vm, frame, closure.cells[a].value, operand(frame, c), depth);
    case Op.SetField:
      return writeField(vm, frame, operand(frame, a), operand(frame, c), depth);
    case Op.GetIndex:
      routine.seen[pc] |= accessFeedback(operand(frame, b), operand(frame, c), null);
      return getIndex(vm, operand(frame, b), operand(frame, c), depth);
    case Op.SetIndex:
      routine.seen[pc] |= accessFeedback(operand(frame, a), operand(frame, b), operand(frame, c));
      return setIndex(vm, operand(frame, a), operand(frame, b), operand(frame, c), depth);
    case Op.NewTable:
      routine.seen[pc] = Kind.Table;
      return (routine.sites[pc] as TableSite).build(vm.heap, registers, a);
    case Op.NewIntegerArray:
      return IntegerArray.dynamic(vm.heap);
    case Op.NewNumberArray:
      return NumberArray.dynamic(vm.heap);
    case Op.SetList:
      return setList(vm, registers[a] as AnyTable, c, valuesFrom(registers, a + 1, b));
    case Op.Not:
      return !isTruthy(operand(frame, b));
    case Op.Negate:
    case Op.Complement:
    case Op.Length:
      return operate(vm, frame, eventOf(op), operand(frame, b), operand(frame, b), depth);
    case Op.JumpIfEqual:
    case Op.JumpUnlessEqual:
      return operate(vm, frame, Event.Equal, operand(frame, a), operand(frame, b), depth);
    case Op.JumpIfLess:
    case Op.JumpUnlessLess:
      return operate(vm, frame, Event.Less, operand(frame, a), operand(frame, b), depth);
    case Op.JumpIfLessEqual:
    case Op.JumpUnlessLessEqual:
      return operate(vm, frame, Event.LessEqual, operand(frame, a), operand(frame, b), depth);
    case Op.Check:
      routine.seen[pc] |= kindOf(operand(frame, b));
      return applyCheck(vm, routine.prototype.checks[c], operand(frame, b));
    case Op.Closure:
      return newClosure(vm, frame, b);
    case Op.ToClose:
      return checkClosable(vm, operand(frame, b), routine.constants[c] as string);
    case Op.CleanUp: {
      const subject = operand(frame, a);
      registers[a] = undefined;
      return cleanUp(vm, subject, b === 1, depth);
    }
    default:
      return operate(vm, frame, eventOf(op), operand(frame, b), operand(frame, c), depth);
  }
}

function readField(vm: Vm, { closure: { routine }, pc }: LuaFrame, object: Value, depth: number): Outcome {
  const site = routine.sites[pc] as FieldSite;
  routine.seen[pc] |= kindOf(object);
  if (object instanceof Table) site.recordRead(object);
  return getField(vm, object, site.key, depth);
}

function writeField(
  vm: Vm,
  { closure: { routine }, pc }: LuaFrame,
  object: Value,
  value: Value,
  depth: number,
): Outcome {
  const site = routine.sites[pc] as FieldSite;
  routine.seen[pc] |= kindOf(object);
  if (object instanceof Table) site.recordWrite(object);
  return setField(vm, object, site.key, value, depth);
}

function operate(vm: Vm, frame: LuaFrame, event: Event, left: Value, right: Value, depth: number): Outcome {
  const { seen, sites } = frame.closure.routine;
  const { pc } = frame;
  seen[pc] |= kindsOf(left, right);
  if (left instanceof Table || right instanceof Table) {
    const handler = binaryHandler(vm, event, left, right);
    if (handler !== undefined) {
      ((sites[pc] ??= new CallSite()) as CallSite).record(
        handler instanceof Closure ? handler.routine : null,
      );
    }
  }
  const outcome = applyOperator(vm, event, left, right, depth);
  seen[pc] |= magnitudeOf(outcome);
  return outcome;
}

function applyOperator(vm: Vm, event: Event, left: Value, right: Value, depth: number): Outcome {
  if (event <= Event.FloorDivide || event === Event.Negate) return arithmetic(vm, event, left, right, depth);
  switch (event) {
    case Event.Concat:
      return concatenate(vm, left, right, depth);
    case Event.Length:
      return lengthOf(vm, left, depth);
    case Event.Equal:
      return equals(vm, left, right, depth);
    case Event.Less:
      return lessThan(vm, left, right, depth);
    case Event.LessEqual:
      return lessEqual(vm, left, right, depth);
    default:
      return bitwise(vm, event, left, right, depth);
  }
}

/** A new list of the values that a count operand names. */
export function valuesFrom(registers: readonly Register[], first: number, count: number): Value[] {
  // A literal is several times as fast as `slice`.
  if (count === 1) return [registers[first] as Value];
  if (count === 2) return [registers[first] as Value, registers[first + 1] as Value];
  if (count >= 0) return registers.slice(first, first + count) as Value[];
  const values = registers.slice(first, first + ~count) as Value[];
  const rest = registers[first + ~count] as Value[];
  for (let index = 0; index < rest.length; index++) values.push(rest[index]);
  return values;
}

function newClosure(vm: Vm, { closure, registers, pc }: LuaFrame, index: number): Outcome {
  const child = closure.routine.child(index);
  closure.routine.seen[pc] = Kind.Other;
  const cells = child.prototype.upvalues.map((upvalue) =>
    upvalue.isRegister ? (registers[upvalue.index] as Cell) : closure.cells[upvalue.index],
  );
  const created = child.instantiate(cells);
  return vm.hasStaleCode ? returnAfterUnwinding(vm, created) : created;
}

function startNumericFor(vm: Vm, frame: LuaFrame, base: number, end: number): boolean {
  const { registers } = frame;
  const [first, limit, step] = [operand(frame, base), operand(frame, base + 1), operand(frame, base + 2)];
  frame.closure.routine.seen[frame.pc] |= kindsOf(first, limit) | kindOf(step);
  const state = prepareLoop(first, limit, step);
  if (state instanceof LuaError) return vm.raise(state) !== null;
  registers[base] = registers[base + 3] = state[0];
  registers[base + 1] = state[1];
  registers[base + 2] = state[2];
  frame.pc = isWithinLimit(state[0], state[1], state[2]) ? frame.pc + 1 : end;
  return true;
}

function copyVarargs(frame: LuaFrame, first: number, count: number): boolean {
  const { registers, varargs } = frame;
  if (count === ALL) registers[first] = varargs;
  for (let index = 0; index < count; index++) registers[first + index] = varargs[index];
  frame.closure.routine.seen[frame.pc++] |= varargs.length === 1 ? Saw.Inside : Saw.Several;
  return true;
}

function checkList(vm: Vm, frame: LuaFrame, register: number, position: number, check: number): boolean {
  const list = frame.registers[register] as Value[];
  const checked = applyCheckToList(vm, frame.closure.routine.prototype.checks[check], list, position);
  if (checked === null) return false;
  frame.registers[register] = checked;
  frame.pc++;
  return true;
}
