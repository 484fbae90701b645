/** The commands that are under test. */
import { spawnSync } from 'node:child_process';
import { basename, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { WrongCall } from './options.ts';

export interface Implementation {
  readonly name: string;
  readonly program: string;
  readonly args: readonly string[];
}

const ENTRY_POINT = fileURLToPath(new URL('../../dist/ravic.cjs', import.meta.url));
const JIT_MODES = ['off', 'auto', 'eager'];
const PROBE_MILLISECONDS = 30_000;

/** Splits at spaces, except between quotes. */
function splitWords(text: string): string[] {
  const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

export function implementationsIn({ LUA_IMPL_BIN, LUA_IMPL_OPT = '' }: NodeJS.ProcessEnv): Implementation[] {
  const options = splitWords(LUA_IMPL_OPT);
  if (!LUA_IMPL_BIN) {
    return JIT_MODES.map((mode) => ({
      name: `jit=${mode}`,
      program: process.execPath,
      args: [ENTRY_POINT, 'run', `--jit=${mode}`, ...options],
    }));
  }
  const name = basename(LUA_IMPL_BIN);
  // Tests run in other folders, where a relative path would lead nowhere.
  const program = name === LUA_IMPL_BIN ? name : resolve(LUA_IMPL_BIN);
  const { error } = spawnSync(program, [...options, '-e', ''], { timeout: PROBE_MILLISECONDS });
  if (error) throw new WrongCall(`cannot run '${LUA_IMPL_BIN}', which LUA_IMPL_BIN names: ${error.message}`);
  return [{ name, program, args: options }];
}
