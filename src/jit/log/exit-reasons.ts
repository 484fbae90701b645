/** Why a guard failed, worked out from the frame that the interpreter is about to take over. */
import { decode, Op, untyped, type Instruction } from '../../../runtime/bytecode/opcodes.ts';
import type { ExitEvent, Subject } from '../../../runtime/tools/jit-log.ts';
import { Table } from '../../../runtime/values/table.ts';
import { typeName, type Value } from '../../../runtime/values/value.ts';
import { Kind, kindOf } from '../../../runtime/vm/feedback.ts';
import type { LuaFrame } from '../../../runtime/vm/frames.ts';
import type { Exit, Guard } from '../exits.ts';
import { nameOfKinds, subjectIn, tableOperand } from './subjects.ts';

type Explanation = Pick<ExitEvent, 'reason' | 'subject' | 'expected' | 'found'>;

/** In the order of their instructions, from `Op.Add` on. */
const OPERATORS = '+ - * % ^ / // & | ~ << >> .. - ~ #'.split(' ');

export function explainExit({ guard, blame }: Exit, frame: LuaFrame): Explanation {
  if (guard !== undefined) return explainGuard(guard, frame, blame.pc < 0);
  const { closure, pc } = frame;
  const { routine } = closure;
  if (blame.pc < 0) return { reason: 'other' };
  const instruction = decode(routine.prototype.code, pc);
  const op = untyped(instruction.op);
  if (blame.pc !== pc || op === Op.Return) return { reason: 'result-count' };
  if (blame.feedback === 0) return { reason: 'new-path' };
  if (op >= Op.GetGlobal && op <= Op.Self) {
    const subject = subjectIn(routine, pc, tableOperand(instruction));
    if (op !== Op.GetIndex && op !== Op.SetIndex) return { reason: 'shape', subject };
    return { reason: meetsHole(frame, instruction) ? 'hole' : 'index', subject };
  }
  if (op === Op.Call || op === Op.TailCall || op === Op.IteratorNext)
    return { reason: 'callee', subject: subjectIn(routine, pc, instruction.a) };
  if (op < Op.Add || op > Op.Complement || op === Op.Concat) return { reason: 'other' };
  const subject = subjectIn(routine, pc, instruction.b) ?? operandAt(frame);
  // An operator on a table depends on its metatable.
  const isNumber = (kindOf(valueOf(frame, instruction.b)) & Kind.Number) !== 0;
  return { reason: isNumber ? 'integer-range' : 'shape', subject };
}

function explainGuard({ register, expected }: Guard, frame: LuaFrame, isLoopEntry: boolean): Explanation {
  const value = valueOf(frame, register);
  const subject =
    subjectIn(frame.closure.routine, frame.pc, register) ?? (isLoopEntry ? undefined : operandAt(frame));
  const kind = kindOf(value);
  if ((kind & Kind.Integer) !== 0 && (expected & Kind.Integer) !== 0)
    return { reason: 'integer-range', subject };
  const found = kind === Kind.Other ? typeName(value) : nameOfKinds(kind);
  const { op } = decode(frame.closure.routine.code, frame.pc);
  const isAnnotated = op === Op.Check || op === Op.SetNumber || op === Op.SetInteger;
  return {
    reason: isAnnotated && !isLoopEntry ? 'annotation' : 'type',
    subject,
    expected: nameOfKinds(expected),
    found,
  };
}

/** A value without a name is known by what it is given to. */
function operandAt({ closure: { routine }, pc }: LuaFrame): Subject | undefined {
  const { op: typed, a } = decode(routine.prototype.code, pc);
  const op = untyped(typed);
  let name: string | undefined = OPERATORS[op - Op.Add];
  if (op === Op.JumpIfEqual || op === Op.JumpUnlessEqual) name = '==';
  if (op >= Op.JumpIfLess && op <= Op.JumpUnlessLessEqual) name = op <= Op.JumpUnlessLess ? '<' : '<=';
  if (op === Op.GetIndex || op === Op.SetIndex) name = '[]';
  if (op === Op.IteratorNext || op === Op.ForPrepare) name = 'for';
  if (op === Op.Call || op === Op.TailCall) name = subjectIn(routine, pc, a)?.name;
  return name === undefined ? undefined : { kind: 'operand', name };
}

function meetsHole(frame: LuaFrame, instruction: Instruction): boolean {
  const isWrite = untyped(instruction.op) === Op.SetIndex;
  const table = valueOf(frame, tableOperand(instruction));
  const key = valueOf(frame, isWrite ? instruction.b : instruction.c);
  if (!(table instanceof Table) || typeof key !== 'number' || !Number.isInteger(key)) return false;
  if (key < 1 || key >= Math.max(table.elements.length, table.floats.length)) return false;
  return table.get(key) === undefined || (isWrite && valueOf(frame, instruction.c) === undefined);
}

function valueOf({ closure, registers }: LuaFrame, operand: number): Value {
  return operand < 0 ? closure.routine.constants[~operand] : (registers[operand] as Value);
}
