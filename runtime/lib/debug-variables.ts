/** The part of the debug library that reads and writes variables. It keeps every annotation true. */
import { decode, Op } from '../bytecode/opcodes.ts';
import { covers, type RuntimeType } from '../bytecode/prototype.ts';
import { Cell, Closure, Native, type NativeBody } from '../values/functions.ts';
import { Userdata } from '../values/userdata.ts';
import { isFunction, NO_VALUES, type Value } from '../values/value.ts';
import { argumentError, runtimeError } from '../vm/errors.ts';
import { kindOf } from '../vm/feedback.ts';
import { LuaFrame, type Frame, type Register } from '../vm/frames.ts';
import type { Results } from '../vm/suspension.ts';
import { convertTo, describeMismatch, MISMATCH } from '../vm/type-checks.ts';
import type { Vm } from '../vm/vm.ts';
import { checkAny, checkFunction, checkIndex } from './arguments.ts';
import { frameOf, type ThreadCall } from './debug-frames.ts';
import { isFloat, isInteger } from '../values/numbers.ts';

interface Slot {
  readonly name: string;
  readonly type: RuntimeType | null;
  readonly holder: Register[];
  readonly index: number;
  /** The code that follows trusts the kind of value that it put there. */
  readonly keepsKind?: boolean;
}

const TEMPORARY = '(*temporary)';

function findLocal(frame: Frame, number: number): Slot | undefined {
  if (!(frame instanceof LuaFrame)) {
    const exists = number >= 1 && number <= frame.args.length;
    return exists ? { name: TEMPORARY, type: null, holder: frame.args, index: number - 1 } : undefined;
  }
  const { registers, varargs, pc } = frame;
  if (number < 0) {
    return -number <= varargs.length
      ? { name: '(*vararg)', type: null, holder: varargs, index: ~number }
      : undefined;
  }
  const { locals, liveRegisters, code, checks } = frame.closure.routine.prototype;
  const active = locals.filter((local) => covers(local, pc));
  const local = active.at(number - 1);
  if (number === 0) return undefined;
  if (local !== undefined) {
    const keepsKind = /^\(for (index|limit|step|state)/.test(local.name);
    return {
      name: local.name || TEMPORARY,
      type: local.type,
      holder: registers,
      index: local.register,
      keepsKind,
    };
  }
  const { op, a } = decode(code, pc);
  const isCalling = op === Op.Call || op === Op.TailCall;
  const end = isCalling ? a : Math.max(liveRegisters[pc], op === Op.Closure ? a + 1 : 0);
  const index = (active.at(-1)?.register ?? -1) + number - active.length;
  if (index >= end || Array.isArray(registers[index])) return undefined;
  return { name: TEMPORARY, type: null, holder: registers, index, keepsKind: checks.length > 0 };
}

function checkFrame(call: ThreadCall): Frame {
  const frame = frameOf(call);
  if (frame === null) throw argumentError(call.first, 'level out of range');
  return frame;
}

export function getLocal(call: ThreadCall): Results {
  const subject = call.args[call.first - 1];
  const number = checkIndex(call.args, call.first + 1);
  if (isFunction(subject)) {
    if (subject instanceof Native || number < 1 || number > subject.routine.parameterCount) return undefined;
    return subject.routine.prototype.locals[number - 1].name || undefined;
  }
  const slot = findLocal(checkFrame(call), number);
  if (slot === undefined) return undefined;
  const held = slot.holder[slot.index];
  return [slot.name, held instanceof Cell ? held.value : (held as Value)];
}

export function setLocal(call: ThreadCall): Value {
  const { vm, args, first } = call;
  const number = checkIndex(args, first + 1);
  const slot = findLocal(checkFrame(call), number);
  const given = checkAny(args, first + 2);
  if (slot === undefined) return undefined;
  const value = conform(vm, slot.type, given, slot.name);
  const held = slot.holder[slot.index];
  if (held instanceof Cell) overwrite(vm, held, value);
  else if (!slot.keepsKind || isSameKind(held as Value, value)) slot.holder[slot.index] = value;
  else throw runtimeError(`cannot change the type of ${slot.name}`);
  return slot.name;
}

function isSameKind(left: Value, right: Value): boolean {
  return isInteger(left) ? isInteger(right) : isFloat(left) ? isFloat(right) : kindOf(left) === kindOf(right);
}

export function conform(vm: Vm, type: RuntimeType | null, value: Value, name: string): Value {
  if (type === null) return value;
  const converted = convertTo(vm, type, value);
  if (converted !== MISMATCH) return converted;
  throw runtimeError(`Invalid assignment: ${describeMismatch(type, value)} (variable '${name}')`);
}

/** Compiled code may have taken the cell for a constant, and never will again. */
export function overwrite(vm: Vm, cell: Cell, value: Value): void {
  vm.constantCells.get(cell)?.revoke();
  vm.constantCells.set(cell, null);
  // The function that made the cell remembers what it put there.
  vm.hasStaleCode = true;
  cell.value = value;
}

function upvalueName(closure: Closure, index: number): string {
  return closure.routine.prototype.upvalues[index].name || '(*no name)';
}

/** Of the function at `position`, by the number after it. */
function upvalueIndex(args: Value[], position: number): number | undefined {
  const index = checkIndex(args, position + 1) - 1;
  const callee = checkFunction(args, position);
  return index >= 0 && index < (callee instanceof Closure ? callee.cells : callee.upvalues).length
    ? index
    : undefined;
}

function checkUpvalueIndex(args: Value[], position: number): number {
  const index = upvalueIndex(args, position);
  if (index === undefined) throw argumentError(position + 1, 'invalid upvalue index');
  return index;
}

export function getUpvalue(_: Vm, args: Value[]): Value[] {
  const index = upvalueIndex(args, 1);
  const callee = checkFunction(args, 1);
  if (index === undefined) return NO_VALUES;
  return callee instanceof Closure
    ? [upvalueName(callee, index), callee.cells[index].value]
    : ['', callee.upvalues[index]];
}

/** A built-in's upvalues can only be read. */
export function setUpvalue(vm: Vm, args: Value[]): Results {
  const value = checkAny(args, 3);
  const index = upvalueIndex(args, 1);
  const [callee] = args;
  if (index === undefined || !(callee instanceof Closure)) return NO_VALUES;
  const name = upvalueName(callee, index);
  overwrite(vm, callee.cells[index], conform(vm, callee.routine.prototype.upvalues[index].type, value, name));
  return name;
}

/** An identity is the counterpart of a light userdata, which has a symbol for its payload. */
export function upvalueId(): NativeBody {
  const identities = new WeakMap<Cell | Native, Userdata[]>();
  return (_, args) => {
    const index = checkUpvalueIndex(args, 1);
    const callee = checkFunction(args, 1);
    const [owner, position] = callee instanceof Closure ? [callee.cells[index], 0] : [callee, index];
    const known = identities.get(owner) ?? [];
    identities.set(owner, known);
    return (known[position] ??= new Userdata(Symbol(), null));
  };
}

/** As in Ravi, upvalues of different types are left as they are. */
export function joinUpvalues(vm: Vm, args: Value[]): Value[] {
  const [index, sourceIndex] = [checkUpvalueIndex(args, 1), checkUpvalueIndex(args, 3)];
  const [target, , source] = args;
  if (!(target instanceof Closure)) throw argumentError(1, 'Lua function expected');
  if (!(source instanceof Closure)) throw argumentError(3, 'Lua function expected');
  const [wanted, offered] = [
    target.routine.prototype.upvalues[index],
    source.routine.prototype.upvalues[sourceIndex],
  ];
  if (wanted.type?.name !== offered.type?.name) return NO_VALUES;
  const cell = source.cells[sourceIndex];
  // One side may assign to what the other takes for a constant.
  if (!wanted.isConstant || !offered.isConstant) overwrite(vm, cell, cell.value);
  target.cells[index] = cell;
  vm.upvaluesStay.revoke();
  target.routine.noteCells(target.cells);
  return NO_VALUES;
}
