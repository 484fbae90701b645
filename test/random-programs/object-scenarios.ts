/** Tables and metatables that change under a hot loop. */
import { bounded, COMPARISONS, expression, leaf, values } from './expressions.ts';
import { ARITHMETIC, BITWISE, drifting, late } from './hazards.ts';
import { literal } from './literals.ts';
import { hotLoop } from './loops.ts';
import { callback, knowing, type Scope } from './scope.ts';
import { block, statement } from './statements.ts';

/** Some of the changes, each at a late iteration of its own. */
export function lateChanges(scope: Scope, changes: readonly string[]): string {
  return scope.random
    .several(1, 3, () => `if ${late(scope)} then ${scope.random.pick(changes)} end`)
    .join('\n');
}

/** Prints the values, directly or under a `pcall`. */
export function attempt({ random }: Scope, text: string): string {
  return random.oneIn(3) || text.includes('...')
    ? `print(${text})`
    : `print(pcall(function() return ${text} end))`;
}

function inheritance(scope: Scope): string {
  const { random } = scope;
  const body = knowing(callback(scope), { 'self.x': 'number', n: 'integer' });
  const method = () => `function(self, n) return ${expression({ ...body, functions: [] }, 'number')} end`;
  const changes = [
    ...['Base', 'Derived', 'a', 'b'].map((owner) => `${owner}.get = ${method()}`),
    ...['Base', 'Derived', 'a'].map((owner) => `${owner}.shared = ${literal(scope, 'any')}`),
    `rawset(Derived, "get", ${method()})`,
    `Derived.__index = {get = ${method()}}`,
    'Derived.__index = function(_, key) return Base[key] end',
    `setmetatable(Derived, {__index = {get = ${method()}, shared = 2}})`,
    `a.x = ${literal(scope, 'number')}`,
    ...['Derived.get = nil', 'Derived.shared = nil', 'a.get = nil', 'Base.__index = nil', 'a, b = b, a'],
    ...['setmetatable(a, Base)', 'setmetatable(b, Derived)', 'setmetatable(a, nil)', 'a.extra = true'],
  ];
  return `local Base = {shared = 1}
    Base.__index = Base
    Base.get = ${method()}
    local Derived = setmetatable({}, Base)
    Derived.__index = Derived
    ${random.oneIn(2) ? `Derived.get = ${method()}` : ''}
    local a = setmetatable({x = ${leaf(scope, 'number')}}, Derived)
    local b = setmetatable({y = 0, x = ${leaf(scope, 'number')}}, ${random.word('Base Derived')})
    ${hotLoop(scope, (inside) => {
      const turn = inside.loop!.counter;
      const fresh = `setmetatable({x = ${turn}}, Derived)`;
      return `local o = ${random.pick(['a', 'a', `${turn} % 2 == 0 and a or b`, fresh])}
        ${attempt(inside, `o:get(${turn}), o.shared, o.missing`)}
        ${lateChanges(inside, changes)}
        print(a.shared, rawget(a, "get") ~= nil, getmetatable(a) == Derived)`;
    })}`;
}

const EVENTS: Readonly<Record<string, string>> = {
  add: 'a + b',
  sub: 'b - a',
  mul: 'a * 2',
  div: '2.5 / a',
  mod: 'a % b',
  pow: 'a ^ 2',
  idiv: '"7" // a',
  band: 'a & b',
  bor: '1.5 | a',
  bxor: 'a ~ 1',
  shl: 'a << b',
  shr: '1 >> a',
  unm: '-a',
  bnot: '~a',
  len: '#a',
  concat: '"x" .. a .. 1 .. "y"',
  eq: 'a == b, a ~= b, a == a',
  lt: 'a < b, a >= b, 1 > a',
  le: 'a <= b, a >= 1',
  call: 'a(1, 2)',
  index: 'a.field, a[1]',
  newindex: '(function() a.field = 1 a[1] = 2 end)()',
  tostring: 'tostring(a)',
};

function metamethods(scope: Scope): string {
  const { random } = scope;
  const events = random.several(1, 3, () => random.pick(Object.keys(EVENTS)));
  const handler = (event: string) => {
    const body = callback(scope, scope.maxRepeats, { canYield: scope.canYield && event !== 'tostring' });
    const result = event === 'tostring' ? expression(body, 'string') : values(body).join(', ');
    return `function(x, y)\nprint("${event}", type(x), type(y))\n${statement(body)}\nreturn ${result}\nend`;
  };
  const changes = events.flatMap((event) => [
    `meta.__${event} = nil`,
    `meta.__${event} = function() return "replaced" end`,
    `setmetatable(a, {__${event} = function() return "other" end})`,
    `b = ${literal(scope, 'integer')}`,
    `a = ${literal(scope, 'integer')} % 9`,
    'b = setmetatable({}, {})',
  ]);
  return `local meta = {}
    ${events.map((event) => `meta.__${event} = ${handler(event)}`).join('\n')}
    local a, b = setmetatable({}, meta), setmetatable({}, meta)
    ${hotLoop(scope, (inside) => {
      const usable = changes.filter((change) => scope.dialect !== 'small' || !/^[ab] = [^s]/.test(change));
      return `${events.map((event) => attempt(inside, EVENTS[event])).join('\n')}\n${lateChanges(inside, usable)}`;
    })}`;
}

/** One site sees numbers first, and then an object. */
function operandBecomesObject(scope: Scope): string {
  const { random } = scope;
  const operator = random.word(`${ARITHMETIC} ${COMPARISONS} ${scope.dialect === 'small' ? '+' : BITWISE}`);
  const names = 'add sub mul div idiv mod band bor bxor shl shr lt le eq'.replaceAll(' ', '", "');
  return `local meta = {}
    for _, name in ipairs({"${names}"}) do meta["__" .. name] = function() return name end end
    local object = setmetatable({}, meta)
    local function apply(x, y) return x ${operator} y end
    ${hotLoop(scope, (inside) => {
      const operand = () => `${late(inside)} and object or ${drifting(inside, 'integer', 'number')}`;
      return attempt(inside, `apply(${operand()}, ${operand()})`);
    })}`;
}

function fields(scope: Scope): string {
  const { random } = scope;
  const place = () => `t${random.word('.x .x .y .z [key] [key]')}`;
  const changes = [
    `${place()} = nil`,
    `key = ${random.word('"x" "y" "w" 1 2.0 2.5 true t')}`,
    't = {y = 1, x = 2}',
    'for n = 1, 80 do t["k" .. n] = n end',
    'for k in pairs(t) do t[k] = nil end',
    'setmetatable(t, {__index = function(_, k) return type(k) end})',
    'setmetatable(t, {__newindex = function(_, k, v) print("set", k, v) end})',
    'setmetatable(t, {__index = other, __newindex = other})',
    'setmetatable(t, nil)',
    'other = t',
  ];
  return `local t, other, key = {x = ${leaf(scope, 'number')}, y = 2}, {x = 0, z = 3}, "z"
    ${hotLoop(scope, (inside) => {
      const step = () =>
        random.choose(
          [3, () => `${place()} = ${drifting(inside, random.oneIn(2) ? 'integer' : 'float')}`],
          [1, () => `${place()} = nil`],
          [1, () => `other.x = ${leaf(inside, 'number')}`],
          [2, () => `print(${place()}, ${place()})`],
          [2, () => lateChanges(inside, changes.slice(0, random.oneIn(2) ? -1 : undefined))],
        );
      return `${random.several(3, 6, step).join('\n')}\nprint(t.x, t.y, t[key], rawget(t, "z"), other.x)`;
    })}
    local count = 0
    for _ in ${random.pick(['pairs(t)', 'next, t'])} do count = count + 1 end
    print(count)`;
}

/** Only the `ravi` dialect looks at the border of a table with holes, and at the order of its keys. */
function holes(scope: Scope): string {
  const { random } = scope;
  const isOwn = scope.dialect === 'ravi';
  return `local t = {${random.several(0, 4, () => leaf(scope, 'any')).join(', ')}}
    ${hotLoop(scope, (inside) => {
      const turn = inside.loop!.counter;
      const key = () =>
        random.choose(
          [4, () => random.pick([turn, `${turn} - 1`, `${turn} + 0.0`, `${turn} // 2`, `${turn} / 2`])],
          [2, () => `${leaf(inside, 'integer')} % 8`],
          [1, () => leaf(inside, 'integer')],
          [isOwn && 3, () => random.pick(['#t', '#t + 1'])],
        );
      const step = () =>
        random.choose(
          [4, () => `t[${key()}] = ${drifting(inside, 'number')}`],
          [2, () => `if ${expression(inside, 'boolean', 1)} then t[${key()}] = nil end`],
          [3, () => `print(t[${key()}], rawget(t, ${key()}))`],
          [1, () => 'for k, v in ipairs(t) do if k > 3 then break end print(k, v) end'],
          [
            isOwn && 2,
            () => random.pick(['print(#t, next(t))', 'print(table.remove(t))', 'table.insert(t, 1)']),
          ],
        );
      return random.several(2, 5, step).join('\n');
    })}
    local sum = 0
    for k, v in ${random.pick(['pairs(t)', 'next, t'])} do
      sum = sum + math.floor(k % 1009)
      ${isOwn ? 'print(k, v)' : ''}
      ${random.pick(['', 't[k] = nil', 't[k] = 0'])}
    end
    print(sum, next(t) == nil)`;
}

function stack(scope: Scope): string {
  const { random } = scope;
  const changes = [
    'setmetatable(t, {__newindex = function(_, k, v) print("append", k) rawset(t, k, v) end})',
    'setmetatable(t, {__index = function(_, k) return k < 3 and k or nil end})',
    'setmetatable(t, {__pairs = function() return ipairs({5, 6}) end})',
    't = {}',
    't.name = 7',
  ];
  return `local t = {}
    ${hotLoop(scope, (inside) => {
      const value = () => drifting(inside, 'integer', 'integer');
      const step = () =>
        random.choose(
          [3, () => random.pick([`t[#t + 1] = ${value()}`, `table.insert(t, ${value()})`])],
          [
            2,
            () => `if #t > ${random.below(6)} then ${random.pick(['t[#t] = nil', 'table.remove(t, 1)'])} end`,
          ],
          [1, () => 'print(#t, t[#t], t[#t + 1], table.remove(t))'],
          [1, () => lateChanges(inside, changes)],
        );
      return `${random.several(2, 4, step).join('\n')}
        local sum = 0
        if #t < 12 then for _, v in ${random.word('pairs ipairs')}(t) do sum = ${bounded(scope, 'sum + v')} end end
        print(#t, ${scope.dialect === 'small' ? 'sum == sum' : 'sum'})
        ${block(inside, 1)}`;
    })}`;
}

export const OBJECT_SCENARIOS = [
  inheritance,
  metamethods,
  metamethods,
  operandBecomesObject,
  fields,
  holes,
  stack,
];
