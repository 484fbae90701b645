/** Expressions of a given kind that never fail. Each is safe as an operand, and gives one value. */
import { literal, signed } from './literals.ts';
import { affordableFunctions, charge, fits, recent, someKind } from './scope.ts';
import type { Callable, Kind, List, Scope } from './scope.ts';

const MASKS = '0xFF 0xFFFF 0x7FFFFFFF 0xFFFFFFFF 0xFFFFFFFF 0x1FFFFFFFF 0x1FFFFFFFFFFFFF ~0xFF';
const SHIFTS = '0 1 1 2 3 5 8 13 16 21 30 31 32 33 52 53 63 64 65 (-1) (-31) (-32) (-64)';
const DIVISORS = '1 2 2 3 7 8 10 256 1009 (-1) (-2) (-3) (-8)';
const WIDE_DIVISORS = '1000000007 2147483647 2147483648 4294967296 (-4294967296) math.mininteger';
export const COMPARISONS = '< <= > >= == ~=';

export function expression(scope: Scope, kind: Kind, size = 2): string {
  const { random } = scope;
  if (size <= 0 || random.oneIn(6)) return leaf(scope, kind);
  const callables = affordableFunctions(scope).filter(
    ({ results, isPure }) => (isPure || scope.dialect === 'ravi') && fits(results[0] ?? 'any', kind),
  );
  const lists = scope.lists.filter((list) => fits(list.kind, kind));
  const same = () => expression(scope, kind, size - 1);
  return random.choose(
    [14, () => OPERATIONS[kind](scope, size - 1)],
    [1, () => `(${expression(scope, 'boolean', size - 1)} and ${same()} or ${same()})`],
    [callables.length > 0 && 4, () => `(${call(scope, recent(scope, callables), size - 1)})`],
    [lists.length > 0 && 3, () => element(scope, recent(scope, lists))],
  );
}

export function leaf(scope: Scope, kind: Kind): string {
  const { random } = scope;
  if (kind === 'any' && scope.hasVarargs && random.oneIn(3)) return '(...)';
  const variables = scope.variables.filter((variable) => fits(variable.kind, kind));
  return variables.length === 0 || random.oneIn(3) ? literal(scope, kind) : recent(scope, variables).name;
}

export function element(scope: Scope, { name }: List): string {
  const wrapped = () => `${leaf(scope, 'integer')} % #${name} + 1`;
  return `${name}[${scope.random.choose([4, wrapped], [1, () => '1'], [1, () => `#${name}`])}]`;
}

/** Gives all of the function's results. */
export function call(scope: Scope, callable: Callable, size = 1): string {
  charge(scope, callable);
  const args = callable.parameters.map((kind) => expression(scope, kind, size));
  if (callable.isVararg || scope.random.oneIn(8)) args.push(...values(scope, 0));
  return `${callable.name}(${args.join(', ')})`;
}

/** A list of any length, whose last item may give any number of values. */
export function values(scope: Scope, least = 1): string[] {
  const { random } = scope;
  const items = random.several(least, 3, () => expression(scope, someKind(scope), 1));
  if (scope.hasVarargs && random.oneIn(2)) return [...items, '...'];
  if (!random.oneIn(4)) return items;
  const count = `${leaf(scope, 'integer')} % 4`;
  const spreads = [`("abc"):byte(1, ${count})`, `select(${count} + 1, 1, nil, 2.5)`];
  return [...items, random.pick([...spreads, `table.unpack({1, 2.0}, 1, ${count})`])];
}

/** Keeps a result that may be an integer within the dialect's range. */
export function bounded({ dialect, random }: Scope, text: string): string {
  return dialect === 'small' ? `((${text}) % ${random.word('1009 -1009 251')})` : `(${text})`;
}

/** fengari rounds -0.0 to an integer that keeps the sign until something is added to it. */
function rounded(scope: Scope, text: string): string {
  const name = `math.${scope.random.word('floor floor ceil')}`;
  return scope.dialect === 'small' ? `(${name}${bounded(scope, text)} + 0)` : `${name}(${text})`;
}

function divisor(scope: Scope, size: number): string {
  const { random } = scope;
  return random.choose(
    [4, () => random.word(DIVISORS)],
    [scope.dialect !== 'small' && 1, () => random.word(WIDE_DIVISORS)],
    [2, () => `(${expression(scope, 'integer', size)} | 1)`],
  );
}

function position(scope: Scope): string {
  return scope.random.oneIn(2) ? signed(scope.random.between(-4, 5)) : leaf(scope, 'integer');
}

function integerOperation(scope: Scope, size: number): string {
  const { random } = scope;
  const isWide = scope.dialect !== 'small';
  const operand = () => expression(scope, 'integer', size);
  const text = () => expression(scope, 'string', size);
  const shift = () => (random.oneIn(3) ? `(${operand()} % 140 - 70)` : random.word(SHIFTS));
  return random.choose(
    [10, () => bounded(scope, `${operand()} ${random.word('+ + - - *')} ${operand()}`)],
    [4, () => `(${operand()} ${random.word('// %')} ${divisor(scope, size)})`],
    [4, () => `(${operand()} ${random.word('& | ~')} ${operand()})`],
    [2, () => `(${random.word('- ~')} ${operand()})`],
    [isWide && 4, () => `(${operand()} ${random.word('<< >>')} ${random.oneIn(8) ? operand() : shift()})`],
    [
      isWide && 4,
      () => `((${operand()} ${random.word('* * + - ~ <<')} ${operand()}) & ${random.word(MASKS)})`,
    ],
    [isWide && 1, () => `((${operand()} * ${operand()} + ${operand()}) % ${divisor(scope, 0)})`],
    [isWide && 1, () => `(math.tointeger(${expression(scope, 'number', size)}) or 0)`],
    [!isWide && 2, () => `((${operand()} & 63) ${random.word('<< >>')} ${signed(random.between(-4, 4))})`],
    [1, () => `math.abs(${operand()})`],
    [1, () => `math.${random.word('min max')}(${random.several(1, 3, operand).join(', ')})`],
    [1, () => `math.fmod(${operand()}, ${divisor(scope, size)})`],
    [1, () => (random.oneIn(2) ? `(#${text()})` : `string.len(${text()})`)],
    [1, () => `(string.byte(${text()}, ${position(scope)}) or -1)`],
    [scope.lists.length > 0 && 1, () => `(#${recent(scope, scope.lists).name} % 1009)`],
    [scope.hasVarargs && 3, () => 'select("#", ...)'],
  );
}

function floatOperation(scope: Scope, size: number): string {
  const { random } = scope;
  const float = () => expression(scope, 'float', size);
  const number = () => expression(scope, 'number', size);
  return random.choose(
    [5, () => `(${float()} ${random.word('+ - * + - * // %')} ${number()})`],
    [3, () => `(${number()} ${random.word('+ - * // %')} ${float()})`],
    [3, () => `(${number()} / ${number()})`],
    [1, () => `(- ${float()})`],
    [1, () => `math.sqrt(${number()})`],
    [1, () => `math.abs(${float()})`],
    [1, () => `math.${random.word('min max fmod')}(${float()}, ${float()})`],
    // Libraries round other powers differently.
    [1, () => `((${leaf(scope, 'integer')} % 9 - 4) ^ (${leaf(scope, 'integer')} % 5))`],
    [
      scope.dialect === 'ravi' && 1,
      () => `(${number()} ^ ${random.oneIn(2) ? number() : random.word('2 0.5')})`,
    ],
    [scope.dialect === 'ravi' && 1, () => `math.${random.word('sin cos exp log')}(${number()})`],
    [scope.dialect === 'ravi' && 1, () => `(@number ${number()})`],
  );
}

function numberOperation(scope: Scope, size: number): string {
  const { random } = scope;
  const number = () => expression(scope, 'number', size);
  return random.choose(
    [2, () => integerOperation(scope, size)],
    [2, () => floatOperation(scope, size)],
    [5, () => bounded(scope, `${number()} ${random.word('+ - *')} ${number()}`)],
    [2, () => `(${number()} ${random.word('// %')} ${divisor(scope, size)})`],
    [1, () => `(- ${number()})`],
    [1, () => `math.abs(${number()})`],
    [2, () => rounded(scope, number())],
    [2, () => `math.${random.word('min max')}(${number()}, ${number()})`],
    [1, () => `math.fmod(${number()}, ${divisor(scope, size)})`],
    [1, () => bounded(scope, `${random.word('"10" "0x10" "1.5" "-3"')} ${random.word('+ - *')} ${number()}`)],
  );
}

function stringOperation(scope: Scope, size: number): string {
  const { random } = scope;
  const text = () => expression(scope, 'string', size);
  const integer = () => expression(scope, 'integer', size);
  return random.choose(
    // Without the cut, a string that is joined to itself in a loop would fill the memory.
    [4, () => `(${text()} .. ${random.oneIn(2) ? text() : integer()}):sub(-24)`],
    [3, () => `${text()}:sub(${random.several(1, 2, () => position(scope)).join(', ')})`],
    // fengari puts strings with control characters in a wrong order.
    [2, () => `string.char(${integer()} & 255${scope.dialect === 'small' ? ' | 32' : ''})`],
    [2, () => `tostring(${random.oneIn(3) ? expression(scope, 'boolean', size) : integer()})`],
    [2, () => `type(${expression(scope, 'any', size)})`],
    [2, () => `math.type(${expression(scope, 'number', size)})`],
    [1, () => `${text()}:${random.word('upper lower reverse')}()`],
    // Only a NaN is not less than infinity, and its sign differs between platforms.
    [scope.dialect !== 'small' && 1, () => `(math.min(1e309, ${expression(scope, 'number', size)}) .. "")`],
  );
}

function booleanOperation(scope: Scope, size: number): string {
  const { random } = scope;
  const compare = (left: Kind, operators: string, right = left) =>
    `(${expression(scope, left, size)} ${random.word(operators)} ${expression(scope, right, size)})`;
  return random.choose(
    [4, () => compare('integer', COMPARISONS)],
    [4, () => compare('number', COMPARISONS)],
    [2, () => compare('integer', COMPARISONS, 'float')],
    [1, () => compare('string', COMPARISONS)],
    [2, () => compare('any', '== ~=')],
    [2, () => compare('boolean', 'and or')],
    [2, () => `(not ${expression(scope, random.oneIn(2) ? 'any' : 'boolean', size)})`],
    [2, () => `(${expression(scope, 'integer', size)} % ${random.between(2, 5)} == 0)`],
    [1, () => `rawequal(${leaf(scope, 'any')}, ${leaf(scope, 'any')})`],
    [scope.dialect !== 'small' && 1, () => `math.ult(${leaf(scope, 'integer')}, ${leaf(scope, 'integer')})`],
  );
}

function anyOperation(scope: Scope, size: number): string {
  const any = () => expression(scope, 'any', size);
  return scope.random.choose(
    [3, () => expression(scope, someKind(scope), size + 1)],
    [1, () => `(${any()} ${scope.random.word('and or')} ${any()})`],
    [scope.hasVarargs && 2, () => `(select(${scope.random.between(1, 3)}, ...))`],
  );
}

const OPERATIONS: Record<Kind, (scope: Scope, size: number) => string> = {
  integer: integerOperation,
  float: floatOperation,
  number: numberOperation,
  string: stringOperation,
  boolean: booleanOperation,
  any: anyOperation,
};
