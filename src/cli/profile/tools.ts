/** The two profilers, as tools of a run. Their reports go to standard error, since standard output is the program's. */
import { PerformanceObserver } from 'node:perf_hooks';
import { setImmediate } from 'node:timers/promises';
import { allocationsText } from '../../../runtime/tools/allocation-ledger.ts';
import { cpuProfileText } from '../../../runtime/tools/cpu-profile.ts';
import type { Pause } from '../../../runtime/tools/profile.ts';
import { startLedger, startSampling } from '../../../runtime/tools/profilers.ts';
import type { GivenOptions } from '../given-options.ts';
import { OutputFile } from '../output-file.ts';
import type { Tool } from '../run/program.ts';
import { printText } from '../terminal.ts';

export function timeTool(given: GivenOptions): Tool {
  const intervalMs = given.number('--interval', 1, 0.1, 1000);
  const output = new OutputFile('ravic-profile.cpuprofile');
  return (vm, { sampler }) => {
    const takePauses = watchPauses();
    const stop = startSampling(vm, sampler, intervalMs);
    return async () => {
      const build = stop();
      const profile = build(await takePauses());
      output.write(cpuProfileText(profile));
      printText(
        process.stderr,
        `${JSON.stringify(profile.activities)}\n${JSON.stringify(profile.lines.slice(0, 6))}\n`,
      );
      return true;
    };
  };
}

export function memoryTool(_given: GivenOptions): Tool {
  return (vm) => {
    const stop = startLedger(vm);
    return () => {
      printText(process.stderr, allocationsText(stop().slice(0, 10)));
      return true;
    };
  };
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
