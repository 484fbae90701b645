import { encodeText } from '../../../runtime/values/bytes.ts';
import { CATALOGUE, unknownName } from '../../check/catalogue.ts';
import { Project } from '../../check/project/project.ts';
import { DISK } from '../check/disk.ts';
import { serveAsHelper } from '../check/helper-threads.ts';
import { writeConfiguration } from '../check/init.ts';
import { runCheck, type RunOptions } from '../check/run-check.ts';
import { SETTINGS_HOST } from '../check/settings-host.ts';
import { findTargets, readStreams } from '../check/targets.ts';
import { FOR_CHECKING, tuneV8 } from '../cold-run.ts';
import { watchAndCheck } from '../check/watch.ts';
import { refusingWrongCalls } from '../given-options.ts';
import { ExitStatus, type Invocation } from '../invocation.ts';
import { printOutput, printProblem } from '../terminal.ts';
import { WORKER_OPERAND } from '../threads.ts';

function explain(code: string): number {
  const info = CATALOGUE.get(code);
  if (info === undefined) {
    printProblem(encodeText(unknownName('code', code, CATALOGUE.keys())));
    return ExitStatus.WrongCall;
  }
  const severity = info.severity === 'off' ? 'off by default' : info.severity;
  printOutput(encodeText(`${code} (${severity})\n\n${info.explanation}\n`));
  return ExitStatus.Success;
}

export function execute({ options, operands }: Invocation): number | Promise<number> {
  if (operands[0] === WORKER_OPERAND) return serveAsHelper();
  const given = new Map(options.map(({ name, value }) => [name, value]));
  const code = given.get('--explain');
  if (code !== undefined) return explain(code);

  const paths = operands.length > 0 ? operands : ['.'];
  const settings = { host: SETTINGS_HOST, isStrict: given.has('--strict') };
  const baseline = given.get('--baseline');
  // What a baseline does not know is new, and a new warning is what it is there to catch.
  const defaultMaxWarnings = baseline === undefined ? undefined : 0;
  const run: RunOptions = {
    format: (given.get('--format') ?? 'text') as RunOptions['format'],
    maxWarnings: given.has('--max-warnings') ? Number(given.get('--max-warnings')) : defaultMaxWarnings,
    showsHints: given.has('--hints'),
    fixes: given.has('--fix'),
    baseline:
      baseline === undefined ? undefined : { name: baseline, updates: given.has('--update-baseline') },
  };
  if (given.has('--watch')) return watchAndCheck(paths, run, settings);

  const project = new Project(DISK, { ...settings, isSingleRun: true });
  if (given.has('--init')) {
    return refusingWrongCalls(async () => {
      writeConfiguration(project, paths[0], settings.isStrict);
      return ExitStatus.Success;
    });
  }
  const streams = readStreams(project, paths);
  const targets = findTargets(project, paths, streams);
  const threads = run.fixes || streams.size > 0 ? undefined : { isStrict: settings.isStrict };
  // Settings may need a further bundle, whose code cache is valid only before V8 is tuned.
  for (const { path } of targets.files) project.configurationOf(path);
  const endTuning = tuneV8(FOR_CHECKING);
  const status = runCheck(project, targets, { ...run, threads });
  endTuning();
  return status;
}
