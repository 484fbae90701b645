/** `pcall`, and the built-ins that never return. */
import type { Native } from '../../../runtime/values/functions.ts';
import { Kind } from '../../../runtime/vm/feedback.ts';
import { enter, type Invocation } from '../emit/calls.ts';
import { listOf, type Values } from '../emit/results.ts';
import type { Emitter } from '../emitter.ts';
import { Reason } from '../exits.ts';
import { asTagged } from '../guards.ts';
import { tagged, type Known } from '../known.ts';
import { emitSuspension } from '../sure-exits.ts';

export function alwaysSuspends({ name }: Native): boolean {
  return name === 'coroutine.yield' || name === 'error';
}

export function emitSuspendingCall(emitter: Emitter, native: Native, { args, first }: Invocation): void {
  const call = emitter.support(native.name === 'error' ? 'callBuiltin' : 'startYield');
  emitter.line(`${call}(${emitter.engine}, ${emitter.unit.name(native)}, ${listOf(emitter, args)}, depth);`);
  emitSuspension(emitter, first - emitter.activation.base);
}

/** For a Lua function, when the number of results is fixed. */
export function protectedCall(
  emitter: Emitter,
  native: Native,
  { fixed, rest }: Values,
  wanted: number,
): Known[] {
  const { engine } = emitter;
  const callee = asTagged(emitter, fixed[0]);
  emitter.failIf(`(${callee.code})?.routine === undefined`);
  const first = emitter.define(enter(emitter, callee.code, { fixed: fixed.slice(1), rest }));
  const succeeded = emitter.define(`${first} !== null`);
  const caught = `${first} = ${emitter.support('catchAtOnce')}(${engine}, ${emitter.unit.name(native)}, ${callee.code})`;
  emitter.line(`if (!${succeeded} && (${caught}) === null) ${emitter.exit(Reason.Suspension)}`);
  emitter.allocations++;
  emitter.forget();
  const further = Array.from({ length: Math.max(wanted - 2, 0) }, (_, index) =>
    tagged(
      emitter.define(
        `${succeeded} && ${engine}.resultCount > ${index + 1} ? ${engine}.results[${index + 1}] : undefined`,
      ),
    ),
  );
  return [tagged(succeeded, Kind.Boolean), tagged(first), ...further];
}
