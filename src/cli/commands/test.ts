import { createNodeHost } from '../../../runtime/node/node-host.ts';
import { encodeText } from '../../../runtime/values/bytes.ts';
import { fullName, isBad } from '../../testing/results.ts';
import { runFile } from '../../testing/run-file.ts';
import type { Settings } from '../../testing/settings.ts';
import { ExitStatus, type Invocation } from '../invocation.ts';
import { findSourceFiles } from '../source-files.ts';
import { printOutput } from '../terminal.ts';

export function execute({ options, operands }: Invocation): number {
  const all = (name: string): string[] => options.filter((o) => o.name === name).map(({ value }) => value);
  const last = (name: string): string | undefined => all(name).at(-1);
  const settings: Settings = {
    filters: all('--filter'),
    tags: all('--tags').flatMap((list) => list.split(',')),
    excludedTags: all('--exclude-tags').flatMap((list) => list.split(',')),
    listsOnly: last('--list') !== undefined,
    bails: last('--bail') !== undefined,
    shuffles: last('--shuffle') !== undefined,
    seed: Number(last('--seed') ?? 1),
    timeoutMs: Number(last('--timeout') ?? 30) * 1000 || Infinity,
    isolation: (last('--isolate') ?? 'file') as Settings['isolation'],
    jit: (last('--jit') ?? 'auto') as Settings['jit'],
  };
  const files = findSourceFiles(operands.length > 0 ? operands : ['.'])
    .files.filter((file) => operands.includes(file) || /_(spec|test)\.\w+$|(^|\/)test_[^/]*$/.test(file))
    .map((file) => runFile(file, settings, createNodeHost()));
  const tests = files.flatMap((file) => file.tests);
  const lines = tests.flatMap((test) => [
    `${test.status} ${fullName(test)}`,
    ...test.problems.flatMap(({ message, explanation = [] }) => [message, explanation].flat()),
  ]);
  const isJson = last('--reporter') === 'json';
  printOutput(encodeText(`${isJson ? JSON.stringify({ version: 1, files }, null, 2) : lines.join('\n')}\n`));
  return tests.length === 0 || tests.some(isBad) ? ExitStatus.Failure : ExitStatus.Success;
}
