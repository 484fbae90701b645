/** The two profilers, as tools of a run. Their reports go to standard error, since standard output is the program's. */
import { resolve } from 'node:path';
import { PerformanceObserver } from 'node:perf_hooks';
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { allocationsText } from '../../../runtime/tools/allocation-ledger.ts';
import { cpuProfileText } from '../../../runtime/tools/cpu-profile.ts';
import type { Pause } from '../../../runtime/tools/profile.ts';
import { startLedger, startSampling } from '../../../runtime/tools/profilers.ts';
import { flameGraphPage } from '../../profile/flame-graph/page.ts';
import { memoryReport, timeReport, type Report } from '../../profile/report.ts';
import { terminalReport } from '../../profile/terminal-report.ts';
import { printable } from '../../text/printable.ts';
import { WrongCall, type GivenOptions } from '../given-options.ts';
import { checkOutputName, OutputFile } from '../output-file.ts';
import type { Tool } from '../run/program.ts';
import { paletteFor, printText } from '../terminal.ts';
import { sourceLineReader } from './source-lines.ts';

const DEFAULT_NAME = 'ravic-profile';
const DEFAULT_TOP = 10;

export function timeTool(given: GivenOptions, program: string): Tool {
  const intervalMs = given.number('--interval', 1, 0.1, 1000);
  const top = given.wholeNumber('--top', DEFAULT_TOP, 1);
  const [page, samples] = [outputFile(given, 'html'), outputFile(given, 'cpuprofile')];
  const folder = process.cwd();
  return (vm, { sampler }) => {
    const takePauses = watchPauses();
    const stop = startSampling(vm, sampler, intervalMs);
    return async () => {
      const build = stop();
      const profile = build(await takePauses());
      const report = timeReport(profile, sourceLineReader(folder), top);
      return publish(report, [
        [page, flameGraphPage(program, profile.root, report)],
        [samples, cpuProfileText(profile, (path) => pathToFileURL(resolve(folder, path)).href)],
      ]);
    };
  };
}

export function memoryTool(given: GivenOptions): Tool {
  if (given.has('--interval'))
    throw new WrongCall("option '--interval' does not go with '--memory', which takes no samples");
  const top = given.wholeNumber('--top', DEFAULT_TOP, 1);
  const output = outputFile(given, 'json');
  const readLine = sourceLineReader(process.cwd());
  return (vm) => {
    const stop = startLedger(vm);
    return () => {
      const allocations = stop();
      return publish(memoryReport(allocations, readLine, top), [[output, allocationsText(allocations)]]);
    };
  };
}

/** `-o` may also give a folder, or the whole name of one of the files. */
function outputFile(given: GivenOptions, extension: string): OutputFile {
  const name = checkOutputName('-o', given.last('-o')) ?? DEFAULT_NAME;
  const stem = name.endsWith('/') ? name + DEFAULT_NAME : name.replace(/\.(?:html|cpuprofile|json)$/, '');
  return new OutputFile(`${stem}.${extension}`);
}

/** The report comes first, so that a file which cannot be written does not lose it. */
function publish(report: Report, files: readonly [OutputFile, string][]): true {
  printText(process.stderr, terminalReport(report, paletteFor(process.stderr)));
  for (const [file, contents] of files) file.write(contents);
  printText(process.stderr, `\nWrote ${files.map(([{ name }]) => printable(name)).join(' and ')}\n`);
  return true;
}

/** Node queues an entry for each of V8's collections, and hands them over when its event loop next turns. */
function watchPauses(): () => Promise<Pause[]> {
  const pauses: Pause[] = [];
  const observer = new PerformanceObserver((entries) =>
    entries.getEntries().forEach((entry) => pauses.push(entry)),
  );
  observer.observe({ entryTypes: ['gc'] });
  return async () => {
    await setImmediate();
    const all = pauses.concat(observer.takeRecords());
    observer.disconnect();
    return all.sort((left, right) => left.startTime - right.startTime);
  };
}
