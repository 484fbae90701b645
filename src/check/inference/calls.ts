/** Calls: evaluates the arguments against what the callee expects, and gives the results. */
import type * as tree from '../../syntax/tree.ts';
import { printWidened } from '../../types/print.ts';
import {
  ANY,
  BOOLEAN,
  FUNCTION,
  INTEGER,
  type Signature,
  singleValue,
  TABLE,
  type Type,
  UNKNOWN_VALUES,
  valueAt,
  type Values,
} from '../../types/type.ts';
import {
  alternatives,
  isDeclaredOptional,
  orUnknown,
  runtimeKind,
  trusted,
  trustedComment,
  truthyPart,
  withoutNil,
} from '../../types/unions.ts';
import { argumentsOf, calleeNameOf, isMultiple, requiredString } from '../declarations/idioms.ts';
import { builtInModule } from '../library/library.ts';
import { alwaysRaises, moduleOf, NO_RETURN } from '../project-index/evaluation.ts';
import { Openness } from '../project-index/lineage.ts';
import { expand } from '../project-index/named-types.ts';
import { traitsOf } from '../project-index/traits.ts';
import {
  callableOf,
  chooseSignatures,
  joinResults,
  likeliestSignatures,
  resultsOfSignature,
} from '../relation/calls.ts';
import { TypeArguments } from '../relation/generics.ts';
import { hasTypeParameters, substitute } from '../relation/substitution.ts';
import { isModule } from './absent-fields.ts';
import {
  evaluateObject,
  HANDED_ON,
  isForeignGlobal,
  markNeeded,
  QUESTIONED,
  readMember,
  reportUnnarrowed,
} from './accesses.ts';
import { type CallSite, checkArguments, checkOverloads } from './arguments.ts';
import { type Body, declaredAt } from './body.ts';
import { test } from './conditions.ts';
import { isEvidentType, isEvidentValue } from './evidence.ts';
import { expectPresent } from './expectations.ts';
import { evaluate, evaluateLast, evaluateList, evaluateUnused } from './expressions.ts';
import type { Subject } from './flow.ts';
import { defineFunction, inferCallback } from './functions.ts';
import { checkLibraryCall } from './library-calls.ts';

type CallNode = tree.Call | tree.MethodCall;

/** What a call as a statement gives if nothing is known of its callee, which may always raise an error. */
export const OPAQUE_RESULTS: Values = { types: [], rest: ANY };

const UNCALLABLE = new Set<string | undefined>(['nil', 'boolean', 'number', 'string', 'thread']);
/** In a test, the names of what runs a function to see it fail. */
const EXPECTS_FAILURE = /pcall|error|throw|fail|raise|^err/i;
/** The names of functions that raise an error unless their arguments are in order. */
const ASSERTS = /assert|check|valid|ensure|expect/i;

function isUncallable(body: Body, type: Type): boolean {
  if (type.kind === 'reference')
    return (
      traitsOf(body.index, type).openness === Openness.Sealed &&
      callableOf(body.index, type) === undefined &&
      body.index.table(type.path, type.key)?.metatables.length === 0 &&
      type.role === 'table' &&
      (type.path === body.path || isModule(body.index, type))
    );
  return (
    UNCALLABLE.has(runtimeKind(type)) ||
    type.kind === 'fresh' ||
    type.kind === 'collection' ||
    type.kind === 'tuple'
  );
}

function checkCallable(body: Body, range: tree.Span, type: Type): void {
  const members = alternatives(type);
  const refused = members.filter((member) => isUncallable(body, member));
  if (refused.length === 0) return;
  if (refused.length < members.length) {
    if (body.file.isStrict)
      reportUnnarrowed(body, range, type, `${printWidened(refused[0])} cannot be called`);
    return;
  }
  body.report({
    code: 'not-callable',
    range,
    message: `expected a function to call, but ${body.quote(range)} is ${printWidened(type)}`,
    suggestion: { message: 'check the name, and whether an operator or a comma is missing after it' },
  });
}

/** The variables and paths that a call is about: its arguments, and the table that its function is from. */
export function subjectsOfCall(body: Body, call: CallNode): Subject[] {
  const owner =
    call.kind === 'MethodCall'
      ? [call.object]
      : call.callee.kind === 'Member' && call.arguments.length === 0
        ? [call.callee.object]
        : [];
  return [...owner, ...call.arguments].flatMap((node) => body.subjectOf(node) ?? []);
}

/** A function may be an assertion about its arguments, or fill in their fields. */
export function trustArguments(body: Body, call: CallNode, onlyFields = false): void {
  for (const node of call.kind === 'MethodCall' ? [call.object, ...call.arguments] : call.arguments) {
    const subject = body.subjectOf(node);
    if (subject === undefined || subject.type === ANY) continue;
    if (!onlyFields) body.flow.trust(subject);
    if (runtimeKind(subject.type) !== 'string' && runtimeKind(subject.type) !== 'number')
      body.flow.set(subject.child(HANDED_ON), ANY);
  }
}

function evaluateAssert(body: Body, [condition, ...others]: readonly tree.Expression[]): Values {
  const { type, whenTrue, whenFalse } = test(body, condition);
  // The message is worked out either way, but it is written for the failure.
  const { mark } = body.flow;
  if (others.length > 0) for (const subject of whenFalse.keys()) body.flow.trust(subject);
  evaluateList(body, others);
  body.flow.rewind(mark);
  body.flow.apply(whenTrue);
  const fails = condition.kind === 'Nil' || (condition.kind === 'Boolean' && !condition.value);
  return fails ? NO_RETURN : { types: [orUnknown(truthyPart(type))], rest: ANY };
}

function expectsFailure({ file }: Body, node: CallNode): boolean {
  return file.isTest && EXPECTS_FAILURE.test(calleeNameOf(node));
}

/** Nothing is known of the callee, so the arguments are only looked into. */
function evaluateUnknownCall(body: Body, node: CallNode, isStatement: boolean): Values {
  for (const argument of node.arguments) {
    if (argument.kind === 'Function') defineFunction(body, argument, undefined, expectsFailure(body, node));
    else evaluateUnused(body, argument);
  }
  body.flow.forgetEmptied();
  if (!isStatement) return madeBy(body, node, false) ?? UNKNOWN_VALUES;
  trustArguments(body, node);
  return argumentsOf(node, 'error') === undefined ? OPAQUE_RESULTS : NO_RETURN;
}

function takesExpectation({ kind }: tree.Expression): boolean {
  return kind === 'Function' || kind === 'Table';
}

/**
 * Plain arguments go first, since they choose the overload and tell the type arguments. Functions and constructors
 * then get their expected types, and a function's results may tell the remaining type arguments.
 */
function evaluateArguments(
  body: Body,
  node: CallNode,
  receiver: Type | undefined,
  signatures: readonly Signature[],
): Values {
  const { index } = body;
  const nodes = node.arguments;
  const offset = receiver === undefined ? 0 : 1;
  const types: Type[] = receiver === undefined ? [] : [receiver];
  let rest: Type | undefined;
  let hasWaiting = false;
  for (const [position, argument] of nodes.entries()) {
    if (takesExpectation(argument)) {
      hasWaiting = true;
      types.push(argument.kind === 'Table' ? TABLE : FUNCTION);
    } else if (position === nodes.length - 1 && isMultiple(argument)) {
      const last = evaluateLast(body, argument, undefined);
      types.push(...last.types);
      ({ rest } = last);
    } else {
      types.push(evaluate(body, argument));
    }
  }
  if (!hasWaiting) return { types, rest };

  const candidates = likeliestSignatures(index, signatures, { types, rest });
  const signature = candidates.length === 1 ? candidates[0] : undefined;
  const inference = signature?.typeParameters.length ? new TypeArguments(index, signature) : undefined;
  const typeAt = (position: number): Type | undefined =>
    (signature?.parameters[position] ?? signature?.rest)?.type;
  types.forEach((type, position) => {
    if (position < offset || !takesExpectation(nodes[position - offset] ?? node))
      inference?.learn(typeAt(position) ?? ANY, type);
  });
  const isMeantToFail = expectsFailure(body, node);
  for (const kind of ['Table', 'Function']) {
    for (const [position, argument] of nodes.entries()) {
      if (argument.kind !== kind) continue;
      const declared = typeAt(position + offset);
      const expected = declared && inference ? substitute(declared, inference.bindings) : declared;
      let type =
        argument.kind === 'Function'
          ? defineFunction(body, argument, expected, isMeantToFail)
          : evaluate(body, argument, expected);
      if (
        argument.kind === 'Function' &&
        inference !== undefined &&
        declared !== undefined &&
        tellsResults(body, declared)
      )
        type = inferCallback(body, argument, type);
      inference?.learn(declared ?? ANY, type);
      types[position + offset] = type;
    }
  }
  return { types, rest };
}

/** Whether what a callback returns bears on a type argument. */
function tellsResults(body: Body, declared: Type): boolean {
  return alternatives(expand(body.index, declared)).some(
    (member) => member.kind === 'signature' && member.results?.some(({ type }) => hasTypeParameters(type)),
  );
}

function evaluateCallee(body: Body, node: CallNode): { callee: Type; receiver: Type | undefined } {
  if (node.kind === 'Call') {
    const callee = expectPresent(body, node.callee, evaluate(body, node.callee), 'called');
    markNeeded(body, node.callee, 'called');
    return { callee, receiver: undefined };
  }
  const receiver = evaluateObject(body, node.object);
  // The methods of a map come from a metatable that its type does not show.
  const isOpaque = receiver === ANY || (receiver.kind === 'collection' && receiver.key !== INTEGER);
  return {
    callee: isOpaque ? ANY : orUnknown(withoutNil(readMember(body, node, receiver, node.name.text).type)),
    receiver,
  };
}

/** The declared table that `setmetatable` or a class library gives. */
function madeBy(body: Body, node: CallNode, isExpected: boolean): Values | undefined {
  const made =
    isExpected || body.file.outline.tableMadeBy(node) !== undefined
      ? body.fact((outline) => outline.tableMadeBy(node))
      : undefined;
  return (
    made &&
    singleValue(made.kind === 'reference' && made.role === 'receiver' ? { ...made, role: 'instance' } : made)
  );
}

function evaluateRequire(body: Body, node: tree.Call, name: string): Values {
  evaluate(body, node.callee);
  const type = moduleOf(body.index, name, body.path);
  body.flow.forgetEmptied();
  if (argumentsOf(node, 'pcall') !== undefined) return { types: [BOOLEAN, trusted(type)], rest: ANY };
  if (body.index.modulePath(name, body.path) !== undefined || builtInModule(name) !== undefined)
    body.evident.add(node);
  return { types: [type], rest: undefined };
}

/** After `if current() then`, authors take a second `current()` to give the same. After `if list:has(key) then`, they trust `list:get(key)`. */
function isKnownToSucceed(body: Body, node: CallNode): boolean {
  if (body.file.isStrict) return false;
  const text = body.file.outline.file.source.text.slice(node.start, node.end);
  const isQuestioned = ({ children }: Subject): boolean => children?.get(QUESTIONED)?.narrowed !== undefined;
  return (
    subjectsOfCall(body, node).some(isQuestioned) || body.fact(({ survey }) => survey.testedCalls.has(text))
  );
}

/** As a statement, a call gives only whether it returns: its results may lead to files that need not be read. */
export function evaluateCall(body: Body, node: CallNode, isStatement = false): Values {
  const { index } = body;
  const required = node.kind === 'Call' ? requiredString(node) : undefined;
  if (node.kind === 'Call' && required !== undefined)
    return isStatement ? UNKNOWN_VALUES : evaluateRequire(body, node, required.value);
  const { callee, receiver } = evaluateCallee(body, node);
  const builtin = callee.kind === 'signature' ? callee.builtin : undefined;
  const isAssert = builtin === 'assert' || (callee === ANY && argumentsOf(node, 'assert') !== undefined);
  if (isAssert && node.arguments.length > 0) return evaluateAssert(body, node.arguments);

  const isEvident = node.kind === 'Call' ? isEvidentValue(body, node.callee) : body.evident.delete(node);
  const signatures =
    callee === ANY && receiver === undefined
      ? undefined
      : callableOf(index, callee, receiver, node.kind === 'MethodCall' ? node.name.text : undefined);
  if (
    callee !== ANY &&
    callee.kind !== 'signature' &&
    !(node.kind === 'Call' && isForeignGlobal(body, node.callee))
  )
    checkCallable(body, node.kind === 'Call' ? node.callee : node.name, callee);
  if (signatures === undefined) return evaluateUnknownCall(body, node, isStatement);
  const values = evaluateArguments(body, node, receiver, signatures);
  const nodes = node.kind === 'Call' ? node.arguments : [node.object, ...node.arguments];
  const site: CallSite = { node, nodes, values, isEvident: isEvident && callee.kind === 'signature' };
  const chosen = chooseSignatures(index, signatures, values);
  if (chosen.length === 0) checkOverloads(body, signatures, site);
  else if (
    signatures !== undefined &&
    chosen.length === 1 &&
    (signatures.length === 1 || callee.kind === 'signature')
  )
    checkArguments(body, chosen[0], site, signatures[0]);
  if (builtin !== undefined) checkLibraryCall(body, builtin, site);
  else body.flow.forgetEmptied();

  if (!isStatement) {
    const results =
      madeBy(body, node, builtin === 'setmetatable') ??
      joinResults(chosen.map((signature) => resultsOfSignature(index, signature, values, receiver)));
    const [only] = signatures.length === 1 ? signatures : [];
    const isPlain =
      only?.typeParameters.length === 0 &&
      (only.results === undefined
        ? results.types[0]?.kind === 'reference'
        : only.results.length > 0 && isEvidentType(body, only.results[0].type));
    const [first] = results.types;
    const isAsDeclared = builtin === undefined || first === only?.results?.[0]?.type;
    const isNewArray = builtin !== undefined && first?.kind === 'collection' && first.storage === 'packed';
    if (site.isEvident && ((isPlain && isAsDeclared) || isNewArray)) body.evident.add(node);
    return isDeclaredOptional(results.types[0] ?? ANY) && isKnownToSucceed(body, node)
      ? { ...results, types: results.types.map(trustedComment) }
      : results;
  }
  if (builtin === undefined) trustArguments(body, node, !ASSERTS.test(calleeNameOf(node)));
  const isIdle = builtin === 'string.gsub' && runtimeKind(valueAt(values, 2)) === 'string';
  // Tests call a function to time it, or to see that it does not fail.

  if (
    !body.file.isTest &&
    (isIdle || (chosen.length > 0 && chosen.every(({ isNodiscard }) => isNodiscard)))
  ) {
    body.report({
      code: 'discarded-result',
      range: node,
      message: `the result of ${body.quote(node.kind === 'Call' ? node.callee : node.name)} must be used`,
      declarations: declaredAt(chosen[0]?.definition, "marked '@nodiscard' here"),
      suggestion: { message: "use it, or assign it to '_'" },
    });
  }
  if (!alwaysRaises(index, callee))
    return callee.kind === 'signature' && callee.definition !== undefined && !callee.isStub
      ? UNKNOWN_VALUES
      : OPAQUE_RESULTS;
  // Subclasses replace a method that only raises an error.
  return callee.kind === 'signature' && callee.isMethod ? OPAQUE_RESULTS : NO_RETURN;
}
