/** Feedback for code that has not run. A guess counts only where it overlaps what is known of an operand. */
import { decode, Op, untyped } from '../../runtime/bytecode/opcodes.ts';
import type { Prototype } from '../../runtime/bytecode/prototype.ts';
import { Kind, Saw, SECOND_SHIFT } from '../../runtime/vm/feedback.ts';

/** How large a function's integers are taken to be. A run moves to the next guess when one keeps failing. */
export const enum Guess {
  Small,
  Safe,
  Wide,
  /** Code for any values, which only an error leaves. */
  Nothing,
}
export const GUESSES = [Guess.Small, Guess.Safe, Guess.Wide, Guess.Nothing];

function both(kinds: Kind): number {
  return kinds | (kinds << SECOND_SHIFT);
}

export function guessedFeedback({ code, checks }: Prototype, pc: number, guess: Guess): number {
  const { op: typed, c } = decode(code, pc);
  const op = untyped(typed);
  if (guess === Guess.Nothing) return both(Kind.Any) | Saw.Huge | Saw.Several | Saw.Inside | Saw.Outside;
  const integers = [Kind.Int32, Kind.Safe, Kind.Integer][guess];
  const magnitude = [0, Saw.Large, Saw.Huge][guess];
  switch (op) {
    case Op.GetIndex:
    case Op.SetIndex:
      if (op === typed) return 0;
      return (
        (Kind.Int32 << SECOND_SHIFT) |
        Saw.Inside |
        Saw.NarrowArray |
        (guess === Guess.Small ? 0 : Saw.WideArray | Saw.Append)
      );
    case Op.ForPrepare:
    case Op.ForLoop:
      return both(Kind.Int32);
    case Op.Check:
      return checks[c].type.kind === 'integer' ? integers : 0;
    case Op.ShiftLeft:
    case Op.ShiftRight:
      return integers | (Kind.Int32 << SECOND_SHIFT);
    case Op.And:
    case Op.Or:
    case Op.Xor:
    case Op.Complement:
      return both(integers);
    default:
      return isArithmetic(op) ? both(guess === Guess.Wide ? integers : integers | Kind.Float) | magnitude : 0;
  }
}

function isArithmetic(op: Op): boolean {
  const isOrder = op >= Op.JumpIfLess && op <= Op.JumpUnlessLessEqual;
  return isOrder || op === Op.Negate || (op >= Op.Add && op <= Op.FloorDivide);
}
