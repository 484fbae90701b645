/** `ujit.profile` and `ujit.memprof` */
import type { FileSystem } from '../../host.ts';
import { allocationsText } from '../../tools/allocation-ledger.ts';
import { cpuProfileText } from '../../tools/cpu-profile.ts';
import { ACTIVITIES } from '../../tools/places.ts';
import { leavesOf, type Profile } from '../../tools/profile.ts';
import { startLedger, startSampling } from '../../tools/profilers.ts';
import { encodeText } from '../../values/bytes.ts';
import type { Table } from '../../values/table.ts';
import type { Value } from '../../values/value.ts';
import { argumentError } from '../../vm/errors.ts';
import type { Results } from '../../vm/suspension.ts';
import type { Vm } from '../../vm/vm.ts';
import { checkDouble, checkString } from '../arguments.ts';
import type { Bodies } from '../library.ts';
import { randomPath, reserveFile, ToolRun } from './tool-run.ts';

const MODES = ['default', 'leaf', 'callgraph'];
/** A thread cannot sleep for much less. */
const LEAST_INTERVAL_MS = 0.1;

export function profileFunctions(files: FileSystem): Bodies {
  const run = new ToolRun<Profile>();
  let isInitialized = false;
  return {
    available: ({ host }) => host.sampler !== undefined,
    init: ({ host }) => (isInitialized = host.sampler !== undefined),
    terminate(vm): boolean {
      const wasInitialized = isInitialized;
      isInitialized = false;
      run.stop(vm);
      return wasInitialized;
    },
    start(vm, args): Results {
      const intervalMs = Math.max(checkInterval(args) / 1000, LEAST_INTERVAL_MS);
      const mode = checkString(args, 2);
      if (!MODES.includes(mode)) throw argumentError(2, `invalid option '${mode}'`);
      const path = mode === 'default' ? undefined : randomPath(checkString(args, 3), 'cpuprofile');
      const { sampler } = vm.host;
      if (!isInitialized || sampler === undefined || vm.observers?.mirror) return false;
      const hasStarted = run.start(vm, () => {
        const write = path === undefined ? undefined : reserveFile(files, path);
        const stop = startSampling(vm, sampler, intervalMs);
        return (): Profile => {
          const profile = stop()();
          write?.(encodeText(cpuProfileText(mode === 'leaf' ? leavesOf(profile) : profile)));
          return profile;
        };
      });
      return hasStarted && [true, path];
    },
    stop(vm): Results {
      if (!run.isRunning) return [undefined, 'the profiler is not running'];
      const profile = run.stop(vm);
      return profile === undefined ? [undefined, 'the profile could not be written'] : counters(vm, profile);
    },
  };
}

function counters({ heap }: Vm, { activities }: Profile): Table {
  const table = heap.newTable();
  for (const activity of ACTIVITIES) table.setField(activity, activities[activity].samples);
  table.setField(
    'samples',
    ACTIVITIES.reduce((sum, activity) => sum + activities[activity].samples, 0),
  );
  return table;
}

export function memoryProfileFunctions(files: FileSystem): Bodies {
  const run = new ToolRun<true>();
  return {
    start(vm, args): Results {
      const durationMs = checkInterval(args) * 1000 || Infinity;
      const path = randomPath(checkString(args, 2), 'json');
      if (vm.observers?.ledger?.hasExpired === true) run.stop(vm);
      if (vm.observers?.ledger) return false;
      const hasStarted = run.start(vm, () => {
        const write = reserveFile(files, path);
        const stop = startLedger(vm, durationMs);
        return (): true => {
          write(encodeText(allocationsText(stop())));
          return true;
        };
      });
      return hasStarted && [true, path];
    },
    stop: (vm) => run.stop(vm) ?? false,
  };
}

function checkInterval(args: Value[]): number {
  const interval = checkDouble(args, 1);
  if (interval >= 0) return interval;
  throw argumentError(1, 'interval must not be negative');
}
