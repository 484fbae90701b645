/** Checks the arguments of a call against a signature. */
import type * as tree from '../../syntax/tree.ts';
import type { Context, Values } from './context.ts';
import { expectType, fits, takesNil } from './expectations.ts';
import type { Signature, Slot } from './model.ts';
import { printSignature, printType } from './print.ts';
import { runtimeKind } from './type-scope.ts';

/** A call, with the object of a method call as its first argument. */
export interface CallSite {
  readonly node: tree.Call | tree.MethodCall;
  readonly nodes: readonly tree.Expression[];
  readonly values: Values;
}

function calleeOf({ node }: CallSite): tree.Span {
  return node.kind === 'Call' ? node.callee : node.name;
}

function firstMissing(context: Context, { parameters }: Signature, { values }: CallSite): Slot | undefined {
  if (values.rest !== undefined) return undefined;
  return parameters.find((slot, index) => index >= values.types.length && !takesNil(context, slot));
}

export function accepts(context: Context, signature: Signature, site: CallSite): boolean {
  const { parameters, rest } = signature;
  if (rest === undefined && site.nodes.length > parameters.length) return false;
  return (
    firstMissing(context, signature, site) === undefined &&
    site.values.types.every((type, index) => {
      const slot = parameters[index] ?? rest;
      return slot === undefined || fits(context, slot, type, site.nodes[index]);
    })
  );
}

function lacksSelf(
  context: Context,
  { parameters, isExact }: Signature,
  { node, values }: CallSite,
): boolean {
  if (node.kind !== 'Call' || node.callee.kind !== 'Member' || parameters[0]?.name !== 'self') return false;
  const [first] = values.types;
  if (first === undefined) return values.rest === undefined;
  // `Parent.method(self)` passes the object itself.
  if (node.arguments[0].kind === 'Name' && node.arguments[0].text === 'self') return false;
  const kind = runtimeKind(first);
  if (kind === 'string' || kind === 'number' || kind === 'boolean' || kind === 'function') {
    return parameters[0].origin === 'inferred' || !fits(context, parameters[0], first, undefined);
  }
  const owner = context.typeOf(node.callee.object);
  const isInstance = owner.kind === 'shape' && !owner.fields.has(node.callee.name.text);
  return isExact && isInstance && node.arguments.length < parameters.length;
}

function hasStraySelf(context: Context, signature: Signature, site: CallSite): boolean {
  const { parameters, rest } = signature;
  const { node, nodes, values } = site;
  if (node.kind !== 'MethodCall' || runtimeKind(values.types[0]) === 'string') return false;
  const [first] = parameters;
  if (first === undefined || /^(self|this|cls|_.*)$/.test(first.name)) return false;
  const [object] = values.types;
  if (!fits(context, first, object, undefined)) return true;
  // A module that is no class has no use for itself as an argument.
  const isPlainModule =
    object.kind === 'shape' &&
    context.moduleTables.has(object) &&
    !object.isOpen &&
    !object.fields.has('__index');
  if (isPlainModule && node.name.text !== 'new') return true;
  return signature.isExact && rest === undefined && nodes.length === parameters.length + 1;
}

function reportSeparator(
  context: Context,
  signature: Signature,
  site: CallSite,
  access: tree.Member | tree.MethodCall,
): void {
  const [found, wanted] = access.kind === 'Member' ? ['.', ':'] : [':', '.'];
  const { name } = access;
  const range = { start: name.start - 1, end: name.start };
  context.report({
    code: 'method-call',
    range: calleeOf(site),
    message: `'${name.text}' takes ${wanted === ':' ? '' : 'no '}'self', but is called with '${found}'`,
    notes: context.notesAt(signature.place, 'defined here'),
    suggestion: {
      message: `call it with '${wanted}'`,
      edit: context.file.source.text[range.start] === found ? { range, text: wanted } : undefined,
    },
  });
}

function checkCount(context: Context, signature: Signature, site: CallSite): void {
  const { node, nodes } = site;
  const { parameters } = signature;
  const missing = firstMissing(context, signature, site);
  if (missing !== undefined) {
    context.report({
      code: missing.isLoose ? 'annotation-mismatch' : 'missing-argument',
      range: node,
      message: `expected ${printType(missing.type)} for parameter '${missing.name}' of ${context.quote(calleeOf(site))}, found no argument`,
      notes: context.notesAt(missing.place, 'declared here'),
      suggestion: { message: `pass it: the function is ${printSignature(signature)}` },
    });
  }
  const implicit = nodes.length - node.arguments.length;
  const firstExtra = nodes[Math.max(parameters.length, implicit)];
  if (signature.rest !== undefined || !signature.isExact || firstExtra === undefined) return;
  // A last call or `...` may give no value at all.
  if (firstExtra === nodes.at(-1) && site.values.rest !== undefined) return;
  const expected = Math.max(0, parameters.length - implicit);
  context.report({
    code: 'too-many-arguments',
    range: { start: firstExtra.start, end: nodes[nodes.length - 1].end },
    message: `expected at most ${expected} argument${expected === 1 ? '' : 's'} for ${context.quote(calleeOf(site))}, found ${node.arguments.length}`,
    notes: context.notesAt(signature.place, 'defined here'),
    suggestion: { message: 'remove the rest, or add parameters' },
  });
}

export function checkArguments(context: Context, signature: Signature, site: CallSite): void {
  const { node, nodes, values } = site;
  const access = node.kind === 'Call' ? node.callee : node;
  if (access.kind === 'Member' || access.kind === 'MethodCall') {
    if (lacksSelf(context, signature, site) || hasStraySelf(context, signature, site)) {
      return reportSeparator(context, signature, site, access);
    }
  }
  values.types.forEach((type, index) => {
    const slot = signature.parameters[index] ?? signature.rest;
    if (slot === undefined || slot.origin === 'inferred') return;
    const describe = (): string => `parameter '${slot.name}' of ${context.quote(calleeOf(site))}`;
    const value = nodes[Math.min(index, nodes.length - 1)];
    expectType(context, value, type, { code: 'argument-type', slot, describe }, index < nodes.length);
  });
  checkCount(context, signature, site);
}
