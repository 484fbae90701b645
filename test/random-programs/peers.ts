/** The other implementations of Lua that programs are compared with. */
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { numberToString } from '../../runtime/values/number-text.ts';
import { float } from '../../runtime/values/numbers.ts';
import type { Dialect } from './scope.ts';
import { CHUNK_NAME, CRASHED, REFUSED, UNCAUGHT, withTimeLimit } from './tiers.ts';

export interface Peer {
  readonly name: string;
  readonly dialects: readonly Dialect[];
  /** The output of each program. */
  run(texts: readonly string[]): string[];
  /** Removes from an output, the peer's or ravic's, what the two need not agree on. */
  blur(output: string): string;
}

function withoutTraceback(output: string): string {
  return output.replace(/^stack traceback:[^]*/m, '');
}

const BATCH_RUNNER = fileURLToPath(new URL('run-batch.lua', import.meta.url));
const BATCH_TIME_LIMIT_MS = 10_000;
const SEPARATOR = '\0end of program\0';

export const REFERENCE: Peer = {
  name: 'lua5.3',
  dialects: ['lua', 'small'],
  run(texts) {
    const { stdout } = spawnSync('lua5.3', ['-E', BATCH_RUNNER], {
      input: texts.map((text) => `${text.length}\n${text}`).join(''),
      encoding: 'latin1',
      maxBuffer: 2 ** 28,
      timeout: BATCH_TIME_LIMIT_MS,
    });
    const outputs = stdout.split(SEPARATOR).slice(0, -1);
    if (outputs.length === texts.length) return outputs;
    const rest = texts.slice(outputs.length + 1);
    return [...outputs, `${CRASHED}no answer\n`, ...this.run(rest)];
  },
  // Which of two wrong arguments `fmod` reports is up to the C compiler.
  blur: (output) => withoutTraceback(output).replace(/#\d to 'fmod'.*/g, ''),
};

export function isReferenceInstalled(): boolean {
  return spawnSync('lua5.3', ['-v']).status === 0;
}

const { lua, lauxlib, lualib, to_luastring } = createRequire(import.meta.url)('fengari');

/** fengari writes floats in a way of its own. */
function fengariText(state: unknown, index: number): string {
  if (lua.lua_type(state, index) === lua.LUA_TNUMBER && !lua.lua_isinteger(state, index))
    return numberToString(float(lua.lua_tonumber(state, index)));
  const text = Buffer.from(lauxlib.luaL_tolstring(state, index)).toString('latin1');
  lua.lua_pop(state, 1);
  return text;
}

function runOnFengari(text: string): string {
  let output = '';
  const state = lauxlib.luaL_newstate();
  lualib.luaL_openlibs(state);
  lua.lua_register(state, to_luastring('print'), (caller: unknown) => {
    const texts = Array.from({ length: lua.lua_gettop(caller) }, (_, index) =>
      fengariText(caller, index + 1),
    );
    output += `${texts.join('\t')}\n`;
    return 0;
  });
  const source = to_luastring(text);
  if (lauxlib.luaL_loadbuffer(state, source, source.length, to_luastring(CHUNK_NAME)) !== lua.LUA_OK)
    return `${REFUSED}${fengariText(state, 1)}\n`;
  const status = withTimeLimit(() => lua.lua_pcall(state, 0, 0, 0));
  if (status === lua.LUA_OK) return output;
  const message = lua.lua_isstring(state, 1) ? fengariText(state, 1) : '(error object)';
  return `${output}${UNCAUGHT}${message}\n`;
}

export const FENGARI: Peer = {
  name: 'fengari',
  dialects: ['small'],
  run: (texts) => texts.map(runOnFengari),
  // Its messages are worded differently, so only their positions count.
  blur: (output) =>
    withoutTraceback(output)
      .replaceAll('Infinity', 'inf')
      .replace(/(program:\d+:|bad argument|\(error object).*/g, '$1'),
};
