/** Expressions that break what the iterations before them have taught the JIT, or that fail. */
import { COMPARISONS, expression, leaf } from './expressions.ts';
import { literal } from './literals.ts';
import type { Kind, Scope } from './scope.ts';

export const ARITHMETIC = '+ - * / // %';
export const BITWISE = '& | ~ << >>';

/** A condition that first holds when the loop is hot. */
export function late(scope: Scope): string {
  const { random, loop } = scope;
  if (loop === undefined) return expression(scope, 'boolean', 1);
  const turn = random.between(Math.ceil(loop.count / 2), loop.count);
  return `${loop.counter} ${random.pick([`== ${turn}`, `== ${turn}`, `>= ${turn}`, `% ${turn} == 0`])}`;
}

/** Usually of the kind, and of `odd` in late iterations. */
export function drifting(scope: Scope, kind: Kind, odd: Kind = 'any'): string {
  return `(${late(scope)} and ${literal(scope, odd)} or ${expression(scope, kind, 1)})`;
}

/** Each function, with the kinds that it is meant for. */
const LIBRARY: readonly (readonly [string, ...Kind[]])[] = [
  ['math.floor', 'number'],
  ['math.ceil', 'float'],
  ['math.abs', 'integer'],
  ['math.sqrt', 'number'],
  ['math.min', 'number', 'number'],
  ['math.max', 'integer', 'integer'],
  ['math.fmod', 'integer', 'number'],
  ['math.modf', 'float'],
  ['math.type', 'any'],
  ['math.tointeger', 'number'],
  ['string.byte', 'string', 'integer'],
  ['string.sub', 'string', 'integer', 'integer'],
  ['string.char', 'integer'],
  ['string.len', 'string'],
  ['type', 'any'],
  ['tostring', 'any'],
  ['tonumber', 'string'],
  ['rawlen', 'string'],
  ['rawget', 'any', 'any'],
  ['rawequal', 'any', 'any'],
  ['select', 'integer', 'any', 'any'],
  ['assert', 'any', 'string'],
  ['setmetatable', 'any', 'any'],
];

/** The text of an object or of a NaN would show an address or a sign, so strings stay strings. */
function libraryCall(scope: Scope): string {
  const [name, ...kinds] = scope.random.pick(LIBRARY);
  const args = kinds.map((kind) =>
    scope.random.oneIn(2) ? leaf(scope, kind) : drifting(scope, kind, kind === 'string' ? 'integer' : 'any'),
  );
  if (scope.random.oneIn(10)) args.pop();
  return `${name}(${args.join(', ')})`;
}

/** May fail, and may give any number of values. They are fit only to be printed. */
export function risky(scope: Scope): string {
  const { random } = scope;
  const isWide = scope.dialect !== 'small';
  const operand = (kind: Kind) =>
    random.choose(
      [3, () => leaf(scope, kind)],
      [3, () => drifting(scope, kind)],
      [1, () => leaf(scope, 'any')],
    );
  const binary = (kind: Kind, operators: string) =>
    `${operand(kind)} ${random.word(operators)} ${operand(kind)}`;
  return random.choose(
    [4, () => binary('number', ARITHMETIC)],
    [2, () => `${leaf(scope, 'integer')} ${random.word('// %')} (${leaf(scope, 'integer')} % 5)`],
    [isWide && 3, () => binary('integer', BITWISE)],
    [3, () => binary(random.oneIn(4) ? 'string' : 'number', COMPARISONS)],
    [isWide && 2, () => binary('string', '..')],
    [1, () => `${random.word(isWide ? '- ~' : '-')} ${operand('integer')}`],
    [1, () => `#${operand('string')}`],
    [1, () => `(${operand('string')})${random.word('.x [1] :len() .x.y')}`],
    [1, () => `({[${operand('number')}] = 1})[1]`],
    [isWide && 8, () => libraryCall(scope)],
    // The table hides the operand's type, which could make the cast a compile error.
    [
      scope.dialect === 'ravi' && 3,
      () => `@${random.word('integer number string')} ({${operand('integer')}})[1]`,
    ],
  );
}
