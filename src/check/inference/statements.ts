/** Follows control flow through a function, in one pass. */
import type * as tree from '../../syntax/tree.ts';
import { ANY, INTEGER, NEVER, NUMBER, type Type, valueAt } from '../../types/type.ts';
import {
  alternatives,
  either,
  filterUnion,
  orUnknown,
  trustedComment,
  withoutLiterals,
  withoutNil,
} from '../../types/unions.ts';
import type { Cast } from '../comments/doc-block.ts';
import { argumentsOf } from '../declarations/idioms.ts';
import { NO_RETURN } from '../project-index/evaluation.ts';
import { expand } from '../project-index/named-types.ts';
import { fits } from '../relation/assignable.ts';
import { callableOf, resultsOfCall } from '../relation/calls.ts';
import { walkAssignment, walkLocal, walkLocalFunction } from './assignments.ts';
import { type Body, MAX_DEPTH } from './body.ts';
import { evaluateCall, OPAQUE_RESULTS } from './calls.ts';
import { test } from './conditions.ts';
import { isEvidentType } from './evidence.ts';
import { evaluate, evaluateList } from './expressions.ts';
import type { Facts } from './flow.ts';
import { defineFunction, walkReturn } from './functions.ts';
import { checkOperand, evaluateOperand } from './operators.ts';
import { declareVariable, factsOf, forgetAssigned } from './variables.ts';

/** `may-leave` ends in something that the checker cannot follow, such as a call that may always fail. */
export type Exit = 'continues' | 'may-leave' | 'leaves';

type Loop = tree.While | tree.Repeat | tree.NumericFor | tree.GenericFor;

function walkIf(body: Body, node: tree.If): Exit {
  const { flow } = body;
  const { mark } = flow;
  // The branches are joined from the last, so that each join sees the state at its own condition.
  const taken: { mark: number; facts: Facts; exit: Exit }[] = [];
  let isExhaustive = false;
  for (const clause of node.clauses) {
    const outcome = test(body, clause.condition);
    const fork = flow.mark;
    flow.apply(outcome.whenTrue);
    const exit = walkBlock(body, clause.body);
    taken.push({ mark: fork, facts: flow.rewind(fork), exit });
    flow.apply(outcome.whenFalse);
    isExhaustive = outcome.isExhaustive ?? false;
  }
  let exit: Exit = isExhaustive ? 'may-leave' : 'continues';
  if (node.otherwise !== undefined) exit = walkBlock(body, node.otherwise);
  for (const branch of taken.reverse()) {
    if (branch.exit === 'leaves') continue;
    const others = flow.rewind(branch.mark);
    if (exit === 'leaves') {
      flow.apply(branch.facts);
    } else if (branch.facts.size + others.size > 0) {
      const isDoubtful = exit === 'may-leave' || branch.exit === 'may-leave';
      flow
        .join(branch.facts, others)
        .forEach((type, subject) => flow.set(subject, isDoubtful && type ? trustedComment(type) : type));
    }
    if (exit !== 'continues') exit = branch.exit;
  }
  if (exit === 'leaves') flow.rewind(mark);
  return exit;
}

function iteratedTypes(body: Body, node: tree.GenericFor): readonly Type[] {
  const values = evaluateList(body, node.values);
  const iterator = withoutNil(valueAt(values, 0));
  const signatures = callableOf(body.index, iterator);
  if (
    signatures === undefined &&
    node.values.length === 1 &&
    (iterator.kind === 'collection' || iterator.kind === 'fresh')
  ) {
    const message = `expected a function to iterate with, but ${body.quote(node.values[0])} is a table`;
    body.report({
      code: 'not-callable',
      range: node.values[0],
      message,
      suggestion: { message: "wrap it in 'pairs' or 'ipairs'" },
    });
  }
  if (signatures === undefined) return [];
  const results = resultsOfCall(body.index, signatures, { types: values.types.slice(1), rest: ANY });
  // The loop ends at the first nil, and the other values come with the first.
  return node.bindings.map((_, position) => orUnknown(withoutNil(valueAt(results, position))));
}

/** It is `ipairs` or `pairs` of a variable that is declared as a list or a map. */
function iteratesEvidently(body: Body, { values: [call] }: tree.GenericFor): boolean {
  const [table] = (call && (argumentsOf(call, 'ipairs') ?? argumentsOf(call, 'pairs'))) ?? [];
  const subject = table?.kind === 'Name' ? body.subjectOf(table) : undefined;
  return subject?.isEvident === true && subject.declared?.type.kind === 'collection';
}

function countedTypes(body: Body, { first, limit, step }: tree.NumericFor): readonly Type[] {
  const [start, , stride = INTEGER] = (step === undefined ? [first, limit] : [first, limit, step]).map(
    (bound) => {
      const type = evaluateOperand(body, bound, "a bound of 'for'");
      if (type !== ANY) checkOperand(body, bound, type, 'add', "a bound of 'for'");
      return withoutLiterals(type);
    },
  );
  return [start === INTEGER && stride === INTEGER ? INTEGER : NUMBER];
}

function isConstant(node: tree.Expression, truth: boolean): boolean {
  return node.kind === 'Boolean' ? node.value === truth : node.kind === (truth ? 'Integer' : 'Nil');
}

function walkLoop(body: Body, node: Loop): Exit {
  const { flow } = body;
  const types =
    node.kind === 'NumericFor'
      ? countedTypes(body, node)
      : node.kind === 'GenericFor'
        ? iteratedTypes(body, node)
        : [];
  forgetAssigned(body, node);
  const outerHasBreak = body.hasBreak;
  body.hasBreak = false;
  const { mark } = flow;
  const bindings =
    node.kind === 'NumericFor' ? [node.binding] : node.kind === 'GenericFor' ? node.bindings : [];
  const isEvident = node.kind === 'GenericFor' && iteratesEvidently(body, node);
  bindings.forEach(({ name }, position) => {
    const facts = factsOf(body, name);
    const type = types[position] ?? ANY;
    const subject = declareVariable(body, name, facts, type);
    if (subject !== undefined && isEvident && facts?.everyValue === undefined)
      subject.isEvident ||= facts?.declared === undefined && isEvidentType(body, type);
  });
  if (node.kind === 'While') flow.apply(test(body, node.condition).whenTrue);
  const bodyExit = walkBlock(body, node.body);
  if (node.kind === 'Repeat') flow.apply(test(body, node.condition).whenTrue);
  // What the loop has tested may be why it ended.
  for (const subject of flow.rewind(mark).keys()) flow.trust(subject);
  const isEndless =
    node.kind === 'While'
      ? isConstant(node.condition, true)
      : node.kind === 'Repeat' && (isConstant(node.condition, false) || bodyExit === 'leaves');
  const exit = isEndless && !body.hasBreak ? 'leaves' : 'continues';
  body.hasBreak = outerHasBreak;
  return exit;
}

function applyCast(
  body: Body,
  { path: [name, ...fields], steps }: Pick<Cast, 'path' | 'steps'>,
  offset: number,
): void {
  const variable = [...body.subjects.keys()].findLast(
    ({ name: own, block }) => own === name && block !== undefined && offset <= block.end,
  );
  const root = variable === undefined ? body.globalSubject(name) : body.subjects.get(variable);
  const subject = fields.reduce((owner, field) => owner?.child(field), root);
  if (subject === undefined) return;
  let { type } = subject;
  for (const step of steps) {
    const given = expand(body.index, step.type);
    const isRemoved = (member: Type): boolean =>
      member !== ANY &&
      alternatives(given).some(
        (one) =>
          one !== ANY &&
          (member.kind === 'nil' || one.kind === 'nil'
            ? member.kind === one.kind
            : member.kind === 'named' && one.kind === 'named'
              ? member.name === one.name
              : fits(body.index, member, one)),
      );
    type =
      step.action === '='
        ? given
        : step.action === '+'
          ? either(type, given)
          : filterUnion(type, (member) => !isRemoved(member));
  }
  subject.isEvident = subject.isNeverTested = false;
  body.flow.assign(subject, type === NEVER ? ANY : type);
}

/** Applies the `---@cast` comments before a statement, or after the last of a block. */
function applyCasts(body: Body, node: tree.Span, place: 'castsBefore' | 'castsAfter'): void {
  const offsetOf = (): number => (place === 'castsBefore' ? node.start : node.end);
  const casts = body.fact(({ survey }) =>
    survey.tags[place].get(offsetOf())?.map(({ path, steps }) => ({ path, steps })),
  );
  for (const cast of casts ?? []) applyCast(body, cast, offsetOf());
}

function walkCall(body: Body, { call }: tree.CallStatement): Exit {
  const results = evaluateCall(body, call, true);
  // From here on, the table is what its metatable makes of it.
  const [table] = argumentsOf(call, 'setmetatable') ?? [];
  const subject = table && body.subjectOf(table);
  if (subject !== undefined && subject.declared === undefined) body.flow.assign(subject, undefined);
  return results === NO_RETURN ? 'leaves' : results === OPAQUE_RESULTS ? 'may-leave' : 'continues';
}

function walkStatement(body: Body, node: Exclude<tree.Statement, tree.Label>): Exit {
  switch (node.kind) {
    case 'Local':
      walkLocal(body, node);
      return 'continues';
    case 'LocalFunction':
      walkLocalFunction(body, node);
      return 'continues';
    case 'FunctionDeclaration':
    case 'Assignment':
      walkAssignment(body, node);
      return 'continues';
    case 'Defer':
      defineFunction(body, node.definition, undefined);
      return 'continues';
    case 'CallStatement':
      return walkCall(body, node);
    case 'Do':
      return walkBlock(body, node.body);
    case 'If':
      return walkIf(body, node);
    case 'Return':
      walkReturn(body, node);
      return 'leaves';
    case 'Break':
      if (body.hasBreak !== undefined) body.hasBreak = true;
      return 'leaves';
    case 'Goto':
      return 'leaves';
    case 'InvalidStatement': {
      // An editor completes `object.` from these types, but half a statement is no ground for a finding.
      const known = body.findings.length;
      for (const expression of node.expressions) evaluate(body, expression);
      body.findings.length = known;
      return 'may-leave';
    }
    default:
      return walkLoop(body, node);
  }
}

export function walkBlock(body: Body, block: tree.Block): Exit {
  if (body.depth > MAX_DEPTH) return 'may-leave';
  body.depth++;
  const { flow } = body;
  const { castsBefore, castsAfter } = body.file.outline.survey.tags;
  let { mark } = flow;
  let exit: Exit = 'continues';
  for (const statement of block.statements) {
    if (statement.kind === 'Label') {
      // A jump may come from anywhere in the block.
      for (const subject of flow.rewind(mark).keys()) flow.trust(subject);
      forgetAssigned(body, block);
      mark = flow.mark;
      exit = 'continues';
      continue;
    }
    if (castsBefore.size > 0 && castsBefore.has(statement.start)) applyCasts(body, statement, 'castsBefore');
    body.statementStart = statement.start;
    const next = walkStatement(body, statement);
    if (exit !== 'leaves') exit = next;
  }
  if (castsAfter.size > 0 && castsAfter.has(block.end)) applyCasts(body, block, 'castsAfter');
  body.depth--;
  return exit;
}
