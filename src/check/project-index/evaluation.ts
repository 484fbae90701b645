/** Works out terms, and with them the values of modules and the results of functions that declare none. */
import {
  ANY,
  type Anchor,
  NEVER,
  NIL,
  type Type,
  UNKNOWN_VALUES,
  valueAt,
  type Values,
} from '../../types/type.ts';
import {
  alternatives,
  falsyPart,
  isFalsy,
  mapUnion,
  orUnknown,
  trusted,
  truthyPart,
  unionOf,
  withoutLiterals,
  withoutNil,
} from '../../types/unions.ts';
import { type CallTerm, CHUNK_KEY, type Return, type Term } from '../declarations/declarations.ts';
import { builtInModule } from '../library/library.ts';
import { callableOf, resultsOfCall } from '../relation/calls.ts';
import { elementOf, readField } from '../relation/indexing.ts';
import { resultOfOperator } from '../relation/operators.ts';
import { globalOf } from './globals.ts';
import { Mention } from './mentions.ts';
import { expand } from './named-types.ts';
import type { IndexQuery, ProjectIndex } from './project-index.ts';

/** What a function gives if it always raises an error. */
export const NO_RETURN: Values = { types: [NEVER], rest: undefined };

function calleeOf(
  index: ProjectIndex,
  { callee, method }: CallTerm,
  path: string,
): { callee: Type; receiver: Type | undefined } {
  const object = withoutNil(evaluateTerm(index, callee, path));
  if (method === undefined) return { callee: object, receiver: undefined };
  return { callee: withoutNil(readField(index, object, method).type), receiver: object };
}

function evaluateCall(index: ProjectIndex, term: CallTerm, path: string): Values {
  const { callee, receiver } = calleeOf(index, term, path);
  const callable = callableOf(index, callee, receiver, term.method);
  if (callable === undefined) return UNKNOWN_VALUES;
  // Most results do not depend on the arguments, which may lead to other files or back to this call.
  const needsArguments =
    callable.length > 1 || callable[0].typeParameters.length > 0 || callable[0].builtin !== undefined;
  const types = needsArguments ? term.arguments.map((argument) => evaluateTerm(index, argument, path)) : [];
  const given = {
    types: receiver === undefined ? types : [receiver, ...types],
    rest: term.isOpenEnded || !needsArguments ? ANY : undefined,
  };
  return resultsOfCall(index, callable, given, receiver);
}

/** The type of a term that is written in a file. It is expanded. */
export function evaluateTerm(index: ProjectIndex, term: Term, path: string): Type {
  switch (term.kind) {
    case 'module':
      return moduleOf(index, term.name, path);
    case 'global':
      return expand(index, globalOf(index, term.name, term.isFromHost)?.type ?? ANY);
    case 'field':
      return readField(index, withoutNil(evaluateTerm(index, term.object, path)), term.name).type;
    case 'element':
      return elementOf(index, withoutNil(evaluateTerm(index, term.object, path)), ANY);
    case 'call':
      return orUnknown(valueAt(evaluateCall(index, term, path), term.position));
    case 'either':
      return unionOf(term.terms.map((inner) => evaluateTerm(index, inner, path)));
    case 'truthy':
      return truthyPart(evaluateTerm(index, term.operand, path));
    case 'falsy':
      return falsyPart(evaluateTerm(index, term.operand, path));
    case 'operation':
      return resultOfOperator(
        index,
        term.operator,
        term.operands.map((operand) => withoutNil(evaluateTerm(index, operand, path))),
      );
    default:
      return expand(index, term);
  }
}

function evaluateReturn(index: ProjectIndex, { terms, isOpenEnded }: Return, path: string): Values {
  const last = terms.at(-1);
  const leading = (isOpenEnded && last?.kind === 'call' ? terms.slice(0, -1) : terms).map((term) =>
    evaluateTerm(index, term, path),
  );
  if (!isOpenEnded) return { types: leading, rest: undefined };
  const tail = last?.kind === 'call' ? evaluateCall(index, last, path) : UNKNOWN_VALUES;
  return { types: [...leading, ...tail.types], rest: tail.rest };
}

/** What any of several `return`s gives, as callers should see it. */
export function mergeReturns(returns: readonly Values[]): Values {
  const count = returns.reduce((most, { types }) => Math.max(most, types.length), 0);
  const types = Array.from({ length: count }, (_, position) => {
    const type = unionOf(returns.map((values) => valueAt(values, position)));
    // A function that gives only nil or false is a default to be replaced.
    return alternatives(type).every(isFalsy) ? ANY : trusted(withoutLiterals(type));
  });
  return { types, rest: returns.some(({ rest }) => rest !== undefined) ? ANY : undefined };
}

const RESULTS: IndexQuery<Values> = {
  fallback: UNKNOWN_VALUES,
  compute(index, path, key): Values {
    const returns = index.function(path, key)?.returns;
    if (returns === undefined) return UNKNOWN_VALUES;
    return returns.length === 0
      ? NO_RETURN
      : mergeReturns(returns.map((values) => evaluateReturn(index, values, path)));
  },
};

export function inferredResultsOf(index: ProjectIndex, { path, key }: Anchor): Values {
  return index.ask(RESULTS, path, key);
}

const RAISES: IndexQuery<boolean> = {
  fallback: false,
  compute(index, path, key): boolean {
    const declaration = index.function(path, key);
    if (declaration?.lastCall === undefined) return declaration?.returns.length === 0;
    return alwaysRaises(index, calleeOf(index, declaration.lastCall, path).callee);
  },
};

/** Whether calling a value never returns. This is cheaper than asking for its results. */
export function alwaysRaises(index: ProjectIndex, callee: Type): boolean {
  if (callee.kind !== 'signature') return false;
  if (callee.results !== undefined) return callee.results[0]?.type === NEVER;
  return callee.definition !== undefined && index.ask(RAISES, callee.definition.path, callee.definition.key);
}

/** The value that `require(name)` gives in a file. */
export function moduleOf(index: ProjectIndex, name: string, requirer: string): Type {
  const declaring = index
    .mentioning(Mention.Meta, name)
    .find((path) => name !== '' && index.metaNameOf(path) === name);
  const path = declaring ?? index.modulePath(name, requirer);
  if (path === undefined) return builtInModule(name) ?? ANY;
  const value = valueAt(inferredResultsOf(index, { path, key: CHUNK_KEY }), 0);
  // A module that returns nothing may have put itself in `package.loaded`.
  return mapUnion(orUnknown(value), (member) => (member === NIL ? ANY : member));
}
