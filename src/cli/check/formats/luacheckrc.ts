/** Runs a `.luacheckrc` in a sandbox. It is someone else's program, and may do anything. */
import {
  type DataTable,
  type Fault,
  isTable,
  type NeighbourReader,
  type Parsed,
} from '../../../check/settings/host.ts';
import { createEngine, type Engine, LimitError, type LuaHandle } from '../../../engine/index.ts';
import { toData } from './data.ts';
import ENVIRONMENT from './luacheckrc-environment.lua';
import { type Attempt, salvage } from './salvage.ts';

/** A real one takes a millisecond and a few kilobytes. */
const LIMITS = { timeMs: 1000, memoryBytes: 16_000_000 };

/** The standards that a file may build its own on. */
const BUILT_IN_STANDARDS =
  'min max lua51 lua51c lua52 lua52c lua53 lua53c lua54 lua54c luajit ngx_lua love busted none'.split(' ');

/** A statement at the left margin. */
const STATEMENT = /^(?!(?:end|else|elseif|until|then)\b)[A-Za-z_]/;
const OWN_PLACE = /^\.luacheckrc:(\d+): /;

function newSandbox(): Engine {
  const discard = (): void => undefined;
  return createEngine({ limits: LIMITS, jit: 'off', stdout: discard, stderr: discard });
}

function faultOf(thrown: unknown): Fault {
  if (thrown instanceof LimitError) {
    return { message: thrown.limit === 'time' ? 'it runs for too long' : 'it needs too much memory' };
  }
  const { message, traceback = '' } = thrown as { message: string; traceback?: string };
  const line = OWN_PLACE.exec(message)?.[1] ?? /\.luacheckrc:(\d+):/.exec(traceback)?.[1];
  return { line: line === undefined ? undefined : Number(line), message: message.replace(OWN_PLACE, '') };
}

function dataOf(options: LuaHandle): DataTable {
  const data = toData(options);
  return isTable(data) ? data : new Map();
}

/** What the program had set when it failed is kept. */
function attempt(text: string, readNeighbour: NeighbourReader): Attempt {
  const engine = newSandbox();
  const args = [(path: unknown): string | undefined => readNeighbour(String(path)), BUILT_IN_STANDARDS];
  let options: LuaHandle | undefined;
  try {
    const [collected, run] = engine.run(ENVIRONMENT, { name: 'sandbox', args, handles: true }) as LuaHandle[];
    options = collected;
    const [syntaxError] = engine.call(run, [text]);
    return syntaxError === undefined
      ? { data: dataOf(options) }
      : { fault: faultOf({ message: String(syntaxError) }) };
  } catch (thrown) {
    try {
      return { data: options && dataOf(options), fault: faultOf(thrown) };
    } catch {
      return { fault: faultOf(thrown) };
    }
  }
}

export function evaluateLuacheckrc(text: string, readNeighbour: NeighbourReader): Parsed {
  let compiler: Engine | undefined;
  const isSound = (statement: string): boolean => {
    try {
      return (compiler ??= newSandbox()).load(statement) !== undefined;
    } catch {
      return false;
    }
  };
  return salvage(text, { entryStart: STATEMENT, attempt: (rest) => attempt(rest, readNeighbour), isSound });
}
