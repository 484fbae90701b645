/** Function expressions as their parents see them, and the entry to and exits from a body. */
import type * as tree from '../../syntax/tree.ts';
import { printType } from '../../types/print.ts';
import {
  ANY,
  inferredSlot,
  NEVER,
  NIL,
  type Signature,
  type Slot,
  type Type,
  valueAt,
  type Values,
} from '../../types/type.ts';
import { alternatives, either, isFalsy, trustedComment, unionOf } from '../../types/unions.ts';
import { calleeNameOf } from '../declarations/idioms.ts';
import { expand } from '../project-index/named-types.ts';
import { takesNil } from '../relation/calls.ts';
import { hasTypeParameters } from '../relation/substitution.ts';
import { relateParameters } from './assignments.ts';
import { type Body, declaredAt } from './body.ts';
import { isEvidentSlot } from './evidence.ts';
import { expectType, graded } from './expectations.ts';
import { evaluateList } from './expressions.ts';
import { walkBlock } from './statements.ts';
import { captureUpvalues, declareUpvalues, declareVariable, factsOf } from './variables.ts';

/** The one function type among those that a place allows, lined up with the parameters of the function that goes there. */
function expectedSignature(
  body: Body,
  expected: Type | undefined,
  { parameters }: Signature,
): Signature | undefined {
  const signatures =
    expected === undefined
      ? []
      : alternatives(expand(body.index, expected)).filter((member) => member.kind === 'signature');
  const [only] = signatures;
  if (signatures.length !== 1 || only.overloads.length > 0) return undefined;
  if (
    only.parameters[0]?.name === 'self' &&
    parameters[0]?.name !== 'self' &&
    only.parameters.length > parameters.length
  )
    return undefined;
  const lacksSelf =
    parameters[0]?.name === 'self' &&
    only.parameters[0]?.name !== 'self' &&
    only.parameters.length < parameters.length;
  return lacksSelf ? { ...only, parameters: [inferredSlot('self', ANY), ...only.parameters] } : only;
}

/** Notes what the function's own body will be inferred from, and gives its type. */
export function defineFunction(
  body: Body,
  node: tree.FunctionBody,
  expected: Type | undefined,
  isMeantToFail = false,
): Type {
  const signature = body.fact((outline) => outline.functionFacts(node.body)?.signature);
  if (signature === undefined) return ANY;
  const context = expectedSignature(body, expected, signature);
  body.children.set(node.body, {
    upvalues: captureUpvalues(body, node, body.statementStart),
    expected: context,
    classNames: body.classNames,
    isMeantToFail: isMeantToFail || body.inputs.isMeantToFail,
    isDeprecated: body.inputs.isDeprecated || body.signature?.deprecation !== undefined,
    callbackDepth: 0,
  });
  body.types?.set(node, signature);
  // Its own `return`s are held to the expected results, at their own lines.
  return context !== undefined && signature.results === undefined
    ? { ...signature, results: [], restResult: ANY }
    : signature;
}

/** The type of a callback, with the results that its body gives for the parameters that it will get. */
export function inferCallback(body: Body, node: tree.FunctionBody, type: Type): Type {
  const inputs = body.children.get(node.body);
  if (type.kind !== 'signature' || inputs === undefined || (type.results?.length ?? 0) > 0) return type;
  const { types, rest } = body.awaitResults(node.body, inputs);
  return { ...type, results: types.map((result) => inferredSlot('', result)), restResult: rest };
}

/** The first declared result, from `given` on, that needs a value. */
function firstUnserved(body: Body, given: number): Slot | undefined {
  return body.results.find(
    (slot, position) => position >= given && slot.type !== NEVER && !takesNil(body.index, slot),
  );
}

function reportMissingResult(body: Body, range: tree.Span, what: string, isPlain: boolean): void {
  const slot = firstUnserved(body, 0);
  if (slot === undefined || (slot !== body.results[0] && slot.origin !== 'annotation')) return;
  const isOwn = body.results === body.signature?.results;
  body.report({
    ...graded(
      'missing-return',
      isOwn && isEvidentSlot(body, slot) && (isPlain || slot.origin === 'annotation'),
    ),
    range,
    message: `expected a result of type ${printType(slot.type)}, but ${what}`,
    declarations: declaredAt(slot.anchor, 'declared here'),
    suggestion: {
      message: `return a value on every path, or declare the result as '${printType(either(slot.type, NIL))}'`,
    },
  });
}

function checkResultCount(body: Body, node: tree.Return, values: Values): void {
  const { results, signature } = body;
  const last = node.values.at(-1);
  if (last === undefined || results[0]?.origin !== 'comment' || isFalsy(valueAt(values, 0))) return;
  const unserved =
    values.rest === undefined && values.types.length > 0
      ? firstUnserved(body, values.types.length)
      : undefined;
  // The count that `gsub` gives is easily passed on by mistake.
  const leaksCount =
    node.values.length === results.length &&
    calleeNameOf(last) === 'gsub' &&
    values.types.length > results.length;
  const extra = leaksCount ? last : node.values.at(results.length);
  if (unserved !== undefined && !unserved.isLoose) {
    body.report({
      code: 'too-few-results',
      range: node,
      message: `expected ${printType(unserved.type)} for result ${results.indexOf(unserved) + 1}, but this returns only ${values.types.length}`,
      declarations: declaredAt(unserved.anchor, 'declared here'),
      suggestion: { message: `return it too, or declare it as '${printType(either(unserved.type, NIL))}'` },
    });
  } else if (
    extra !== undefined &&
    extra.kind !== 'Nil' &&
    results === signature?.results &&
    body.fact((outline) => outline.functionFacts(body.notes.body)?.listsAllResults)
  ) {
    body.report({
      code: 'too-many-results',
      range: { start: extra.start, end: last.end },
      message: `expected ${results.length} result${results.length === 1 ? '' : 's'}, found ${Math.max(node.values.length, values.types.length)}`,
      declarations: declaredAt(results.at(-1)?.anchor, 'the last that is declared'),
      suggestion: {
        message: leaksCount
          ? "put the call in parentheses, to drop the count that 'gsub' gives"
          : "add a '---@return' for each, or remove them",
      },
    });
  }
}

export function walkReturn(body: Body, node: tree.Return): void {
  const { results, signature } = body;
  const values = evaluateList(body, node.values, (position) => results.at(position)?.type);
  body.returns.push(values);
  // `return nil, message` is how Lua fails, and comments mostly describe success.
  const isFailure = node.values.length > 1 && isFalsy(valueAt(values, 0));
  results.forEach((slot, position) => {
    if (position >= values.types.length || (isFailure && slot.origin !== 'annotation')) return;
    const describe = (): string => (results.length === 1 ? 'the result' : `result ${position + 1}`);
    const value = node.values[Math.min(position, node.values.length - 1)];
    const isEvident = (): boolean => results === signature?.results;
    expectType(
      body,
      value,
      values.types[position],
      { code: 'result-type', slot, describe, isEvident },
      position < node.values.length,
    );
  });
  // The rules of the language count the values of annotated results.
  if (node.values.length === 0 && results[0]?.origin !== 'annotation')
    reportMissingResult(body, node, 'this returns nothing', true);
  else checkResultCount(body, node, values);
}

/** Within a function, a parameter may be what any of its signatures says. */
function withOverloads(slot: Slot, { overloads }: Signature, position: number): Slot {
  if (overloads.length === 0 || slot.origin !== 'comment') return slot;
  const others = overloads.map(({ parameters, rest }) => (parameters[position] ?? rest)?.type ?? NIL);
  return { ...slot, type: unionOf([slot.type, ...others]) };
}

function declareParameters(body: Body, node: tree.FunctionBody, signature: Signature): void {
  const { expected } = body.inputs;
  const subjects = node.parameters.map(({ name }, position) => {
    const facts = factsOf(body, name);
    const given = expected?.parameters[position] ?? expected?.rest;
    const takesExpected =
      given !== undefined &&
      given.type !== ANY &&
      facts !== undefined &&
      facts.declared === undefined &&
      facts.table === undefined;
    const declared = takesExpected
      ? { ...given, name: name.text, origin: 'comment' as const, isLoose: false, isIndirect: true }
      : facts?.declared && withOverloads(facts.declared, signature, position);

    const subject = declareVariable(
      body,
      name,
      facts && { ...facts, declared },
      declared === undefined ? ANY : undefined,
    );
    if (subject !== undefined && takesExpected) subject.isEvident = subject.isNeverTested = false;
    return subject;
  });
  relateParameters(subjects);
  const rest = signature.rest?.origin === 'inference' ? undefined : signature.rest;
  body.varargType = trustedComment(expand(body.index, rest?.type ?? ANY));
}

/** Infers one function, or the main chunk. */
export function walkBody(body: Body): void {
  const { node, body: block } = body.notes;
  const facts = body.fact((outline) => outline.functionFacts(block));
  if (node === undefined || facts === undefined) return void walkBlock(body, block);
  const { signature, className } = facts;
  body.signature = signature;
  if (className !== undefined) body.classNames = [...body.classNames, className];
  // With overloads, a `return` may be for any of them.
  const promised =
    signature.results ??
    body.inputs.expected?.results?.map((slot) => ({
      ...slot,
      origin: 'comment' as const,
      type: hasTypeParameters(slot.type) ? ANY : slot.type,
    }));
  body.results =
    signature.overloads.length > 0 && signature.results?.[0]?.origin !== 'annotation' ? [] : (promised ?? []);
  declareUpvalues(body);
  declareParameters(body, node, signature);
  const exit = walkBlock(body, block);
  if (exit !== 'leaves') body.returns.push({ types: [], rest: undefined });
  if (exit !== 'continues' || (signature.isStub && node.results === undefined)) return;
  // A chain of tests, a loop or a last call may cover every case in a way that types do not show.
  const last = block.statements.at(-1);
  const isPlain =
    last?.kind === 'If'
      ? last.clauses.length === 1 && last.otherwise === undefined
      : last?.kind === 'Local' || last?.kind === 'Assignment';
  reportMissingResult(
    body,
    { start: node.end - 'end'.length, end: node.end },
    "a path reaches 'end' with no 'return'",
    isPlain,
  );
}
