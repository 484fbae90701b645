/** The instructions whose feedback is too varied for fast code. */
import { decode, Op } from '../../../runtime/bytecode/opcodes.ts';
import type { Hazard, HazardReason } from '../../../runtime/tools/jit-log.ts';
import { firstKinds, Kind, secondKinds } from '../../../runtime/vm/feedback.ts';
import type { Routine } from '../../../runtime/vm/routine.ts';
import { CallSite, FieldSite } from '../../../runtime/vm/sites.ts';
import { sourceLine, subjectIn } from './subjects.ts';

export function hazardsIn({ prototype, seen, sites }: Routine, start = 0, end = seen.length): Hazard[] {
  const hazards: Hazard[] = [];
  for (let pc = start; pc < end; pc++) {
    const { op, a, b, c } = decode(prototype.code, pc);
    const site = sites[pc];
    const add = (reason: HazardReason, register: number): void => {
      const subject = subjectIn(prototype, pc, register);
      if (subject !== undefined || reason !== 'mixed-numbers')
        hazards.push({ ...sourceLine(prototype, prototype.lines[pc]), reason, subject });
    };
    if (site instanceof FieldSite && site.isMegamorphic) add('many-shapes', tableOperand(op, a, b));
    if (site instanceof CallSite && site.isMegamorphic && (op === Op.Call || op === Op.TailCall))
      add('many-callees', a);
    const isArithmetic = op >= Op.Add && op <= Op.FloorDivide;
    if (!isArithmetic && !(op >= Op.JumpIfLess && op <= Op.JumpUnlessLessEqual)) continue;
    if (isMixed(firstKinds(seen[pc]))) add('mixed-numbers', isArithmetic ? b : a);
    if (isMixed(secondKinds(seen[pc]))) add('mixed-numbers', isArithmetic ? c : b);
  }
  return hazards;
}

/** The register of the table that a field instruction works on, or -1 for an upvalue. */
export function tableOperand(op: Op, a: number, b: number): number {
  if (op === Op.GetGlobal || op === Op.SetGlobal) return -1;
  return op === Op.SetField || op === Op.SetIndex ? a : b;
}

function isMixed(kinds: Kind): boolean {
  return (kinds & Kind.Integer) !== 0 && (kinds & Kind.Float) !== 0;
}
