/** Assignments and declarations of locals. */
import { Op } from '../../runtime/bytecode/opcodes.ts';
import type { AssignmentTarget, Expression, Index, Local, LocalFunction, Member } from '../syntax/tree.ts';
import type { Variable } from '../types/resolution.ts';
import type { Builder, Operand } from './builder.ts';
import { checkOperand, checkRegister, defaultValue, isExactly, tableDemand, type Demand } from './checks.ts';
import {
  compileChecked,
  compileValue,
  fieldName,
  isMultiValued,
  pushResults,
  pushValue,
} from './expressions.ts';
import { compileClosure } from './functions.ts';
import { declared, demandOf, isReadLate, plainRegister, snapshot, variableIn } from './variables.ts';
import { writeFieldOf, writeVariable } from './variables.ts';

/** A target whose table and key have been evaluated. */
interface Place {
  readonly demand: Demand | undefined;
  /** Where the value can be computed in place. */
  readonly register?: number | undefined;
  store(value: Operand): void;
}

const NONE: readonly (Variable | undefined)[] = [];

/** `storeStart` is the offset whose line the stores get. */
export function compileAssignment(
  builder: Builder,
  targets: readonly AssignmentTarget[],
  values: readonly Expression[],
  storeStart: number,
): void {
  const base = builder.free;
  if (targets.length === 1 && values.length === 1) {
    const place = compilePlace(builder, targets[0], NONE);
    const value = compileChecked(builder, values[0], place.demand, place.register);
    builder.at(storeStart);
    place.store(value);
  } else {
    const assigned = targets
      .map((target) => variableIn(builder, target))
      .filter((variable) => variable !== undefined);
    const places = targets.map((target) => compilePlace(builder, target, assigned));
    const first = builder.free;
    const given = pushAdjusted(builder, values, targets.length);
    if (given < targets.length) pushNils(builder, targets.length - given);
    builder.at(storeStart);
    // Every check comes first, so that a failed one leaves all of the targets as they were.
    places.forEach(
      ({ demand }, index) => demand && checkRegister(builder, demand, first + index, values[index]),
    );
    for (let index = places.length - 1; index >= 0; index--) places[index].store(first + index);
  }
  builder.use(base);
}

/** Evaluates every expression, and keeps at most `count` values. Gives how many it kept. */
export function pushAdjusted(builder: Builder, values: readonly Expression[], count: number): number {
  const base = builder.free;
  values.forEach((value, index) => {
    if (index === values.length - 1 && isMultiValued(value))
      pushResults(builder, value, Math.max(count - index, 0));
    else pushValue(builder, value);
  });
  builder.use(Math.min(builder.free, base + count));
  return builder.free - base;
}

export function pushNils(builder: Builder, count: number): void {
  builder.emit(Op.LoadNil, builder.free, count);
  builder.use(builder.free + count);
}

/** `assigned` are the variables that the same statement changes; a place must keep their old values. */
function compilePlace(
  builder: Builder,
  target: AssignmentTarget,
  assigned: readonly (Variable | undefined)[],
): Place {
  if (target.kind !== 'Name') return compileIndexedPlace(builder, target, assigned);
  const variable = builder.resolution.variableOf(target);
  if (variable !== undefined) {
    const store = (value: Operand): void => writeVariable(builder, variable, value);
    return { demand: demandOf(builder, variable), register: plainRegister(builder, variable), store };
  }
  const environment = builder.resolution.environmentOf(target);
  if (!assigned.includes(environment)) {
    return { demand: undefined, store: (value) => writeFieldOf(builder, environment, target.text, value) };
  }
  const table = snapshot(builder, environment);
  return {
    demand: undefined,
    store: (value) => builder.emit(Op.SetField, table, ~builder.constant(target.text), value),
  };
}

function compileIndexedPlace(
  builder: Builder,
  target: Member | Index,
  assigned: readonly (Variable | undefined)[],
): Place {
  const demand = tableDemand(builder, target.object, 'element');
  const field = fieldName(target);
  const variable = variableIn(builder, target.object);
  if (field !== undefined && variable !== undefined && !assigned.includes(variable)) {
    return { demand, store: (value) => writeFieldOf(builder, variable, field, value) };
  }
  const object = compilePart(builder, target.object, assigned);
  if (field !== undefined) {
    const key = ~builder.constant(field);
    return { demand, store: (value) => builder.emit(Op.SetField, builder.inRegister(object()), key, value) };
  }
  const keyNode = (target as Index).key;
  const key = compilePart(builder, keyNode, assigned);
  const keyDemand = tableDemand(builder, target.object, 'key');
  const type = builder.resolution.typeOf(target.object);
  const op = isExactly(type, 'integer[]')
    ? Op.SetInteger
    : isExactly(type, 'number[]')
      ? Op.SetNumber
      : Op.SetIndex;
  const store = (value: Operand): void => {
    const checkedKey = keyDemand === undefined ? key() : checkOperand(builder, keyDemand, key(), keyNode);
    builder.emit(op, builder.inRegister(object()), checkedKey, value);
  };
  return { demand, store };
}

/** The table or the key of a place, to be fetched when the store is emitted. */
function compilePart(
  builder: Builder,
  node: Expression,
  assigned: readonly (Variable | undefined)[],
): () => Operand {
  let inner = node;
  while (inner.kind === 'Parenthesized' || inner.kind === 'Cast')
    inner = inner.kind === 'Cast' ? inner.operand : inner.inner;
  const isAssigned = assigned.includes(variableIn(builder, inner));
  if (!isAssigned && isReadLate(builder, node)) return () => compileValue(builder, node);
  const operand = isAssigned ? pushValue(builder, node) : compileValue(builder, node);
  return () => operand;
}

export function compileLocal(builder: Builder, { bindings, values, end }: Local): void {
  const base = builder.free;
  const variables = bindings.map(({ name }) => declared(builder, name));
  const given = pushAdjusted(builder, values, variables.length);
  builder.at(end - 1);
  variables.forEach((variable, index) => {
    const register = base + index;
    const demand: Demand = { type: variable.type, role: 'local', subject: variable.name };
    if (index < given) checkRegister(builder, demand, register, values[index]);
    else builder.place(builder.constant(defaultValue(variable.type)), register);
  });
  variables.forEach((variable, index) => builder.scopes.declare(variable, base + index));

  // The cleanup takes a copy, since it clears its register when it runs.
  const closing = bindings.find(({ attribute }) => attribute?.text === 'close');
  if (closing === undefined) return;
  const copy = builder.free;
  builder.produce(
    Op.ToClose,
    copy,
    undefined,
    compileValue(builder, closing.name),
    ~builder.constant(closing.name.text),
  );
  builder.scopes.addCleanup(copy, true);
}

export function compileLocalFunction(builder: Builder, { name, definition }: LocalFunction): void {
  const variable = declared(builder, name);
  const register = builder.free;
  builder.scopes.bind(variable, register);
  if (variable.isCaptured) {
    builder.emitLineless(Op.NewCell, register, builder.constant(undefined), Number(!variable.isReassigned));
    builder.use(register + 1);
    builder.emit(Op.SetCell, register, compileClosure(builder, definition));
    builder.use(register + 1);
  } else {
    compileClosure(builder, definition);
  }
  builder.scopes.describe(variable, register);
}
