/** Function bodies: their parameters, their results, and the prototype that they become. */
import { ALL, Op } from '../../runtime/bytecode/opcodes.ts';
import type { Prototype, UpvalueInfo } from '../../runtime/bytecode/prototype.ts';
import type { Chunk, Expression, FunctionBody } from '../syntax/tree.ts';
import type { Variable } from '../types/resolution.ts';
import type { Guarantee } from '../types/guarantee.ts';
import { Builder, type Operand, type Unit } from './builder.ts';
import { checkIndex, checkOperand, checkRegister, isMet, runtimeType, type Demand } from './checks.ts';
import { compileValue, isMultiValued, pushList, pushResults } from './expressions.ts';
import { compileStatements } from './statements.ts';
import { declared } from './variables.ts';

export function compileClosure(parent: Builder, node: FunctionBody, target?: number): Operand {
  const child = parent.children.push(compileFunction(parent.unit, node, parent)) - 1;
  return parent.at(node.end - 1).produce(Op.Closure, parent.free, target, child);
}

export function compileFunction(unit: Unit, node: FunctionBody | Chunk, parent?: Builder): Prototype {
  const builder = new Builder(unit, unit.resolution.scopeOf(node));
  const isChunk = node.kind === 'Chunk';
  const firstLine = isChunk ? 0 : builder.at(node.start).line;
  builder.scopes.enter();
  if (!isChunk) compileParameters(builder, node);
  compileStatements(builder, node.body);
  compileReturn(builder, [], Math.max((isChunk ? (node.body.statements.at(-1)?.end ?? 0) : node.end) - 1, 0));
  builder.scopes.leave(false);

  const { code, liveRegisters, lines, constants, templates, checks, children, registerCount } = builder;
  return {
    source: unit.chunkName,
    firstLine,
    lastLine: isChunk ? 0 : builder.line,
    parameterCount: isChunk ? 0 : node.parameters.length,
    isVararg: isChunk || node.vararg !== undefined,
    registerCount,
    code,
    liveRegisters,
    lines,
    constants,
    templates,
    checks,
    children,
    upvalues: builder.scope.upvalues.map((variable) => describeUpvalue(variable, parent)),
    locals: builder.scopes.locals,
    cleanups: builder.scopes.cleanups,
  };
}

function describeUpvalue(variable: Variable, parent: Builder | undefined): UpvalueInfo {
  const register = parent?.scopes.registerOf(variable);
  return {
    name: variable.name,
    type: runtimeType(variable.type),
    isConstant: !variable.isReassigned,
    isRegister: register !== undefined,
    index: register ?? parent?.scope.upvalues.indexOf(variable) ?? 0,
  };
}

function compileParameters(builder: Builder, { parameters, vararg }: FunctionBody): void {
  const variables = parameters.map(({ name }) => declared(builder, name));
  builder.use(variables.length);
  variables.forEach((variable, register) => {
    builder.scopes.bind(variable, register);
    builder.scopes.describe(variable, register);
  });
  variables.forEach(({ type, name }, register) => {
    if (type.kind !== 'any') builder.at(parameters[register].start);
    checkRegister(builder, { type, role: 'parameter', subject: name }, register);
  });
  if (vararg?.annotation !== undefined) {
    pushResults(builder, { kind: 'Vararg', start: vararg.start, end: vararg.end }, ALL);
    builder.use(variables.length);
  }
  variables.forEach((variable, register) => builder.scopes.captureInPlace(variable, register));
}

export function compileReturn(builder: Builder, values: readonly Expression[], lineOffset: number): void {
  const base = builder.free;
  const { resultTypes } = builder.scope;
  const only = values.length === 1 && resultTypes === undefined ? values[0] : undefined;
  let first = base;
  let count = 1;
  if (only === undefined) {
    count = pushList(builder, values);
  } else if (!isMultiValued(only)) {
    first = builder.inRegister(compileValue(builder, only));
  } else {
    count = ALL;
    pushResults(builder, only, ALL, builder.scopes.hasCleanups ? Op.Call : Op.TailCall);
  }
  builder.at(lineOffset);
  resultTypes?.forEach((type, position) =>
    checkResult(builder, type, position, base, count, values[position]),
  );
  builder.scopes.cleanUpFrom(0);
  builder.emit(Op.Return, first, count);
  builder.use(base);
}

function checkResult(
  builder: Builder,
  type: Guarantee,
  position: number,
  base: number,
  count: number,
  source?: Expression,
): void {
  const demand: Demand = { type, role: 'result', subject: String(position + 1) };
  const fixedCount = count < 0 ? ~count : count;
  if (position < fixedCount) return checkRegister(builder, demand, base + position, source);
  if (isMet(builder, demand, undefined)) return;
  if (count < 0)
    builder.emit(Op.CheckList, base + fixedCount, position - fixedCount, checkIndex(builder, demand));
  else if (!type.allowsNil) checkOperand(builder, demand, builder.constant(undefined));
}
