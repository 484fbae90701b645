/** `npm run conformance`: runs the test suites of Lua and of Ravi. */
import { setMaxListeners } from 'node:events';
import { implementationsIn } from './implementations.ts';
import { readOptions, USAGE, WrongCall, type Options } from './options.ts';
import { planTests, readFailures, writeFailures } from './plan.ts';
import { runTest, type Failure, type Test } from './run-test.ts';
import { TapReport } from './tap.ts';

const enum ExitStatus {
  Success = 0,
  Failure = 1,
  WrongCall = 2,
  Interrupted = 130,
}

/** Results are reported in the order of the plan, however many tests run at once. */
async function runAll(tests: readonly Test[], options: Options, stop: AbortSignal): Promise<ExitStatus> {
  const failures = readFailures(options.statePath);
  const report = new TapReport();
  const results = new Map<number, Failure | undefined>();
  let started = 0;
  let reported = 0;
  let failed = 0;

  async function work(): Promise<void> {
    while (started < tests.length && !stop.aborted) {
      const index = started++;
      results.set(index, await runTest(tests[index], options.timeoutSeconds, stop));
      for (; results.has(reported) && !stop.aborted; reported++) {
        const failure = results.get(reported);
        report.add(tests[reported], failure);
        if (failure) failed++;
        if (failure) failures.add(tests[reported].name);
        else failures.delete(tests[reported].name);
      }
    }
  }

  report.start(tests, options.seed);
  await Promise.all(tests.slice(0, options.jobs).map(work));
  writeFailures(options.statePath, failures);
  if (stop.aborted) {
    console.log('Bail out! Interrupted');
    return ExitStatus.Interrupted;
  }
  report.finish(tests.length - failed, failed);
  return failed === 0 ? ExitStatus.Success : ExitStatus.Failure;
}

async function main(): Promise<ExitStatus> {
  const options = readOptions(process.argv.slice(2));
  if (options.wantsHelp) {
    process.stdout.write(USAGE);
    return ExitStatus.Success;
  }
  // npm runs a script in the package's folder, but paths are meant from the caller's.
  if (process.env.npm_lifecycle_event === 'conformance') process.chdir(process.env.INIT_CWD ?? '.');
  const tests = planTests(options, implementationsIn(process.env));
  const interruption = new AbortController();
  setMaxListeners(0, interruption.signal);
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => interruption.abort());
  process.stdout.on('error', () => interruption.abort());
  return runAll(tests, options, interruption.signal);
}

try {
  process.exitCode = await main();
} catch (error) {
  const isFileError = error instanceof Error && 'syscall' in error;
  if (!(error instanceof WrongCall || isFileError)) throw error;
  console.error(`conformance: ${error.message}`);
  process.exitCode = ExitStatus.WrongCall;
}
