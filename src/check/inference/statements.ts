/** Follows control flow through a function, in one pass. */
import type * as tree from '../../syntax/tree.ts';
import { evaluateCall } from './calls.ts';
import { test } from './conditions.ts';
import { type Context, MAX_DEPTH } from './context.ts';
import { expectPresent } from './expectations.ts';
import { evaluate, evaluateList } from './expressions.ts';
import type { Facts } from './flow.ts';
import { defineFunction, walkReturn } from './functions.ts';
import { ANY, INTEGER, NEVER, NUMBER, type Type } from './model.ts';
import { raviSlot } from './ravi-types.ts';
import { targetsWithin } from './survey.ts';
import { isDeclaredOptional, orUnknown, trusted, trustedComment, withoutNil } from './unions.ts';
import {
  declareVariable,
  walkAssignment,
  walkFunctionDeclaration,
  walkLocal,
  walkLocalFunction,
} from './variables.ts';

/** `may-leave` ends in something that the checker cannot follow, such as a call that may always fail. */
export type Exit = 'continues' | 'may-leave' | 'leaves';

type Loop = tree.While | tree.Repeat | tree.NumericFor | tree.GenericFor;

/** Drops what a stretch of code could change, which makes one pass over it hold for every round. */
function forgetAssigned(context: Context, span: tree.Span): void {
  const { flow } = context;
  for (const target of targetsWithin(context.survey, span)) {
    const subject = target.kind === 'Name' ? context.subjectOf(target) : undefined;
    if (subject === undefined) continue;
    const { declared, base } = subject;
    const isKept = declared !== undefined && (declared.origin === 'ravi' || declared.name === '');
    flow.assign(
      subject,
      !isKept ? ANY : isDeclaredOptional(flow.typeOf(subject)) ? trustedComment(base) : trusted(base),
    );
  }
}

function walkIf(context: Context, node: tree.If): Exit {
  const { flow } = context;
  const { mark } = flow;
  // The branches are joined from the last, so that each join sees the state at its own condition.
  const taken: { mark: number; facts: Facts; exit: Exit }[] = [];
  let isExhaustive = false;
  for (const { condition, body } of node.clauses) {
    const outcome = test(context, condition);
    const fork = flow.mark;
    flow.apply(outcome.whenTrue);
    const exit = walkBlock(context, body);
    taken.push({ mark: fork, facts: flow.rewind(fork), exit });
    flow.apply(outcome.whenFalse);
    isExhaustive = outcome.isExhaustive ?? false;
  }
  let exit: Exit = isExhaustive ? 'may-leave' : 'continues';
  if (node.otherwise !== undefined) exit = walkBlock(context, node.otherwise);
  for (const branch of taken.reverse()) {
    if (branch.exit === 'leaves') continue;
    const others = flow.rewind(branch.mark);
    if (exit === 'leaves') {
      flow.apply(branch.facts);
    } else {
      const isDoubtful = exit === 'may-leave' || branch.exit === 'may-leave';
      flow
        .join(branch.facts, others)
        .forEach((type, subject) => flow.set(subject, isDoubtful ? trustedComment(type) : type));
    }
    if (exit !== 'continues') exit = branch.exit;
  }
  if (exit === 'leaves') flow.rewind(mark);
  return exit;
}

function declareLoopVariables(context: Context, node: Loop, types: readonly Type[]): void {
  const bindings =
    node.kind === 'NumericFor' ? [node.binding] : node.kind === 'GenericFor' ? node.bindings : [];
  const isAnnotated = context.comments.leading.has(node.start);
  bindings.forEach(({ name, annotation }, index) => {
    const type = isAnnotated ? ANY : orUnknown(withoutNil(context.scope.expand(types[index] ?? ANY)));
    declareVariable(context, name, annotation && raviSlot(context, name.text, annotation), type);
  });
}

function iteratedTypes(context: Context, { values }: tree.GenericFor): readonly Type[] {
  const [iterator] = evaluateList(context, values).types;
  const [call] = values;
  const callee = call?.kind === 'Call' ? context.typeOf(call.callee) : ANY;
  const name = callee.kind === 'signature' ? callee.libraryName : undefined;
  if (call?.kind !== 'Call' || (name !== 'pairs' && name !== 'ipairs')) {
    return iterator?.kind === 'signature' && !iterator.isExact
      ? iterator.results.map(({ type }) => type)
      : [];
  }
  const table = withoutNil(call.arguments.length > 0 ? context.typeOf(call.arguments[0]) : ANY);
  const [key, value] = table.kind === 'collection' ? [table.key, table.value] : [ANY, ANY];
  return [name === 'ipairs' ? INTEGER : key, value];
}

function countedTypes(context: Context, { first, limit, step }: tree.NumericFor): readonly Type[] {
  const [start, , stride = INTEGER] = (step === undefined ? [first, limit] : [first, limit, step]).map(
    (bound) => expectPresent(context, bound, evaluate(context, bound), "a bound of 'for'"),
  );
  return [start === INTEGER && stride === INTEGER ? INTEGER : NUMBER];
}

function isConstant(node: tree.Expression, truth: boolean): boolean {
  if (node.kind === 'Boolean') return node.value === truth;
  return node.kind === (truth ? 'Integer' : 'Nil');
}

function walkLoop(context: Context, node: Loop): Exit {
  const { flow, frame } = context;
  const types =
    node.kind === 'NumericFor'
      ? countedTypes(context, node)
      : node.kind === 'GenericFor'
        ? iteratedTypes(context, node)
        : [];
  forgetAssigned(context, node);
  const outerHasBreak = frame.hasBreak;
  frame.hasBreak = false;
  const { mark } = flow;
  declareLoopVariables(context, node, types);
  if (node.kind === 'While') flow.apply(test(context, node.condition).whenTrue);
  const bodyExit = walkBlock(context, node.body);
  if (node.kind === 'Repeat') flow.apply(test(context, node.condition).whenTrue);
  // What the loop has tested may be why it ended.
  for (const subject of flow.rewind(mark).keys()) {
    if (isDeclaredOptional(flow.typeOf(subject))) flow.set(subject, trusted(flow.typeOf(subject)));
  }
  const isEndless =
    node.kind === 'While'
      ? isConstant(node.condition, true)
      : node.kind === 'Repeat' && (isConstant(node.condition, false) || bodyExit === 'leaves');
  const exit = isEndless && !frame.hasBreak ? 'leaves' : 'continues';
  frame.hasBreak = outerHasBreak;
  return exit;
}

function walkStatement(context: Context, node: Exclude<tree.Statement, tree.Label>): Exit {
  switch (node.kind) {
    case 'Local':
      walkLocal(context, node);
      break;
    case 'LocalFunction':
      walkLocalFunction(context, node);
      break;
    case 'FunctionDeclaration':
      walkFunctionDeclaration(context, node);
      break;
    case 'Assignment':
      walkAssignment(context, node);
      break;
    case 'Defer':
      defineFunction(context, node.definition, { block: undefined });
      break;
    case 'CallStatement':
      if (evaluateCall(context, node.call).types[0] === NEVER) return 'leaves';
      return context.opaqueCalls.has(node.call) ? 'may-leave' : 'continues';
    case 'Do':
      return walkBlock(context, node.body);
    case 'If':
      return walkIf(context, node);
    case 'Return':
      walkReturn(context, node);
      return 'leaves';
    case 'Break':
      context.frame.hasBreak = true;
      return 'leaves';
    case 'Goto':
      return 'leaves';
    case 'InvalidStatement': {
      // An editor completes `object.` from these types, but half a statement is no ground for a finding.
      const known = context.findings.length;
      for (const expression of node.expressions) evaluate(context, expression);
      context.findings.length = known;
      return 'may-leave';
    }
    default:
      return walkLoop(context, node);
  }
  return 'continues';
}

export function walkBlock(context: Context, block: tree.Block): Exit {
  if (context.depth > MAX_DEPTH) return 'may-leave';
  context.depth++;
  const { flow } = context;
  let { mark } = flow;
  let exit: Exit = 'continues';
  for (const statement of block.statements) {
    if (statement.kind === 'Label') {
      // A jump may come from anywhere in the block.
      for (const subject of flow.rewind(mark).keys()) flow.set(subject, ANY);
      forgetAssigned(context, block);
      mark = flow.mark;
      exit = 'continues';
    } else {
      const next = walkStatement(context, statement);
      if (exit !== 'leaves') exit = next;
    }
  }
  context.depth--;
  return exit;
}
