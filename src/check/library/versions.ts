/** How the libraries of other versions of Lua differ from that of 5.3. */
import type { Declaration } from './declaration.ts';

// prettier-ignore
export const OLD_MATH: readonly Declaration[] = [
  ['math.atan2', '(y: number, x: number): number', 'The angle in radians of the point (x, y).'],
  ['math.cosh', '(x: number): number', 'The hyperbolic cosine.'],
  ['math.frexp', '(x: number): number, integer', 'Splits a float into its mantissa and exponent.'],
  ['math.ldexp', '(mantissa: number, exponent: integer): number', 'Multiplies by a power of two.'],
  ['math.log10', '(x: number): number', 'The logarithm to base 10.'],
  ['math.pow', '(x: number, y: number): number', 'Raises x to the power y.'],
  ['math.sinh', '(x: number): number', 'The hyperbolic sine.'],
  ['math.tanh', '(x: number): number', 'The hyperbolic tangent.'],
];

// prettier-ignore
export const BEFORE_53: readonly Declaration[] = [
  ['loadstring', '(text: string, name?: string, ...: any): function?, string?',
    'Compiles a string, or gives nil and the reason.'],
  ['module', '(name: string, ...: any)', "Makes a module's table the environment of the chunk."],
  ['unpack', '(list: table, first?: integer, last?: integer): any ...',
    'Gives the elements as separate values.'],
  ['package.loaders', 'table', 'The functions that require asks in turn.'],
  ['package.seeall', '(module: table)', 'Lets a module read the globals.'],
  ['table.maxn', '(t: table): number', 'The greatest positive numeric key.'],
];

// prettier-ignore
export const LUA_51: readonly Declaration[] = [
  ['gcinfo', '(): integer', 'The kilobytes in use.'],
  ['getfenv', '(target?: function|integer): table', 'Gives the environment of a function or a stack level.'],
  ['newproxy', '(metatable?: any): any', 'Makes an empty userdata.'],
  ['setfenv', '(target: function|integer, environment: table): any',
    'Replaces the environment of a function or a stack level.'],
  ['debug.getfenv', '(value: any): table', 'Gives the environment of any value.'],
  ['debug.setfenv', '(value: any, environment: table): any', 'Replaces the environment of any value.'],
  ['math.mod', '(x: number, y: number): number', 'An older name of math.fmod.'],
  ['string.gfind', '(s: string, pattern: string): function', 'An older name of string.gmatch.'],
  ['table.foreach', '(t: table, visit: function): any',
    'Calls a function on each entry until it gives a value.'],
  ['table.foreachi', '(list: table, visit: function): any',
    'Calls a function on each element until it gives a value.'],
  ['table.getn', '(list: table): integer', 'Counts the elements.'],
  ['table.setn', '(list: table, length: integer)', 'Recorded a length in Lua 5.0.'],
];

// prettier-ignore
export const LUA_52: readonly Declaration[] = [
  ['bit32', 'any', 'Bitwise operations on unsigned 32-bit numbers.'],
];

// prettier-ignore
export const LUAJIT: readonly Declaration[] = [
  ['bit', 'any', 'Bitwise operations on signed 32-bit numbers.'],
  ['jit', 'any', "Control of LuaJIT's compiler."],
  ['table.clear', '(t: table)', 'Empties a table and keeps its memory; needs require "table.clear".'],
  ['table.new', '(arraySize: integer, hashSize: integer): table',
    'Makes a table with room; needs require "table.new".'],
];

// prettier-ignore
export const LUA_54: readonly Declaration[] = [
  ['warn', '(message: string, ...: string)', 'Emits a warning.'],
  ['coroutine.close', '(co: thread): boolean, any', 'Ends a coroutine, and closes its pending variables.'],
  ['debug.setcstacklimit', '(limit: integer): integer', 'Sets how deep native calls may nest.'],
];

// prettier-ignore
export const OPENRESTY: readonly Declaration[] = [
  ['table.clone', '<T>(t: T): T', 'Copies the entries of a table; needs require "table.clone".'],
  ['table.isarray', '(t: table): boolean', 'Tells whether a table is a sequence; needs require "table.isarray".'],
  ['table.isempty', '(t: table): boolean', 'Tells whether a table has no entries; needs require "table.isempty".'],
  ['table.nkeys', '(t: table): integer', 'Counts the entries; needs require "table.nkeys".'],
];

/** Standard names by the version that brought them. LuaJIT took some from later versions. */
export const NEW_IN_52 =
  'rawlen table.pack table.unpack package.searchers debug.getuservalue debug.setuservalue'.split(' ');
export const NEW_IN_52_AND_LUAJIT = 'package.searchpath debug.upvalueid debug.upvaluejoin'.split(' ');
export const NEW_IN_53_AND_LUAJIT = 'table.move coroutine.isyieldable'.split(' ');
export const NEW_IN_53 = (
  'utf8 string.pack string.packsize string.unpack ' +
  'math.maxinteger math.mininteger math.tointeger math.type math.ult'
).split(' ');

/** A path, with the signature that it has in some versions. */
export type Variant = readonly [path: string, signature: string];

/** Lua 5.1 and LuaJIT hand the mode straight to the system, and differ in what a command gives. */
export const VARIANTS_51: readonly Variant[] = [
  ['io.open', '(path: string, mode?: string): file*?, string?, integer?'],
  ['os.execute', '(command?: string): any ...'],
];

/** Lua 5.1 alone. LuaJIT has the later forms. */
export const VARIANTS_PLAIN_51: readonly Variant[] = [
  ['load', '(reader: function, name?: string): function?, string?'],
  ['loadfile', '(path?: string): function?, string?'],
  ['math.log', '(x: number): number'],
  ['string.rep', '(s: string, count: integer): string'],
  ['xpcall', '(f: any, handler: function): boolean, any ...'],
];

export const VARIANTS_LUAJIT: readonly Variant[] = [['math.randomseed', '(seed?: number)']];
export const VARIANTS_54: readonly Variant[] = [
  ['math.randomseed', '(seed?: number, more?: number): integer, integer'],
];
