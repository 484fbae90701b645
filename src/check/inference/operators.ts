/** Arithmetic, order, `..` and `#`: whether they can work on their operands, and what they give. */
import type * as tree from '../../syntax/tree.ts';
import { printType, printWidened } from '../../types/print.ts';
import { ANY, BOOLEAN, NEVER, NUMBER, type Type } from '../../types/type.ts';
import { alternatives, runtimeKind } from '../../types/unions.ts';
import { Openness } from '../project-index/lineage.ts';
import { Mention } from '../project-index/mentions.ts';
import { metamethodsOf, traitsOf } from '../project-index/traits.ts';
import { fits } from '../relation/assignable.ts';
import { declaredOperators, eventOf, type Operator, resultOfOperator } from '../relation/operators.ts';
import { markNeeded, reportUnnarrowed } from './accesses.ts';
import type { Body } from './body.ts';
import { expectPresent } from './expectations.ts';
import { evaluate } from './expressions.ts';

const ORDERINGS = new Set<Operator>(['<', '<=', '>', '>=']);

/** Whether a table is known to have no metamethod for an event. A class that only comments describe may have any. */
function lacksMetamethod(body: Body, type: Type, event: string): boolean {
  if (type.kind !== 'named' && type.kind !== 'reference')
    return (
      type.kind === 'collection' ||
      type.kind === 'fresh' ||
      type.kind === 'tuple' ||
      (type.kind === 'shape' && !type.isInferred && event === 'concat')
    );
  const { openness, operators, parentTypes } = traitsOf(body.index, type);
  if (openness > Openness.Escaped || parentTypes.length > 0 || operators.some(({ name }) => name === event))
    return false;
  const isFromHost = (path: string): boolean =>
    path !== body.path && body.index.metaNameOf(path) !== undefined;
  if (
    type.kind === 'named' &&
    operators.length === 0 &&
    (body.file.platform.hasHost || body.index.mentioning(Mention.Type, type.name).some(isFromHost))
  )
    return false;
  return (
    metamethodsOf(body.index, type, `__${event}`).length === 0 &&
    (event !== 'le' || lacksMetamethod(body, type, 'lt'))
  );
}

/** Some file stores this metamethod, which it may do in the metatable of strings. */
function isOverloadedAnywhere({ index }: Body, event: string): boolean {
  return index.mentioning(Mention.Store, `__${event}`).length > 0;
}

/** `event` is the metamethod's name. */
function refuses(body: Body, type: Type, event: string): boolean {
  const kind = runtimeKind(type);
  if (kind === 'number') return event === 'len';
  if (kind === 'string')
    return (
      !['concat', 'len', 'lt', 'le'].includes(event) &&
      !fits(body.index, type, NUMBER, true) &&
      !isOverloadedAnywhere(body, event)
    );
  if (kind === 'table' || type.kind === 'named') return event !== 'len' && lacksMetamethod(body, type, event);
  return kind === 'nil' || kind === 'boolean' || kind === 'function' || kind === 'thread';
}

function reportOperand(body: Body, node: tree.Span, message: string, type: Type): void {
  const isFunction = runtimeKind(type) === 'function';
  body.report({
    code: 'invalid-operand',
    range: node,
    message,
    suggestion: { message: isFunction ? 'call it first' : 'convert it first' },
  });
}

/** Gives the type without nil. */
export function evaluateOperand(body: Body, node: tree.Expression, role: string): Type {
  const type = expectPresent(body, node, evaluate(body, node), role);
  markNeeded(body, node, 'needed');
  return type;
}

/** Gives whether it reported. */
export function checkOperand(
  body: Body,
  node: tree.Expression,
  type: Type,
  event: string,
  role: string,
): boolean {
  const members = alternatives(type);
  const refused = members.filter((member) => refuses(body, member, event));
  if (refused.length === 0 || (refused.length < members.length && !body.file.isStrict)) return false;
  if (refused.length < members.length)
    reportUnnarrowed(body, node, type, `${printWidened(refused[0])} cannot be ${role}`);
  else
    reportOperand(body, node, `${body.quote(node)} is ${printWidened(type)}, which cannot be ${role}`, type);
  return true;
}

/** The value of a `<close>` variable needs a `__close`, unless it is nil or false. */
export function checkClosable(body: Body, node: tree.Expression, type: Type): void {
  const isUnclosable = (member: Type): boolean =>
    member.kind === 'fresh' || ['string', 'number', 'function'].includes(runtimeKind(member) ?? '');
  if (type === NEVER || !alternatives(type).every(isUnclosable) || isOverloadedAnywhere(body, 'close'))
    return;
  body.report({
    code: 'invalid-operand',
    range: node,
    message: `${body.quote(node)} is ${printWidened(type)}, which cannot be closed`,
    suggestion: { message: "give it a metatable with '__close', or use '<const>'" },
  });
}

function checkOperands(body: Body, node: tree.Binary, left: Type, right: Type, role: string): void {
  const isOrdering = ORDERINGS.has(node.operator);
  const event = isOrdering ? (node.operator.length === 1 ? 'lt' : 'le') : (eventOf(node.operator, 2) ?? '');
  const isScalar = (type: Type): boolean => runtimeKind(type) === 'number' || runtimeKind(type) === 'string';
  // A metamethod of either operand can take the other, though hardly a nil that is not written out.
  const isPlain = (member: Type): boolean =>
    runtimeKind(member) === 'string'
      ? event === 'concat' || isOrdering || !isOverloadedAnywhere(body, event)
      : isScalar(member);
  const mayOverload = (type: Type): boolean =>
    alternatives(type).some((member) => !isPlain(member) && !refuses(body, member, event));
  const isJudged = (type: Type, other: Type): boolean =>
    !mayOverload(other) ||
    (type.kind === 'nil' && node.left.kind !== 'Nil' && node.right.kind !== 'Nil') ||
    (other === ANY &&
      ((event === 'concat' && node.left.kind !== 'Table' && node.right.kind !== 'Table') ||
        runtimeKind(type) === 'boolean' ||
        (type.kind === 'collection' && runtimeKind(type.value) === 'string')));
  if (isJudged(left, right) && checkOperand(body, node.left, left, event, role)) return;
  if (isJudged(right, left) && checkOperand(body, node.right, right, event, role)) return;
  const declared = declaredOperators(body.index, left, event);
  if (
    declared.length > 0 &&
    !declared.some(({ operand }) => fits(body.index, right, operand)) &&
    declaredOperators(body.index, right, event).every(({ operand }) => !fits(body.index, left, operand))
  ) {
    const operands = declared.map(({ operand }) => printType(operand)).join(' or ');
    reportOperand(
      body,
      node.right,
      `expected ${operands} for the right operand of '${node.operator}' on ${printType(left)}, found ${printWidened(right)}`,
      right,
    );
  } else if (isOrdering && isScalar(left) && isScalar(right) && runtimeKind(left) !== runtimeKind(right)) {
    reportOperand(
      body,
      node,
      `'${node.operator}' cannot compare ${printWidened(left)} with ${printWidened(right)}`,
      left,
    );
  }
}

export function evaluateOperator(body: Body, node: tree.Binary | tree.Unary): Type {
  const role = `an operand of '${node.operator}'`;
  if (node.kind === 'Unary') {
    const operand = evaluateOperand(body, node.operand, role);
    if (operand !== ANY) checkOperand(body, node.operand, operand, eventOf(node.operator, 1) ?? '', role);
    return resultOfOperator(body.index, node.operator, [operand]);
  }
  const left = evaluateOperand(body, node.left, role);
  const right = evaluateOperand(body, node.right, role);
  if (left !== ANY || right !== ANY) checkOperands(body, node, left, right, role);
  return ORDERINGS.has(node.operator) ? BOOLEAN : resultOfOperator(body.index, node.operator, [left, right]);
}
