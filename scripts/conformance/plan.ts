/** Which tests run and in what order, and the memory of those that failed. */
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import type { Implementation } from './implementations.ts';
import { WrongCall, type Options } from './options.ts';
import type { Test } from './run-test.ts';
import { programsOf } from './suites.ts';

/** The file holds one test's name on each line. */
export function readFailures(path: string): Set<string> {
  return new Set(existsSync(path) ? readFileSync(path, 'utf8').split('\n').filter(Boolean) : []);
}

export function writeFailures(path: string, names: ReadonlySet<string>): void {
  writeFileSync(path, [...names].map((name) => `${name}\n`).join(''));
}

/** Two tests keep their order under a seed, whichever others are selected. */
function shuffled(tests: readonly Test[], seed: number): Test[] {
  const rank = ({ name }: Test): string => createHash('sha256').update(`${seed} ${name}`).digest('hex');
  return tests.toSorted((left, right) => rank(left).localeCompare(rank(right)));
}

export function planTests(options: Options, implementations: readonly Implementation[]): Test[] {
  const { checkouts, selections, onlyFailed, statePath, seed } = options;
  if (checkouts.length === 0) throw new WrongCall('name a checkout of Lua or of Ravi; see --help');
  let tests = checkouts.flatMap(programsOf).flatMap((program) =>
    implementations.map((implementation) => ({
      name: `${program.name} (${implementation.name})`,
      program,
      implementation,
    })),
  );
  if (new Set(tests.map(({ name }) => name)).size < tests.length) {
    throw new WrongCall('two of the checkouts hold the same suite');
  }
  const unmatched = selections.find((text) => !tests.some(({ name }) => name.includes(text)));
  if (unmatched !== undefined) throw new WrongCall(`no test has '${unmatched}' in its name`);
  if (selections.length > 0)
    tests = tests.filter(({ name }) => selections.some((text) => name.includes(text)));
  if (onlyFailed) {
    if (!existsSync(statePath))
      throw new WrongCall(`--failed needs an earlier run, but '${statePath}' is absent`);
    const failures = readFailures(statePath);
    tests = tests.filter(({ name }) => failures.has(name));
  }
  return seed === undefined ? tests : shuffled(tests, seed);
}
