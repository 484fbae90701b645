/** Signatures from annotations, and results from bodies. */
import type * as tree from '../../syntax/tree.ts';
import type { DocBlock } from '../annotations/doc-block.ts';
import { type Context, Frame, type Values } from './context.ts';
import { expectType, takesNil } from './expectations.ts';
import { evaluateList, valueAt } from './expressions.ts';
import type { Subject } from './flow.ts';
import { ANY, detached, NEVER, newShape, NIL, type Signature, type Slot, type Type } from './model.ts';
import { printType } from './print.ts';
import { raviSlot } from './ravi-types.ts';
import { walkBlock } from './statements.ts';
import {
  alternatives,
  either,
  isFalsy,
  trusted,
  trustedComment,
  unionOf,
  withoutLiterals,
} from './unions.ts';
import { declareVariable } from './variables.ts';

export interface FunctionSetting {
  readonly block: DocBlock | undefined;
  /** The table that gets the function as a field. */
  readonly owner?: Type;
  readonly target?: tree.Span;
}

function inferredSlot(name: string, type: Type): Slot {
  return { name: detached(name), type, origin: 'inferred', place: undefined };
}

/** An instance has the fields of its class, and any that a subclass adds. */
function selfType(context: Context, owner: Type | undefined): Type {
  if (owner?.kind !== 'shape' || owner.path === context.library?.path) return ANY;
  const instance = newShape(context.file.path, owner.name);
  instance.parents = [owner];
  instance.isOpen = true;
  context.classes.set(instance, owner);
  return instance;
}

function parameterSlot(
  context: Context,
  { name, annotation }: tree.Binding,
  block: DocBlock | undefined,
): Slot {
  if (annotation !== undefined) return raviSlot(context, name.text, annotation);
  const slot = block?.parameters.get(name.text);
  if (slot === undefined) return inferredSlot(name.text, ANY);
  // A body that tests a parameter expects to go without it, whatever the comment says.
  const variable = context.file.resolution.variableOf(name);
  const isTested = variable !== undefined && context.survey.testedVariables.has(variable);
  return isTested ? { ...slot, type: either(slot.type, NIL) } : slot;
}

function inferResults(signature: Signature, returns: readonly Values[]): void {
  const count = returns.reduce((most, { types }) => Math.max(most, types.length), 0);
  signature.results = Array.from({ length: count }, (_, index) => {
    const type = unionOf(returns.map((values) => valueAt(values, index)));
    // A function that gives only nil or false is a stub to be replaced.
    return inferredSlot('', alternatives(type).every(isFalsy) ? ANY : trusted(withoutLiterals(type)));
  });
  if (returns.length === 0) signature.results = [inferredSlot('', NEVER)];
  const isOpenEnded =
    count === 0 || returns.some(({ types, rest }) => rest !== undefined || types.length < count);
  signature.restResult = isOpenEnded ? ANY : undefined;
}

function reportMissingResult(context: Context, range: tree.Span, given: number, what: string): void {
  const slot = context.frame.declaredResults.find(
    (result, index) => index >= given && !takesNil(context, result),
  );
  if (slot === undefined || slot.type === NEVER || (given > 0 && slot.origin !== 'ravi')) return;
  context.report({
    code: slot.isLoose ? 'annotation-mismatch' : 'missing-return',
    range,
    message: `expected a result of type ${printType(slot.type)}, but ${what}`,
    notes: context.notesAt(slot.place, 'declared here'),
    suggestion: {
      message: `return a value on every path, or declare the result as '${printType(either(slot.type, NIL))}'`,
    },
  });
}

export function walkReturn(context: Context, node: tree.Return): void {
  const { returns, declaredResults } = context.frame;
  const values = evaluateList(context, node.values);
  returns.push(values);
  // `return nil, message` is how Lua fails, and comments mostly describe success.
  const isFailure = node.values.length > 1 && isFalsy(valueAt(values, 0));
  declaredResults.forEach((slot, index) => {
    if (index >= values.types.length || (isFailure && slot.origin !== 'ravi')) return;
    const describe = (): string => (declaredResults.length === 1 ? 'the result' : `result ${index + 1}`);
    const value = node.values[Math.min(index, node.values.length - 1)];
    expectType(
      context,
      value,
      values.types[index],
      { code: 'result-type', slot, describe },
      index < node.values.length,
    );
  });
  // The rules of the language count the values of annotated results.
  if (node.values.length === 0 && declaredResults[0]?.origin !== 'ravi')
    reportMissingResult(context, node, 0, 'this returns nothing');
}

/** Copies what is known of the variables that a closure uses and that nothing assigns again. */
function capture(context: Context, node: tree.FunctionBody, frame: Frame): void {
  const copy = (subject: Subject): void => {
    frame.flow.set(subject, context.flow.narrowed(subject));
    subject.fields?.forEach(copy);
  };
  for (const variable of context.file.resolution.scopeOf(node).upvalues) {
    const subject = context.subjectOfVariable(variable);
    if (variable.isReassigned) frame.flow.set(subject, trusted(subject.base));
    else if (context.flow.mark > 0) copy(subject);
  }
}

/** Walks the body of a function of this file, unless that has begun already. */
export function walkBody(context: Context, signature: Signature): void {
  const walk = context.waitingBodies.get(signature);
  if (walk === undefined) return;
  context.waitingBodies.delete(signature);
  walk();
}

export function defineFunction(
  context: Context,
  node: tree.FunctionBody,
  { block, owner, target }: FunctionSetting,
): Type {
  const parameters = node.parameters.map((binding) => parameterSlot(context, binding, block));
  const results =
    node.results?.map((annotation) => raviSlot(context, '', annotation)) ?? block?.results ?? [];
  const annotation = node.vararg?.annotation;
  const rest =
    annotation === undefined
      ? (block?.parameters.get('...') ?? inferredSlot('...', ANY))
      : raviSlot(context, '...', annotation);
  const isLibrary = context.library === undefined;
  const isStub = node.body.statements.length === 0;
  const overloads = (block?.overloads ?? []).flatMap((overload) =>
    parameters[0]?.name === 'self' && overload.parameters[0]?.name !== 'self'
      ? [overload, { ...overload, parameters: [parameters[0], ...overload.parameters] }]
      : [overload],
  );
  const signature: Signature = {
    kind: 'signature',
    parameters,
    rest: node.vararg && rest,
    results,
    restResult:
      block?.restResult ??
      (node.results === undefined && !(isLibrary && results.length > 0) ? ANY : undefined),
    overloads,
    place: context.placeOf(target ?? { start: node.start, end: node.start + 'function'.length }),
    isExact: !isStub || context.comments.isMeta || parameters.length > 0,
    libraryName:
      isLibrary && target !== undefined
        ? context.file.source.text.slice(target.start, target.end)
        : undefined,
  };
  context.types.set(node, signature);
  if (context.comments.isMeta) return signature;

  const frame = new Frame(results, trustedComment(context.scope.expand(rest.type)));
  capture(context, node, frame);
  context.waitingBodies.set(signature, () => {
    const outer = context.frame;
    context.frame = frame;
    node.parameters.forEach(({ name }, index) => {
      const slot = parameters[index];
      if (slot.origin !== 'inferred') declareVariable(context, name, slot, undefined);
      else
        declareVariable(
          context,
          name,
          undefined,
          index === 0 && name.text === 'self' ? selfType(context, owner) : ANY,
        );
    });
    const exit = walkBlock(context, node.body);
    if (exit !== 'leaves') frame.returns.push({ types: [], rest: undefined });
    const isRavi = node.results !== undefined;
    if (exit === 'continues' && (isRavi || !isStub) && !context.file.hasSyntaxErrors) {
      reportMissingResult(
        context,
        { start: node.end - 'end'.length, end: node.end },
        0,
        "a path reaches 'end' with no 'return'",
      );
    }
    // A method that only raises an error is abstract: subclasses replace it.
    const isAbstract = frame.returns.length === 0 && parameters[0]?.name === 'self';
    if (results.length === 0 && block?.restResult === undefined && !isAbstract)
      inferResults(signature, frame.returns);
    context.frame = outer;
  });
  return signature;
}
