import { encodeText } from '../../../runtime/values/bytes.ts';
import { CATALOGUE, unknownName } from '../../check/catalogue.ts';
import { Project } from '../../check/project/project.ts';
import { DISK } from '../check/disk.ts';
import { runCheck, type Settings } from '../check/run-check.ts';
import { findTargets, readStreams } from '../check/targets.ts';
import { FOR_CHECKING, tuneV8 } from '../cold-run.ts';
import { watchAndCheck } from '../check/watch.ts';
import { ExitStatus, type Invocation } from '../invocation.ts';
import { printOutput, printProblem } from '../terminal.ts';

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
  const given = new Map(options.map(({ name, value }) => [name, value]));
  const code = given.get('--explain');
  if (code !== undefined) return explain(code);

  const paths = operands.length > 0 ? operands : ['.'];
  const settings: Settings = {
    format: (given.get('--format') ?? 'text') as Settings['format'],
    maxWarnings: given.has('--max-warnings') ? Number(given.get('--max-warnings')) : undefined,
    showsHints: given.has('--hints'),
    fixes: given.has('--fix'),
  };
  if (given.has('--watch')) return watchAndCheck(paths, settings);

  const project = new Project(DISK);
  const streams = readStreams(project, paths);
  const endTuning = tuneV8(FOR_CHECKING);
  const status = runCheck(project, findTargets(project, paths, streams), settings);
  endTuning();
  return [...streams.values()].includes(undefined) ? ExitStatus.WrongCall : status;
}
