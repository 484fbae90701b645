/** The types of expressions. An `expected` type is that of the place a value goes to; it flows into functions and constructors. */
import type * as tree from '../../syntax/tree.ts';
import { annotatedType } from '../../types/annotations.ts';
import {
  ANY,
  type FreshTable,
  type Indexer,
  INTEGER,
  literal,
  type Type,
  valueAt,
  type Values,
} from '../../types/type.ts';
import { alternatives, orUnknown, unionOf } from '../../types/unions.ts';
import { isCall, isMultiple } from '../declarations/idioms.ts';
import { constantType } from '../declarations/terms.ts';
import { fieldOf } from '../project-index/members.ts';
import { expand } from '../project-index/named-types.ts';
import { indexersFor } from '../relation/indexing.ts';
import { evaluateAccess, evaluateName } from './accesses.ts';
import { type Body, MAX_DEPTH } from './body.ts';
import { evaluateCall } from './calls.ts';
import { isTest, test } from './conditions.ts';
import { expectType } from './expectations.ts';
import { defineFunction } from './functions.ts';
import { evaluateOperator } from './operators.ts';

/** The type that a `--[[@as T]]` after an expression gives it. */
export function assertedType(body: Body, node: tree.Expression): Type | undefined {
  const { assertions } = body.file.outline.survey.tags;
  return assertions.size === 0 || !assertions.has(node.end) ? undefined : assertionAfter(body, node);
}

function assertionAfter(body: Body, node: tree.Expression): Type | undefined {
  // In `a == b --[[@as T]]`, it is `b` that is meant.
  if (node.kind === 'Unary' || (node.kind === 'Binary' && node.operator !== 'and' && node.operator !== 'or'))
    return undefined;
  return expand(body.index, body.fact((outline) => outline.survey.tags.assertions.get(node.end)) ?? ANY);
}

/** What the members of an expected type say of one key of a constructor. */
function expectedEntry(body: Body, expected: Type | undefined, key: Type): Type | undefined {
  if (expected === undefined || expected === ANY) return undefined;
  const types = alternatives(expand(body.index, expected)).flatMap((member) => {
    const field =
      key.kind === 'literal' && typeof key.value === 'string' && member.kind !== 'string'
        ? fieldOf(body.index, member, key.value)
        : undefined;
    return field?.isDeclared ? [field.type] : indexersFor(body.index, member, key).map(({ value }) => value);
  });
  return types.length === 0 ? undefined : unionOf(types);
}

function evaluateEntry(body: Body, field: tree.TableField, key: Type, expected: Type | undefined): Type {
  const { value } = field;
  const isCommented = field.kind !== 'PositionalField' && body.file.outline.survey.docs.has(field);
  const slot = isCommented ? body.fact((outline) => outline.survey.docs.get(field)?.variables[0]) : undefined;
  const takesExpectation = value.kind === 'Function' || value.kind === 'Table';
  const type = evaluate(
    body,
    value,
    slot?.type ?? (takesExpectation ? expectedEntry(body, expected, key) : undefined),
  );
  if (slot === undefined) return type;
  const describe = (): string => (key.kind === 'literal' ? `field '${key.value}'` : 'the field');
  if (type.kind !== 'nil')
    expectType(body, value, type, {
      code: 'assignment-type',
      slot,
      describe,
      isEvident: () => false,
      laterFields: 'any',
    });
  return expand(body.index, slot.type);
}

function evaluateTable(body: Body, node: tree.TableConstructor, expected: Type | undefined): FreshTable {
  const fields = new Map<string, Type>();
  const elements: Type[] = [];
  const others: Indexer[] = [];
  for (const field of node.fields) {
    if (field.kind === 'PositionalField') {
      elements.push(
        evaluateEntry(body, field, expected === undefined ? INTEGER : literal(elements.length + 1), expected),
      );
    } else if (field.kind === 'NamedField') {
      fields.set(field.name.text, evaluateEntry(body, field, literal(field.name.text), expected));
    } else {
      const key = evaluate(body, field.key);
      const value = evaluateEntry(body, field, key, expected);
      if (field.key.kind === 'String') fields.set(field.key.value, value);
      else others.push({ key, value });
    }
  }
  const last = node.fields.at(-1);
  return {
    kind: 'fresh',
    fields,
    elements,
    others,
    isOpenEnded: last?.kind === 'PositionalField' && isMultiple(last.value),
  };
}

/** Looks for mistakes in a value that goes to an unknown place. Most constructors in tests are such, and need no type. */
export function evaluateUnused(body: Body, node: tree.Expression): void {
  if (
    body.types === undefined &&
    (node.kind === 'String' || node.kind === 'Integer' || node.kind === 'Boolean')
  )
    return;
  if (node.kind !== 'Table' || body.types !== undefined || body.depth > MAX_DEPTH)
    return void evaluate(body, node);
  body.depth++;
  for (const field of node.fields) {
    if (field.kind === 'KeyedField') evaluateUnused(body, field.key);
    if (body.file.outline.survey.docs.has(field))
      evaluateEntry(body, field, field.kind === 'NamedField' ? literal(field.name.text) : ANY, undefined);
    else evaluateUnused(body, field.value);
  }
  body.depth--;
}

function evaluateNode(body: Body, node: tree.Expression, expected: Type | undefined): Type {
  switch (node.kind) {
    case 'Name':
      return evaluateName(body, node);
    case 'Member':
    case 'Index':
      return evaluateAccess(body, node);
    case 'Call':
    case 'MethodCall':
      return orUnknown(valueAt(evaluateCall(body, node), 0));
    case 'Table':
      return evaluateTable(body, node, expected);
    case 'Function':
      return defineFunction(body, node, expected);
    case 'Binary':
    case 'Unary':
      return isTest(node)
        ? test(body, node, expected).type
        : (constantType(node) ?? evaluateOperator(body, node));
    case 'Parenthesized':
      return evaluate(body, node.inner, expected);
    case 'Vararg':
      return body.varargType;
    case 'Cast':
      evaluate(body, node.operand);
      return expand(body.index, annotatedType(node.annotation, body));
    default:
      return constantType(node) ?? ANY;
  }
}

/** The type of the first value of an expression, expanded. */
export function evaluate(body: Body, node: tree.Expression, expected?: Type): Type {
  if (body.depth > MAX_DEPTH) return ANY;
  body.depth++;
  const found = evaluateNode(body, node, expected);
  body.depth--;
  const asserted = assertedType(body, node);
  const type = asserted ?? found;
  if (asserted !== undefined) body.evident.delete(node);
  if (type !== ANY) body.types?.set(node, type);
  return type;
}

/** All the values of an expression that ends a list. */
export function evaluateLast(body: Body, node: tree.Expression, expected: Type | undefined): Values {
  if (node.kind === 'Vararg') return { types: [], rest: evaluate(body, node) };
  if (!isCall(node)) return { types: [evaluate(body, node, expected)], rest: undefined };
  if (body.depth > MAX_DEPTH || assertedType(body, node) !== undefined)
    return { types: [evaluate(body, node)], rest: ANY };
  body.depth++;
  const { types, rest } = evaluateCall(body, node);
  body.depth--;
  const results = { types: types.map(orUnknown), rest };
  body.types?.set(node, valueAt(results, 0));
  return results;
}

export function evaluateList(
  body: Body,
  nodes: readonly tree.Expression[],
  expectedAt?: (position: number) => Type | undefined,
): Values {
  const types: Type[] = [];
  for (let position = 0; position < nodes.length; position++) {
    const node = nodes[position];
    if (position < nodes.length - 1 || !isMultiple(node)) {
      types.push(evaluate(body, node, expectedAt?.(position)));
      continue;
    }
    const last = evaluateLast(body, node, undefined);
    return position === 0 ? last : { types: types.concat(last.types), rest: last.rest };
  }
  return { types, rest: undefined };
}
