/** What time and memory limits cost the cases of `bench/typed` and `bench/untyped`, once warm. */
import { readdirSync, readFileSync } from 'node:fs';
import { createEngine } from './contestants.ts';

const LIMITS = { timeMs: 60_000, memoryBytes: 1e9 };
const WARM_UP_ROUNDS = 2;
const MIN_ROUNDS = 3;
const CASE_BUDGET_MS = 250;

type Cases = Record<string, (scale: number) => unknown>;

function milliseconds(run: Cases[string]): number {
  const start = performance.now();
  run(1);
  return performance.now() - start;
}

/** The two take turns and the best times count, so that other work on the machine favours neither. */
function slowdown(free: Cases[string], limited: Cases[string]): number {
  for (let round = 0; round < WARM_UP_ROUNDS; round++) [free, limited].forEach(milliseconds);
  const end = performance.now() + CASE_BUDGET_MS;
  let bestFree = Infinity;
  let bestLimited = Infinity;
  for (let round = 0; round < MIN_ROUNDS || performance.now() < end; round++) {
    bestFree = Math.min(bestFree, milliseconds(free));
    bestLimited = Math.min(bestLimited, milliseconds(limited));
  }
  return bestLimited / bestFree;
}

function slowdownsIn(folder: string): [name: string, ratio: number][] {
  const url = new URL(`../${folder}/`, import.meta.url);
  const files = readdirSync(url).filter((file) => /\.(lua|ravi)$/.test(file));
  return files.flatMap((file) => {
    const source = readFileSync(new URL(file, url), 'utf8');
    const [free, limited] = [{}, { limits: LIMITS }].map(
      (options) => createEngine(options).run(source)[0] as Cases,
    );
    return Object.keys(free).map((name): [string, number] => [
      `${file}:${name}`,
      slowdown(free[name], limited[name]),
    ]);
  });
}

export function reportLimits(): void {
  const rows: Record<string, object> = {};
  for (const folder of ['typed', 'untyped']) {
    const ratios = slowdownsIn(folder).sort(([, left], [, right]) => right - left);
    const mean = Math.exp(ratios.reduce((sum, [, ratio]) => sum + Math.log(ratio), 0) / ratios.length);
    const [[name, worst]] = ratios;
    rows[folder] = {
      cases: ratios.length,
      'limits on / off, geometric mean': Number(mean.toFixed(2)),
      worst: `${worst.toFixed(2)} ${name}`,
    };
  }
  console.table(rows);
}
