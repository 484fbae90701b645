/** The command line and the environment of `npm run conformance`. */
import { randomInt } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { parseArgs, type ParseArgsConfig } from 'node:util';

export const USAGE = `Usage: npm run conformance -- [options] <checkout>...

Runs the test suites in checkouts of Lua 5.3 and of Ravi, and prints TAP.

  --select <text>      Only the tests whose names contain the text; may be repeated
  --shuffle            In a random order
  --seed <number>      In the order of an earlier shuffle
  --jobs <count>       Tests to run at once (default 1)
  --failed             Only the tests that failed when they were last run
  --state <file>       Where failures are remembered (default .conformance-failures)
  --timeout <seconds>  Time limit of each test (default 300)
  --help               This text

LUA_IMPL_BIN names a Lua to test instead of ravic. LUA_IMPL_OPT holds options for either.
`;

/** A mistake of the caller's, as opposed to a failed test. */
export class WrongCall extends Error {}

export interface Options {
  readonly wantsHelp: boolean;
  readonly checkouts: readonly string[];
  readonly selections: readonly string[];
  readonly seed: number | undefined;
  readonly jobs: number;
  readonly onlyFailed: boolean;
  readonly statePath: string;
  readonly timeoutSeconds: number;
}

const OPTIONS = {
  select: { type: 'string', multiple: true },
  shuffle: { type: 'boolean' },
  seed: { type: 'string' },
  jobs: { type: 'string' },
  failed: { type: 'boolean' },
  state: { type: 'string' },
  timeout: { type: 'string' },
  help: { type: 'boolean' },
} as const satisfies ParseArgsConfig['options'];

const DEFAULT_STATE = fileURLToPath(new URL('../../.conformance-failures', import.meta.url));
const MAX_SEED = 2 ** 32 - 1;
/** Node's timers hold 2^31 milliseconds. */
const MAX_COUNT = 2_000_000;

function wholeNumber(option: string, text: string, least: number, most: number): number {
  const value = /^\d+$/.test(text) ? Number(text) : NaN;
  if (value >= least && value <= most) return value;
  throw new WrongCall(`--${option} takes a whole number from ${least} to ${most}, not '${text}'`);
}

export function readOptions(args: string[]): Options {
  let parsed;
  try {
    parsed = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new WrongCall((error as Error).message);
  }
  const { values, positionals } = parsed;
  const freshSeed = values.shuffle ? randomInt(MAX_SEED) : undefined;
  return {
    wantsHelp: values.help ?? false,
    checkouts: positionals,
    selections: values.select ?? [],
    seed: values.seed === undefined ? freshSeed : wholeNumber('seed', values.seed, 0, MAX_SEED),
    jobs: wholeNumber('jobs', values.jobs ?? '1', 1, MAX_COUNT),
    onlyFailed: values.failed ?? false,
    statePath: values.state ?? DEFAULT_STATE,
    timeoutSeconds: wholeNumber('timeout', values.timeout ?? '300', 1, MAX_COUNT),
  };
}
