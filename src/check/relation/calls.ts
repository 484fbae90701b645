/** What calling a value gives: its signatures, the choice among them, and their results for the arguments at hand. */
import {
  ANY,
  EMPTY_SIGNATURE,
  inferredSlot,
  type Signature,
  type Slot,
  type TableReference,
  type Type,
  UNKNOWN_VALUES,
  valueAt,
  type Values,
} from '../../types/type.ts';
import {
  alternatives,
  isDeclaredOptional,
  mapUnion,
  nilOf,
  runtimeKind,
  trusted,
  unionOf,
  withoutNil,
} from '../../types/unions.ts';
import { inferredResultsOf, NO_RETURN } from '../project-index/evaluation.ts';
import type { Owner } from '../project-index/lineage.ts';
import { bindingsOf, fieldOf } from '../project-index/members.ts';
import { expand } from '../project-index/named-types.ts';
import type { ProjectIndex } from '../project-index/project-index.ts';
import { metamethodsOf, traitsOf } from '../project-index/traits.ts';
import { fits } from './assignable.ts';
import { TypeArguments } from './generics.ts';
import { resultsOfBuiltIn } from './library-calls.ts';
import { declaredOperators } from './operators.ts';
import { hasTypeParameters, instantiate, substitute } from './substitution.ts';

/** The methods that class libraries call on a new instance. */
const INITIALISERS = ['initialize', 'init', '_init', '__init', 'constructor', 'new'];
const ANY_ARGUMENTS = inferredSlot('...', ANY);

function instanceOf(owner: Owner): Type {
  return owner.kind === 'reference' && owner.role === 'table' ? { ...owner, role: 'instance' } : owner;
}

function giving(type: Type, signature: Signature): Signature {
  return {
    ...signature,
    results: [inferredSlot('', type)],
    restResult: undefined,
    overloads: [],
    isNodiscard: false,
  };
}

/** How a class from a class library is called to make an instance. With `takesClass`, as in `Class:new(...)`. */
function constructorOf(index: ProjectIndex, owner: Owner, takesClass: boolean): Signature {
  const initialiser = INITIALISERS.map((name) => fieldOf(index, owner, name)?.type).find(
    (type) => type?.kind === 'signature',
  );
  const parameters = initialiser?.parameters.slice(1) ?? [];
  return giving(instanceOf(owner), {
    ...EMPTY_SIGNATURE,
    parameters: takesClass ? [inferredSlot('self', ANY), ...parameters] : parameters,
    rest: ANY_ARGUMENTS,
  });
}

function signaturesOfTable(index: ProjectIndex, owner: Owner): readonly Signature[] | undefined {
  const { calls, isLibraryClass } = traitsOf(index, owner);
  if (calls.length > 0) {
    const bindings = bindingsOf(index, owner);
    // A generic class that is called infers its type arguments.
    const isOpen = owner.kind === 'named' && owner.arguments.length === 0;
    return calls.map(
      (call) =>
        substitute(
          call,
          isOpen ? new Map([...bindings].filter(([, type]) => type !== ANY)) : bindings,
        ) as Signature,
    );
  }
  const [operator] = declaredOperators(index, owner, 'call');
  if (operator !== undefined) return [giving(operator.result, { ...EMPTY_SIGNATURE, rest: ANY_ARGUMENTS })];
  if (isLibraryClass)
    return owner.kind === 'reference' && owner.role !== 'table'
      ? undefined
      : [constructorOf(index, owner, false)];
  const metamethods = metamethodsOf(index, owner, '__call');
  if (metamethods.length !== 1 || metamethods[0].kind !== 'signature') return undefined;
  const [call] = metamethods;
  return [{ ...call, parameters: call.parameters.slice(1), isMethod: false, overloads: [] }];
}

/** Every way in which a value can be called; nothing where that is not known. `receiver` is before the colon. */
export function callableOf(
  index: ProjectIndex,
  callee: Type,
  receiver?: Type,
  method?: string,
): readonly Signature[] | undefined {
  const isClass = receiver?.kind === 'named' || (receiver?.kind === 'reference' && receiver.role === 'table');
  if (
    method === 'new' &&
    isClass &&
    (callee.kind !== 'signature' || callee.results === undefined) &&
    traitsOf(index, receiver).isLibraryClass
  ) {
    return [constructorOf(index, receiver, true)];
  }
  if (callee.kind === 'signature') return [callee, ...callee.overloads];
  const signatures: Signature[] = [];
  for (const member of alternatives(callee)) {
    const own =
      member.kind === 'signature'
        ? [member, ...member.overloads]
        : member.kind === 'named' || member.kind === 'reference'
          ? signaturesOfTable(index, member)
          : undefined;
    // Only the members of a union that can be called matter.
    if (own === undefined && !['nil', 'boolean', 'number', 'string'].includes(runtimeKind(member) ?? ''))
      return undefined;
    signatures.push(...(own ?? []));
  }
  return signatures.length === 0 ? undefined : signatures;
}

/** A boolean in a comment is a flag, which nil serves as well as false. */
export function takesNil(index: ProjectIndex, { type, origin }: Slot): boolean {
  const expanded = expand(index, type);
  if (expanded === ANY || nilOf(expanded) !== undefined) return true;
  // Whoever writes `fun(): T|nil` often means that the function itself may be nil.
  if (
    origin === 'comment' &&
    type.kind === 'signature' &&
    isDeclaredOptional(type.results?.at(-1)?.type ?? ANY)
  )
    return true;
  return alternatives(expanded).some(
    (member) => member.kind === 'parameter' || (origin !== 'annotation' && runtimeKind(member) === 'boolean'),
  );
}

/** The first parameter that needs a value and gets none. */
export function firstMissing(
  index: ProjectIndex,
  { parameters }: Signature,
  { types, rest }: Values,
): Slot | undefined {
  return rest !== undefined
    ? undefined
    : parameters.find((slot, position) => position >= types.length && !takesNil(index, slot));
}

/** A generic signature with the type arguments of one call. */
export function instantiateFor(index: ProjectIndex, signature: Signature, given: Values): Signature {
  if (signature.typeParameters.length === 0) return signature;
  return instantiate(signature, new TypeArguments(index, signature).learnFromArguments(given).bindings);
}

function accepts(index: ProjectIndex, signature: Signature, given: Values): boolean {
  const { parameters, rest } = signature;
  if (rest === undefined && given.rest === undefined && given.types.length > parameters.length) return false;
  return (
    firstMissing(index, signature, given) === undefined &&
    given.types.every((type, position) => {
      const slot = parameters[position] ?? rest;
      return (
        slot === undefined ||
        (type.kind === 'nil'
          ? takesNil(index, slot)
          : fits(index, type, slot.type, slot.origin === 'library'))
      );
    })
  );
}

/** An overload that names an argument's very literal, or has just enough parameters, is the one that was meant. */
function closenessOf(index: ProjectIndex, { parameters }: Signature, { types, rest }: Values): number {
  const isLiteralFor = (slot: Slot, position: number): boolean =>
    types[position]?.kind === 'literal' &&
    alternatives(withoutNil(expand(index, slot.type))).every(({ kind }) => kind === 'literal');
  return (
    parameters.filter(isLiteralFor).length * 2 +
    Number(rest === undefined && parameters.length === types.length)
  );
}

/** The signatures that may be the one which is called. With only one to choose from, that one. */
export function likeliestSignatures(
  index: ProjectIndex,
  signatures: readonly Signature[],
  given: Values,
): readonly Signature[] {
  if (signatures.length < 2) return signatures;
  const accepted = signatures.filter((signature) =>
    accepts(index, instantiateFor(index, signature, given), given),
  );
  if (accepted.length < 2 || given.types.includes(ANY)) return accepted;
  const closeness = accepted.map((signature) => closenessOf(index, signature, given));
  const best = closeness.reduce((most, one) => Math.max(most, one));
  return accepted.filter((_, position) => closeness[position] === best);
}

/** The same, instantiated. */
export function chooseSignatures(
  index: ProjectIndex,
  signatures: readonly Signature[],
  given: Values,
): Signature[] {
  return likeliestSignatures(index, signatures, given).map((signature) =>
    instantiateFor(index, signature, given),
  );
}

/** The results of a signature as it stands: those that it declares, or else those of its body. */
export function declaredResultsOf(index: ProjectIndex, signature: Signature): Values {
  const { results, restResult, definition, isStub, isMethod } = signature;
  if (results !== undefined)
    return {
      types: results.map(({ type }) => expand(index, type)),
      rest: restResult && trusted(expand(index, restResult)),
    };
  if (definition === undefined || isStub) return UNKNOWN_VALUES;
  const inferred = inferredResultsOf(index, definition);
  // A method that gives nothing, or only raises an error, may be one that subclasses replace.
  const isDeclaredOnly = index.metaNameOf(definition.path) !== undefined;
  return (isMethod || isDeclaredOnly) && (inferred.types.length === 0 || inferred === NO_RETURN)
    ? UNKNOWN_VALUES
    : inferred;
}

/** A method that returns its `self` gives an instance of whatever it was called on. */
function withReceiver(index: ProjectIndex, type: TableReference, receiver: Type | undefined): Type {
  if (receiver?.kind === 'named' || receiver?.kind === 'reference') return instanceOf(receiver);
  const name = index.table(type.path, type.key)?.className;
  return name === undefined
    ? { ...type, role: 'instance' }
    : { kind: 'named', name, arguments: [], path: type.path };
}

/** The results of an instantiated signature. */
export function resultsOfSignature(
  index: ProjectIndex,
  signature: Signature,
  given: Values,
  receiver: Type | undefined,
): Values {
  const special =
    signature.builtin === undefined ? undefined : resultsOfBuiltIn(index, signature.builtin, given);
  if (special !== undefined) return special;
  const results = declaredResultsOf(index, signature);
  if (signature.results !== undefined) return results;
  const settle = (member: Type): Type => {
    if (member.kind === 'reference' && member.role === 'receiver')
      return withReceiver(index, member, receiver);
    // The type parameters of a body mean nothing to its callers.
    return hasTypeParameters(member) && member.kind !== 'signature' ? ANY : member;
  };
  return results === NO_RETURN
    ? results
    : { types: results.types.map((type) => mapUnion(type, settle)), rest: results.rest };
}

/** Where several signatures may be the one, a result may be that of any. */
export function joinResults(all: readonly Values[]): Values {
  if (all.length < 2) return all[0] ?? UNKNOWN_VALUES;
  const count = Math.max(...all.map(({ types }) => types.length));
  const types = Array.from({ length: count }, (_, position) =>
    trusted(unionOf(all.map((values) => valueAt(values, position)))),
  );
  return { types, rest: ANY };
}

export function resultsOfCall(
  index: ProjectIndex,
  signatures: readonly Signature[],
  given: Values,
  receiver?: Type,
): Values {
  return joinResults(
    chooseSignatures(index, signatures, given).map((signature) =>
      resultsOfSignature(index, signature, given, receiver),
    ),
  );
}
