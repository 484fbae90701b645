// Programs whose size or cycles would overflow the stack of a naive checker, or keep it busy for hours.

const lines = (count: number, line: (n: number) => string, separator = '\n') =>
  Array.from({ length: count }, (_, n) => line(n)).join(separator);

/** Each ends in this mistake, which shows that the checker got there. */
export const LAST_LINE = '\nlocal function last(n: integer) return n end last("one")';

const members = (count: number) => lines(count, (n) => `---| "m${n}"`);

export const HARD_INPUTS: Record<string, string> = {
  'a long sum': `local x = 1 print(x${' + x'.repeat(20_000)})`,
  'a long path': `local t = {} t.y = t print(t${'.y'.repeat(20_000)})`,
  'a long chain of calls': `local function f() return f end f${'()'.repeat(20_000)}`,
  'a long chain of methods': `local t = {} function t:m() return self end t${':m()'.repeat(20_000)}`,
  'a long condition': `local a, b = ... print(a${' and b or a'.repeat(10_000)})`,
  'many branches': `local n, x = ... if n == -1 then ${lines(5000, (n) => `elseif n == ${n} then x = "${n}"`)} end print(x)`,
  'many assignments': `local x ${lines(10_000, (n) => `if ... then x = { f${n} = ${n} } end`)} print(x.f1)`,
  'a chain of results': `local M = {} ${lines(5000, (n) => `function M.f${n}() return M.f${n + 1}() end`)}
    function M.f5000() return 1 end print(M.f0() + 1)`,
  'a cycle of results': `local M = {} ${lines(5000, (n) => `function M.f${n}() return M.f${(n + 1) % 5000}() end`)}
    print(M.f0() + 1)`,
  'results that double': `local M = {} ${lines(200, (n) => `function M.f${n}() return { a = M.f${n + 1}(), b = M.f${n + 1}() } end`)}
    function M.f200() return 1 end print(M.f0().a.b)`,
  'locals that double': `local v0 = {} ${lines(150, (n) => `local v${n + 1} = { a = v${n}, b = v${n} }`)}
    ---@class Pair
    ---@field a? Pair
    ---@field b? Pair

    ---@type Pair
    local pair = v150 function Both() return v150, pair end`,
  'conditions that double': `local v0 = ... ${lines(150, (n) => `local v${n + 1} = v${n} and v${n} or v${n}`)} M = { v = v150 } print(M.v)`,
  'aliases in a cycle': `---@alias A B|C\n---@alias B A[]|C\n---@alias C A\n---@type A\nlocal a = { { 1 } } print(a.x, a[1], a + 1)`,
  'a chain of aliases': `${lines(5000, (n) => `---@alias A${n} A${n + 1}`)}\n---@alias A5000 string\n---@type A0\nlocal a = "" print(a)`,
  'aliases that double': `${lines(100, (n) => `---@alias A${n} [A${n + 1}, A${n + 1}]\n---@alias B${n} [B${n + 1}, B${n + 1}]`)}
    ---@alias A100 string
    ---@alias B100 string

    ---@param a A0
    ---@return B0
    function Convert(a) return a end`,
  'classes in a cycle': `---@class A: B\n---@class B: A\n\n---@param a A\nfunction F(a) print(a.x, a()) end`,
  'a deep hierarchy': `---@class C0\n${lines(3000, (n) => `---@class C${n + 1}: C${n}\n---@field f${n} integer`)}

    ---@param c C3000
    ---@return C0
    function F(c) print(c.f0, c.f2999) return c end`,
  'recursive shapes': `---@alias Json nil|boolean|number|string|Json[]|table<string, Json>
    ---@alias Tree { left?: Tree, right?: Tree, value: Json }
    ---@alias Node { left?: Node, right?: Node, value: Json }
    ---@param tree Tree
    ---@return Node
    function Convert(tree) return tree end`,
  'a generic that grows': `---@alias Grow<T> { next: Grow<[T, T]>, value: T }
    ---@alias Swell<T> { next: Swell<[T, T]>, value: T }
    ---@alias Flat<T> Flat<[T, T]>|Flat<T[]>|T
    ---@param grow Grow<string>
    ---@param flat Flat<string>
    ---@return Swell<string>
    function Convert(grow, flat) print(flat.x, grow${'.next'.repeat(100)}.value) return grow end`,
  'a class that grows': `---@class Box<T>: Box<Box<T>>\n---@field wrap fun(self): Box<[T, T]>\n---@field value T

    ---@param box Box<string>
    ---@return Box<integer>
    function F(box) return box${':wrap()'.repeat(100)} end`,
  'a deeply nested generic': `---@class Box<T>\n---@field value T\n
    ---@type ${'Box<'.repeat(5000)}string${'>'.repeat(5000)}\nlocal box = ... print(box${'.value'.repeat(200)})`,
  'generic calls that double': `---@generic T\n---@param x T\n---@return [T, T]\nlocal function twice(x) return { x, x } end
    ---@type string
    local wide = ${'twice('.repeat(90)}1${')'.repeat(90)}
    local v0 = 1 ${lines(150, (n) => `local v${n + 1} = twice(v${n})`)} print(wide, twice(v150) == v150)`,
  'nested callbacks': `---@generic T, R\n---@param x T\n---@param f fun(x: T): R\n---@return R\nlocal function map(x, f) return f(x) end
    print(${'map(1, function(x) return '.repeat(40)}x${' end)'.repeat(40)})`,
  'a union of 10,000 literals': `---@alias Wide\n${members(10_000)}\n---@alias Other\n${members(10_000)}
    ---@param wide Wide
    ---@return Other
    function Take(wide) ${lines(100, (n) => `if wide == "m${n}" then return wide end`)} return wide end
    ${lines(1000, (n) => `Take("m${n * 7}")`)}`,
  'a union of 10,000 classes': `${lines(10_000, (n) => `---@class K${n}\n---@field tag "k${n}"`)}
    ---@alias Any ${lines(10_000, (n) => `K${n}`, '|')}
    ---@param any Any
    ---@return Any
    function Take(any) ${lines(10, (n) => `if any.tag == "k${n}" then return any end`)} return any end
    ${lines(10, (n) => `Take({ tag = "k${n * 7}" })`)}`,
  'many overloads': `${lines(3000, (n) => `---@overload fun(kind: "k${n}"): integer`)}\nfunction On(kind) return kind end
    ${lines(300, (n) => `print(On("k${n * 9}"))`)}`,
  'metatables in a cycle': `local A, B = {}, {} A.__index = B B.__index = A setmetatable(A, B) setmetatable(B, A) print(A.x, A:y())`,
  'a large table': `---@type table<string, { id: integer }>\nlocal t = { ${lines(30_000, (n) => `k${n} = { id = ${n} },`)} } print(t.k1)`,
  'many unknown names': `local t = { ${lines(1000, (n) => `name${n} = 1,`)} } ${lines(1000, (n) => `print(nmae${n}, t.nmae${n}.x)`)}`,
};
