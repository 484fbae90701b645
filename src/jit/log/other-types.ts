/** Finds the variables that may hold something other than a number, which an annotation `number` would break. */
import { decode, Op, type Instruction } from '../../../runtime/bytecode/opcodes.ts';
import { localAt, type Prototype } from '../../../runtime/bytecode/prototype.ts';
import { originOf } from '../../../runtime/vm/debug-info.ts';
import { isNumber } from '../../../runtime/values/numbers.ts';

const TYPE_TESTS = new Set(['type', 'ravitype', 'tonumber']);

const found = new WeakMap<Prototype, ReadonlySet<string>>();

/** In the function and in those within it. Variables of one name count as one, which errs on the safe side. */
export function namesWithOtherTypes(prototype: Prototype): ReadonlySet<string> {
  const known = found.get(prototype);
  if (known !== undefined) return known;
  const names = new Set(prototype.children.flatMap((child) => [...namesWithOtherTypes(child)]));
  for (let pc = 0; pc < prototype.lines.length; pc++) {
    for (const name of suspectsAt(prototype, pc, decode(prototype.code, pc)))
      if (name !== undefined) names.add(name);
  }
  found.set(prototype, names);
  return names;
}

/** Those that the instruction gives another type, tests for one, or uses as no number can be used. */
function suspectsAt(prototype: Prototype, pc: number, { op, a, b }: Instruction): (string | undefined)[] {
  const read = (register: number): string | undefined =>
    register < 0 ? undefined : originOf(prototype, pc, register)?.name;
  // A new variable starts after the instruction that gives it its value.
  const written = (register: number): string | undefined =>
    (localAt(prototype, register, pc) ?? localAt(prototype, register, pc + 1))?.name;
  const isOtherConstant = (operand: number): boolean =>
    operand < 0 && !isNumber(prototype.constants[~operand]);
  switch (op) {
    case Op.LoadNil:
      return Array.from({ length: b }, (_, offset) => written(a + offset));
    case Op.Move:
    case Op.NewCell:
    case Op.SetCell:
      return isOtherConstant(b) ? [written(a)] : [];
    case Op.SetUpvalue:
      return isOtherConstant(b) ? [prototype.upvalues[a].name] : [];
    case Op.JumpIfTrue:
    case Op.JumpIfFalse:
      return [read(a)];
    case Op.JumpIfEqual:
    case Op.JumpUnlessEqual:
      return isOtherConstant(a) || isOtherConstant(b) ? [read(a), read(b)] : [];
    case Op.Not:
    case Op.Length:
    case Op.GetField:
    case Op.GetIndex:
    case Op.Self:
      return [read(b)];
    case Op.Concat:
    case Op.NewTable:
      return [written(a)];
    case Op.Call:
    case Op.TailCall:
      return TYPE_TESTS.has(read(a) ?? '') ? [read(a + 1)] : [];
    default:
      return [];
  }
}
