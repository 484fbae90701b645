/** What a condition shows about variables when it holds, and when it fails. */
import type * as tree from '../../syntax/tree.ts';
import { type Context, MAX_DEPTH } from './context.ts';
import { evaluate } from './expressions.ts';
import { combined, type Facts, NO_FACTS } from './flow.ts';
import {
  ANY,
  BOOLEAN,
  FUNCTION,
  INTEGER,
  NUMBER,
  STRING,
  TABLE,
  THREAD,
  type Type,
  USERDATA,
} from './model.ts';
import { runtimeKind } from './type-scope.ts';
import {
  either,
  falsyPart,
  keep,
  orUnknown,
  trusted,
  trustedComment,
  truthyPart,
  withoutNil,
} from './unions.ts';

export interface Outcome {
  readonly type: Type;
  readonly whenTrue: Facts;
  readonly whenFalse: Facts;
  /** It compares with the last alternative that the declared type leaves. */
  readonly isExhaustive?: boolean;
}

const TYPES_BY_NAME = new Map<string, Type>(
  Object.entries({
    boolean: BOOLEAN,
    function: FUNCTION,
    number: NUMBER,
    string: STRING,
    table: TABLE,
    thread: THREAD,
    userdata: USERDATA,
    integer: INTEGER,
    float: NUMBER,
  }),
);

function plain(type: Type): Outcome {
  return { type, whenTrue: NO_FACTS, whenFalse: NO_FACTS };
}

function negated({ whenTrue, whenFalse }: Outcome): Outcome {
  return { type: BOOLEAN, whenTrue: whenFalse, whenFalse: whenTrue };
}

function factsAbout(context: Context, node: tree.Expression, narrowed: Type): Facts {
  const found = context.typeOf(node);
  const subject = narrowed === found ? undefined : context.subjectOf(node);
  if (subject === undefined) return NO_FACTS;
  const variable = node.kind === 'Name' ? context.file.resolution.variableOf(node) : undefined;
  if (subject.isField || (variable !== undefined && context.survey.assignedByClosures.has(variable))) {
    // Any call may replace the value, so keep only what silences a finding.
    if (found === ANY) return NO_FACTS;
    if (subject.isField) subject.base = found;
    if (truthyPart(narrowed).kind === 'never') return new Map([[subject, ANY]]);
  }
  return new Map([[subject, orUnknown(narrowed)]]);
}

function split(context: Context, node: tree.Expression, whenTrue: Type, whenFalse: Type): Outcome {
  return {
    type: BOOLEAN,
    whenTrue: factsAbout(context, node, whenTrue),
    whenFalse: factsAbout(context, node, whenFalse),
  };
}

function testTypeName(context: Context, call: tree.Call, name: string | undefined): Outcome | undefined {
  const callee = context.typeOf(call.callee);
  const [value] = call.arguments;
  const tester = callee.kind === 'signature' ? callee.libraryName : undefined;
  if (value === undefined || !['type', 'math.type', 'ravitype', 'io.type'].includes(tester ?? ''))
    return undefined;
  const found = context.typeOf(value);
  if (name === 'nil') return split(context, value, ANY, withoutNil(found));
  const named = TYPES_BY_NAME.get(name ?? '');
  if (named === undefined) return split(context, value, ANY, trusted(found));
  const kind = runtimeKind(named);
  const isObject = kind === 'table' || kind === 'userdata';
  const matching = keep(
    found,
    (member) => runtimeKind(member) === kind || (isObject && member.kind === 'shape'),
  );
  const others = keep(
    found,
    (member) => runtimeKind(member) !== kind && !(kind === 'table' && member.kind === 'shape'),
  );
  if (tester !== 'type') return split(context, value, named, found);
  const outcome = split(context, value, matching.kind === 'never' ? named : matching, others);
  return { ...outcome, isExhaustive: others.kind === 'never' };
}

function testEquality(context: Context, { left, right }: tree.Binary): Outcome {
  evaluate(context, left);
  evaluate(context, right);
  const [node, other] = left.kind === 'Nil' || left.kind === 'String' ? [right, left] : [left, right];
  const found = context.typeOf(node);
  const compared = context.typeOf(other);
  if (node.kind === 'Call') {
    const outcome = testTypeName(context, node, other.kind === 'String' ? other.value : undefined);
    if (outcome !== undefined) return outcome;
  }
  if (found === ANY) return plain(BOOLEAN);
  if (other.kind === 'Nil')
    return split(
      context,
      node,
      keep(found, ({ kind }) => kind === 'nil'),
      withoutNil(found),
    );
  if (compared.kind !== 'literal') return split(context, node, trusted(found), found);
  const others = keep(found, (member) => member.kind !== 'literal' || member.value !== compared.value);
  return { ...split(context, node, compared, others), isExhaustive: others.kind === 'never' };
}

/** After `a or b`, later code may rely on one of them, which types cannot express. */
function joinLoosely(context: Context, left: Facts, right: Facts): Facts {
  if (left.size + right.size === 0) return NO_FACTS;
  const joined = context.flow.join(left, right);
  joined.forEach((type, subject) => joined.set(subject, trustedComment(type)));
  return joined;
}

function testLogical(context: Context, node: tree.Binary): Outcome {
  const { flow } = context;
  const left = test(context, node.left);
  const isAnd = node.operator === 'and';
  const { mark } = flow;
  flow.apply(isAnd ? left.whenTrue : left.whenFalse);
  const right = test(context, node.right);
  const reached = flow.rewind(mark);
  const whenTrue = combined(reached, right.whenTrue);
  const whenFalse = combined(reached, right.whenFalse);
  if (isAnd) {
    const type = either(trustedComment(falsyPart(left.type)), right.type);
    return { type, whenTrue, whenFalse: joinLoosely(context, left.whenFalse, whenFalse) };
  }
  // A default for a value that is declared to be there is the author's doubt, not the checker's.
  const type = either(truthyPart(left.type), trustedComment(right.type));
  return { type, whenTrue: joinLoosely(context, left.whenTrue, whenTrue), whenFalse };
}

function testValue(context: Context, node: tree.Expression): Outcome {
  const type = evaluate(context, node);
  if (node.kind === 'Call' || node.kind === 'MethodCall') {
    // A predicate may be what tests its arguments.
    let facts = NO_FACTS;
    for (const value of node.arguments) {
      const found = context.typeOf(value);
      facts = combined(facts, factsAbout(context, value, trusted(found)));
    }
    return { type, whenTrue: facts, whenFalse: facts };
  }
  return type === ANY ? plain(type) : { ...split(context, node, truthyPart(type), falsyPart(type)), type };
}

function testNode(context: Context, node: tree.Expression): Outcome {
  if (context.comments.assertions.has(node.end) && node.kind === 'Parenthesized')
    return testValue(context, node);
  if (node.kind === 'Parenthesized') return test(context, node.inner);
  if (node.kind === 'Unary' && node.operator === 'not') return negated(test(context, node.operand));
  if (node.kind !== 'Binary') return testValue(context, node);
  if (node.operator === 'and' || node.operator === 'or') return testLogical(context, node);
  if (node.operator === '==') return testEquality(context, node);
  return node.operator === '~=' ? negated(testEquality(context, node)) : testValue(context, node);
}

/** Evaluates a condition. */
export function test(context: Context, node: tree.Expression): Outcome {
  if (context.depth > MAX_DEPTH) return plain(ANY);
  context.depth++;
  const outcome = testNode(context, node);
  context.depth--;
  if (outcome.type !== ANY) context.types.set(node, outcome.type);
  return outcome;
}

/** A test whose result is kept, as in `local found = x ~= nil`, may guard later code. */
export function evaluateTest(context: Context, node: tree.Expression): Type {
  const { type, whenTrue } = test(context, node);
  for (const subject of whenTrue.keys()) {
    const current = context.flow.typeOf(subject);
    if (current !== trustedComment(current)) context.flow.set(subject, trustedComment(current));
  }
  return type;
}
