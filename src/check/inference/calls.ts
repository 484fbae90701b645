/** The results of calls. */
import type * as tree from '../../syntax/tree.ts';
import { accepts, type CallSite, checkArguments } from './arguments.ts';
import { test } from './conditions.ts';
import { type Context, MAX_DEPTH, UNKNOWN_VALUES, type Values } from './context.ts';
import { expectPresent } from './expectations.ts';
import { evaluate, evaluateList } from './expressions.ts';
import { escape, indexable, readField } from './fields.ts';
import { walkBody } from './functions.ts';
import { callLibrary } from './library-calls.ts';
import { ANY, type Signature, type Type } from './model.ts';
import { printType } from './print.ts';
import { requiredName } from './survey.ts';
import { runtimeKind } from './type-scope.ts';
import { alternatives, trusted, trustedComment, withoutLiterals, withoutNil } from './unions.ts';

const UNCALLABLE = new Set<string | undefined>(['nil', 'boolean', 'number', 'string']);

function checkCallable(context: Context, range: tree.Span, type: Type): void {
  const isPlainTable = type.kind === 'collection' && type.origin === 'array';
  if (type.kind === 'shape' && type.name === undefined && type.path === context.file.path) {
    context.calledTables.push({ shape: type, range });
  } else if (
    isPlainTable ||
    (type.kind !== 'never' && alternatives(type).every((member) => UNCALLABLE.has(runtimeKind(member))))
  ) {
    reportNotCallable(context, range, type);
  }
}

export function reportNotCallable(context: Context, range: tree.Span, type: Type): void {
  context.report({
    code: 'not-callable',
    range,
    message: `expected a function to call, but ${context.quote(range)} is ${printType(withoutLiterals(type))}`,
    suggestion: { message: 'check the name, and whether an operator or a comma is missing after it' },
  });
}

/** A result of the generic type `T` has the type of the argument for the only parameter of that type. */
function instantiate(context: Context, signature: Signature, site: CallSite, type: Type): Type {
  if (type.kind !== 'generic') return context.scope.expand(type);
  const isSame = (other: Type): boolean => other.kind === 'generic' && other.name === type.name;
  const matches = signature.parameters.flatMap((slot, index) =>
    isSame(slot.type) ? [site.values.types[index] ?? ANY] : [],
  );
  return matches.length === 1 && matches[0].kind !== 'nil' ? trusted(withoutLiterals(matches[0])) : ANY;
}

function resultsOf(context: Context, signature: Signature, site: CallSite): Values {
  if (context.depth < MAX_DEPTH / 4) walkBody(context, signature);
  const types = signature.results.map(({ type }) => instantiate(context, signature, site, type));
  return { types, rest: signature.restResult && trusted(context.scope.expand(signature.restResult)) };
}

function callSignature(context: Context, signature: Signature, site: CallSite): Values {
  let chosen: Signature | undefined = signature;
  if (signature.overloads.length === 0) {
    checkArguments(context, signature, site);
  } else {
    const all = [signature, ...signature.overloads];
    const fitting = all.filter((candidate) => accepts(context, candidate, site));
    const ofSameLength = all.find(({ parameters }) => parameters.length === site.nodes.length);
    if (fitting.length === 0) checkArguments(context, ofSameLength ?? signature, site);
    chosen = fitting.length === 1 ? fitting[0] : undefined;
  }
  const special =
    signature.libraryName === undefined ? undefined : callLibrary(context, signature.libraryName, site);
  return special ?? (chosen === undefined ? UNKNOWN_VALUES : resultsOf(context, chosen, site));
}

function evaluateAssert(context: Context, [condition, ...others]: readonly tree.Expression[]): Values {
  const { type, whenTrue } = test(context, condition);
  evaluateList(context, others);
  context.flow.apply(whenTrue);
  return { types: [type], rest: ANY };
}

function evaluateRequire(context: Context, node: tree.Expression, name: string): Values {
  const type = context.scope.expand(context.modules.summaryOf(name)?.returns ?? ANY);
  context.moduleTables.add(type);
  context.types.set(node, type);
  return { types: [type], rest: ANY };
}

/** An unknown function may be an assertion about its arguments. */
function trustArguments(context: Context, nodes: readonly tree.Expression[]): void {
  for (const node of nodes) {
    const type = context.typeOf(node);
    const subject = trustedComment(type) === type ? undefined : context.subjectOf(node);
    if (subject !== undefined) context.flow.set(subject, trustedComment(type));
  }
}

export function evaluateCall(context: Context, node: tree.Call | tree.MethodCall): Values {
  const moduleName = node.kind === 'Call' ? requiredName(node) : undefined;
  if (moduleName !== undefined) return evaluateRequire(context, node, moduleName);
  let callee: Type;
  let site: CallSite;
  if (node.kind === 'Call') {
    callee = expectPresent(context, node.callee, evaluate(context, node.callee), 'called');
    const isAssert =
      node.arguments.length > 0 &&
      (callee.kind === 'signature' ? callee.libraryName : node.callee.kind === 'Name' && node.callee.text) ===
        'assert';
    const values = (isAssert ? evaluateAssert : evaluateList)(context, node.arguments);
    site = { node, nodes: node.arguments, values };
    if (isAssert) {
      const [condition] = node.arguments;
      const fails = condition.kind === 'Nil' || (condition.kind === 'Boolean' && !condition.value);
      return callLibrary(context, fails ? 'error' : 'assert', site) ?? UNKNOWN_VALUES;
    }
  } else {
    const object = indexable(context, node.object, evaluate(context, node.object));
    callee =
      object.kind === 'collection'
        ? ANY
        : withoutNil(readField(context, node.object, object, node.name.text, node.name));
    const { types, rest } = evaluateList(context, node.arguments);
    site = { node, nodes: [node.object, ...node.arguments], values: { types: [object, ...types], rest } };
  }
  if (callee.kind !== 'signature' || callee.libraryName === undefined) {
    const first = node.kind === 'MethodCall' && callee.kind === 'signature' ? 1 : 0;
    for (const type of site.values.types.slice(first)) escape(context, type);
  }
  if (callee.kind === 'signature') return callSignature(context, callee, site);
  checkCallable(context, node.kind === 'Call' ? node.callee : node.name, callee);
  context.opaqueCalls.add(node);
  trustArguments(context, node.arguments);
  return UNKNOWN_VALUES;
}
