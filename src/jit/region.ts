/** Translates a range of instructions in order. A loop is translated again until its header is stable. */
import { Slot } from './activation.ts';
import type { Emitter } from './emitter.ts';
import { takeLoopExits } from './exit-placement.ts';
import { Reason } from './exits.ts';
import { variablesIn, type State } from './flow.ts';
import { emitInstruction } from './instructions.ts';
import { jumpTo } from './jumps.ts';
import { Header } from './loop-header.ts';
import type { Loop } from './loop-structure.ts';
import { iterationTests } from './metering.ts';
import { hoistPlace } from './observation.ts';

type Poll = (allocates: boolean) => void;

export function emitRange(emitter: Emitter, start: number, end: number): void {
  const { activation } = emitter;
  for (let pc = start; pc < end; pc++) {
    const found = activation.loops.get(pc);
    const loop = found !== undefined && activation.openLoops.has(found) ? undefined : found;
    arrive(emitter, pc, loop);
    if (loop !== undefined) {
      if (emitter.state !== null) emitLoop(emitter, loop);
      pc = loop.end - 1;
    } else if (emitter.state !== null) {
      emitInstruction(emitter);
    }
  }
}

/** Joins the paths that lead to an instruction, and drops the registers that are no longer in use. */
function arrive(emitter: Emitter, pc: number, loop: Loop | undefined): void {
  const { activation, edges } = emitter;
  const label = activation.labels.get(pc);
  const selector = activation.base + Slot.Selector;
  const isTangled = loop !== undefined && loop.entries.length > 0;
  const ownEnd = loop === undefined ? activation.endAt(pc) : activation.base + loop.firstInner;
  const end = Math.max(ownEnd, ...(loop?.entries ?? []).map((entry) => activation.endAt(entry)));
  activation.pc = pc;
  activation.counters = null;
  if (label !== undefined || loop !== undefined) emitter.shownPlace = 0;
  emitter.releaseVariables();
  if (isTangled) emitter.set(Slot.Selector, emitter.constant(pc));
  const states = edges.filter((edge) => edge.label === label).map((edge) => edge.state);
  for (const state of emitter.state === null ? states : [emitter.state, ...states]) {
    if (isTangled) pad(emitter, state, end);
    else state.slots[selector] = undefined;
  }
  if (label !== undefined) emitter.bind(label, end);
  if (emitter.state !== null) emitter.slots.length = end;
  emitter.releaseVariables();
}

/** The ways into a tangled loop differ in the registers that they have, so each gets nil for the others. */
function pad(emitter: Emitter, { slots }: State, end: number): void {
  const { activation } = emitter;
  const target = slots[activation.base + Slot.Selector]?.constant as number;
  slots.length = activation.endAt(target);
  for (let slot = activation.base; slot < end; slot++) slots[slot] ??= emitter.constant(undefined);
}

function emitLoop(emitter: Emitter, loop: Loop): void {
  const { activation, pinned, inlined, lines, unit } = emitter;
  const key = `${activation.path}@${loop.start}`;
  const header = emitter.headers.get(key) ?? new Header(loop, activation.base);
  emitter.headers.set(key, header);
  const entry = emitter.state as State;
  const [lineCount, exitCount, edges] = [lines.length, unit.exits.length, emitter.edges];
  for (let isStable = false; !isStable;) {
    emitter.truncate(lineCount);
    unit.exits.length = exitCount;
    emitter.edges = edges.slice();
    emitter.inlined = inlined;
    emitter.state = { ...entry, slots: entry.slots.slice() };
    activation.pc = loop.start;
    activation.counters = null;
    emitter.shownPlace = 0;
    emitter.releaseVariables();
    isStable = emitPass(emitter, loop, header);
    emitter.pinned = pinned;
  }
}

function emitPass(emitter: Emitter, loop: Loop, header: Header): boolean {
  const { activation, allocations, loopCount } = emitter;
  const { state, changing } = header.enter(emitter);
  const invariant = { ...state, slots: state.slots.filter((_, slot) => !header.changes(slot)) };
  emitter.pinned = [...variablesIn([invariant], emitter.pinned)];
  emitter.state = { ...state, slots: state.slots.slice() };
  emitter.forget();
  emitter.releaseVariables();

  const label = emitter.label();
  const firstLine = emitter.lines.push('') - 1;
  activation.openLoops.set(loop, label);
  const poll = loop.entries.length > 0 ? dispatch(emitter, loop) : emitChecks(emitter);
  emitRange(emitter, loop.start, loop.end);
  jumpTo(emitter, loop.end);
  activation.openLoops.delete(loop);

  const repeats = emitter.takeEdges(label);
  const states = repeats.map((edge) => edge.state);
  if (loop.entries.length > 0) for (const each of states) pad(emitter, each, state.slots.length);
  if (header.learn(emitter, state, states)) return false;
  for (const edge of repeats) {
    emitter.writeJump(edge, emitter.moves(edge.state, state, changing), `continue ${label.name};`);
  }
  poll(emitter.allocations > allocations);
  const exits = emitter.loopCount === loopCount ? takeLoopExits(emitter, firstLine) : [];
  emitter.loopCount++;
  emitter.enclose(firstLine, `${hoistPlace(emitter, firstLine)}${label.name}: for (;;) {`);
  exits.forEach((exit, index) => {
    emitter.enclose(firstLine, `X${index}: {`);
    emitter.line(exit);
  });
  return true;
}

function dispatch(emitter: Emitter, loop: Loop): Poll {
  const selector = emitter.register(Slot.Selector).code;
  for (const entry of loop.entries) jumpTo(emitter, entry, `${selector} === ${entry}`);
  return emitChecks(emitter);
}

/** Gives a way to add the tests for attention, once it is known whether the loop allocates. */
function emitChecks(emitter: Emitter): Poll {
  emitFuelCheck(emitter);
  const line = emitter.lines.push('') - 1;
  const exit = emitter.exit(Reason.Attention);
  return (allocates) => {
    const tests = [...(allocates ? [`${emitter.heap}.credit < 0`] : []), ...iterationTests(emitter)];
    if (tests.length > 0) emitter.lines[line] += `if (${tests.join(' || ')}) ${exit}`;
  };
}

export function emitFuelCheck(emitter: Emitter): void {
  const { unit } = emitter;
  if (unit.plan.fuel !== null) {
    emitter.line(`if (--${unit.name(unit, 'unit')}.fuel < 0) ${emitter.exit(Reason.Promotion)}`);
  }
}
