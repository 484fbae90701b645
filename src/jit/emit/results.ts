/** Lists of values: arguments, results and `...`. */
import { ALL, type Instruction } from '../../../runtime/bytecode/opcodes.ts';
import { Kind } from '../../../runtime/vm/feedback.ts';
import { Slot, type Destination } from '../activation.ts';
import type { Emitter } from '../emitter.ts';
import { Form, list, tagged, type Known } from '../known.ts';
import { emitReturnStatement } from '../observation.ts';
import { box, boxAll } from '../representation.ts';
import { depart } from '../sure-exits.ts';

/** Values that are known one by one, and then perhaps an array of any length. */
export interface Values {
  readonly fixed: readonly Known[];
  readonly rest: string | null;
}

/** `vm.results` has this many places from the start. */
const PREPARED_RESULTS = 4;

export function fixedValues(fixed: readonly Known[]): Values {
  return { fixed, rest: null };
}

/** The values that a count operand names. */
export function valuesFrom(emitter: Emitter, first: number, count: number): Values {
  const fixed = Array.from({ length: count < 0 ? ~count : count }, (_, index) =>
    emitter.register(first + index),
  );
  if (count >= 0) return fixedValues(fixed);
  const { form, items = [], code } = emitter.register(first + ~count);
  return form === Form.List ? fixedValues([...fixed, ...items]) : { fixed, rest: code };
}

/** An expression for an array of the values. Unless it must be new, it may be shared. */
export function listOf(emitter: Emitter, { fixed, rest }: Values, isNew = true): string {
  if (rest === null) return `[${boxAll(emitter, fixed)}]`;
  if (fixed.length > 0) return `${emitter.support('joinLists')}([${boxAll(emitter, fixed)}], ${rest})`;
  return isNew ? `${rest}.slice()` : rest;
}

/** Nil if there are fewer. */
export function valueAt(emitter: Emitter, { fixed, rest }: Values, index: number): Known {
  if (index < fixed.length) return fixed[index];
  if (rest === null) return emitter.constant(undefined);
  const offset = index - fixed.length;
  return tagged(emitter.define(`${rest}.length > ${offset} ? ${rest}[${offset}] : undefined`));
}

export function emitVararg(emitter: Emitter, { a, b }: Instruction): void {
  if (b === ALL) return emitter.set(a, emitter.register(Slot.Varargs));
  const values = valuesFrom(emitter, Slot.Varargs, ALL);
  for (let index = 0; index < b; index++) emitter.set(a + index, valueAt(emitter, values, index));
}

export function emitReturn(emitter: Emitter, { a, b }: Instruction): void {
  const { destination, caller } = emitter.activation;
  if (caller === null && emitter.loopEntry !== null) return depart(emitter, emitter.activation.pc);
  const values = valuesFrom(emitter, a, b);
  if (destination?.expectsOne === true) emitter.failIf(countIsNotOne(values));
  deliver(emitter, destination, values);
}

export function countIsNotOne({ fixed, rest }: Values): string {
  return rest === null ? String(fixed.length !== 1) : `${rest}.length !== ${1 - fixed.length}`;
}

/** Ends the path. A destination that expects one value gets the first, so the count must have been tested. */
export function deliver(emitter: Emitter, destination: Destination | null, values: Values): void {
  if (destination === null) return returnValues(emitter, values);
  const { first, count, expectsOne, done } = destination;
  const results =
    count === ALL && !expectsOne
      ? [
          values.rest === null
            ? list(values.fixed)
            : tagged(emitter.define(listOf(emitter, values, false)), Kind.Other),
        ]
      : Array.from({ length: expectsOne ? 1 : count }, (_, index) => valueAt(emitter, values, index));
  emitter.slots.length = first;
  emitter.slots.push(...results);
  emitter.jump(done);
}

function returnValues(emitter: Emitter, values: Values): void {
  const { engine } = emitter;
  const { fixed, rest } = values;
  if (rest !== null || fixed.length > PREPARED_RESULTS) {
    emitReturnStatement(
      emitter,
      `${emitter.support('returnList')}(${engine}, ${listOf(emitter, values, false)})`,
    );
  } else {
    fixed.forEach(
      (value, index) => index > 0 && emitter.line(`${engine}.results[${index}] = ${box(emitter, value)};`),
    );
    emitter.line(`${engine}.resultCount = ${fixed.length};`);
    emitReturnStatement(emitter, box(emitter, valueAt(emitter, values, 0)));
  }
}
