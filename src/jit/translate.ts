/** Writes the JavaScript function for a Lua function, or for one of its loops. */
import { decode, INSTRUCTION_SIZE, Op } from '../../runtime/bytecode/opcodes.ts';
import { localAt } from '../../runtime/bytecode/prototype.ts';
import { STACK_BUDGET } from '../../runtime/limits.ts';
import { Kind } from '../../runtime/vm/feedback.ts';
import { Slot } from './activation.ts';
import { declaredKinds } from './emit/checks.ts';
import { Emitter } from './emitter.ts';
import { shareExits } from './exit-placement.ts';
import { tagged } from './known.ts';
import { findLoops, type Loop } from './loop-structure.ts';
import { callTests, declareTicks } from './metering.ts';
import { enterLedger, enterMirror } from './observation.ts';
import { emitFuelCheck, emitRange } from './region.ts';
import { emitDepartures } from './sure-exits.ts';
import type { Unit } from './unit.ts';

/** Estimated JavaScript stack. V8's interpreter needs a second place for each variable that an exit passes. */
const FRAME_BYTES = 160;
const VARIABLE_BYTES = 16;

/** An `Entry`. */
export function translateFunction(unit: Unit): string {
  const emitter = new Emitter(unit, null);
  const { parameterCount, isVararg, liveRegisters } = emitter.activation.prototype;
  const parameters = Array.from({ length: parameterCount }, () => emitter.variable());
  parameters.forEach((name, register) => emitter.set(register, tagged(name)));
  emitter.set(Slot.Closure, tagged('closure', Kind.Other));
  if (isVararg) {
    emitter.set(Slot.Varargs, tagged('rest', Kind.Other));
    parameters.push('...rest');
  }
  emitFuelCheck(emitter);
  emitRange(emitter, 0, liveRegisters.length);
  const isBlocked = [
    `(depth += ${frameBytes(emitter)}) > ${STACK_BUDGET}`,
    `${emitter.heap}.credit < 0`,
    ...callTests(emitter),
  ].join(' || ');
  const detour = `${emitter.support('enterSlowly')}(closure, depth, [${parameters.join(', ')}])`;
  const signature = ['closure', 'depth', ...parameters];
  return assemble(emitter, signature, parameterCount, `if (${isBlocked}) return ${detour};`);
}

/** A `LoopCode`. */
export function translateLoop(unit: Unit, start: number): string {
  const { prototype } = unit.plan.routine;
  const loop = findLoops(prototype).get(start) as Loop;
  const emitter = new Emitter(unit, loop);
  emitter.activation.pc = start;
  emitter.set(Slot.Closure, tagged('closure', Kind.Other));
  if (prototype.isVararg) emitter.set(Slot.Varargs, tagged(emitter.define('frame.varargs'), Kind.Other));
  for (let register = 0; register < loop.firstInner; register++) {
    // The register of a captured variable holds its cell, whatever the annotation says.
    const local = localAt(prototype, register, start);
    const kinds = local === undefined || isCaptured(emitter, register) ? Kind.Any : declaredKinds(local.type);
    emitter.set(register, tagged(emitter.define(`registers[${register}]`), kinds));
  }
  recoverForLoop(emitter, loop);
  emitRange(emitter, start, loop.end);
  emitDepartures(emitter);
  const prologue = `const { closure, registers } = frame;\ndepth += ${frameBytes(emitter)};`;
  return assemble(emitter, ['frame', 'depth'], 0, prologue);
}

function isCaptured({ activation }: Emitter, register: number): boolean {
  return activation.prototype.children.some(({ upvalues }) =>
    upvalues.some(({ isRegister, index }) => isRegister && index === register),
  );
}

/** Tests for what the code before a numeric `for` has most likely done: its constant step, and its variable. */
function recoverForLoop(emitter: Emitter, { start }: Loop): void {
  const { code, constants } = emitter.routine;
  if (start < 2 || code[(start - 1) * INSTRUCTION_SIZE] !== (Op.ForPrepare as number)) return;
  emitter.suspect = ~start;
  const base = decode(code, start - 1).a;
  const { op, a, b } = decode(code, start - 2);
  if (emitter.distrust === 0) {
    emitter.failIf(`${emitter.register(base + 3).code} !== ${emitter.register(base).code}`);
    emitter.set(base + 3, emitter.register(base));
    const step = op === Op.Move && a === base + 2 && b < 0 ? constants[~b] : undefined;
    if (typeof step === 'number') {
      emitter.failIf(`${emitter.register(a).code} !== ${emitter.constant(step).code}`);
      emitter.set(a, emitter.constant(step));
    }
  }
  emitter.suspect = null;
}

function frameBytes({ variableCount }: Emitter): number {
  return FRAME_BYTES + VARIABLE_BYTES * variableCount;
}

function assemble(emitter: Emitter, signature: string[], parameterCount: number, prologue: string): string {
  emitter.dropUnread();
  const variables = Array.from({ length: emitter.variableCount }, (_, index) => `v${index}`).slice(
    parameterCount,
  );
  return [
    `function lua${emitter.activation.prototype.firstLine}_${emitter.loopEntry?.start ?? 0}(${signature.join(', ')}) {`,
    prologue,
    enterMirror(emitter),
    enterLedger(emitter),
    declareTicks(emitter),
    variables.length > 0 ? `var ${variables.join(', ')};` : '',
    shareExits(emitter.lines.filter((line) => line !== '').join('\n')),
    '}',
  ]
    .filter((line) => line !== '')
    .join('\n');
}
