/** Runs a program in this process, in each of ravic's ways. */
import { createContext, Script } from 'node:vm';
import { callFromHost } from '../../runtime/vm/host-calls.ts';
import { loadChunk } from '../../runtime/vm/load.ts';
import type { JitSettings } from '../../runtime/vm/tiers.ts';
import type { Vm } from '../../runtime/vm/vm.ts';
import { createVm, type JitMode } from '../../src/engine/create-vm.ts';

export interface Tier {
  readonly name: string;
  readonly jit: JitMode;
  readonly settings?: Partial<JitSettings>;
  readonly chunkName?: string;
  readonly prepare?: (vm: Vm) => void;
}

export const INTERPRETER: Tier = { name: 'off', jit: 'off' };
export const COMPILED_TIERS: readonly Tier[] = [
  { name: 'eager', jit: 'eager' },
  { name: 'hasty', jit: 'auto', settings: { callThreshold: 2, loopThreshold: 3 } },
  { name: 'auto', jit: 'auto' },
];

export const CHUNK_NAME = '=program';
/** These start the last line of an output, when the program did not come to its end. */
export const UNCAUGHT = 'uncaught: ';
export const REFUSED = 'refused: ';
export const CRASHED = 'crashed: ';

export function hasEnding(output: string, ending: string): boolean {
  return output.startsWith(ending) || output.includes(`\n${ending}`);
}

const TIME_LIMIT_MS = 10_000;
const CONTEXT = createContext({});
const CALL_TASK = new Script('task()');

/** A script's timeout is the only way to stop an endless loop on this thread. */
export function withTimeLimit<Result>(task: () => Result, timeout = TIME_LIMIT_MS): Result {
  CONTEXT.task = task;
  return CALL_TASK.runInContext(CONTEXT, { timeout });
}

/** All that the program prints, then its error with the traceback. */
export function runOnTier(
  text: string,
  { jit, settings, prepare, chunkName = CHUNK_NAME }: Tier,
  timeout?: number,
): string {
  let output = '';
  const vm = createVm({ host: { stdout: { write: (bytes) => void (output += bytes) } }, jit });
  if (vm.jit !== null) Object.assign(vm.jit.settings, { validates: true }, settings);
  prepare?.(vm);
  const run = () => {
    const main = loadChunk(vm, text, chunkName, 'bt', vm.globals);
    if (typeof main === 'string') return `${REFUSED}${main}\n`;
    const outcome = callFromHost(vm, main, []);
    return outcome.ok ? '' : `${UNCAUGHT}${outcome.message}\n${outcome.traceback}\n`;
  };
  let ending: string;
  try {
    ending = withTimeLimit(run, timeout);
  } catch (thrown) {
    ending = `${CRASHED}${(thrown as Error).stack ?? JSON.stringify(thrown)}\n`;
  }
  return output + ending;
}
