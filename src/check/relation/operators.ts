/** The results of operators, by Lua's rules, by `---@operator` and by metamethods. */
import type { BinaryOperator, UnaryOperator } from '../../syntax/tree.ts';
import { ANY, INTEGER, NUMBER, STRING, type Type, valueAt } from '../../types/type.ts';
import { alternatives, orUnknown, runtimeKind, unionOf, withoutLiterals } from '../../types/unions.ts';
import { bindingsOf } from '../project-index/members.ts';
import { expand } from '../project-index/named-types.ts';
import type { ProjectIndex } from '../project-index/project-index.ts';
import { metamethodsOf, type Traits, traitsOf } from '../project-index/traits.ts';
import { fits } from './assignable.ts';
import { resultsOfCall } from './calls.ts';
import { substitute } from './substitution.ts';

export type Operator = BinaryOperator | UnaryOperator;

const BINARY_EVENTS: Partial<Record<Operator, string>> = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'div',
  '%': 'mod',
  '^': 'pow',
  '//': 'idiv',
  '&': 'band',
  '|': 'bor',
  '~': 'bxor',
  '<<': 'shl',
  '>>': 'shr',
  '..': 'concat',
};
const UNARY_EVENTS: Partial<Record<Operator, string>> = { '-': 'unm', '~': 'bnot', '#': 'len' };
const BITWISE = new Set<Operator>(['&', '|', '~', '<<', '>>']);

/** The name of an operator's metamethod, without its `__`. */
export function eventOf(operator: Operator, operandCount: number): string | undefined {
  return (operandCount === 1 ? UNARY_EVENTS : BINARY_EVENTS)[operator];
}

/** The `---@operator`s that a type declares for an event. */
export function declaredOperators(
  index: ProjectIndex,
  type: Type,
  event: string | undefined,
): Traits['operators'] {
  if (type.kind !== 'named') return [];
  const operators = traitsOf(index, type).operators.filter(({ name }) => name === event);
  const bindings = operators.length === 0 ? new Map<string, Type>() : bindingsOf(index, type);
  return operators.map(({ name, operand, result }) => ({
    name,
    operand: substitute(operand, bindings),
    result: substitute(result, bindings),
  }));
}

function isPlain(type: Type): boolean {
  return alternatives(type).every(
    (member) => runtimeKind(member) === 'number' || runtimeKind(member) === 'string',
  );
}

function overloadedResult(
  index: ProjectIndex,
  event: string | undefined,
  operands: readonly Type[],
): Type | undefined {
  for (const [position, type] of operands.entries()) {
    if (type.kind !== 'named' && type.kind !== 'reference') continue;
    const other = operands[operands.length - 1 - position];
    const declared = declaredOperators(index, type, event).filter(
      ({ operand }) => operands.length === 1 || fits(index, other, operand),
    );
    if (declared.length > 0) return expand(index, unionOf(declared.map(({ result }) => result)));
    const [metamethod] = metamethodsOf(index, type, `__${event}`);
    if (metamethod?.kind === 'signature')
      return orUnknown(valueAt(resultsOfCall(index, [metamethod], { types: operands, rest: undefined }), 0));
  }
  return undefined;
}

/** For arithmetic, bitwise operators, `..` and `#`. The operands are expanded and without nil. */
export function resultOfOperator(index: ProjectIndex, operator: Operator, operands: readonly Type[]): Type {
  if (operator === '#') return INTEGER;
  if (!operands.every(isPlain)) {
    const overloaded = overloadedResult(index, eventOf(operator, operands.length), operands);
    // Few values overload `..`, and those nearly always give a string.
    return (
      overloaded ??
      (operator === '..' && operands.some((type) => withoutLiterals(type) === STRING) ? STRING : ANY)
    );
  }
  if (operator === '..') return STRING;
  if (BITWISE.has(operator)) return INTEGER;
  return operator !== '/' && operator !== '^' && operands.every((type) => withoutLiterals(type) === INTEGER)
    ? INTEGER
    : NUMBER;
}
