/** What the JIT has done, as events of its log. Nothing here runs unless there is a log. */
import { decode, Op } from '../../../runtime/bytecode/opcodes.ts';
import type {
  Code,
  CompileEvent,
  DiscardEvent,
  ExitEvent,
  JitEvent,
  RefusalEvent,
  RefusalReason,
  Subject,
} from '../../../runtime/tools/jit-log.ts';
import { decodeText } from '../../../runtime/values/bytes.ts';
import { FieldHistory, type Assumption } from '../../../runtime/values/watch.ts';
import type { LuaFrame } from '../../../runtime/vm/frames.ts';
import { functionName } from '../../../runtime/vm/function-names.ts';
import type { Routine } from '../../../runtime/vm/routine.ts';
import type { Exit } from '../exits.ts';
import type { Loop } from '../loop-structure.ts';
import type { Unit } from '../unit.ts';
import { explainExit } from './exit-reasons.ts';
import { hazardsIn } from './hazards.ts';
import { sourceLine } from './subjects.ts';

/** Keeps the line of an event well within what readers take. */
const MAX_HAZARDS = 200;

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
    ].slice(0, MAX_HAZARDS),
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
    ...explainExit(exit, frame),
  };
}

export function discardEvent(unit: Unit, reason: DiscardEvent['reason'], cause?: Assumption): DiscardEvent {
  const event: DiscardEvent = {
    event: 'discard',
    unit: unit.number,
    reason,
    detail: cause && decodeText(cause.breach),
  };
  return cause instanceof FieldHistory
    ? { ...event, ...readOf(unit, cause.key), changes: cause.changes }
    : event;
}

const READS: Partial<Record<Op, Subject['kind']>> = {
  [Op.GetGlobal]: 'global',
  [Op.GetField]: 'field',
  [Op.Self]: 'method',
};

/** Where the unit reads a field by name. A metamethod is read by no instruction, so it gets the function's line. */
function readOf({ plan, inlined }: Unit, key: string): Pick<DiscardEvent, 'file' | 'line' | 'subject'> {
  const name = decodeText(key);
  for (const { prototype, seen } of [plan.routine, ...inlined]) {
    for (let pc = 0; pc < seen.length; pc++) {
      const { op, c } = decode(prototype.code, pc);
      const kind = READS[op];
      if (kind !== undefined && prototype.constants[c] === key)
        return { ...sourceLine(prototype, prototype.lines[pc]), subject: { kind, name } };
    }
  }
  const { prototype } = plan.routine;
  return { ...sourceLine(prototype, prototype.firstLine), subject: { kind: 'field', name } };
}
