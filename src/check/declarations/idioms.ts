/** The phrases of Lua that the checker recognises by their spelling. A local of such a name is nearly always a copy of the global. */
import type * as tree from '../../syntax/tree.ts';

const CLASS_FUNCTION = /^(?:new_?|create_?|make_?|define_?)?class$/i;
export const LIBRARY_TABLE = /^(?:string|table|math|os|io|debug|package|coroutine|utf8)$/;
const EXTENDING_METHOD = /^(?:extends?|subclass|derive|inherits?)$/;

export function isCall(node: tree.Expression | undefined): node is tree.Call | tree.MethodCall {
  return node?.kind === 'Call' || node?.kind === 'MethodCall';
}

/** It can give any number of values. */
export function isMultiple(node: tree.Expression | undefined): boolean {
  return isCall(node) || node?.kind === 'Vararg';
}

export function isName(node: tree.Expression | undefined, text: string): node is tree.Name {
  return node?.kind === 'Name' && node.text === text;
}

export function withoutParentheses(node: tree.Expression): tree.Expression {
  let inner = node;
  while (inner.kind === 'Parenthesized') inner = inner.inner;
  return inner;
}

/** The `x` of `t.x` and `t["x"]`. */
export function fieldNameOf(node: tree.Expression): string | undefined {
  if (node.kind === 'Member') return node.name.text;
  return node.kind === 'Index' && node.key.kind === 'String' ? node.key.value : undefined;
}

/** The name of a variable, or the last name of a path. */
export function lastNameOf(node: tree.Expression): string | undefined {
  return node.kind === 'Name' ? node.text : fieldNameOf(node);
}

/** The last name of what a call calls; empty if it has none, or this is no call. */
export function calleeNameOf(node: tree.Expression): string {
  if (node.kind === 'MethodCall') return node.name.text;
  return (node.kind === 'Call' ? lastNameOf(node.callee) : undefined) ?? '';
}

/** The arguments, if this is a call of the function of that name. */
export function argumentsOf(node: tree.Expression, callee: string): readonly tree.Expression[] | undefined {
  return node.kind === 'Call' && isName(node.callee, callee) ? node.arguments : undefined;
}

/** The string in `require "name"` or `pcall(require, "name")`. */
export function requiredString(node: tree.Expression): tree.StringLiteral | undefined {
  if (node.kind !== 'Call' || node.callee.kind !== 'Name') return undefined;
  const { callee, arguments: values } = node;
  const name =
    callee.text === 'require'
      ? values.at(0)
      : callee.text === 'pcall' && isName(values.at(0), 'require')
        ? values.at(1)
        : undefined;
  return name?.kind === 'String' ? name : undefined;
}

/** Whether two paths of names and fields are written alike. */
export function isSamePath(left: tree.Expression, right: tree.Expression): boolean {
  let [a, b] = [left, right];
  while (a.kind === 'Member' && b.kind === 'Member' && a.name.text === b.name.text)
    [a, b] = [a.object, b.object];
  const globalOf = (node: tree.Expression): string | undefined =>
    node.kind === 'Name' || (node.kind === 'Member' && isName(node.object, '_G'))
      ? lastNameOf(node)
      : undefined;
  return globalOf(a) !== undefined && globalOf(a) === globalOf(b);
}

/** The `default` of `target = target or default`; else the value itself. */
export function withoutSelfDefault(target: tree.Expression, value: tree.Expression): tree.Expression {
  return value.kind === 'Binary' && value.operator === 'or' && isSamePath(target, value.left)
    ? value.right
    : value;
}

/** The `table` of `table or {}`, since the library is always there; else the value itself. */
export function withoutLibraryDefault(value: tree.Expression): tree.Expression {
  const isDefault = value.kind === 'Binary' && value.operator === 'or' && value.right.kind === 'Table';
  return isDefault && value.left.kind === 'Name' && LIBRARY_TABLE.test(value.left.text) ? value.left : value;
}

/** A constructor among the arguments is the body of the class, so its fields hide those of the parents. */
function bodiesFirst(parents: tree.Expression[]): tree.Expression[] {
  return parents.sort((left, right) => Number(right.kind === 'Table') - Number(left.kind === 'Table'));
}

/** If a call makes a class, as `class("Name", Base)` and `Base:extend()` do, the expressions of its parents. */
export function classParentsOf(node: tree.Expression): tree.Expression[] | undefined {
  const parents: tree.Expression[] = [];
  // `class "Name" (Base)` and `class("Name"):extends(Base)` are chains of calls.
  for (let call = node; isCall(call); call = call.kind === 'Call' ? call.callee : call.object) {
    parents.push(...call.arguments.filter(({ kind }) => kind !== 'String' && kind !== 'Nil'));
    const name = call.kind === 'MethodCall' ? call.name.text : lastNameOf(call.callee);
    if (name === undefined) continue;
    if (CLASS_FUNCTION.test(name)) return bodiesFirst(parents);
    if (!EXTENDING_METHOD.test(name)) return undefined;
    const base =
      call.kind === 'MethodCall'
        ? call.object
        : call.callee.kind === 'Member'
          ? call.callee.object
          : undefined;
    if (base === undefined) return undefined;
    if (/^[A-Z]/.test(lastNameOf(base) ?? '') || requiredString(base) !== undefined)
      return bodiesFirst([base, ...parents]);
  }
  return undefined;
}

/** `error(...)`, `os.exit(...)` or `assert(false)`. */
function alwaysRaises(node: tree.Expression): boolean {
  if (node.kind !== 'Call') return false;
  const { callee } = node;
  const [condition] = argumentsOf(node, 'assert') ?? [];
  if (condition?.kind === 'Nil' || (condition?.kind === 'Boolean' && !condition.value)) return true;
  return (
    isName(callee, 'error') ||
    (callee.kind === 'Member' && isName(callee.object, 'os') && callee.name.text === 'exit')
  );
}

/** Whether each path through a block plainly ends in a `return` or an error. */
export function alwaysLeaves({ statements }: tree.Block): boolean {
  const last = statements.at(-1);
  if (last?.kind === 'Do') return alwaysLeaves(last.body);
  if (last?.kind === 'CallStatement') return alwaysRaises(last.call);
  if (last?.kind !== 'If') return last?.kind === 'Return';
  return (
    last.otherwise !== undefined &&
    alwaysLeaves(last.otherwise) &&
    last.clauses.every(({ body }) => alwaysLeaves(body))
  );
}

export function numberOf(node: tree.Expression): number | undefined {
  const isNegated = node.kind === 'Unary' && node.operator === '-';
  const digits = isNegated ? node.operand : node;
  if ((digits.kind !== 'Integer' && digits.kind !== 'Float') || typeof digits.value !== 'number')
    return undefined;
  return isNegated ? -digits.value : digits.value;
}
