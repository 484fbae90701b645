/** Annotations and arrays that meet a wrong value, or a wider one, once the code is hot. */
import { expression, leaf } from './expressions.ts';
import { drifting, late } from './hazards.ts';
import { literal } from './literals.ts';
import { hotLoop } from './loops.ts';
import { lateChanges } from './object-scenarios.ts';
import type { Scope } from './scope.ts';

function annotationsFail(scope: Scope): string {
  const { random } = scope;
  const [type, kind] = random.pick([
    ['integer', 'integer'],
    ['number', 'number'],
    ['integer?', 'integer'],
    ['string', 'string'],
    ['boolean', 'boolean'],
  ] as const);
  const routes = [
    `(x: ${type}) return x`,
    `(x): ${type} return x`,
    `(x) local y: ${type} = x return y`,
    `(x) held = x return held`,
    `(...) local y: ${type}, z: ${type} = ... return y, z`,
    `(...: ${type}) return ...`,
    `(x) local t: table<string, ${type}> = {} t.key = x return t.key`,
  ];
  return `local held: ${type} = ${literal(scope, kind)}
    local function take${random.pick(routes)} end
    ${hotLoop(scope, (inside) => {
      const args = random.several(1, 2, () => drifting(inside, kind)).join(', ');
      return random.oneIn(3) ? `print(take(${args}))` : `print(held, pcall(take, ${args}))`;
    })}`;
}

function arrayKernel(scope: Scope): string {
  const { random } = scope;
  const isInteger = !random.oneIn(3);
  const [type, maker] = isInteger ? ['integer', 'intarray'] : ['number', 'numarray'];
  const isFixed = random.oneIn(2);
  const length = random.between(4, 8);
  const create = isFixed ? `table.${maker}(${length}, 1)` : `@${type}[] {${'1, '.repeat(length)}}`;
  const annotation = () => (random.oneIn(4) ? '' : `: ${type}[]`);
  const changes = [
    `b[2] = ${literal(scope, 'integer')}`,
    'b[1] = 1 << 40',
    `a = ${create}`,
    'a, b = b, a',
    isFixed ? 'b = table.slice(a, 2, 3)' : 'for n = 1, 20 do b[#b + 1] = n end',
    isFixed ? 'rawset(b, 1, -1)' : 'table.remove(b)',
  ];
  return `local a${annotation()} = ${create}
    local b${annotation()} = a
    local function sum(array${annotation()}, last)
      local total${random.oneIn(2) ? `: ${type}` : ''} = 0
      for n = ${random.word('0 1 1')}, last do total = total + array[n] end
      return total
    end
    local function store(array${annotation()}, key, value) array[key] = value end
    ${hotLoop(scope, (inside) => {
      const index = () => `${inside.loop!.counter} % #a + 1`;
      const oddIndex = () =>
        random.pick(['0', '-1', '#a + 1', '#a + 2', '(1 << 32) + 1', '2.0', '1.5', '"1"']);
      const key = () => `${late(inside)} and ${oddIndex()} or ${index()}`;
      const value = () => expression(inside, isInteger ? 'integer' : 'number');
      const step = () =>
        random.choose(
          [3, () => `a[${index()}] = a[${index()}] ${random.word('+ - *')} ${leaf(inside, 'integer')}`],
          [2, () => `a[${index()}] = ${value()}`],
          [2, () => `print(pcall(store, a, ${key()}, ${drifting(inside, 'integer')}))`],
          [1, () => `print(a[${key()}])`],
          [2, () => `print(pcall(sum, b, ${late(inside)} and #b + 1 or math.min(#b, 8)))`],
          [3, () => lateChanges(inside, changes)],
        );
      return `${random.several(3, 6, step).join('\n')}\nprint(#a, a[1], b[1], b[2])`;
    })}
    for k, v in ${random.word('pairs ipairs')}(a) do print(k, v) end`;
}

export const TYPED_SCENARIOS = [annotationsFail, arrayKernel, arrayKernel];
