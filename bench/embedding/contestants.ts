/** The three engines behind one interface, each used through its own public API. */
import { createRequire } from 'node:module';
import { LuaFactory } from 'wasmoon';
import type * as Ravic from '../../src/engine/index.ts';

const require = createRequire(import.meta.url);

/** The built package, as its users get it. */
export const { createEngine } = require('ravic') as typeof Ravic;

type Add = (left: number, right: number) => number;

export interface Session {
  /** Calls a Lua function. */
  readonly add: Add;
  /** Has Lua call a JavaScript function this many times. */
  readonly callHost: (count: number) => number;
}

export interface Contestant {
  /** Makes an engine with its libraries, runs `return 1` and releases it. */
  create(): unknown;
  open(): Session | Promise<Session>;
}

const ADD = 'return function(a, b) return a + b end';
const CALL_HOST = 'return function(n) local sum = 0 for _ = 1, n do sum = add(sum, 1) end return sum end';
const add: Add = (left, right) => left + right;

function sessionOf(run: (source: string) => unknown): Session {
  return { add: run(ADD) as Session['add'], callHost: run(CALL_HOST) as Session['callHost'] };
}

const ravic: Contestant = {
  create: () => createEngine().run('return 1'),
  open() {
    const lua = createEngine();
    lua.globals.set('add', add);
    return sessionOf((source) => lua.run(source)[0]);
  },
};

/** fengari mirrors Lua's C API, and has no types. */
type CApi = Record<string, (...args: unknown[]) => number>;
const { lua, lauxlib, lualib } = require('fengari') as Record<string, CApi>;
const { to_luastring } = require('fengari') as CApi;

function fengariState(...chunks: string[]): unknown {
  const state = lauxlib.luaL_newstate();
  lualib.luaL_openlibs(state);
  for (const chunk of chunks) lauxlib.luaL_dostring(state, to_luastring(chunk));
  return state;
}

const fengari: Contestant = {
  create: () => fengariState('return 1'),
  open() {
    const state = fengariState(ADD, CALL_HOST);
    lua.lua_register(state, to_luastring('add'), (caller: unknown): number => {
      lua.lua_pushnumber(caller, add(lua.lua_tonumber(caller, 1), lua.lua_tonumber(caller, 2)));
      return 1;
    });
    const call = (slot: number, first: number, second: number): number => {
      lua.lua_pushvalue(state, slot);
      lua.lua_pushinteger(state, first);
      lua.lua_pushinteger(state, second);
      lua.lua_call(state, 2, 1);
      const result = lua.lua_tonumber(state, -1);
      lua.lua_pop(state, 1);
      return result;
    };
    return { add: (left, right) => call(1, left, right), callHost: (count) => call(2, count, 0) };
  },
};

/** One factory, so that compiling the WebAssembly is left out of the time to make an engine. */
const factory = new LuaFactory();

const wasmoon: Contestant = {
  async create() {
    const engine = await factory.createEngine();
    engine.doStringSync('return 1');
    engine.global.close();
  },
  async open() {
    const engine = await factory.createEngine();
    engine.global.set('add', add);
    return sessionOf((source) => engine.doStringSync(source));
  },
};

export const CONTESTANTS: Readonly<Record<string, Contestant>> = { ravic, fengari, wasmoon };
