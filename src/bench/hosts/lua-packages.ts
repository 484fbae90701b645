/** Runs the Lua driver on the engines that come as npm packages. Neither is bundled. */
import { createRequire } from 'node:module';

/** Answers a request with a whole reply line. */
export type Serve = (request: string) => string | Promise<string>;

type State = object;

interface Fengari {
  to_luastring(text: string): Uint8Array;
  readonly lualib: { luaL_openlibs(state: State): void };
  readonly lauxlib: {
    luaL_newstate(): State;
    luaL_loadstring(state: State, text: Uint8Array): number;
  };
  readonly lua: {
    lua_call(state: State, argumentCount: number, resultCount: number): void;
    lua_pushstring(state: State, text: Uint8Array): void;
    lua_pushvalue(state: State, index: number): void;
    lua_settop(state: State, index: number): void;
    lua_tojsstring(state: State, index: number): string;
  };
}

interface Wasmoon {
  readonly LuaFactory: new () => {
    createEngine(): Promise<{ doStringSync(text: string): Serve }>;
  };
}

export function serveFengari(packagePath: string, driver: string): Serve {
  const { lua, lauxlib, lualib, to_luastring } = createRequire(packagePath)(packagePath) as Fengari;
  const state = lauxlib.luaL_newstate();
  lualib.luaL_openlibs(state);
  lauxlib.luaL_loadstring(state, to_luastring(driver));
  lua.lua_pushstring(state, to_luastring('hosted'));
  lua.lua_call(state, 1, 1);
  return (request) => {
    lua.lua_settop(state, 1);
    lua.lua_pushvalue(state, 1);
    lua.lua_pushstring(state, to_luastring(request));
    lua.lua_call(state, 1, 1);
    return lua.lua_tojsstring(state, -1);
  };
}

export async function serveWasmoon(packagePath: string, driver: string): Promise<Serve> {
  const { LuaFactory } = createRequire(packagePath)(packagePath) as Wasmoon;
  const engine = await new LuaFactory().createEngine();
  return engine.doStringSync(`return (function(...) ${driver}\nend)("hosted")`);
}
