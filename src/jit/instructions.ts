/** Sends each instruction to its emitter. */
import { decode, Op, untyped, type Instruction } from '../../runtime/bytecode/opcodes.ts';
import { emitArithmetic } from './emit/arithmetic.ts';
import { emitBitwise } from './emit/bitwise.ts';
import { emitCall, emitTailCall } from './emit/calls.ts';
import { emitCheck, emitCheckList, emitCleanUp, emitToClose } from './emit/checks.ts';
import { emitComparison, emitNot, emitTest } from './emit/comparisons.ts';
import { emitNewArray, emitNewTable, emitSetList } from './emit/constructors.ts';
import { emitGetIndex } from './emit/element-reads.ts';
import { emitSetIndex } from './emit/element-writes.ts';
import { readField } from './emit/field-reads.ts';
import { writeField } from './emit/field-writes.ts';
import { emitIteratorNext, emitIteratorPrepare } from './emit/generic-for.ts';
import { emitForLoop, emitForPrepare } from './emit/numeric-for.ts';
import { emitReturn, emitVararg } from './emit/results.ts';
import { emitConcat, emitLength } from './emit/sequences.ts';
import { emitClosure, emitNewCell, readCell, readUpvalue, upvalueCell, writeCell } from './emit/variables.ts';
import type { Emitter } from './emitter.ts';
import { Reason } from './exits.ts';
import { jumpTo } from './jumps.ts';
import { observeInstruction } from './observation.ts';

export function emitInstruction(emitter: Emitter): void {
  const instruction = decode(emitter.routine.code, emitter.activation.pc);
  const { observers } = emitter.vm;
  if (observers !== null && !observeInstruction(emitter, observers, instruction)) return;
  if (emitPlain(emitter, instruction)) return;
  if (emitter.seen === 0 && emitter.unit.plan.skipsUnseen) emitter.leave(Reason.Failure);
  else emitFromFeedback(emitter, instruction);
}

/** The instructions that need no feedback. False for the others. */
function emitPlain(emitter: Emitter, instruction: Instruction): boolean {
  const { op, a, b, c } = instruction;
  switch (op) {
    case Op.Move:
      emitter.set(a, emitter.operand(b));
      break;
    case Op.LoadNil:
      for (let index = 0; index < b; index++) emitter.set(a + index, emitter.constant(undefined));
      break;
    case Op.NewCell:
      emitNewCell(emitter, instruction);
      break;
    case Op.GetCell:
      emitter.set(a, readCell(emitter, b));
      break;
    case Op.SetCell:
      writeCell(emitter, emitter.register(a), emitter.operand(b));
      break;
    case Op.GetUpvalue:
      emitter.set(a, readUpvalue(emitter, b));
      break;
    case Op.SetUpvalue:
      writeCell(emitter, upvalueCell(emitter, a), emitter.operand(b));
      break;
    case Op.NewIntegerArray:
    case Op.NewNumberArray:
      emitNewArray(emitter, instruction);
      break;
    case Op.SetList:
      emitSetList(emitter, instruction);
      break;
    case Op.Not:
      emitNot(emitter, instruction);
      break;
    case Op.CheckList:
      emitCheckList(emitter, instruction);
      break;
    case Op.Jump:
    case Op.Loop:
    case Op.IteratorLoop:
      jumpTo(emitter, c);
      break;
    case Op.JumpIfTrue:
    case Op.JumpIfFalse:
      emitTest(emitter, emitter.register(a), op === Op.JumpIfTrue, c);
      break;
    case Op.ForLoop:
      emitForLoop(emitter, instruction);
      break;
    case Op.IteratorPrepare:
      emitIteratorPrepare(emitter, instruction);
      break;
    case Op.Return:
      emitReturn(emitter, instruction);
      break;
    case Op.Vararg:
      emitVararg(emitter, instruction);
      break;
    case Op.ToClose:
      emitToClose(emitter, instruction);
      break;
    case Op.CleanUp:
      emitCleanUp(emitter, instruction);
      break;
    default:
      return false;
  }
  return true;
}

function emitFromFeedback(emitter: Emitter, instruction: Instruction): void {
  const { a, b, c } = instruction;
  switch (untyped(instruction.op)) {
    case Op.GetGlobal:
      return emitter.set(a, readField(emitter, readUpvalue(emitter, b)));
    case Op.GetField:
      return emitter.set(a, readField(emitter, emitter.register(b)));
    case Op.Self:
      emitter.set(a + 1, emitter.register(b));
      return emitter.set(a, readField(emitter, emitter.register(b)));
    case Op.SetGlobal:
      return writeField(emitter, readUpvalue(emitter, a), emitter.operand(c));
    case Op.SetField:
      return writeField(emitter, emitter.register(a), emitter.operand(c));
    case Op.GetIndex:
      return emitGetIndex(emitter, instruction);
    case Op.SetIndex:
      return emitSetIndex(emitter, instruction);
    case Op.NewTable:
      return emitNewTable(emitter, instruction);
    case Op.And:
    case Op.Or:
    case Op.Xor:
    case Op.ShiftLeft:
    case Op.ShiftRight:
    case Op.Complement:
      return emitBitwise(emitter, instruction);
    case Op.Concat:
      return emitConcat(emitter, instruction);
    case Op.Length:
      return emitLength(emitter, instruction);
    case Op.Check:
      return emitCheck(emitter, instruction);
    case Op.JumpIfEqual:
    case Op.JumpUnlessEqual:
    case Op.JumpIfLess:
    case Op.JumpUnlessLess:
    case Op.JumpIfLessEqual:
    case Op.JumpUnlessLessEqual:
      return emitComparison(emitter, instruction);
    case Op.ForPrepare:
      return emitForPrepare(emitter, instruction);
    case Op.IteratorNext:
      return emitIteratorNext(emitter, instruction);
    case Op.Call:
      return emitCall(emitter, instruction);
    case Op.TailCall:
      return emitTailCall(emitter, instruction);
    case Op.Closure:
      return emitClosure(emitter, instruction);
    default:
      return emitArithmetic(emitter, instruction);
  }
}
