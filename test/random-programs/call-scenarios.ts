/** Calls that a JIT would inline, and the ways in which control leaves them. */
import { bounded, expression, leaf, values } from './expressions.ts';
import { drifting, late, risky } from './hazards.ts';
import { literal } from './literals.ts';
import { hotLoop, loop } from './loops.ts';
import { attempt, lateChanges } from './object-scenarios.ts';
import { callback, knowing, someKind, type Scope } from './scope.ts';
import { block, statement } from './statements.ts';

/** The body of a function that a hot loop calls. */
function hotCallback(scope: Scope, changes: Partial<Scope> = {}): Scope {
  return callback(scope, scope.maxRepeats, changes);
}

function capturedLoopVariables(scope: Scope): string {
  const { random } = scope;
  return `local kept = {}
    ${loop(scope, (inside) => {
      const own = scope.newName('own');
      const body = knowing({ ...callback(inside), functions: [] }, { [own]: 'number' });
      return `local ${own} = ${expression(inside, 'number', 1)}
        kept[#kept % 7 + 1] = function()
          ${own} = ${bounded(scope, `${own} + ${leaf(body, 'number')}`)}
          return ${own}, ${leaf(body, 'any')}, ${inside.loop!.counter}
        end
        print(kept[${random.word('1 #kept')}]())
        ${block(knowing(inside, { [own]: 'number' }), 2)}`;
    })}
    for _, f in ipairs(kept) do print(f()) end`;
}

function changingUpvalue(scope: Scope): string {
  const { random } = scope;
  const changes = [
    `set(${literal(scope, 'number')})`,
    `set(${literal(scope, 'any')})`,
    `get, set = make(${literal(scope, 'number')})`,
    `debug.setupvalue(get, 1, ${literal(scope, 'number')})`,
    `debug.setupvalue(fixed, 1, ${literal(scope, 'number')})`,
    'debug.upvaluejoin(fixed, 1, get, 1)',
  ];
  return `local function make(state)
      return function(n) return state ${random.word('+ - * <')} n end, function(v) state = v end
    end
    local constant = ${literal(scope, 'number')}
    local function fixed() return constant end
    local get, set = make(${literal(scope, 'number')})
    ${hotLoop(scope, (inside) => `${attempt(inside, `get(${leaf(inside, 'number')}), fixed(), constant`)}\n${lateChanges(inside, changes)}`)}`;
}

const REPLACEABLE = [
  ['math.floor', 'math.floor(n / 2)'],
  ['math.abs', 'math.abs(-n)'],
  ['math.max', 'math.max(n, 3)'],
  ['math.sqrt', 'math.sqrt(n)'],
  ['string.byte', '("abc"):byte(n % 3 + 1)'],
  ['string.sub', 'string.sub("abc", n % 3)'],
  ['table.insert', 'table.insert({}, n)'],
  ['type', 'type(n)'],
  ['select', 'select("#", n, n)'],
  ['rawget', 'rawget({n}, 1)'],
  ['setmetatable', 'setmetatable({n}, nil)'],
  ['math', 'math.floor(n + 0.5)'],
  ['helper', 'helper(n)'],
  ['helper', 'helper(n) + helper(n + 1)'],
  ['ipairs', '(function() for k, v in ipairs({n}) do return k, v end end)()'],
  ['pairs', '(function() for k, v in pairs({n}) do return k, v end end)()'],
];

/** The loop calls nothing else, and the function is put back, so that the rest of the program is not affected. */
function replacedFunction(scope: Scope): string {
  const { random } = scope;
  const [name, use] = random.pick(REPLACEABLE);
  const substitute = () =>
    random.pick([
      'function(...) return 7, ... end',
      'function() end',
      'function() return next, {4} end',
      'nil',
      'original',
      'tonumber',
      'callable',
    ]);
  const changes = [`${name} = ${substitute()}`, `replace(${substitute()})`];
  if (!name.includes('.'))
    changes.push(`rawset(_G, "${name}", ${substitute()})`, `_ENV["${name}"] = ${substitute()}`);
  return `function helper(n) return n + 1 end
    local callable = setmetatable({floor = math.ceil}, {__call = function(_, n) return n end})
    local original = ${name};
    local function replace(value) ${name} = value end
    print(pcall(function()
      ${hotLoop(
        scope,
        (inside) => `local n = ${inside.loop!.counter}
          print(${use})
          ${lateChanges(inside, changes)}
          ${attempt(inside, use)}`,
      )}
    end))
    ${name} = original;`;
}

function failingCallee(scope: Scope): string {
  const { random } = scope;
  return hotLoop(scope, (inside) => {
    const body = knowing(callback(inside, 1, { isProtected: true }), { x: 'integer' });
    const thrown = `error(${random.pick(['"deep"', '"deep", 2', '"deep", 3', '{}', 'x > 0'])})`;
    const calls = ['return innermost(x)', 'return (innermost(x))', 'local r = innermost(x) return r, x'];
    return `local function innermost(x)
        ${random.oneIn(2) ? `if ${late(body)} then ${thrown} end` : statement(body)}
        ${random.oneIn(6) ? 'print(debug.getinfo(1, "l").currentline, debug.getlocal(1, 1))' : ''}
        return ${risky(body)}
      end
      local function middle(x) ${random.pick(calls)} end
      print(${random.pick(['pcall(middle', 'pcall(pcall, middle', 'xpcall(middle, type'])}, ${leaf(inside, 'integer')}))`;
  });
}

function recursion(scope: Scope): string {
  const { random } = scope;
  const known = knowing({ ...callback(scope), functions: [] }, { n: 'integer', total: 'number' });
  const body = { ...known, loop: { counter: 'n', count: 4 } };
  const next = `down(n - 1, ${bounded(scope, `total + ${drifting(body, 'integer', 'number')}`)})`;
  const depth = random.oneIn(12) ? random.between(1000, 5000) : random.between(5, 150);
  const [step, start] = random.pick([
    [`return ${next}`, depth],
    [`return ${bounded(scope, `${next} + ${leaf(body, 'number')}`)}`, depth],
    [`return ${bounded(scope, `${next} - down(n - 2, n)`)}`, random.between(4, 9)],
    [
      `local ok, result = pcall(function() return ${next} end) return ok and result or n`,
      random.between(5, 40),
    ],
  ]);
  const ends = ['return total', 'return total, n', 'error("bottom")'];
  if (scope.canYield) ends.push('coroutine.yield(total) return n');
  return `local function down(n, total)
      if n <= 0 then ${random.pick(ends)} end;
      ${step}
    end
    print(pcall(down, 3, 0))
    print(pcall(down, ${start}, ${leaf(scope, 'number')}))`;
}

function varargs(scope: Scope): string {
  const { random } = scope;
  const results = [
    ...['...', '(...)', '..., 1', '1, ...', 'select("#", ...), ...', 'select(2, ...)', 'select(-1, 0, ...)'],
    ...['table.unpack({...}, 1, 3)', 'table.pack(...).n', '({..., ...})[2]', 'pcall(type, 1, ...)'],
  ];
  const head = () => random.pick(['(...)', '(first, ...)', '(first, second, ...)']);
  return `local function pass${head()} return ${random.pick(results)} end
    local function relay${head()}
      local a, b = ...
      for n = 1, select("#", ...) do print(n, (select(n, ...))) end
      return ${random.pick(['pass(...)', 'b, pass(a, ...)', '(pass(...))', 'pass(...), a', 'pass(pass(...))'])}
    end
    ${hotLoop(scope, (inside) => {
      const call = () => `${random.word('pass relay')}(${values(inside, 0).join(', ')})`;
      return `local a, b, c = ${call()}\nprint(a, b, c, ${call()})\nprint(select("#", ${call()}))`;
    })}`;
}

function iterator(scope: Scope): string {
  const count = scope.random.between(3, Math.min(scope.maxRepeats, 40));
  const step = { ...knowing(hotCallback(scope), { n: 'integer' }), loop: { counter: 'n', count } };
  const kind = someKind(scope);
  const body = knowing({ ...step, hasVarargs: false }, { item: kind });
  const own = callback(step);
  return `local function advance(limit, n)
      if n >= limit then return ${scope.random.pick(['', 'nil', 'nil, 1'])} end;
      ${statement(own)}
      return n + 1, ${expression(own, kind)};
    end
    for n, item, absent in ${scope.random.pick(['advance', 'setmetatable({}, {__call = function(_, ...) return advance(...) end})'])}, ${count}, 0 do
      print(n, item, absent)
      ${block(body, 2)}
    end`;
}

function sortCallback(scope: Scope): string {
  const body = knowing({ ...callback(scope), functions: [] }, { n: 'integer' });
  return `local t = {}
    for n = 1, ${scope.random.between(3, 20)} do t[n] = ${expression(body, 'integer')} end
    table.sort(t, function(a, b) return a ${scope.random.word('< >')} b end)
    print((table.concat(t, " "):gsub("%d+", function(digits) return #digits % 3 > 0 and #digits end)))`;
}

export const CALL_SCENARIOS = [
  capturedLoopVariables,
  changingUpvalue,
  replacedFunction,
  failingCallee,
  recursion,
  varargs,
  iterator,
  sortCallback,
];
