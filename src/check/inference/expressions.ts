/** The types of expressions. */
import type * as tree from '../../syntax/tree.ts';
import type { DocBlock } from '../annotations/doc-block.ts';
import { evaluateCall } from './calls.ts';
import { evaluateTest } from './conditions.ts';
import { type Context, MAX_DEPTH, type Values } from './context.ts';
import { expectPresent } from './expectations.ts';
import { checkBounds, defineField, indexable, readField } from './fields.ts';
import { defineFunction } from './functions.ts';
import {
  ANY,
  BOOLEAN,
  detached,
  FALSE,
  INTEGER,
  newShape,
  NIL,
  NUMBER,
  STRING,
  TRUE,
  type Type,
} from './model.ts';
import { raviType } from './ravi-types.ts';
import { fieldNameOf } from './survey.ts';
import { runtimeKind } from './type-scope.ts';
import { orUnknown, trustedComment } from './unions.ts';

const TESTS = new Set(['and', 'or', '==', '~=']);
const ORDERINGS = new Set(['<', '<=', '>', '>=']);
const BITWISE = new Set(['&', '|', '~', '<<', '>>']);

export function valueAt({ types, rest }: Values, index: number): Type {
  return types[index] ?? rest ?? NIL;
}

/** The comment above a statement or a field, or else the one after it. */
export function blockOf(context: Context, node: tree.Span): DocBlock | undefined {
  const { leading, trailing } = context.comments;
  const after = trailing.get(node.end);
  const isTyped = after !== undefined && (after.variables.length > 0 || after.declaredClass !== undefined);
  return isTyped ? after : (leading.get(node.start) ?? after);
}

function evaluateGlobal(context: Context, node: tree.Name): Type {
  const { text } = node;
  if (context.file.resolution.environmentOf(node).declaration !== undefined) return ANY;
  const declared = context.declaredGlobal(text);
  const isAssigned = context.survey.globalAssignments.has(text);
  const field = isAssigned ? context.globals.fields.get(text) : declared;
  if (field === undefined || (isAssigned && declared !== undefined && !context.comments.isMeta)) return ANY;
  return trustedComment(context.scope.expand(field.type));
}

function evaluateName(context: Context, node: tree.Name): Type {
  const variable = context.file.resolution.variableOf(node);
  if (variable === undefined) return evaluateGlobal(context, node);
  const declaredAt = variable.declaration?.start ?? 0;
  if (context.comments.casts.get(node.text)?.some((offset) => offset > declaredAt && offset < node.start))
    return ANY;
  return context.flow.typeOf(context.subjectOfVariable(variable));
}

function evaluateAccess(context: Context, node: tree.Member | tree.Index): Type {
  const owner = indexable(context, node.object, evaluate(context, node.object));
  if (node.kind === 'Index') evaluate(context, node.key);
  const name = fieldNameOf(node);
  let type = ANY;
  if (name !== undefined) {
    type = readField(context, node.object, owner, name, node.kind === 'Member' ? node.name : undefined);
  } else if (owner.kind === 'collection' && node.kind === 'Index') {
    checkBounds(context, owner, node.key);
    type = trustedComment(context.scope.expand(owner.value));
  }
  if (type === ANY) return ANY;
  const subject = context.subjectOf(node);
  if (subject === undefined) return trustedComment(type);
  subject.base = type;
  return context.flow.typeOf(subject);
}

function evaluateTable(context: Context, node: tree.TableConstructor): Type {
  const shape = newShape(context.file.path);
  for (const field of node.fields) {
    if (field.kind === 'KeyedField') evaluate(context, field.key);
    const block = blockOf(context, field);
    const { value } = field;
    const type =
      value.kind === 'Function' ? defineFunction(context, value, { block }) : evaluate(context, value);
    if (field.kind === 'PositionalField') continue;
    const key = field.kind === 'NamedField' ? field.name : field.key;
    const name = key.kind === 'Word' ? key.text : key.kind === 'String' ? key.value : undefined;
    if (name === undefined) shape.isOpen = true;
    else
      defineField(context, shape, {
        name,
        range: key,
        type,
        block,
        rivals: context.survey.lateAssignments.get(name) ?? 0,
      });
  }
  return shape;
}

function isPlainOperand(type: Type): boolean {
  const kind = runtimeKind(type);
  return kind === 'number' || kind === 'string';
}

function evaluateOperand(context: Context, node: tree.Expression, operator: string): Type {
  const type = evaluate(context, node);
  return type.kind === 'union' || type.kind === 'nil'
    ? expectPresent(context, node, type, `an operand of '${operator}'`)
    : type;
}

function evaluateBinary(context: Context, node: tree.Binary): Type {
  const { operator } = node;
  if (TESTS.has(operator)) return evaluateTest(context, node);
  const left = evaluateOperand(context, node.left, operator);
  const right = evaluateOperand(context, node.right, operator);
  if (ORDERINGS.has(operator)) return BOOLEAN;
  // A metamethod may give anything.
  if (!isPlainOperand(left) || !isPlainOperand(right)) return ANY;
  if (operator === '..') return STRING;
  if (BITWISE.has(operator)) return INTEGER;
  return left === INTEGER && right === INTEGER && operator !== '/' && operator !== '^' ? INTEGER : NUMBER;
}

function evaluateUnary(context: Context, node: tree.Unary): Type {
  if (node.operator === 'not') return evaluateTest(context, node);
  const operand = evaluateOperand(context, node.operand, node.operator);
  if (node.operator === '#') return INTEGER;
  return runtimeKind(operand) === 'number' ? operand : ANY;
}

function evaluateNode(context: Context, node: tree.Expression): Type {
  switch (node.kind) {
    case 'Nil':
      return NIL;
    case 'Boolean':
      return node.value ? TRUE : FALSE;
    case 'Integer':
      return INTEGER;
    case 'Float':
      return NUMBER;
    case 'String':
      return node.value.length > 40 ? STRING : { kind: 'literal', value: detached(node.value) };
    case 'Vararg':
      return context.frame.varargType;
    case 'Function':
      return defineFunction(context, node, { block: context.comments.leading.get(node.start) });
    case 'Table':
      return evaluateTable(context, node);
    case 'Binary':
      return evaluateBinary(context, node);
    case 'Unary':
      return evaluateUnary(context, node);
    case 'Cast':
      evaluate(context, node.operand);
      return context.scope.expand(raviType(node.annotation));
    case 'Name':
      return evaluateName(context, node);
    case 'Member':
    case 'Index':
      return evaluateAccess(context, node);
    case 'Call':
    case 'MethodCall':
      return orUnknown(valueAt(evaluateCall(context, node), 0));
    case 'Parenthesized':
      return evaluate(context, node.inner);
    case 'InvalidExpression':
      return ANY;
  }
}

/** The type of the first value of an expression. */
export function evaluate(context: Context, node: tree.Expression): Type {
  if (context.depth > MAX_DEPTH) return ANY;
  context.depth++;
  let type = evaluateNode(context, node);
  context.depth--;
  const asserted = context.comments.assertions.get(node.end);
  if (asserted !== undefined) type = context.scope.expand(asserted);
  if (type !== ANY) context.types.set(node, type);
  return type;
}

export function evaluateList(context: Context, nodes: readonly tree.Expression[]): Values {
  const types: Type[] = [];
  for (const node of nodes) {
    const isLast = types.length === nodes.length - 1;
    if (isLast && node.kind === 'Vararg') return { types, rest: evaluate(context, node) };
    if (isLast && (node.kind === 'Call' || node.kind === 'MethodCall')) {
      if (context.comments.assertions.has(node.end))
        return { types: [...types, evaluate(context, node)], rest: ANY };
      context.depth++;
      const results = evaluateCall(context, node);
      context.depth--;
      context.types.set(node, orUnknown(valueAt(results, 0)));
      return { types: [...types, ...results.types.map(orUnknown)], rest: results.rest };
    }
    types.push(evaluate(context, node));
  }
  return { types, rest: undefined };
}
