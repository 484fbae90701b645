/** Annotations, `defer` and `<close>`. */
import type { Instruction } from '../../../runtime/bytecode/opcodes.ts';
import type { RuntimeType, TypeCheck } from '../../../runtime/bytecode/prototype.ts';
import { firstKinds, isOnly, Kind } from '../../../runtime/vm/feedback.ts';
import type { Emitter } from '../emitter.ts';
import { asDouble, asKind, asWideInteger, isExactKind } from '../guards.ts';
import { double, Form, is, likelyKinds, type Known } from '../known.ts';
import { box } from '../representation.ts';

const KINDS: Readonly<Record<RuntimeType['kind'], Kind>> = {
  boolean: Kind.Boolean,
  integer: Kind.Integer,
  number: Kind.Float,
  string: Kind.String,
  closure: Kind.Other,
  table: Kind.Table,
  'integer[]': Kind.IntegerArray,
  'number[]': Kind.NumberArray,
  named: Kind.Any,
};

/** What a variable of this type can hold. */
export function declaredKinds(type: RuntimeType | null): Kind {
  return type === null ? Kind.Any : KINDS[type.kind] | (type.allowsNil ? Kind.Nil : 0);
}

export function emitCheck(emitter: Emitter, { a, b, c }: Instruction): void {
  emitter.set(a, checked(emitter, emitter.operand(b), emitter.activation.prototype.checks[c]));
}

function checked(emitter: Emitter, value: Known, check: TypeCheck): Known {
  const { type } = check;
  const wanted = KINDS[type.kind];
  const isPlain = type.kind !== 'closure' && type.kind !== 'named';
  if (isPlain && is(value, declaredKinds(type))) return value;
  const hoped = wanted === Kind.Float ? Kind.Safe | Kind.Float : wanted & ~Kind.Int64;
  const likely = likelyKinds(value, firstKinds(emitter.seen) || hoped);
  if (emitter.distrust === 0) {
    if (wanted === Kind.Float && isOnly(likely, Kind.Number)) return converted(emitter, value, likely);
    if (wanted === Kind.Integer && isOnly(likely, wanted)) return asWideInteger(emitter, value, likely);
    if (isExactKind(wanted) && likely === wanted) return asKind(emitter, value, wanted);
  }
  const call = `${emitter.support('applyCheck')}(${emitter.engine}, ${emitter.unit.name(check)}, ${box(emitter, value)})`;
  return emitter.attempt(call, declaredKinds(type));
}

function converted(emitter: Emitter, value: Known, likely: Kind): Known {
  return double(emitter.define(asDouble(emitter, value, likely)));
}

export function emitCheckList(emitter: Emitter, { a, b, c }: Instruction): void {
  const check = emitter.activation.prototype.checks[c];
  const values = emitter.register(a);
  const { items = [] } = values;
  if (
    values.form === Form.List &&
    b < items.length &&
    check.type.kind !== 'closure' &&
    check.type.kind !== 'named'
  ) {
    const subjects = b < 0 ? items : [items[b]];
    if (subjects.every((item) => is(item, declaredKinds(check.type)))) return;
  }
  const operands = [emitter.engine, emitter.unit.name(check), box(emitter, values), b];
  emitter.set(
    a,
    emitter.attempt(`${emitter.support('applyCheckToList')}(${operands.join(', ')})`, Kind.Other),
  );
}

export function emitToClose(emitter: Emitter, { a, b, c }: Instruction): void {
  const operands = [emitter.engine, box(emitter, emitter.operand(b)), emitter.operand(~c).code];
  emitter.set(a, emitter.attempt(`${emitter.support('checkClosable')}(${operands.join(', ')})`));
}

export function emitCleanUp(emitter: Emitter, { a, b }: Instruction): void {
  const subject = box(emitter, emitter.register(a));
  emitter.set(a, emitter.constant(undefined));
  emitter.await(`${emitter.support('cleanUp')}(${emitter.engine}, ${subject}, ${b === 1}, depth)`);
}
