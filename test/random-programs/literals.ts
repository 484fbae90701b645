/** Constants, with most weight where a representation changes. */
import type { Kind, Scope } from './scope.ts';

const EDGE_POWERS = [8n, 16n, 30n, 31n, 31n, 31n, 32n, 32n, 32n, 52n, 53n, 53n, 62n, 63n, 63n];
const HASH_CONSTANTS =
  '16777619 1103515245 2654435761 94906267 0x100000001b3 6364136223846793005 0x9e3779b97f4a7c15 0xdeadbeef';
const PLAIN_FLOATS = '0.0 (-0.0) 1.0 (-1.0) 2.0 3.0 0.5 (-0.5) 1.5 (-2.5) 0.1 7.25 100.0';
const SPECIAL_FLOATS = '(0/0) (1/0) (-1/0) math.huge (-0.0)';
const EDGE_FLOATS =
  '2147483647.0 2147483648.0 (-2147483649.0) 4294967296.0 4294967295.5 9007199254740991.0 0x1p53 (-0x1p53) ' +
  '0x1p63 (-0x1p63) 0x1.fffffffffffffp62 0x1p64 1e15 1e100 1e308 5e-324';
const STRINGS = '"" "a" "b" "ab" "abc" "x" "Hello" "10" "-3" "0x10" "1.5" "1e1" "\\0" "a\\0b" "\\255\\128"';

export function integerLiteral({ random, dialect }: Scope): string {
  const isWide = dialect !== 'small';
  return random.choose(
    [8, () => signed(random.between(-3, 9))],
    [2, () => signed(random.between(-300, 1000))],
    [isWide && 1, () => random.word(HASH_CONSTANTS)],
    [isWide && 1, () => random.word('math.maxinteger math.mininteger')],
    [
      isWide && 4,
      () => {
        const value = (1n << random.pick(EDGE_POWERS)) + BigInt(random.pick([-20, -2, -1, -1, 0, 0, 1]));
        const wrapped = BigInt.asIntN(64, random.oneIn(3) ? -value : value);
        // The decimal numeral of the least integer is a float.
        return wrapped === -(2n ** 63n) ? '0x8000000000000000' : signed(wrapped);
      },
    ],
  );
}

export function floatLiteral({ random, dialect }: Scope): string {
  return random.choose(
    [8, () => random.word(PLAIN_FLOATS)],
    [1, () => random.word(SPECIAL_FLOATS)],
    [dialect !== 'small' && 2, () => random.word(EDGE_FLOATS)],
  );
}

export function literal(scope: Scope, kind: Kind): string {
  const { random } = scope;
  switch (kind) {
    case 'integer':
      return integerLiteral(scope);
    case 'float':
      return floatLiteral(scope);
    case 'number':
      return random.oneIn(2) ? integerLiteral(scope) : floatLiteral(scope);
    case 'string':
      return `(${random.word(STRINGS)})`;
    case 'boolean':
      return random.word('true false');
    case 'any':
      return random.choose(
        [4, () => literal(scope, 'number')],
        [2, () => literal(scope, 'string')],
        [3, () => `(${random.word('nil nil true false {} type')})`],
      );
  }
}

export function signed(value: number | bigint): string {
  return value < 0 ? `(${value})` : `${value}`;
}
