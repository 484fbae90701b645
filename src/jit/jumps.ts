/** Routes the jumps of the bytecode to labels, loop headers and exits. */
import { Slot } from './activation.ts';
import type { Emitter } from './emitter.ts';
import type { Label, State } from './flow.ts';
import { contains } from './loop-structure.ts';
import { depart } from './sure-exits.ts';

/** Without a condition, nothing that follows is reached. Gives the state on the jump, if it stays in the code. */
export function jumpTo(emitter: Emitter, target: number, condition = ''): State | null {
  if (emitter.state === null || condition === 'false') return null;
  const isSure = condition === '' || condition === 'true';
  const { activation, loopEntry } = emitter;
  let state = null;
  if (activation.caller === null && loopEntry !== null && !contains(loopEntry, target)) {
    // The interpreter makes a jump back itself, so that it counts the iterations of the outer loop.
    depart(emitter, Math.max(target, activation.pc), isSure ? '' : condition);
  } else {
    state = emitter.jumpIf(isSure ? '' : condition, labelFor(emitter, target));
    state.slots[activation.base + Slot.Selector] = emitter.constant(target);
  }
  if (isSure) emitter.state = null;
  return state;
}

function labelFor(emitter: Emitter, target: number): Label {
  const { loops, openLoops, labels, pc } = emitter.activation;
  const loop = loops.get(target);
  const header = loop !== undefined && target <= pc ? openLoops.get(loop) : undefined;
  if (header !== undefined) return header;
  const tangled = [...loops.values()].find((each) => !openLoops.has(each) && each.entries.includes(target));
  const arrival = tangled?.start ?? target;
  let label = labels.get(arrival);
  if (label === undefined) labels.set(arrival, (label = emitter.label()));
  return label;
}
