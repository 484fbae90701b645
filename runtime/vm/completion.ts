/** Finishes the instruction at which a frame is waiting, once its result is known. */
import { ALL, INSTRUCTION_SIZE, Op } from '../bytecode/opcodes.ts';
import { isTruthy, type Value } from '../values/value.ts';
import { Saw } from './feedback.ts';
import type { LuaFrame } from './frames.ts';

/** The frame may keep `values`. */
export function deliver(frame: LuaFrame, values: Value[]): void {
  const { registers, pc } = frame;
  const { code, seen } = frame.closure.routine;
  const at = pc * INSTRUCTION_SIZE;
  const op: Op = code[at];
  const a = code[at + 1];
  const c = code[at + 3];
  if (op === Op.Call || op === Op.TailCall) {
    if (c === ALL) {
      registers[a] = values;
      if (values.length !== 1) seen[pc] |= Saw.Several;
    }
    for (let index = 0; index < c; index++)
      registers[a + index] = index < values.length ? values[index] : undefined;
    frame.pc = pc + 1;
  } else if (op === Op.IteratorNext) {
    for (let index = code[at + 2] - 1; index >= 0; index--) {
      registers[a + 4 + index] = index < values.length ? values[index] : undefined;
    }
    frame.pc = (registers[a + 2] = registers[a + 4]) === undefined ? c : pc + 1;
  } else {
    complete(frame, values.length > 0 ? values[0] : undefined);
  }
}

/** For any instruction but a call. */
export function complete(frame: LuaFrame, result: Value): void {
  const { code } = frame.closure.routine;
  const at = frame.pc++ * INSTRUCTION_SIZE;
  const op: Op = code[at];
  switch (op) {
    case Op.SetGlobal:
    case Op.SetField:
    case Op.SetIndex:
    case Op.SetInteger:
    case Op.SetNumber:
    case Op.SetList:
    case Op.CleanUp:
      return;
    case Op.JumpIfEqual:
    case Op.JumpIfLess:
    case Op.JumpIfLessEqual:
      if (isTruthy(result)) frame.pc = code[at + 3];
      return;
    case Op.JumpUnlessEqual:
    case Op.JumpUnlessLess:
    case Op.JumpUnlessLessEqual:
      if (!isTruthy(result)) frame.pc = code[at + 3];
      return;
    default:
      frame.registers[code[at + 1]] = result;
  }
}
