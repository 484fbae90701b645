/** `for ... in`. Loops over `pairs` and `ipairs` make no calls. */
import type { Instruction } from '../../../runtime/bytecode/opcodes.ts';
import { NO_ENTRY } from '../../../runtime/values/traversal.ts';
import { firstKinds, Kind, Saw } from '../../../runtime/vm/feedback.ts';
import type { CallSite } from '../../../runtime/vm/sites.ts';
import type { Emitter } from '../emitter.ts';
import { asInteger, asKind, asTagged, kindTest, trustKind } from '../guards.ts';
import { jumpTo } from '../jumps.ts';
import { INT32, is, likelyKinds, safeInteger, tagged, type Known } from '../known.ts';
import { callInto } from './calls.ts';
import { rawElement } from './element-reads.ts';
import { fixedValues } from './results.ts';
import { arrayElement } from './typed-arrays.ts';

const SOMETHING = Kind.Any & ~Kind.Nil;

export function emitIteratorPrepare(emitter: Emitter, { a }: Instruction): void {
  const [iterator, state, control] = [0, 1, 2].map((index) => asTagged(emitter, emitter.register(a + index)));
  const { next } = emitter.vm;
  if (iterator.isConstant && iterator.constant !== next)
    return emitter.set(a + 3, emitter.constant(undefined));
  if (iterator.isConstant && is(state, Kind.Table) && is(control, Kind.Nil)) {
    return emitter.set(a + 3, emitter.constant(NO_ENTRY));
  }
  const tests = [
    `${iterator.code} === ${emitter.unit.name(next)}`,
    kindTest(emitter, state.code, Kind.Table),
    `${control.code} === undefined`,
  ];
  emitter.set(
    a + 3,
    tagged(emitter.define(`${tests.join(' && ')} ? ${NO_ENTRY} : undefined`), Kind.Int32 | Kind.Nil),
  );
}

export function emitIteratorNext(emitter: Emitter, instruction: Instruction): void {
  const { seen } = emitter;
  const cursor = emitter.register(instruction.a + 3);
  const mayFollow = (cursor.kinds & Kind.Int32) !== 0;
  if (!mayFollow || (!is(cursor, Kind.Int32) && (seen & (Saw.Inside | Saw.Outside)) === Saw.Outside)) {
    if (mayFollow) emitter.failIf(`${cursor.code} !== undefined`);
    emitter.set(instruction.a + 3, emitter.constant(undefined));
    return callIterator(emitter, instruction);
  }
  if (!is(cursor, Kind.Int32) && (seen & (Saw.Inside | Saw.Outside)) !== Saw.Inside) {
    emitter.when(`${cursor.code} === undefined`, () => {
      callIterator(emitter, instruction);
      jumpTo(emitter, emitter.activation.pc + 1);
    });
  }
  followCursor(emitter, instruction);
}

function bindVariables(emitter: Emitter, { a, b }: Instruction, key: Known, value: () => Known): void {
  emitter.set(a + 2, key);
  for (let index = 0; index < b; index++) {
    emitter.set(a + 4 + index, index === 0 ? key : index === 1 ? value() : emitter.constant(undefined));
  }
}

function followCursor(emitter: Emitter, instruction: Instruction): void {
  const { a, c } = instruction;
  const previous = asInteger(emitter, emitter.register(a + 3), INT32);
  const table = trustKind(emitter, emitter.register(a + 1), Kind.Table);
  const cursor = emitter.define(`${emitter.support('advance')}(${table.code}, ${previous.code})`);
  jumpTo(emitter, c, `${cursor} === ${NO_ENTRY}`);
  emitter.set(a + 3, safeInteger(cursor, INT32));
  const part = (name: 'entryKey' | 'entryValue'): Known =>
    tagged(emitter.define(`${emitter.support(name)}(${table.code}, ${cursor})`), SOMETHING);
  bindVariables(emitter, instruction, part('entryKey'), () => part('entryValue'));
}

function callIterator(emitter: Emitter, instruction: Instruction): void {
  const { a, b, c } = instruction;
  if (followsIndexes(emitter, instruction)) return;
  callInto(
    emitter,
    emitter.register(a),
    fixedValues([emitter.register(a + 1), emitter.register(a + 2)]),
    a + 4,
    b,
  );
  if (emitter.state === null) return;
  const key = emitter.register(a + 4);
  if ((key.kinds & Kind.Nil) !== 0) jumpTo(emitter, c, `${key.code} === undefined`);
  emitter.set(a + 2, key);
}

/** Emits the step of `ipairs`, if that is the iterator. */
function followsIndexes(emitter: Emitter, instruction: Instruction): boolean {
  const { a, c } = instruction;
  const { targets, isMegamorphic } = emitter.site as CallSite;
  const iterator = emitter.register(a);
  const target = iterator.isConstant
    ? iterator.constant
    : targets.length === 1 && !isMegamorphic && targets[0];
  const kind = likelyKinds(emitter.register(a + 1), firstKinds(emitter.seen));
  const isIndexable = kind === Kind.Table || kind === Kind.IntegerArray || kind === Kind.NumberArray;
  if (target !== emitter.vm.nextElement || !isIndexable || emitter.distrust > 1) return false;

  if (!iterator.isConstant)
    emitter.failIf(`${asTagged(emitter, iterator).code} !== ${emitter.unit.name(target)}`);
  const subject = asKind(emitter, emitter.register(a + 1), kind);
  const previous = asInteger(emitter, asInteger(emitter, emitter.register(a + 2), INT32), [0, INT32[1] - 1]);
  const index = safeInteger(emitter.define(`${previous.code} + 1 | 0`), [1, INT32[1]]);
  let value: Known;
  if (kind === Kind.Table) {
    value = tagged(rawElement(emitter, subject, index).code, SOMETHING);
    emitter.when(`${value.code} === undefined`, () => {
      emitter.failIf(
        `${subject.code}.metatable !== null && !${emitter.support('inheritsNothing')}(${subject.code}, ${index.code})`,
      );
      jumpTo(emitter, c);
    });
  } else {
    jumpTo(emitter, c, `${index.code} > ${subject.code}.length`);
    value = arrayElement(
      emitter,
      subject,
      index.code,
      emitter.distrust > 0 ? Saw.NarrowArray | Saw.WideArray : 0,
    );
  }
  bindVariables(emitter, instruction, index, () => value);
  return true;
}
