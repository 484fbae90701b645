/** What the JIT has done, as events of its log. Nothing here runs unless there is a log. */
import { decode, Op, untyped } from '../../../runtime/bytecode/opcodes.ts';
import type {
  Code,
  CompileEvent,
  ExitEvent,
  JitEvent,
  RefusalEvent,
  RefusalReason,
} from '../../../runtime/tools/jit-log.ts';
import { decodeText } from '../../../runtime/values/bytes.ts';
import { typeName, type Value } from '../../../runtime/values/value.ts';
import { Kind, kindOf } from '../../../runtime/vm/feedback.ts';
import type { LuaFrame } from '../../../runtime/vm/frames.ts';
import { functionName } from '../../../runtime/vm/function-names.ts';
import type { Routine } from '../../../runtime/vm/routine.ts';
import type { Exit } from '../exits.ts';
import type { Loop } from '../loop-structure.ts';
import type { Unit } from '../unit.ts';
import { hazardsIn, tableOperand } from './hazards.ts';
import { nameOfKinds, sourceLine, subjectIn } from './subjects.ts';

function describeCode(routine: Routine, loop: Loop | null = null): Code {
  const { prototype } = routine;
  const name = decodeText(functionName(routine));
  if (loop === null) return { kind: 'function', name, ...sourceLine(prototype, prototype.firstLine) };
  // A numeric `for` starts with its body, and has its own line at its end.
  const line = Math.min(prototype.lines[loop.start] ?? 0, prototype.lines[loop.end - 1] ?? 0);
  return { kind: 'loop', name, ...sourceLine(prototype, line) };
}

/** The unit, and then the calls that it did not inline. */
export function compileEvents(
  unit: Unit,
  loop: Loop | null,
  facts: Pick<CompileEvent, 'owner' | 'version' | 'milliseconds'>,
): JitEvent[] {
  const { routine, fuel } = unit.plan;
  const inlined = [...unit.inlined];
  const compiled: CompileEvent = {
    event: 'compile',
    unit: unit.number,
    ...describeCode(routine, loop),
    ...facts,
    bytes: unit.source.length,
    provisional: fuel !== null,
    inlined: inlined.map((callee) => describeCode(callee)),
    hazards: [
      ...hazardsIn(routine, loop?.start, loop?.end),
      ...inlined.flatMap((callee) => hazardsIn(callee)),
    ],
  };
  const refusals = [...unit.keptCalls.values()].map(
    ({ caller: { prototype }, pc, callee, reason }): RefusalEvent => ({
      event: 'refusal',
      unit: unit.number,
      reason,
      name: decodeText(functionName(callee)),
      ...sourceLine(prototype, prototype.lines[pc]),
    }),
  );
  return [compiled, ...refusals];
}

export function refusalEvent(routine: Routine, loop: Loop | null, reason: RefusalReason): RefusalEvent {
  const { name, file, line } = describeCode(routine, loop);
  return { event: 'refusal', reason, name, file, line };
}

export function exitEvent(unit: Unit, exit: Exit, frame: LuaFrame): ExitEvent {
  const { prototype } = frame.closure.routine;
  const { pc } = exit.blame;
  return {
    event: 'exit',
    unit: unit.number,
    exit: unit.exits.indexOf(exit),
    ...sourceLine(prototype, prototype.lines[pc < 0 ? ~pc : pc]),
    ...explain(exit, frame),
  };
}

type Explanation = Pick<ExitEvent, 'reason' | 'subject' | 'expected' | 'found'>;

function explain({ guard, blame }: Exit, { closure, registers, pc }: LuaFrame): Explanation {
  const { prototype } = closure.routine;
  if (guard !== undefined) {
    const value = registers[guard.register] as Value;
    const subject = subjectIn(prototype, pc, guard.register);
    const kind = kindOf(value);
    if ((kind & Kind.Integer) !== 0 && (guard.expected & Kind.Integer) !== 0)
      return { reason: 'integer-range', subject };
    const found = kind === Kind.Other ? typeName(value) : nameOfKinds(kind);
    return { reason: 'type', subject, expected: nameOfKinds(guard.expected), found };
  }
  if (blame.pc < 0) return { reason: 'other' };
  if (blame.pc !== pc) return { reason: 'result-count' };
  const { op, a, b } = decode(prototype.code, pc);
  const general = untyped(op);
  if (general === Op.Return) return { reason: 'result-count' };
  if (blame.feedback === 0) return { reason: 'new-path' };
  if (general >= Op.GetGlobal && general <= Op.Self) {
    const reason = general === Op.GetIndex || general === Op.SetIndex ? 'index' : 'shape';
    return { reason, subject: subjectIn(prototype, pc, tableOperand(general, a, b)) };
  }
  if (general === Op.Call || general === Op.TailCall || general === Op.IteratorNext)
    return { reason: 'callee', subject: subjectIn(prototype, pc, a) };
  const isArithmetic = general >= Op.Add && general <= Op.Complement && general !== Op.Concat;
  return isArithmetic
    ? { reason: 'integer-range', subject: subjectIn(prototype, pc, b) }
    : { reason: 'other' };
}
