/** Instructions and their operands, in the words of the source. */
import { decode, Op } from '../../../runtime/bytecode/opcodes.ts';
import { chunkLabel, localAt, type LocalInfo, type Prototype } from '../../../runtime/bytecode/prototype.ts';
import type { SourceLine, Subject } from '../../../runtime/tools/jit-log.ts';
import { decodeText } from '../../../runtime/values/bytes.ts';
import { originOf } from '../../../runtime/vm/debug-info.ts';
import { Kind, kindOf } from '../../../runtime/vm/feedback.ts';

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

export function subjectIn(prototype: Prototype, pc: number, register: number): Subject | undefined {
  const origin = register < 0 ? undefined : originOf(prototype, pc, register);
  if (origin === undefined || origin.kind === 'constant' || /^[(?]/.test(origin.name)) return undefined;
  const name = decodeText(origin.name);
  if (origin.kind !== 'local') return { kind: origin.kind as Subject['kind'], name };
  const local =
    localAt(prototype, register, pc) ??
    prototype.locals.findLast((each) => each.name === origin.name && each.startPc <= pc && pc < each.endPc);
  return local === undefined ? { kind: 'local', name } : describeLocal(prototype, local);
}

function describeLocal(prototype: Prototype, { name, register, startPc }: LocalInfo): Subject {
  const { parameterCount, firstLine, lines, code, constants } = prototype;
  if (register < parameterCount) return { kind: 'parameter', name, declaredAt: firstLine };
  const local = { kind: 'local', name, declaredAt: lines[startPc - 1] } as const;
  for (let pc = startPc - 1; pc >= 0 && prototype.liveRegisters[pc] >= register; pc--) {
    const { op, a, b } = decode(code, pc);
    if (a !== register) continue;
    if (op === Op.Move && b < 0) return { ...local, startsAs: nameOfKinds(kindOf(constants[~b])) };
    break;
  }
  return local;
}
