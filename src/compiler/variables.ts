/** Reads and writes of names: locals in registers, captured locals in cells, upvalues and globals. */
import { Op } from '../../runtime/bytecode/opcodes.ts';
import type { Expression, Name } from '../syntax/tree.ts';
import type { Variable } from '../types/resolution.ts';
import type { Builder, Operand } from './builder.ts';
import type { Demand } from './checks.ts';

export function declared(builder: Builder, name: Name): Variable {
  return builder.resolution.variableOf(name) as Variable;
}

export function variableIn(builder: Builder, expression: Expression): Variable | undefined {
  return expression.kind === 'Name' ? builder.resolution.variableOf(expression) : undefined;
}

/** The register that holds the variable's value itself. */
export function plainRegister(builder: Builder, variable: Variable | undefined): number | undefined {
  return variable === undefined || variable.isCaptured ? undefined : builder.scopes.registerOf(variable);
}

export function upvalueIndex(builder: Builder, variable: Variable | undefined): number | undefined {
  if (variable === undefined || builder.scopes.registerOf(variable) !== undefined) return undefined;
  return builder.scope.upvalues.indexOf(variable);
}

/**
 * A local that a call could change. The reference reads a local when an instruction uses it, after that
 * instruction's other operands, so these are read from their cells as late.
 */
export function isReadLate(builder: Builder, expression: Expression): boolean {
  const variable = variableIn(builder, expression);
  if (variable === undefined || !variable.isCaptured || !variable.isReassigned) return false;
  return builder.scopes.registerOf(variable) !== undefined;
}

export function readName(builder: Builder, name: Name, target?: number): Operand {
  builder.at(name.start);
  const variable = builder.resolution.variableOf(name);
  if (variable !== undefined) return readVariable(builder, variable, target);
  return readFieldOf(builder, builder.resolution.environmentOf(name), name.text, target);
}

function readVariable(builder: Builder, variable: Variable, target?: number): Operand {
  const register = builder.scopes.registerOf(variable);
  if (register === undefined) {
    return builder.produce(Op.GetUpvalue, builder.free, target, builder.scope.upvalues.indexOf(variable));
  }
  return variable.isCaptured ? builder.produce(Op.GetCell, builder.free, target, register) : register;
}

export function readFieldOf(builder: Builder, table: Variable, field: string, target?: number): Operand {
  const base = builder.free;
  const key = ~builder.constant(field);
  const upvalue = upvalueIndex(builder, table);
  if (upvalue !== undefined) return builder.produce(Op.GetGlobal, base, target, upvalue, key);
  return builder.produce(Op.GetField, base, target, readVariable(builder, table), key);
}

export function demandOf(builder: Builder, variable: Variable): Demand {
  const role = builder.scopes.registerOf(variable) === undefined ? 'upvalue' : 'local';
  return { type: variable.type, role, subject: variable.name };
}

/** The value has passed the variable's check. */
export function writeVariable(builder: Builder, variable: Variable, value: Operand): void {
  const register = builder.scopes.registerOf(variable);
  if (register === undefined) builder.emit(Op.SetUpvalue, builder.scope.upvalues.indexOf(variable), value);
  else if (variable.isCaptured) builder.emit(Op.SetCell, register, value);
  else if (register !== value) builder.emit(Op.Move, register, value);
}

export function writeFieldOf(builder: Builder, table: Variable, field: string, value: Operand): void {
  const key = ~builder.constant(field);
  const upvalue = upvalueIndex(builder, table);
  if (upvalue !== undefined) builder.emit(Op.SetGlobal, upvalue, key, value);
  else builder.emit(Op.SetField, readVariable(builder, table), key, value);
}

export function snapshot(builder: Builder, variable: Variable): number {
  const base = builder.free;
  return builder.place(readVariable(builder, variable), base);
}
