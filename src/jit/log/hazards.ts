/** The instructions whose feedback is too varied for fast code. */
import { decode, Op } from '../../../runtime/bytecode/opcodes.ts';
import { localAt } from '../../../runtime/bytecode/prototype.ts';
import type { Hazard, HazardReason } from '../../../runtime/tools/jit-log.ts';
import { decodeText } from '../../../runtime/values/bytes.ts';
import type { Shape } from '../../../runtime/values/shape.ts';
import { firstKinds, Kind, secondKinds } from '../../../runtime/vm/feedback.ts';
import type { Routine } from '../../../runtime/vm/routine.ts';
import { CallSite, FieldSite } from '../../../runtime/vm/sites.ts';
import { initialiserOf, sourceLine, subjectIn, tableOperand } from './subjects.ts';

type Trouble = Omit<Hazard, 'file' | 'line'>;

const SHOWN_FIELDS = 4;
const SHOWN_NAME_LENGTH = 40;

export function hazardsIn(routine: Routine, start = 0, end = routine.seen.length): Hazard[] {
  const { prototype } = routine;
  const hazards = new Map<string, Hazard>();
  for (let pc = start; pc < end; pc++) {
    for (const trouble of troublesAt(routine, pc)) {
      const hazard = { ...sourceLine(prototype, prototype.lines[pc]), ...trouble };
      hazards.set(JSON.stringify(hazard), hazard);
    }
  }
  return [...hazards.values()];
}

function troublesAt(routine: Routine, pc: number): Trouble[] {
  const instruction = decode(routine.prototype.code, pc);
  const { op, a, b, c } = instruction;
  const site = routine.sites[pc];
  if (site instanceof FieldSite && site.excess !== null) {
    const subject = subjectIn(routine, pc, tableOperand(instruction));
    return [{ ...compareShapes(site.excess, op === Op.Self), subject }];
  }
  if (site instanceof CallSite && site.isMegamorphic && (op === Op.Call || op === Op.TailCall))
    return [{ reason: 'many-callees', subject: subjectIn(routine, pc, a) }];
  if (!isArithmetic(op) && !(op >= Op.JumpIfLess && op <= Op.JumpUnlessLessEqual)) return [];
  const seen = routine.seen[pc];
  const kinds = [firstKinds(seen), secondKinds(seen)];
  return (isArithmetic(op) ? [b, c] : [a, b]).flatMap((register, side): Trouble[] => {
    const reason = troubleWith(op, kinds[side]);
    if (reason === undefined || isConsequence(routine, pc, register, reason)) return [];
    const subject = subjectIn(routine, pc, register);
    // A local holds 64 bits as two halves, which is quick. Anywhere else they are a `bigint`.
    if (subject === undefined || (reason === 'wide-integers' && localAt(routine.prototype, register, pc)))
      return [];
    return [{ reason, subject }];
  });
}

function isArithmetic(op: Op): boolean {
  return op >= Op.Add && op <= Op.FloorDivide;
}

function troubleWith(op: Op, kinds: Kind): HazardReason | undefined {
  if (isArithmetic(op) && (kinds & Kind.String) !== 0) return 'string-arithmetic';
  if ((kinds & Kind.Integer) !== 0 && (kinds & Kind.Float) !== 0) return 'mixed-numbers';
  return op <= Op.Multiply && (kinds & Kind.Int64) !== 0 ? 'wide-integers' : undefined;
}

/** The register is a local that only holds what was computed from an operand with the same trouble. */
function isConsequence(
  { prototype, seen }: Routine,
  pc: number,
  register: number,
  reason: HazardReason,
): boolean {
  const local = localAt(prototype, register, pc);
  if (!local?.isConstant || register < prototype.parameterCount) return false;
  const source = initialiserOf(prototype, local);
  if (source === undefined) return false;
  const { op } = decode(prototype.code, source);
  const operands = [firstKinds(seen[source]), secondKinds(seen[source])];
  return isArithmetic(op) && operands.some((kinds) => troubleWith(op, kinds) === reason);
}

function compareShapes(seen: readonly Shape[], isMethod: boolean): Trouble {
  const shapes = [...new Set(seen)];
  const shared = shapes.filter((shape) => !shape.isOwned && shape.slotOf('__index') < 0);
  if (shared.length * 2 < shapes.length) return { reason: 'many-dictionaries' };
  for (const [index, first] of shared.entries()) {
    const twin = shared.slice(index + 1).find((other) => isReordering(first, other));
    if (twin !== undefined) return { reason: 'field-order', ...contrast(first, twin) };
  }
  // A shape that came twice did so with different metatables.
  if (isMethod || shapes.length < seen.length) return { reason: 'many-classes' };
  return { reason: 'many-shapes', ...contrast(shared[0], shared[1]) };
}

function isReordering(first: Shape, second: Shape): boolean {
  if (first.size !== second.size) return false;
  const slots = first.keys.slice(0, first.size).map((key) => second.slotOf(key));
  return slots.every((slot) => slot >= 0) && slots.some((slot, index) => slot !== index);
}

/** The fields of each, around the first that differs. */
function contrast(first: Shape, second: Shape): Pick<Hazard, 'expected' | 'found'> {
  let common = 0;
  while (common < Math.min(first.size, second.size) && first.keys[common] === second.keys[common]) common++;
  const start = common < SHOWN_FIELDS - 1 ? 0 : common - 1;
  return { expected: fieldList(first, start), found: fieldList(second, start) };
}

function fieldList({ keys, size }: Shape, start: number): string {
  const end = Math.min(size, start + SHOWN_FIELDS);
  const names = keys.slice(start, end).map((key) => decodeText(key.slice(0, SHOWN_NAME_LENGTH)));
  return [...(start > 0 ? ['...'] : []), ...names, ...(end < size ? ['...'] : [])].join(', ');
}
