import { Op } from '../../runtime/bytecode/opcodes.ts';
import type {
  Binding,
  Block,
  GenericFor,
  If,
  Label,
  NumericFor,
  Repeat,
  Statement,
  While,
} from '../syntax/tree.ts';
import {
  compileAssignment,
  compileLocal,
  compileLocalFunction,
  pushAdjusted,
  pushNils,
} from './assignments.ts';
import type { Builder } from './builder.ts';
import { checkRegister } from './checks.ts';
import { compileJump } from './conditions.ts';
import { pushResults, pushValue } from './expressions.ts';
import { compileClosure, compileReturn } from './functions.ts';
import { declared } from './variables.ts';

/** Compiles into the scope that the caller has entered. */
export function compileStatements(builder: Builder, { statements }: Block): void {
  for (const statement of statements) if (statement.kind === 'Label') builder.scopes.announce(statement);
  for (const statement of statements) compileStatement(builder, statement);
}

function compileBlock(builder: Builder, block: Block): void {
  builder.scopes.enter();
  compileStatements(builder, block);
  builder.scopes.leave();
}

function compileStatement(builder: Builder, node: Statement): void {
  switch (node.kind) {
    case 'Local':
      return compileLocal(builder, node);
    case 'LocalFunction':
      return compileLocalFunction(builder, node);
    case 'FunctionDeclaration':
      return compileAssignment(builder, [node.target], [node.definition], node.start);
    case 'Assignment':
      return compileAssignment(builder, node.targets, node.values, node.end - 1);
    case 'CallStatement':
      return pushResults(builder, node.call, 0);
    case 'Do':
      return compileBlock(builder, node.body);
    case 'If':
      return compileIf(builder, node);
    case 'While':
      return compileWhile(builder, node);
    case 'Repeat':
      return compileRepeat(builder, node);
    case 'NumericFor':
      return compileNumericFor(builder, node);
    case 'GenericFor':
      return compileGenericFor(builder, node);
    case 'Return':
      return compileReturn(builder, node.values, node.end - 1);
    case 'Break':
      return builder.at(node.start).scopes.emitBreak();
    case 'Goto':
      return builder.at(node.start).scopes.emitGoto(builder.resolution.labelOf(node) as Label);
    case 'Label':
      return builder.scopes.placeLabel(node);
    case 'Defer':
      return builder.scopes.addCleanup(compileClosure(builder, node.definition), false);
    case 'InvalidStatement':
      return;
  }
}

function compileIf(builder: Builder, { clauses, otherwise }: If): void {
  const exits: number[] = [];
  for (const clause of clauses) {
    const skips = compileJump(builder, clause.condition, false, clause.thenStart);
    compileBlock(builder, clause.body);
    if (otherwise !== undefined || clause !== clauses.at(-1)) exits.push(builder.emit(Op.Jump, 0));
    builder.land(skips);
  }
  if (otherwise !== undefined) compileBlock(builder, otherwise);
  builder.land(exits);
}

function compileWhile(builder: Builder, { condition, body }: While): void {
  const start = builder.pc;
  builder.scopes.enter(true);
  const exits = compileJump(builder, condition, false);
  compileBlock(builder, body);
  builder.emit(Op.Loop, 0, 0, start);
  builder.scopes.leave();
  builder.land(exits);
}

/** The condition sees the body's locals, so the body's cleanups run after it, on both ways out. */
function compileRepeat(builder: Builder, { condition, body }: Repeat): void {
  const start = builder.pc;
  const { firstRegister } = builder.scopes.enter(true);
  compileStatements(builder, body);
  const exits = compileJump(builder, condition, true);
  builder.scopes.cleanUpFrom(firstRegister);
  builder.emit(Op.Loop, 0, 0, start);
  builder.land(exits);
  builder.scopes.leave();
}

function compileNumericFor(builder: Builder, node: NumericFor): void {
  const base = builder.scopes.enter(true).firstRegister;
  pushValue(builder, node.first);
  pushValue(builder, node.limit);
  if (node.step !== undefined) pushValue(builder, node.step);
  else builder.place(builder.constant(1), base + 2);
  ['(for index)', '(for limit)', '(for step)'].forEach((name, index) =>
    builder.scopes.describe(name, base + index),
  );
  const skip = builder.emit(Op.ForPrepare, base);
  compileLoopBody(builder, [node.binding], node.body);
  builder.at(node.start).emit(Op.ForLoop, base, 0, skip + 1);
  builder.land([skip]);
  builder.scopes.leave();
}

function compileGenericFor(builder: Builder, node: GenericFor): void {
  const base = builder.scopes.enter(true).firstRegister;
  const given = pushAdjusted(builder, node.values, 3);
  if (given < 3) pushNils(builder, 3 - given);
  ['(for generator)', '(for state)', '(for control)'].forEach((name, index) =>
    builder.scopes.describe(name, base + index),
  );
  builder.at(node.values[0].start).emit(Op.IteratorPrepare, base);
  builder.use(base + 4);
  const next = builder.emit(Op.IteratorNext, base, node.bindings.length);
  compileLoopBody(builder, node.bindings, node.body);
  builder.emit(Op.IteratorLoop, 0, 0, next);
  builder.land([next]);
  builder.scopes.leave();
}

/** The loop instruction has put the variables' values in the first free registers. */
function compileLoopBody(builder: Builder, bindings: readonly Binding[], body: Block): void {
  const { firstRegister } = builder.scopes.enter();
  const variables = bindings.map(({ name }) => declared(builder, name));
  builder.use(firstRegister + variables.length);
  variables.forEach(({ type, name }, index) => {
    checkRegister(builder, { type, role: 'local', subject: name }, firstRegister + index);
  });
  variables.forEach((variable, index) => builder.scopes.declare(variable, firstRegister + index));
  compileStatements(builder, body);
  builder.scopes.leave();
}
