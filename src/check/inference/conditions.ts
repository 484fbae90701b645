/** Evaluates an expression as a condition: its type, and what is known where it is true and where it is false. */
import type * as tree from '../../syntax/tree.ts';
import { printType, printWidened } from '../../types/print.ts';
import { ANY, BOOLEAN, FALSE, type Literal, NEVER, NIL, type Type } from '../../types/type.ts';
import {
  alternatives,
  either,
  falsyPart,
  nilOf,
  orUnknown,
  runtimeKind,
  trusted,
  trustedComment,
  truthyPart,
  withoutNil,
} from '../../types/unions.ts';
import { argumentsOf, isCall, isName, withoutParentheses } from '../declarations/idioms.ts';
import { fits } from '../relation/assignable.ts';
import { closestName } from '../spelling.ts';
import { HANDED_ON, QUESTIONED } from './accesses.ts';
import { type Body, MAX_DEPTH } from './body.ts';
import { subjectsOfCall, trustArguments } from './calls.ts';
import { assertedType, evaluate } from './expressions.ts';
import { type Facts, NO_FACTS, type Subject } from './flow.ts';
import {
  type Split,
  splitByField,
  splitByKind,
  splitByLiteral,
  splitByNil,
  splitByNumberKind,
} from './narrowing.ts';

export interface Outcome {
  readonly type: Type;
  readonly whenTrue: Facts;
  readonly whenFalse: Facts;
  /** By the declared types, it cannot be false. */
  readonly isExhaustive?: boolean;
}

type MutableFacts = [whenTrue: Map<Subject, Type>, whenFalse: Map<Subject, Type>];

const FALSY = either(FALSE, NIL);
/** What other languages call types. A host's `type` may give further names, as LuaJIT's gives `cdata`, but hardly these. */
const FOREIGN_KINDS =
  /^(?:int|integer|float|double|num|str|bool|array|list|dict|map|object|func|null|none|undefined)$/i;

function plain(type: Type): Outcome {
  return { type, whenTrue: NO_FACTS, whenFalse: NO_FACTS };
}

function negated({ whenTrue, whenFalse }: Outcome): Outcome {
  return { type: BOOLEAN, whenTrue: whenFalse, whenFalse: whenTrue };
}

function followedBy(first: Facts, second: Facts): Facts {
  return first.size === 0 ? second : second.size === 0 ? first : new Map([...first, ...second]);
}

function splitByTruth(type: Type): Split {
  return type === ANY ? [ANY, FALSY] : [truthyPart(type), falsyPart(type)];
}

/** Applies a test to a subject, and to the union whose field it is. */
function narrow(body: Body, subject: Subject, split: (type: Type) => Split, facts: MutableFacts): boolean {
  const { type, parent, name } = subject;
  const parts = split(type);
  const ofParent = parent && splitByField(body.index, parent.type, name, split);
  facts.forEach((known, side) => {
    // Other code may change a field of unknown type at any time, so only a variable is ever known to be nil.
    const isGuess = type === ANY && subject.isVolatile && nilOf(parts[side]) !== undefined;
    if (parts[side] !== type && !isGuess) known.set(subject, orUnknown(parts[side]));
    if (parent !== undefined && ofParent !== undefined && ofParent[side] !== parent.type)
      known.set(parent, orUnknown(ofParent[side]));
  });
  return parts[1] === NEVER;
}

function noteImplications({ implications }: Subject, [whenPresent, whenAbsent]: MutableFacts): void {
  for (const subject of implications?.whenTrue ?? []) whenPresent.set(subject, trusted(subject.type));
  for (const subject of implications?.whenFalse ?? []) whenAbsent.set(subject, trusted(subject.type));
}

function testValue(body: Body, node: tree.Expression, expected: Type | undefined): Outcome {
  const type = evaluate(body, node, expected);
  // A predicate may be a test of its arguments.
  if (isCall(node)) trustArguments(body, node);
  if (isCall(node) && (type === ANY || type === BOOLEAN))
    for (const asked of subjectsOfCall(body, node)) body.flow.set(asked.child(QUESTIONED), ANY);
  const subject = body.subjectOf(node);
  if (subject === undefined) return plain(type);
  if (node.kind === 'Member' && subject.parent !== undefined)
    body.flow.set(subject.parent.child(QUESTIONED), ANY);
  const facts: MutableFacts = [new Map(), new Map()];
  narrow(body, subject, splitByTruth, facts);
  noteImplications(subject, facts);
  return { type, whenTrue: facts[0], whenFalse: facts[1] };
}

/** What holds where one of two ways is taken. A nil that depends on another value may be ruled out by a later test of that. */
function eitherWay(body: Body, first: Facts, second: Facts, isAlone: boolean): Facts {
  if (first.size + second.size === 0) return NO_FACTS;
  const joined = body.flow.join(first, second);
  const isRelated = !isAlone || new Set([...joined.keys()].map(({ root }) => root)).size > 1;
  for (const [subject, type] of joined)
    if (isRelated) joined.set(subject, trustedComment(type ?? subject.base));
  return joined;
}

function testLogical(
  body: Body,
  { operator, left, right }: tree.Binary,
  expected: Type | undefined,
): Outcome {
  const { flow } = body;
  const isAnd = operator === 'and';
  const first = test(body, left, isAnd ? undefined : expected);
  const [goesOn, stops] = isAnd ? [first.whenTrue, first.whenFalse] : [first.whenFalse, first.whenTrue];
  const { mark } = flow;
  flow.apply(goesOn);
  const second = test(body, right, expected);
  flow.rewind(mark);
  const [agrees, differs] = isAnd ? [second.whenTrue, second.whenFalse] : [second.whenFalse, second.whenTrue];
  const both = followedBy(goesOn, agrees);
  const other = eitherWay(
    body,
    stops,
    followedBy(goesOn, differs),
    stops.size + goesOn.size > 0 && agrees.size + differs.size > 0,
  );
  if (!isAnd)
    return {
      type: orUnknown(either(truthyPart(first.type), second.type)),
      whenTrue: other,
      whenFalse: both,
      isExhaustive: second.isExhaustive,
    };
  return {
    type: orUnknown(either(first.type === ANY ? FALSY : trusted(falsyPart(first.type)), second.type)),
    whenTrue: both,
    whenFalse: other,
  };
}

/** The subject whose kind an expression names, as `type(x)` does, and whether it is `math.type`. */
export function kindSubjectOf(
  body: Body,
  node: tree.Expression,
): { subject: Subject; isNumberKind: boolean } | undefined {
  const isNumberKind =
    node.kind === 'Call' &&
    node.callee.kind === 'Member' &&
    node.callee.name.text === 'type' &&
    isName(node.callee.object, 'math');
  const argument = isNumberKind ? node.arguments.at(0) : argumentsOf(node, 'type')?.at(0);
  const mirror = node.kind === 'Name' ? body.subjectOf(node)?.mirror : undefined;
  const subject = mirror?.isTypeName ? mirror.subject : argument && body.subjectOf(argument);
  return subject && { subject, isNumberKind };
}

function testEquality(body: Body, node: tree.Expression, value: Type): Outcome {
  const { index } = body;
  const facts: MutableFacts = [new Map(), new Map()];
  const subject = body.subjectOf(node);
  const kindTest =
    value.kind === 'literal' && typeof value.value === 'string' ? kindSubjectOf(body, node) : undefined;
  let isExhaustive = false;
  if (kindTest !== undefined) {
    const kind = String((value as Literal).value);
    const split = (type: Type): Split =>
      kindTest.isNumberKind ? splitByNumberKind(type, kind) : splitByKind(index, type, kind);
    isExhaustive = narrow(body, kindTest.subject, split, facts);
    noteImplications(kindTest.subject, kind === 'nil' ? [facts[1], facts[0]] : [facts[0], facts[1]]);
  } else if (subject !== undefined && value.kind === 'nil') {
    isExhaustive = narrow(body, subject, splitByNil, facts);
    noteImplications(subject, [facts[1], facts[0]]);
  } else if (subject !== undefined && value.kind === 'literal') {
    const split = (type: Type): Split => splitByLiteral(index, type, value);
    isExhaustive = narrow(body, subject, split, facts);
    if (subject.mirror !== undefined) narrow(body, subject.mirror.subject, split, facts);
    // Which optional fields an object has often follows from such a tag.
    if (subject.parent !== undefined && withoutNil(subject.parent.type).kind !== 'union')
      for (const known of facts) known.set(subject.parent.child(HANDED_ON), ANY);
    // Any outcome of a status may tell that the other results are there.
    const { whenTrue = [], whenFalse = [] } = subject.implications ?? {};
    for (const other of [...whenTrue, ...whenFalse])
      for (const known of facts) known.set(other, trusted(other.type));
  } else if (subject !== undefined && nilOf(subject.type) !== undefined && subject.type.kind !== 'nil') {
    facts[0].set(subject, trusted(subject.type));
  }
  return { type: BOOLEAN, whenTrue: facts[0], whenFalse: facts[1], isExhaustive };
}

/** The type by which an operand is judged: all that it is declared to be, whatever earlier tests have ruled out. */
function comparableType(body: Body, node: tree.Expression, type: Type): Type {
  const subject = body.subjectOf(node);
  if (subject === undefined || type.kind === 'signature') return type;
  if (subject.parent !== undefined && subject.declared === undefined) return ANY;
  const declared = subject.isVolatile && subject.parent === undefined ? type : subject.base;
  // A constant is there to be changed by hand.
  const isConstant = declared.kind === 'literal' && subject.declared === undefined;
  return isConstant || type === ANY || !fits(body.index, type, declared) ? ANY : declared;
}

function checkComparison(body: Body, node: tree.Binary, left: Type, right: Type): void {
  const sides = [comparableType(body, node.left, left), comparableType(body, node.right, right)].map(
    withoutNil,
  );
  const isJudged = (type: Type): boolean =>
    type !== NEVER &&
    alternatives(type).every(
      (member) => runtimeKind(member) === 'string' || runtimeKind(member) === 'number' || member === BOOLEAN,
    );
  const [ours, theirs] = sides;
  const isLiteralAgainstTable = (a: Type, b: Type): boolean =>
    isJudged(a) &&
    a.kind === 'literal' &&
    !(b.kind === 'signature' && b.isStub) &&
    b !== NEVER &&
    alternatives(b).every((member) => member.kind === 'collection' || member.kind === 'signature');
  if (!(sides.every(isJudged) || isLiteralAgainstTable(ours, theirs) || isLiteralAgainstTable(theirs, ours)))
    return;
  if (nilOf(left) !== undefined && nilOf(right) !== undefined) return;
  if (
    sides.every(({ kind }) => kind === 'literal') &&
    [node.left, node.right].every((side) => body.subjectOf(side)?.declared === undefined)
  )
    return;
  if (fits(body.index, ours, theirs) || fits(body.index, theirs, ours)) return;
  const [variable, constant] = theirs.kind === 'literal' ? [ours, theirs] : [theirs, ours];
  const value = constant.kind === 'literal' ? constant.value : undefined;
  if (typeof value === 'number' && runtimeKind(variable) === 'number' && variable.kind !== 'literal') return;
  const choices = alternatives(variable).flatMap((member) =>
    member.kind === 'literal' && typeof member.value === 'string' ? [member.value] : [],
  );
  const meant = value === undefined ? undefined : closestName(String(value), choices);
  const isKindName = choices.includes('userdata') && choices.includes('thread') && typeof value === 'string';
  if (isKindName && meant === undefined && !FOREIGN_KINDS.test(value)) return;
  const print = alternatives(variable).some(({ kind }) => kind === 'literal') ? printType : printWidened;
  body.report({
    code: 'impossible-comparison',
    range: node,
    message: `this is always ${node.operator === '~='}: ${print(variable)} is never ${constant.kind === 'literal' ? '' : 'equal to '}${printType(constant)}`,
    suggestion: {
      message:
        meant === undefined
          ? 'compare it with a value of its type, or widen that type'
          : `did you mean "${meant}"?`,
    },
  });
}

/** `(a == nil) ~= (b == nil)` relates two values in a way that their types cannot hold. */
function evaluateCompared(body: Body, node: tree.Expression): Type {
  if (!isTest(withoutParentheses(node))) return evaluate(body, node);
  const { type, whenTrue, whenFalse } = test(body, node);
  for (const subject of [...whenTrue.keys(), ...whenFalse.keys()]) body.flow.trust(subject);
  return type;
}

function testComparison(body: Body, node: tree.Binary): Outcome {
  const [left, right] = [evaluateCompared(body, node.left), evaluateCompared(body, node.right)];
  if (left !== ANY && right !== ANY) checkComparison(body, node, left, right);
  const isReversed = node.left.kind === 'String' || node.left.kind === 'Nil' || node.left.kind === 'Integer';
  const outcome = isReversed
    ? testEquality(body, withoutParentheses(node.right), left)
    : testEquality(body, withoutParentheses(node.left), right);
  if (isCall(node.left) && !isName(node.left.kind === 'Call' ? node.left.callee : undefined, 'type'))
    trustArguments(body, node.left);
  return node.operator === '==' ? outcome : negated(outcome);
}

export function isTest(node: tree.Expression): node is tree.Binary | tree.Unary {
  if (node.kind !== 'Binary') return node.kind === 'Unary' && node.operator === 'not';
  return (
    node.operator === 'and' || node.operator === 'or' || node.operator === '==' || node.operator === '~='
  );
}

export function test(body: Body, node: tree.Expression, expected?: Type): Outcome {
  if (node.kind !== 'Parenthesized' && !isTest(node)) return testValue(body, node, expected);
  if (body.depth > MAX_DEPTH) return plain(ANY);
  body.depth++;
  let outcome: Outcome;
  if (node.kind === 'Parenthesized') outcome = test(body, node.inner, expected);
  else if (node.kind === 'Unary') outcome = negated(test(body, node.operand));
  else if (node.operator === 'and' || node.operator === 'or') outcome = testLogical(body, node, expected);
  else outcome = testComparison(body, node);
  body.depth--;
  const asserted = assertedType(body, node);
  if (asserted !== undefined) outcome = { ...outcome, type: asserted };
  body.types?.set(node, outcome.type);
  return outcome;
}
