/** Instructions and their operands, in the words of the source. */
import { decode, Op, untyped, type Instruction } from '../../../runtime/bytecode/opcodes.ts';
import { chunkLabel, localAt, type LocalInfo, type Prototype } from '../../../runtime/bytecode/prototype.ts';
import type { SourceLine, Subject } from '../../../runtime/tools/jit-log.ts';
import { decodeText } from '../../../runtime/values/bytes.ts';
import { lastWriter } from '../../../runtime/vm/debug-info.ts';
import { Kind, kindOf } from '../../../runtime/vm/feedback.ts';
import type { Routine } from '../../../runtime/vm/routine.ts';
import { namesWithOtherTypes } from './other-types.ts';

const TYPE_NAMES: readonly (readonly [Kind, string])[] = [
  [Kind.Nil, 'nil'],
  [Kind.Boolean, 'boolean'],
  [Kind.Integer, 'integer'],
  [Kind.Float, 'float'],
  [Kind.String, 'string'],
  [Kind.Table, 'table'],
  [Kind.IntegerArray, 'integer[]'],
  [Kind.NumberArray, 'number[]'],
  [Kind.Other, 'object'],
];

export function nameOfKinds(kinds: Kind): string {
  if ((kinds & Kind.Integer) !== 0 && (kinds & Kind.Float) !== 0) return 'number';
  return TYPE_NAMES.find(([each]) => (kinds & each) !== 0)?.[1] ?? 'nil';
}

export function sourceLine({ source }: Prototype, line = 0): SourceLine {
  return { file: decodeText(chunkLabel(source)), line };
}

/** The register of the table that an access works on, or -1 for a global. */
export function tableOperand({ op, a, b }: Instruction): number {
  if (op === Op.GetGlobal || op === Op.SetGlobal) return -1;
  return op === Op.SetField || untyped(op) === Op.SetIndex ? a : b;
}

/** Names the value in a register, as the instruction at `pc` sees it. */
export function subjectIn(routine: Routine, pc: number, register: number): Subject | undefined {
  const { prototype } = routine;
  if (register < 0) return undefined;
  const local = localAt(prototype, register, pc);
  if (local !== undefined) return describeLocal(prototype, local);
  const writer = lastWriter(prototype, pc, register);
  if (writer === undefined) return undefined;
  const { op, a, b, c } = decode(prototype.code, writer);
  const named = (kind: Subject['kind']): Subject => ({
    kind,
    name: decodeText(String(prototype.constants[c])),
  });
  const partOf = (kind: Subject['kind'], whole: number): Subject | undefined => {
    const owner = subjectIn(routine, writer, whole);
    return owner && owner.kind !== 'result' ? { kind, name: owner.name } : undefined;
  };
  switch (untyped(op)) {
    case Op.Move:
    case Op.GetCell:
    case Op.Check:
      return subjectIn(routine, writer, b);
    case Op.GetUpvalue:
      return describeUpvalue(routine, b);
    case Op.GetGlobal:
      return named(prototype.upvalues[b].name === '_ENV' ? 'global' : 'field');
    case Op.GetField:
      return named('field');
    case Op.Self:
      return named('method');
    case Op.GetIndex:
      return partOf('element', b);
    case Op.Call:
      return partOf('result', a);
    default:
      return undefined;
  }
}

/** The instruction that gives a local its first value. */
export function initialiserOf(prototype: Prototype, { register, startPc }: LocalInfo): number | undefined {
  return lastWriter(prototype, startPc, register);
}

function describeLocal(prototype: Prototype, local: LocalInfo): Subject | undefined {
  const { parameterCount, firstLine, lines, code, constants } = prototype;
  const { name, register, startPc } = local;
  if (name === '' || name.startsWith('(')) return undefined;
  const hasOtherTypes = namesWithOtherTypes(prototype).has(name) || undefined;
  if (register < parameterCount) return { kind: 'parameter', name, declaredAt: firstLine, hasOtherTypes };
  const declaredAt = lines[startPc - 1];
  const before = decode(code, startPc - 1);
  if (before.op === Op.ForPrepare) return { kind: 'loop-variable', name, declaredAt };
  if (before.op === Op.IteratorNext) return { kind: 'iterated-variable', name, declaredAt };
  const initialiser = initialiserOf(prototype, local);
  if (initialiser === undefined) return { kind: 'local', name, declaredAt, hasOtherTypes };
  const { op, b } = decode(code, initialiser);
  const isConstant = (op === Op.Move || op === Op.NewCell) && b < 0;
  const startsAs = isConstant ? nameOfKinds(kindOf(constants[~b])) : undefined;
  return { kind: 'local', name, declaredAt, startsAs, hasOtherTypes };
}

/** As the variable that it stands for, since that is where an annotation goes. */
function describeUpvalue({ prototype, parent }: Routine, upvalue: number): Subject | undefined {
  const { name, isRegister, index } = prototype.upvalues[upvalue];
  if (name === '') return undefined;
  if (parent === null) return { kind: 'upvalue', name };
  if (!isRegister) return describeUpvalue(parent, index);
  const outer = parent.prototype;
  const child = outer.children.indexOf(prototype);
  const made = outer.liveRegisters.findIndex((_, pc) => {
    const { op, b } = decode(outer.code, pc);
    return op === Op.Closure && b === child;
  });
  const local = localAt(outer, index, made);
  return local === undefined ? { kind: 'upvalue', name } : describeLocal(outer, local);
}
