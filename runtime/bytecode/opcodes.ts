/**
 * The instruction set. An instruction is four integers: the opcode, then the operands A, B and C.
 *
 * R[x] is a register, K[x] a constant and U[x] an upvalue. V[x] is R[x], or K[~x] when x is negative.
 * A count n names n consecutive registers; a negative one names ~n of them, followed by one that holds a
 * list of any length. Jump targets are instruction numbers, and only the three loop instructions jump back.
 */
export const enum Op {
  /** R[A] = V[B] */
  Move,
  /** R[A], ..., R[A+B-1] = nil */
  LoadNil,
  /** R[A] = a new cell that holds V[B]; C is 1 if nothing assigns to the variable later */
  NewCell,
  /** R[A] = the value in the cell R[B] */
  GetCell,
  /** the value in the cell R[A] = V[B] */
  SetCell,
  /** R[A] = U[B] */
  GetUpvalue,
  /** U[A] = V[B] */
  SetUpvalue,
  /** R[A] = U[B][K[C]] */
  GetGlobal,
  /** U[A][K[B]] = V[C] */
  SetGlobal,
  /** R[A] = R[B][K[C]], for a string key */
  GetField,
  /** R[A][K[B]] = V[C], for a string key */
  SetField,
  /** R[A] = R[B][V[C]] */
  GetIndex,
  /** R[A][V[B]] = V[C] */
  SetIndex,
  /** R[A+1] = R[B]; R[A] = R[B][K[C]] */
  Self,
  /** R[A] = a table of the values from R[A] on, laid out by template B */
  NewTable,
  /** R[A] = an empty `integer[]` */
  NewIntegerArray,
  /** R[A] = an empty `number[]` */
  NewNumberArray,
  /** R[A][C+1], R[A][C+2], ... = the B values from R[A+1] on */
  SetList,

  // R[A] = V[B] op V[C]
  Add,
  Subtract,
  Multiply,
  Modulo,
  Power,
  Divide,
  FloorDivide,
  And,
  Or,
  Xor,
  ShiftLeft,
  ShiftRight,
  Concat,

  // R[A] = op V[B]
  Negate,
  Complement,
  Length,
  Not,

  // R[A] = V[B] op V[C], where both are known to be integers
  AddInteger,
  SubtractInteger,
  MultiplyInteger,

  // R[A] = V[B] op V[C], where both are known to be numbers and the result a float
  AddFloat,
  SubtractFloat,
  MultiplyFloat,
  DivideFloat,

  /** R[A] = R[B][V[C]], where R[B] is known to be an `integer[]` */
  GetInteger,
  /** R[A] = R[B][V[C]], where R[B] is known to be a `number[]` */
  GetNumber,
  /** R[A][V[B]] = V[C], where R[A] is known to be an `integer[]` */
  SetInteger,
  /** R[A][V[B]] = V[C], where R[A] is known to be a `number[]` */
  SetNumber,
  /** R[A] = V[B], converted to the type of check C, or an error */
  Check,
  /** Applies check C to element B of the list R[A], counted from 0, or to every element if B is negative */
  CheckList,

  /** Jump forward to C */
  Jump,
  /** Jump to C if R[A] is true */
  JumpIfTrue,
  /** Jump to C unless R[A] is true */
  JumpIfFalse,
  // Jump to C if, or unless, V[A] op V[B]
  JumpIfEqual,
  JumpUnlessEqual,
  JumpIfLess,
  JumpUnlessLess,
  JumpIfLessEqual,
  JumpUnlessLessEqual,

  /** Jump back to C */
  Loop,
  /** Checks the counter R[A], limit R[A+1] and step R[A+2]; R[A+3] = R[A], or jump to C for no iteration */
  ForPrepare,
  /** R[A] += R[A+2]; if that is within the limit, R[A+3] = R[A] and jump back to C */
  ForLoop,
  /** R[A+3] = a cursor, if the iterator R[A], state R[A+1] and control R[A+2] are `next`, a table and nil */
  IteratorPrepare,
  /** The B registers from R[A+4] on = R[A](R[A+1], R[A+2]); R[A+2] = R[A+4]; jump to C if that is nil */
  IteratorNext,
  /** Jump back to the `IteratorNext` at C. Unlike `Loop`, it belongs to no line for hooks */
  IteratorLoop,

  /** The C registers from R[A] on = R[A](the B values from R[A+1] on) */
  Call,
  /** A `Call` for all results, which leaves this frame first if R[A] is a Lua function */
  TailCall,
  /** Return the B values from R[A] on */
  Return,
  /** The B registers from R[A] on = ... */
  Vararg,
  /** R[A] = a closure of child function B */
  Closure,
  /** R[A] = V[B], which must be false, nil or have a `__close` metamethod; K[C] names the variable */
  ToClose,
  /** Clears R[A], then runs the block deferred there or, if B is 1, closes the value */
  CleanUp,
}

export const INSTRUCTION_SIZE = 4;
/** The count of all results, as one list. */
export const ALL = ~0;

/**
 * What each operand is: a register that is `w`ritten or only `r`ead, a `v`alue, a `k`onstant, an `u`pvalue,
 * a `c`ount, a `j`ump target, a `t`ype check, or a plain `n`umber.
 */
export type OperandKind = 'w' | 'r' | 'v' | 'k' | 'u' | 'c' | 'j' | 't' | 'n' | '-';
type Operands = `${OperandKind}${OperandKind}${OperandKind}`;

export const INSTRUCTIONS: Readonly<Record<Op, readonly [name: string, operands: Operands]>> = {
  [Op.Move]: ['MOVE', 'wv-'],
  [Op.LoadNil]: ['LOADNIL', 'wn-'],
  [Op.NewCell]: ['NEWCELL', 'wvn'],
  [Op.GetCell]: ['GETCELL', 'wr-'],
  [Op.SetCell]: ['SETCELL', 'rv-'],
  [Op.GetUpvalue]: ['GETUPVAL', 'wu-'],
  [Op.SetUpvalue]: ['SETUPVAL', 'uv-'],
  [Op.GetGlobal]: ['GETGLOBAL', 'wuk'],
  [Op.SetGlobal]: ['SETGLOBAL', 'ukv'],
  [Op.GetField]: ['GETFIELD', 'wrk'],
  [Op.SetField]: ['SETFIELD', 'rkv'],
  [Op.GetIndex]: ['GETINDEX', 'wrv'],
  [Op.SetIndex]: ['SETINDEX', 'rvv'],
  [Op.Self]: ['SELF', 'wrk'],
  [Op.NewTable]: ['NEWTABLE', 'wn-'],
  [Op.NewIntegerArray]: ['NEWARRAY_I', 'w--'],
  [Op.NewNumberArray]: ['NEWARRAY_F', 'w--'],
  [Op.SetList]: ['SETLIST', 'rcn'],
  [Op.Add]: ['ADD', 'wvv'],
  [Op.Subtract]: ['SUB', 'wvv'],
  [Op.Multiply]: ['MUL', 'wvv'],
  [Op.Modulo]: ['MOD', 'wvv'],
  [Op.Power]: ['POW', 'wvv'],
  [Op.Divide]: ['DIV', 'wvv'],
  [Op.FloorDivide]: ['IDIV', 'wvv'],
  [Op.And]: ['BAND', 'wvv'],
  [Op.Or]: ['BOR', 'wvv'],
  [Op.Xor]: ['BXOR', 'wvv'],
  [Op.ShiftLeft]: ['SHL', 'wvv'],
  [Op.ShiftRight]: ['SHR', 'wvv'],
  [Op.Concat]: ['CONCAT', 'wvv'],
  [Op.Negate]: ['UNM', 'wv-'],
  [Op.Complement]: ['BNOT', 'wv-'],
  [Op.Length]: ['LEN', 'wv-'],
  [Op.Not]: ['NOT', 'wv-'],
  [Op.AddInteger]: ['ADD_I', 'wvv'],
  [Op.SubtractInteger]: ['SUB_I', 'wvv'],
  [Op.MultiplyInteger]: ['MUL_I', 'wvv'],
  [Op.AddFloat]: ['ADD_F', 'wvv'],
  [Op.SubtractFloat]: ['SUB_F', 'wvv'],
  [Op.MultiplyFloat]: ['MUL_F', 'wvv'],
  [Op.DivideFloat]: ['DIV_F', 'wvv'],
  [Op.GetInteger]: ['GETARRAY_I', 'wrv'],
  [Op.GetNumber]: ['GETARRAY_F', 'wrv'],
  [Op.SetInteger]: ['SETARRAY_I', 'rvv'],
  [Op.SetNumber]: ['SETARRAY_F', 'rvv'],
  [Op.Check]: ['CHECK', 'wvt'],
  [Op.CheckList]: ['CHECKLIST', 'rnt'],
  [Op.Jump]: ['JUMP', '--j'],
  [Op.JumpIfTrue]: ['JTRUE', 'r-j'],
  [Op.JumpIfFalse]: ['JFALSE', 'r-j'],
  [Op.JumpIfEqual]: ['JEQ', 'vvj'],
  [Op.JumpUnlessEqual]: ['JNEQ', 'vvj'],
  [Op.JumpIfLess]: ['JLT', 'vvj'],
  [Op.JumpUnlessLess]: ['JNLT', 'vvj'],
  [Op.JumpIfLessEqual]: ['JLE', 'vvj'],
  [Op.JumpUnlessLessEqual]: ['JNLE', 'vvj'],
  [Op.Loop]: ['LOOP', '--j'],
  [Op.ForPrepare]: ['FORPREP', 'w-j'],
  [Op.ForLoop]: ['FORLOOP', 'w-j'],
  [Op.IteratorPrepare]: ['ITERPREP', 'r--'],
  [Op.IteratorNext]: ['ITERNEXT', 'rnj'],
  [Op.IteratorLoop]: ['ITERLOOP', '--j'],
  [Op.Call]: ['CALL', 'wcc'],
  [Op.TailCall]: ['TAILCALL', 'wcc'],
  [Op.Return]: ['RETURN', 'rc-'],
  [Op.Vararg]: ['VARARG', 'wc-'],
  [Op.Closure]: ['CLOSURE', 'wn-'],
  [Op.ToClose]: ['TOCLOSE', 'wvk'],
  [Op.CleanUp]: ['CLEANUP', 'wn-'],
};

export interface Instruction {
  readonly op: Op;
  readonly a: number;
  readonly b: number;
  readonly c: number;
}

export function decode(code: readonly number[], pc: number): Instruction {
  const at = pc * INSTRUCTION_SIZE;
  return { op: code[at], a: code[at + 1], b: code[at + 2], c: code[at + 3] };
}

export function isJump(op: Op): boolean {
  return INSTRUCTIONS[op][1][2] === 'j';
}

export function isBackJump(op: Op): boolean {
  return op === Op.Loop || op === Op.ForLoop || op === Op.IteratorLoop;
}

/** The instruction that does the same for operands of any type. */
export function untyped(op: Op): Op {
  switch (op) {
    case Op.AddInteger:
    case Op.AddFloat:
      return Op.Add;
    case Op.SubtractInteger:
    case Op.SubtractFloat:
      return Op.Subtract;
    case Op.MultiplyInteger:
    case Op.MultiplyFloat:
      return Op.Multiply;
    case Op.DivideFloat:
      return Op.Divide;
    case Op.GetInteger:
    case Op.GetNumber:
      return Op.GetIndex;
    case Op.SetInteger:
    case Op.SetNumber:
      return Op.SetIndex;
    default:
      return op;
  }
}
