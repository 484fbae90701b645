/** Exits that are sure to be taken are written out, which makes them four times as fast as `exitFunction`. */
import { INSTRUCTION_SIZE, Op } from '../../runtime/bytecode/opcodes.ts';
import type { Emitter } from './emitter.ts';
import type { FrameImage } from './exits.ts';
import { emitReturnStatement } from './observation.ts';
import { box } from './representation.ts';

/** Jumps to the end of a compiled loop, from where the interpreter goes on at `pc`. */
export function depart(emitter: Emitter, pc: number, condition = ''): void {
  const { departures } = emitter;
  const label = departures.get(pc) ?? emitter.label();
  departures.set(pc, label);
  if (condition === '') emitter.jump(label);
  else emitter.jumpIf(condition, label);
}

export function emitDepartures(emitter: Emitter): void {
  for (const [pc, label] of emitter.departures) {
    emitter.releaseVariables();
    emitter.bind(label, emitter.activation.endAt(pc));
    if (emitter.state === null) continue;
    updateOwnFrame(emitter, emitter.images(pc)[0]);
    emitter.line('return frame;');
    emitter.state = null;
  }
}

/** Follows a call of a built-in that has suspended. `end` is the first register that it has used up. */
export function emitSuspension(emitter: Emitter, end: number): void {
  const images = emitter.images(emitter.activation.pc, end);
  const leavesByTailCall = (level: number): boolean =>
    level >= 0 &&
    level < images.length - 1 &&
    images[level].routine.code[images[level].pc * INSTRUCTION_SIZE] === (Op.TailCall as number);
  for (let level = images.length - 1; level >= 0; level--) {
    const image = images[level];
    if (image.closure === undefined) updateOwnFrame(emitter, image);
    else if (!leavesByTailCall(level)) linkNewFrame(emitter, image, leavesByTailCall(level - 1));
  }
  emitReturnStatement(emitter, 'null');
}

function updateOwnFrame(emitter: Emitter, { registers, pc }: FrameImage): void {
  registers.forEach(
    (value, register) => value && emitter.line(`registers[${register}] = ${box(emitter, value)};`),
  );
  emitter.line(`frame.pc = ${pc};`);
}

function linkNewFrame(
  emitter: Emitter,
  { routine, pc, closure, varargs, registers }: FrameImage,
  isTailCall: boolean,
): void {
  const values = routine.blankRegisters.map((_, register) =>
    box(emitter, registers[register] ?? emitter.constant(undefined)),
  );
  const rest = varargs === undefined ? emitter.support('NO_VALUES') : box(emitter, varargs);
  emitter.line(
    `${emitter.support('linkFrame')}(${closure?.code}, [${values.join(', ')}], ${rest}, ${pc}, ${isTailCall});`,
  );
}
