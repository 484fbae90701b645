/**
 * Expressions as values. Each function gives the operand where the value is: a constant, a local's own
 * register, `target` if it was computed and one was given, or else the first free register, now reserved.
 */
import { ALL, Op } from '../../runtime/bytecode/opcodes.ts';
import { float } from '../../runtime/values/numbers.ts';
import type { Binary, Call, Expression, Index, Member, MethodCall, Vararg } from '../syntax/tree.ts';
import type { Builder, Operand } from './builder.ts';
import { checkIndex, checkOperand, checkRegister, isExactly, isMet, orNil, tableDemand } from './checks.ts';
import type { Demand } from './checks.ts';
import { compileConstructor } from './constructors.ts';
import { compileClosure } from './functions.ts';
import { emitBinary, emitComparison, emitUnary, isComparison } from './operators.ts';
import { isReadLate, readFieldOf, readName, upvalueIndex, variableIn } from './variables.ts';

/** An expression that works on the value of another, to its left. */
type Link = Binary | Member | Index | Call | MethodCall;
export type MultiValued = Call | MethodCall | Vararg;

export function isMultiValued(node: Expression): node is MultiValued {
  return node.kind === 'Call' || node.kind === 'MethodCall' || node.kind === 'Vararg';
}

export function compileValue(builder: Builder, node: Expression, target?: number): Operand {
  const base = builder.free;
  switch (node.kind) {
    case 'Nil':
    case 'InvalidExpression':
      return builder.at(node.start).constant(undefined);
    case 'Boolean':
    case 'Integer':
    case 'String':
      return builder.at(node.end - 1).constant(node.value);
    case 'Float':
      return builder.at(node.start).constant(float(node.value));
    case 'Name':
      return readName(builder, node, target);
    case 'Parenthesized':
      return compileValue(builder, node.inner, target);
    case 'Vararg':
      pushResults(builder, node, 1);
      return base;
    case 'Function':
      return compileClosure(builder, node, target);
    case 'Table':
      return compileConstructor(builder, node);
    case 'Unary':
      return emitUnary(builder, node, compileValue(builder, node.operand), base, target);
    case 'Cast': {
      const demand: Demand = { type: builder.resolution.typeOf(node), role: 'cast', subject: '' };
      return compileChecked(builder, node.operand, demand, target);
    }
    default:
      return compileChain(builder, node, target, 1);
  }
}

export function compileChecked(
  builder: Builder,
  node: Expression,
  demand: Demand | undefined,
  target?: number,
): Operand {
  if (demand === undefined || isMet(builder, demand, node)) return compileValue(builder, node, target);
  const base = builder.free;
  return builder.produce(Op.Check, base, target, compileValue(builder, node), checkIndex(builder, demand));
}

/** Evaluates into the first free register. */
export function pushValue(builder: Builder, node: Expression, demand?: Demand): number {
  const base = builder.free;
  return builder.place(compileChecked(builder, node, demand), base);
}

/** Evaluates into `count` registers from the first free one on, or for `ALL` into a list there. */
export function pushResults(builder: Builder, node: MultiValued, count: number, op: Op = Op.Call): void {
  if (node.kind !== 'Vararg') {
    compileChain(builder, node, undefined, count, op);
    return;
  }
  const base = builder.free;
  builder.at(node.start).emit(Op.Vararg, base, count);
  builder.use(base + (count === ALL ? 1 : count));
  // The arguments were checked on entry, but only here can they be converted.
  const demand: Demand = { type: builder.scope.varargType, role: 'parameter', subject: '...' };
  if (isMet(builder, demand, undefined)) return;
  if (count === ALL) builder.emit(Op.CheckList, base, -1, checkIndex(builder, demand));
  for (let index = 0; index < count; index++) checkRegister(builder, orNil(demand), base + index);
}

/** Evaluates into consecutive registers, and gives their count operand. */
export function pushList(builder: Builder, nodes: readonly Expression[]): number {
  const last = nodes.at(-1);
  const isOpen = last !== undefined && isMultiValued(last);
  for (let index = 0; index < nodes.length - Number(isOpen); index++) pushValue(builder, nodes[index]);
  if (!isOpen) return nodes.length;
  pushResults(builder, last, ALL);
  return ~(nodes.length - 1);
}

function leftOf(node: Expression): Expression | undefined {
  switch (node.kind) {
    case 'Binary':
      return node.left;
    case 'Call':
      return node.callee;
    case 'Member':
    case 'Index':
    case 'MethodCall':
      return node.object;
    default:
      return undefined;
  }
}

/** A loop rather than recursion, since `a + b + ...` and `a.b.c...` may be of any length. */
function compileChain(
  builder: Builder,
  last: Link,
  target: number | undefined,
  resultCount: number,
  op: Op = Op.Call,
): Operand {
  const links: Link[] = [];
  let head: Expression = last;
  for (let left; (left = leftOf(head)) !== undefined; head = left) links.push(head as Link);

  const base = builder.free;
  let value: Operand | undefined;
  for (let index = links.length - 1; index >= 0; index--) {
    const link = links[index];
    const destination = index === 0 ? target : undefined;
    if (link.kind === 'Call' || link.kind === 'MethodCall') {
      value ??= compileValue(builder, head);
      value = compileCall(
        builder,
        link,
        value,
        base,
        index === 0 ? resultCount : 1,
        index === 0 ? op : Op.Call,
      );
    } else if (link.kind === 'Binary') {
      value = compileBinary(builder, link, value, base, destination);
    } else {
      value = compileAccess(builder, link, value, base, destination);
    }
  }
  return value as Operand;
}

/** Both operands. `known` is the left one, if it has been evaluated. */
export function compileOperands(
  builder: Builder,
  left: Expression,
  right: Expression,
  known?: Operand,
): [Operand, Operand] {
  if (known === undefined && isReadLate(builder, left)) {
    const second = compileValue(builder, right);
    return [compileValue(builder, left), second];
  }
  return [known ?? compileValue(builder, left), compileValue(builder, right)];
}

function compileBinary(
  builder: Builder,
  node: Binary,
  known: Operand | undefined,
  base: number,
  target?: number,
): Operand {
  if (node.operator === 'and' || node.operator === 'or') {
    builder.place(known ?? compileValue(builder, node.left), base);
    const shortcut = builder
      .at(node.operatorStart)
      .emit(node.operator === 'or' ? Op.JumpIfTrue : Op.JumpIfFalse, base);
    builder.use(base);
    pushValue(builder, node.right);
    builder.land([shortcut]);
    return base;
  }
  const first = node.operator === '..' ? (known ?? compileValue(builder, node.left)) : known;
  const [left, right] = compileOperands(builder, node.left, node.right, first);
  if (!isComparison(node)) return emitBinary(builder, node, left, right, base, target);
  const holds = emitComparison(builder, node, left, right, true);
  builder.use(base);
  builder.emit(Op.Move, target ?? base, builder.constant(false));
  builder.use(target === undefined ? base + 1 : base);
  const done = builder.emit(Op.Jump, 0);
  builder.use(base);
  builder.land([holds]);
  const result = builder.produce(Op.Move, base, target, builder.constant(true));
  builder.land([done]);
  return result;
}

/** The key of `object.name` or `object["name"]`. */
export function fieldName(node: Member | Index): string | undefined {
  return node.kind === 'Member' ? node.name.text : node.key.kind === 'String' ? node.key.value : undefined;
}

function compileAccess(
  builder: Builder,
  node: Member | Index,
  known: Operand | undefined,
  base: number,
  target?: number,
): Operand {
  const demand = tableDemand(builder, node.object, 'element');
  const value = compileRead(builder, node, known, base, demand === undefined ? target : undefined);
  return demand === undefined
    ? value
    : builder.produce(Op.Check, base, target, value, checkIndex(builder, demand));
}

function compileRead(
  builder: Builder,
  node: Member | Index,
  known: Operand | undefined,
  base: number,
  target?: number,
): Operand {
  const field = fieldName(node);
  if (field !== undefined) {
    const variable = variableIn(builder, node.object);
    if (variable !== undefined && upvalueIndex(builder, variable) !== undefined) {
      return readFieldOf(builder.at(node.end - 1), variable, field, target);
    }
    const object = builder.inRegister(known ?? compileValue(builder, node.object));
    return builder.at(node.end - 1).produce(Op.GetField, base, target, object, ~builder.constant(field));
  }
  const keyNode = (node as Index).key;
  const [object, unchecked] = compileOperands(builder, node.object, keyNode, known);
  const keyDemand = tableDemand(builder, node.object, 'key');
  const key = keyDemand === undefined ? unchecked : checkOperand(builder, keyDemand, unchecked, keyNode);
  const type = builder.resolution.typeOf(node.object);
  const op = isExactly(type, 'integer[]')
    ? Op.GetInteger
    : isExactly(type, 'number[]')
      ? Op.GetNumber
      : Op.GetIndex;
  return builder.at(node.end - 1).produce(op, base, target, builder.inRegister(object), key);
}

function compileCall(
  builder: Builder,
  node: Call | MethodCall,
  callee: Operand,
  base: number,
  resultCount: number,
  op: Op,
): Operand {
  if (node.kind === 'Call') {
    builder.place(callee, base);
  } else {
    const object = builder.inRegister(callee);
    builder.use(base + 2);
    builder.at(node.name.start).emit(Op.Self, base, object, ~builder.constant(node.name.text));
  }
  const count = pushList(builder, node.arguments);
  const self = node.kind === 'Call' ? 0 : 1;
  builder.at(node.start).emit(op, base, count < 0 ? count - self : count + self, resultCount);
  builder.use(base + (resultCount === ALL ? 1 : resultCount));
  return base;
}
