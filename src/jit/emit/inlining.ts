/** Translates the body of a small callee in place of its call. */
import type { RefusalReason } from '../../../runtime/tools/jit-log.ts';
import type { Routine } from '../../../runtime/vm/routine.ts';
import { Activation, HEADER_SLOTS, Slot } from '../activation.ts';
import type { Emitter } from '../emitter.ts';
import { list } from '../known.ts';
import { findLoops } from '../loop-structure.ts';
import { emitRange } from '../region.ts';
import type { Invocation } from './calls.ts';
import { valueAt } from './results.ts';

/** In instructions. V8 stops optimising a function whose own bytecode passes 60 KB. */
const MAX_CALLEE_SIZE = 60;
const MAX_INLINED = 300;
const MAX_DEPTH = 5;

export function isInlinable(emitter: Emitter, callee: Routine, { args }: Invocation): boolean {
  const { unit, routine: caller, activation } = emitter;
  if (!unit.plan.inlines || callee.seen.length === 0 || (callee.isVararg && args.rest !== null)) return false;
  // A long loop repays its call, and inlining it would throw away the machine code that V8 has made for it.
  if (callee.wasCompiled && !callee.isCompiled && findLoops(callee.prototype).size > 0) return false;
  const reason = obstacleTo(emitter, callee);
  if (reason === undefined) return true;
  const { pc } = activation;
  unit.keptCalls.set(`${caller.id}:${pc}:${callee.id}`, { caller, pc, callee, reason });
  return false;
}

function obstacleTo({ activation, inlined }: Emitter, callee: Routine): RefusalReason | undefined {
  const size = callee.prototype.liveRegisters.length;
  for (let each: Activation | null = activation; each !== null; each = each.caller) {
    if (each.routine === callee) return 'callee-recursive';
  }
  if (size > MAX_CALLEE_SIZE) return 'callee-too-long';
  return inlined + size > MAX_INLINED || activation.depth >= MAX_DEPTH ? 'inlining-budget' : undefined;
}

export function emitInlined(
  emitter: Emitter,
  routine: Routine,
  { callee, args, first, destination }: Invocation,
): void {
  const caller = emitter.activation;
  const { parameterCount, isVararg, liveRegisters } = routine.prototype;
  const parameters = Array.from({ length: parameterCount }, (_, index) => valueAt(emitter, args, index));
  emitter.holdVariables();
  emitter.slots.length = first;
  emitter.activation = new Activation(routine, caller, first + HEADER_SLOTS, destination);
  emitter.unit.inlined.add(routine);
  emitter.inlined += liveRegisters.length;
  emitter.set(Slot.Closure, callee);
  if (isVararg) emitter.set(Slot.Varargs, list(args.fixed.slice(parameterCount)));
  parameters.forEach((value, register) => emitter.set(register, value));
  emitRange(emitter, 0, liveRegisters.length);
  emitter.activation = caller;
  emitter.shownPlace = 0;
  emitter.releaseVariables();
}
