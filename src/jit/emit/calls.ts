/** Calls: inlined, direct, to a built-in's own code, or to anything. */
import { ALL, type Instruction } from '../../../runtime/bytecode/opcodes.ts';
import { Closure, Native } from '../../../runtime/values/functions.ts';
import { MAX_SPREAD } from '../../../runtime/vm/calls.ts';
import { Kind, Saw } from '../../../runtime/vm/feedback.ts';
import type { CallSite, CallTarget } from '../../../runtime/vm/sites.ts';
import type { Destination } from '../activation.ts';
import type { Emitter } from '../emitter.ts';
import { Reason } from '../exits.ts';
import { asTagged } from '../guards.ts';
import { alwaysSuspends, emitSuspendingCall } from '../intrinsics/control.ts';
import { applyIntrinsic, hasIntrinsic } from '../intrinsics/intrinsics.ts';
import { Form, known, list, tagged, type Known } from '../known.ts';
import { emitReturnStatement } from '../observation.ts';
import { box } from '../representation.ts';
import { depart } from '../sure-exits.ts';
import { emitInlined, isInlinable } from './inlining.ts';
import { GENERIC } from './operands.ts';
import { countIsNotOne, deliver, fixedValues, listOf, valuesFrom, type Values } from './results.ts';

export interface Invocation {
  readonly callee: Known;
  readonly args: Values;
  /** The first slot of the state that the call uses up. */
  readonly first: number;
  readonly destination: Destination | null;
}

/** Few enough to fit in the margin of a frame's estimated size. */
const MAX_REST_ARGUMENTS = 12;

export function emitCall(emitter: Emitter, { a, b, c }: Instruction): void {
  const { seen } = emitter;
  const expectsOne = c === ALL && seen !== 0 && (seen & Saw.Several) === 0 && emitter.distrust === 0;
  callInto(emitter, emitter.register(a), valuesFrom(emitter, a + 1, b), a, c, expectsOne);
  if (expectsOne && emitter.state !== null) emitter.set(a, list([emitter.register(a)]));
}

/** Leaves `count` results in the registers from `register` on. */
export function callInto(
  emitter: Emitter,
  callee: Known,
  args: Values,
  register: number,
  count: number,
  expectsOne = false,
): void {
  const first = emitter.activation.base + register;
  const destination = { first, count, expectsOne, done: emitter.label() };
  invoke(emitter, { callee, args, first, destination }, emitter.site as CallSite);
  emitter.bind(destination.done, first + (count === ALL ? 1 : count));
}

/** Calls a metamethod, whose first result completes the current instruction. */
export function callForOne(emitter: Emitter, callee: Known, args: readonly Known[], site: CallSite): Known {
  const first = emitter.slots.length;
  const destination = { first, count: 1, expectsOne: false, done: emitter.label() };
  invoke(emitter, { callee, args: fixedValues(args), first, destination }, site);
  return emitter.collect(destination.done, first);
}

/** The results go where this function's own would. The frame is dropped when, and if, it reaches the heap. */
export function emitTailCall(emitter: Emitter, { a, b }: Instruction): void {
  const { destination, caller, base } = emitter.activation;
  if (caller === null && emitter.loopEntry !== null) return depart(emitter, emitter.activation.pc);
  const invocation = {
    callee: emitter.register(a),
    args: valuesFrom(emitter, a + 1, b),
    first: base + a,
    destination,
  };
  invoke(emitter, invocation, emitter.site as CallSite);
}

/** Ends the path, at the destination. */
function invoke(emitter: Emitter, invocation: Invocation, site: CallSite): void {
  const { constant } = invocation.callee;
  if (constant instanceof Closure) return callTarget(emitter, invocation, constant.routine);
  if (constant instanceof Native) return callTarget(emitter, invocation, constant);
  const callee = asTagged(emitter, invocation.callee);
  const test = (target: CallTarget): string => targetTest(emitter, callee.code, target);
  // Built-ins without code of their own here gain nothing from a test, and each wrapped coroutine is another one.
  const gains = (target: CallTarget): boolean => !(target instanceof Native) || hasIntrinsic(target);
  const targets = site.isMegamorphic || emitter.distrust >= GENERIC ? [] : site.targets;
  if (targets.length === 1 && gains(targets[0])) {
    emitter.failIf(`!(${test(targets[0])})`);
    return callTarget(emitter, { ...invocation, callee }, targets[0]);
  }
  const worthwhile = targets.filter((target) =>
    target instanceof Native ? gains(target) : isInlinable(emitter, target, invocation),
  );
  // An inlined body may use again any variable that the state does not hold.
  const { pinned } = emitter;
  emitter.pinned = [...emitter.holdVariables()];
  for (const target of worthwhile)
    emitter.when(test(target), () => callTarget(emitter, { ...invocation, callee }, target));
  emitter.holdVariables();
  emitter.pinned = pinned;
  if (worthwhile.length === 0 || worthwhile.length < targets.length)
    callAnything(emitter, { ...invocation, callee });
  else emitter.leave(Reason.Failure);
}

function targetTest({ unit }: Emitter, callee: string, target: CallTarget): string {
  if (target instanceof Native) return `${callee} === ${unit.name(target)}`;
  if (unit.plan.hasStandIns) return `(${callee})?.routine?.prototype === ${unit.name(target.prototype)}`;
  return `(${callee})?.routine === ${unit.name(target)}`;
}

function callTarget(emitter: Emitter, invocation: Invocation, target: CallTarget): void {
  const { callee, args, destination } = invocation;
  const name = emitter.unit.name(target);
  if (target instanceof Native) {
    if (alwaysSuspends(target)) return emitSuspendingCall(emitter, target, invocation);
    const results = applyIntrinsic(emitter, target, args, destination);
    if (results !== undefined) return deliverKnown(emitter, invocation, results);
    return receive(
      emitter,
      invocation,
      `${emitter.support('callBuiltin')}(${emitter.engine}, ${name}, ${listOf(emitter, args)}, depth)`,
    );
  }
  if (isInlinable(emitter, target, invocation)) return emitInlined(emitter, target, invocation);
  receive(
    emitter,
    invocation,
    enter(emitter, callee.code, args, emitter.unit.plan.hasStandIns ? undefined : name),
  );
}

/** An expression that calls a Lua function. */
export function enter(
  emitter: Emitter,
  callee: string,
  args: Values,
  routine = `(${callee}).routine`,
): string {
  const { fixed, rest } = args;
  const byList = (): string =>
    `${emitter.support('callClosure')}(${emitter.engine}, ${callee}, ${listOf(emitter, args, false)}, depth)`;
  if (fixed.length > MAX_SPREAD) return byList();
  const operands = [callee, 'depth', ...fixed.map((value) => box(emitter, value))].join(', ');
  if (rest === null) return `${routine}.entry(${operands})`;
  return `(${rest}.length <= ${MAX_REST_ARGUMENTS} ? ${routine}.entry(${operands}, ...${rest}) : ${byList()})`;
}

function callAnything(emitter: Emitter, invocation: Invocation): void {
  const { code } = asTagged(emitter, invocation.callee);
  const args = { ...invocation.args, fixed: invocation.args.fixed.map((value) => asTagged(emitter, value)) };
  const general = `${emitter.support('call')}(${emitter.engine}, ${code}, ${listOf(emitter, args)}, depth)`;
  receive(
    emitter,
    invocation,
    `(${code})?.routine !== undefined ? ${enter(emitter, code, args)} : ${general}`,
  );
}

function receive(emitter: Emitter, { first, destination }: Invocation, call: string): void {
  const { engine, activation } = emitter;
  const result = emitter.await(call, Kind.Any, first - activation.base);
  if (destination === null) {
    emitReturnStatement(emitter, result.code);
  } else if (destination.expectsOne) {
    failAfterCall(
      emitter,
      `${engine}.resultCount !== 1`,
      first,
      known(Form.Results, Kind.Other, result.code),
    );
    deliver(emitter, destination, fixedValues([result]));
  } else if (destination.count === ALL) {
    const rest = emitter.define(`${emitter.support('collectResults')}(${engine}, ${result.code})`);
    deliver(emitter, destination, { fixed: [], rest });
  } else {
    const results = Array.from({ length: destination.count }, (_, index) =>
      index === 0
        ? result
        : tagged(
            emitter.define(`${engine}.resultCount > ${index} ? ${engine}.results[${index}] : undefined`),
          ),
    );
    deliver(emitter, destination, fixedValues(results));
  }
}

function deliverKnown(emitter: Emitter, { first, destination }: Invocation, results: Values): void {
  if (emitter.state === null) return;
  const isUnexpected = destination?.expectsOne === true ? countIsNotOne(results) : 'false';
  if (isUnexpected !== 'false') {
    const all =
      results.rest === null
        ? list(results.fixed)
        : tagged(emitter.define(listOf(emitter, results)), Kind.Other);
    failAfterCall(emitter, isUnexpected, first, all);
  }
  deliver(emitter, destination, results);
}

/** The call has happened, so the interpreter goes on from the next instruction, with all the results. */
function failAfterCall(emitter: Emitter, condition: string, first: number, results: Known): void {
  emitter.slots.length = first;
  emitter.slots.push(results);
  emitter.line(`if (${condition}) ${emitter.exit(Reason.Failure, emitter.activation.pc + 1)}`);
}
