/** `npm run fuzz`: long runs, shared out among child processes. */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { compare, describeFault } from './compare.ts';
import { generate } from './generate.ts';
import { checkMutants } from './mutants.ts';
import { FENGARI, isReferenceInstalled, REFERENCE } from './peers.ts';

const USAGE =
  'usage: npm run fuzz -- [--count N] [--seed S] [--jobs J] [--max-faults F] [--no-peers] [--mutate] [--print]';
const BATCH_SIZE = 200;

interface Batch {
  readonly seed: number;
  readonly count: number;
  readonly maxFaults: number;
  readonly peerNames: readonly string[];
  readonly mutates: boolean;
}

interface Result {
  readonly faultySeeds: number[];
  readonly reports: string[];
  readonly endedEarly: number;
  readonly lines: number;
}

function runMutants({ seed, count }: Batch): Result {
  const seeds = Array.from({ length: count }, (_, index) => seed + index);
  const reports = seeds.map(checkMutants);
  const faultySeeds = seeds.filter((_, index) => reports[index].length > 0);
  return { faultySeeds, reports: reports.flat(), endedEarly: 0, lines: 0 };
}

function runPrograms({ seed, count, maxFaults, peerNames }: Batch): Result {
  const peers = [REFERENCE, FENGARI].filter(({ name }) => peerNames.includes(name));
  const { faults, endedEarly, lines } = compare(seed, count, peers);
  const reports = faults.slice(0, maxFaults).map(describeFault);
  return { faultySeeds: faults.map(({ program }) => program.seed), reports, endedEarly, lines };
}

function readOptions() {
  try {
    const { values } = parseArgs({
      options: {
        count: { type: 'string', default: '1000' },
        seed: { type: 'string', default: '1' },
        jobs: { type: 'string', default: '1' },
        'max-faults': { type: 'string', default: '3' },
        'no-peers': { type: 'boolean' },
        mutate: { type: 'boolean' },
        print: { type: 'boolean' },
      },
    });
    const [count, seed, jobs, maxFaults] = (['count', 'seed', 'jobs', 'max-faults'] as const).map((name) => {
      const least = name === 'seed' ? 0 : 1;
      if (/^\d+$/.test(values[name]) && Number(values[name]) >= least) return Number(values[name]);
      throw new Error(`--${name} takes a whole number from ${least} on`);
    });
    return {
      count,
      seed,
      jobs,
      maxFaults,
      usesPeers: !values['no-peers'] && !values.mutate,
      mutates: values.mutate ?? false,
      prints: values.print,
    };
  } catch (error) {
    console.error(`${(error as Error).message}\n${USAGE}`);
    process.exit(2);
  }
}

async function main(): Promise<void> {
  const { count, seed, jobs, maxFaults, usesPeers, mutates, prints } = readOptions();
  if (prints) return void process.stdout.write(generate(seed).text);
  const peers = usesPeers ? [FENGARI, ...(isReferenceInstalled() ? [REFERENCE] : [])] : [];
  const peerNames = peers.map(({ name }) => name);
  console.log(`Comparing ${['the tiers', ...peerNames].join(', ')} on seeds ${seed} to ${seed + count - 1}`);
  const faultySeeds: number[] = [];
  const total = { started: 0, endedEarly: 0, lines: 0 };

  async function work(): Promise<void> {
    const child = fork(fileURLToPath(import.meta.url), ['--worker']);
    const death = once(child, 'exit').then(() => [undefined]);
    while (total.started < count && faultySeeds.length < maxFaults) {
      const batch: Batch = {
        seed: seed + total.started,
        count: Math.min(BATCH_SIZE, count - total.started),
        maxFaults: maxFaults - faultySeeds.length,
        peerNames,
        mutates,
      };
      total.started += batch.count;
      child.send(batch);
      const [result]: (Result | undefined)[] = await Promise.race([once(child, 'message'), death]);
      if (result === undefined) {
        console.log(`Node ended during --seed ${batch.seed} --count ${batch.count}`);
        return void faultySeeds.push(batch.seed);
      }
      for (const report of result.reports) console.log(`\n${report}`);
      faultySeeds.push(...result.faultySeeds);
      total.endedEarly += result.endedEarly;
      total.lines += result.lines;
    }
    child.disconnect();
  }

  await Promise.all(Array.from({ length: jobs }, work));
  console.log(`${total.started} programs in ${Math.round(process.uptime())} s`);
  if (!mutates) console.log(`They printed ${total.lines} lines, and ${total.endedEarly} ended with an error`);
  console.log(faultySeeds.length === 0 ? 'No faults' : `Faults at seeds ${faultySeeds.join(' ')}`);
  process.exitCode = Number(faultySeeds.length > 0);
}

if (process.argv[2] === '--worker') {
  process.on('message', (batch: Batch) =>
    process.send!(batch.mutates ? runMutants(batch) : runPrograms(batch)),
  );
} else {
  await main();
}
