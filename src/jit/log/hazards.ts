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

const SHOWN_FIELDS = 6;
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
    return [{ ...compareShapes(site.excess, site.key.name), subject }];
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

function compareShapes(seen: readonly Shape[], key: string): Trouble {
  const shapes = [...new Set(seen)];
  if (shapes.every((shape) => shape.isOwned)) return { reason: 'many-dictionaries' };
  for (const [index, first] of shapes.entries()) {
    const twin = shapes.slice(index + 1).find((other) => isReordering(first, other));
    if (twin !== undefined)
      return { reason: 'field-order', expected: fieldList(first), found: fieldList(twin) };
  }
  // The field is inherited, so the tables differ by their metatables.
  if (shapes.length < seen.length || shapes.every((shape) => shape.slotOf(key) < 0))
    return { reason: 'many-classes' };
  const [expected, found] = new Set(shapes.map(fieldList));
  return found === undefined ? { reason: 'many-shapes' } : { reason: 'many-shapes', expected, found };
}

function isReordering(first: Shape, second: Shape): boolean {
  if (first.size !== second.size || first.isOwned || second.isOwned) return false;
  const slots = first.keys.slice(0, first.size).map((key) => second.slotOf(key));
  return slots.every((slot) => slot >= 0) && slots.some((slot, index) => slot !== index);
}

function fieldList({ keys, size }: Shape): string {
  const names = keys
    .slice(0, Math.min(size, SHOWN_FIELDS))
    .map((key) => decodeText(key.slice(0, SHOWN_NAME_LENGTH)));
  return [...names, ...(size > SHOWN_FIELDS ? ['...'] : [])].join(', ');
}
