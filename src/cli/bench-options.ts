/** Reads the options of `ravic bench`. */
import { isPath, PEER_NAMES } from '../bench/engines.ts';
import type { Method } from '../bench/measure.ts';
import type { GivenOption } from './invocation.ts';

/** The call cannot be carried out. The message is for the user. */
export class WrongCall extends Error {}

export interface BenchOptions {
  readonly peers: string[];
  readonly filters: string[];
  readonly method: Method;
  readonly tolerance: number;
  readonly json: boolean;
  readonly save: string | undefined;
  readonly compare: string | undefined;
  readonly html: string | undefined;
}

/** Keeps a number of seconds within what a timer can wait. */
const LARGEST = 1_000_000;

export function readBenchOptions(options: readonly GivenOption[]): BenchOptions {
  const all = (name: string): string[] =>
    options.filter((option) => option.name === name).map(({ value }) => value);
  const last = (name: string): string | undefined => all(name).at(-1);

  function numeric(name: string, fallback: number, least: number, kind = 'number'): number {
    const text = last(name);
    if (text === undefined) return fallback;
    const form = kind === 'number' ? /^\d*\.?\d+$/ : /^\d+$/;
    if (form.test(text) && Number(text) >= least && Number(text) <= LARGEST) return Number(text);
    throw new WrongCall(`option '${name}' must be a ${kind} from ${least} to ${LARGEST}, not '${text}'`);
  }

  const peers = [...new Set(all('--vs').flatMap((list) => list.split(',')))];
  const unknown = peers.find((peer) => !PEER_NAMES.includes(peer) && !isPath(peer));
  if (unknown !== undefined) {
    throw new WrongCall(
      `unknown peer '${unknown}': give one of ${PEER_NAMES.join(', ')}, or a path like ./lua`,
    );
  }

  return {
    peers,
    filters: all('--filter'),
    method: {
      mode: last('--whole-process') === undefined ? 'warm' : 'whole-process',
      scale: numeric('--scale', 1, 1, 'whole number'),
      effort: { seconds: numeric('--time', 1, 0), samples: numeric('--samples', 5, 1, 'whole number') },
      timeoutSeconds: numeric('--timeout', 60, 0.1),
    },
    tolerance: numeric('--tolerance', 10, 0) / 100,
    json: last('--json') !== undefined,
    save: last('--save'),
    compare: last('--compare'),
    html: last('--html'),
  };
}
