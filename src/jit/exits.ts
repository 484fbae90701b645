/** The one way out of compiled code: its variables become heap frames again. */
import { Op, INSTRUCTION_SIZE } from '../../runtime/bytecode/opcodes.ts';
import type { Counters } from '../../runtime/tools/execution-counts.ts';
import type { Closure } from '../../runtime/values/functions.ts';
import { fromHalves } from '../../runtime/values/halves.ts';
import { float } from '../../runtime/values/numbers.ts';
import { NO_VALUES, type Value } from '../../runtime/values/value.ts';
import { attend } from '../../runtime/vm/attention.ts';
import { collectResults } from '../../runtime/vm/calls.ts';
import { Saw, type Kind } from '../../runtime/vm/feedback.ts';
import { LuaFrame, type Frame, type Register } from '../../runtime/vm/frames.ts';
import { interpret } from '../../runtime/vm/interpreter.ts';
import type { Routine } from '../../runtime/vm/routine.ts';
import type { Outcome } from '../../runtime/vm/suspension.ts';
import type { Vm } from '../../runtime/vm/vm.ts';
import { Form, isVariable, type Known } from './known.ts';
import type { Unit } from './unit.ts';

export const enum Reason {
  /** A guard failed, or an instruction ran for the first time. The interpreter starts it afresh. */
  Failure,
  /** Something that the instruction called was suspended. */
  Suspension,
  /** The heap's credit has ended. */
  Attention,
  /** Provisional code has become hot. */
  Promotion,
  /** The instruction has a breakpoint. */
  Trap,
}

/** One frame, of a function or of a callee that was inlined in it. */
export interface FrameImage {
  readonly routine: Routine;
  readonly pc: number;
  /** Absent for the frame that a compiled loop was entered with, which is updated in place. */
  readonly closure: Known | undefined;
  readonly varargs: Known | undefined;
  readonly registers: readonly (Known | undefined)[];
}

/** The instruction whose code is at fault, or `~start` for a loop's entry, and its feedback at the time. */
export interface Blame {
  readonly routine: Routine;
  readonly pc: number;
  readonly feedback: number;
}

/** The register of the innermost frame that a guard tests, and the kinds that pass. */
export interface Guard {
  readonly register: number;
  readonly expected: Kind;
}

export interface Exit {
  readonly reason: Reason;
  /** Outermost first. */
  readonly frames: readonly FrameImage[];
  /** The variables that the code passes. */
  readonly variables: readonly string[];
  readonly blame: Blame;
  readonly guard: Guard | undefined;
  /** Where the code has counted the instruction that the interpreter will start, and count, again. */
  readonly counters: Counters | null;
  count: number;
  /** Made when the exit is first taken, which most never are. */
  builders?: FrameBuilder[];
}

type Reader = (values: readonly Register[]) => Register;
type FrameBuilder = (values: readonly Register[], own: LuaFrame | null) => LuaFrame;

/** A compiled loop gives the frame to go on from, where a compiled function gives its result. */
export type ExitFunction = (
  index: number,
  depth: number,
  own: LuaFrame | null,
  ...values: Register[]
) => Outcome | LuaFrame;

export function exitFunction(unit: Unit): ExitFunction {
  const { vm } = unit.plan.routine;
  const mirror = vm.observers?.mirror ?? null;
  return (index, depth, own, ...values) => {
    if (mirror !== null && own === null) mirror.popTo(mirror.cells[0] - 1);
    const exit = unit.exits[index];
    const builders = (exit.builders ??= exit.frames.map((image) => frameBuilder(vm, image, exit.variables)));
    if (exit.reason === Reason.Suspension) {
      for (let level = builders.length - 1; level >= 0; level--) {
        const frame = builders[level](values, own);
        if (frame !== own && !leavesByTailCall(frame, vm.outermost)) vm.link(frame);
      }
      return null;
    }

    let top = builders[0](values, own);
    let base = top;
    for (let level = 1; level < builders.length; level++) {
      const frame = builders[level](values, own);
      const caller = leavesByTailCall(top, frame) ? top.parent : top;
      if (caller === null) base = frame;
      frame.parent = caller;
      frame.level = (caller?.level ?? 0) + 1;
      top = frame;
    }
    if (exit.counters !== null) exit.counters[top.pc]--;
    if (exit.reason === Reason.Failure) unit.supervisor.onFailure(unit, exit, top);
    if (exit.reason === Reason.Promotion) unit.supervisor.onHot(unit);
    if (own !== null) mirror?.showInlined(top, own);
    if (exit.reason === Reason.Attention && attend(vm)) return linkAll(vm, top, own);
    return own === null ? interpret(vm, top, base, depth) : top;
  };
}

function linkAll(vm: Vm, top: LuaFrame, own: LuaFrame | null): null {
  for (let frame: Frame | null = top; frame !== null && frame !== own; frame = frame.parent) vm.link(frame);
  return null;
}

/** Compiled code makes a tail call as an ordinary one, so the caller's frame is dropped here instead. */
function leavesByTailCall(caller: LuaFrame, callee: Frame | null): boolean {
  const op: Op = caller.closure.routine.code[caller.pc * INSTRUCTION_SIZE];
  return op === Op.TailCall && callee instanceof LuaFrame && (callee.isTailCall = true);
}

function frameBuilder(vm: Vm, image: FrameImage, variables: readonly string[]): FrameBuilder {
  const { routine, pc } = image;
  const readerOf = (value: Known): Reader => reader(vm, value, variables);
  const closure = image.closure && readerOf(image.closure);
  const varargs = image.varargs && readerOf(image.varargs);
  const targets = image.registers.flatMap((value, register) => (value === undefined ? [] : [register]));
  const readers = targets.map((register) => readerOf(image.registers[register] as Known));
  if (image.registers.at(-1)?.form === Form.Results) routine.seen[pc - 1] |= Saw.Several;
  return (values, own) => {
    const frame =
      closure === undefined
        ? (own as LuaFrame)
        : new LuaFrame(
            closure(values) as Closure,
            routine.blankRegisters.slice(),
            (varargs?.(values) as Value[]) ?? NO_VALUES,
          );
    for (let index = 0; index < readers.length; index++)
      frame.registers[targets[index]] = readers[index](values);
    frame.pc = pc;
    return frame;
  };
}

/** Visits the variables that `reader` looks for. */
export function forEachNeededVariable(value: Known | undefined, visit: (name: string) => void): void {
  if (value === undefined || value.isConstant) return;
  if (value.form === Form.List) return value.items?.forEach((item) => forEachNeededVariable(item, visit));
  visit(value.code);
  if (isVariable(value.second)) visit(value.second);
}

function reader(vm: Vm, value: Known, variables: readonly string[]): Reader {
  const { form, constant, items } = value;
  if (value.isConstant) return () => constant;
  if (form === Form.List) {
    const readers = (items ?? []).map((item) => reader(vm, item, variables));
    return (values) => readers.map((read) => read(values) as Value);
  }
  const first = variables.indexOf(value.code);
  const second = variables.indexOf(value.second);
  switch (form) {
    case Form.Tagged:
      return (values) => values[first];
    case Form.Double:
      return (values) => float(values[first] as number);
    case Form.Mixed:
      return (values) => (values[second] ? float(values[first] as number) : values[first]);
    case Form.Halves:
      return (values) => fromHalves(values[second] as number, values[first] as number);
    case Form.Results:
      return (values) => collectResults(vm, values[first] as Value);
  }
}
