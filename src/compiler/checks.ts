/** The run-time checks that keep annotations true. */
import { Op } from '../../runtime/bytecode/opcodes.ts';
import type { Constant, RuntimeType, TypeCheck } from '../../runtime/bytecode/prototype.ts';
import { float } from '../../runtime/values/numbers.ts';
import type { Expression } from '../syntax/tree.ts';
import { typeName, type Guarantee } from '../types/guarantee.ts';
import type { Builder, Operand } from './builder.ts';

/** A type that a value must have, and what to call the value if it has not. */
export interface Demand {
  readonly type: Guarantee;
  readonly role: TypeCheck['role'];
  readonly subject: string;
}

export function runtimeType(type: Guarantee): RuntimeType | null {
  if (type.kind === 'any' || type.kind === 'nil') return null;
  const name = type.kind === 'named' ? type.name : typeName(type);
  return { kind: type.kind, allowsNil: type.allowsNil, name };
}

/** The same demand, for a place where nil stands for no value. */
export function orNil(demand: Demand): Demand & { readonly isOptional: true } {
  return { ...demand, isOptional: true };
}

export function isExactly(type: Guarantee, kind: Guarantee['kind']): boolean {
  return type.kind === kind && !type.allowsNil;
}

/** Whether a value from `source`, or from anywhere, is sure to need no check and no conversion. */
export function isMet(builder: Builder, demand: Demand, source: Expression | undefined): boolean {
  const wanted = demand.type;
  if (wanted.kind === 'any') return true;
  if (source === undefined) return false;
  const known = builder.resolution.typeOf(source);
  const acceptsNil = wanted.allowsNil || 'isOptional' in demand;
  if (known.kind === 'nil') return acceptsNil;
  // A value can lose its metatable after it was checked.
  return known.kind === wanted.kind && known.kind !== 'named' && (acceptsNil || !known.allowsNil);
}

export function checkIndex(builder: Builder, demand: Demand): number {
  const type = runtimeType(demand.type) as RuntimeType;
  const allowsNil = type.allowsNil || 'isOptional' in demand;
  return (
    builder.checks.push({ type: { ...type, allowsNil }, role: demand.role, subject: demand.subject }) - 1
  );
}

/** Checks and converts the value in a register, in place. */
export function checkRegister(builder: Builder, demand: Demand, register: number, source?: Expression): void {
  if (!isMet(builder, demand, source))
    builder.emit(Op.Check, register, register, checkIndex(builder, demand));
}

/** The operand after its check, in a new temporary if it needed one. */
export function checkOperand(
  builder: Builder,
  demand: Demand,
  operand: Operand,
  source?: Expression,
): Operand {
  if (isMet(builder, demand, source)) return operand;
  return builder.produce(Op.Check, builder.free, undefined, operand, checkIndex(builder, demand));
}

/** What a `table<K, V>` demands of the keys or the values that pass through it. */
export function tableDemand(
  builder: Builder,
  table: Expression,
  role: 'key' | 'element',
): Demand | undefined {
  const type = builder.resolution.typeOf(table);
  if (type.kind !== 'table') return undefined;
  const part = role === 'key' ? type.key : type.value;
  if (part.kind === 'any') return undefined;
  const demand = { type: part, role, subject: table.kind === 'Name' ? table.text : '' };
  return role === 'key' ? demand : orNil(demand);
}

/** The value of a local that is declared without one. */
export function defaultValue(type: Guarantee): Constant {
  if (type.allowsNil) return undefined;
  return type.kind === 'integer'
    ? 0
    : type.kind === 'number'
      ? float(0)
      : type.kind === 'boolean'
        ? false
        : undefined;
}
