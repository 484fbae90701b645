/** `ujit.coverage` */
import type { FileSystem } from '../../host.ts';
import { CoverageRecording } from '../../tools/coverage-recording.ts';
import { lcovText } from '../../tools/lcov.ts';
import { Table } from '../../values/table.ts';
import { NO_VALUES, type Value } from '../../values/value.ts';
import type { Bodies } from '../library.ts';
import { reserveFile, ToolRun } from './tool-run.ts';

export function coverageFunctions(files: FileSystem): Bodies {
  const run = new ToolRun<void>();
  let recording: CoverageRecording | null = null;
  const setPaused = (isPaused: boolean): Value[] => {
    recording?.setPaused(isPaused);
    return NO_VALUES;
  };
  return {
    start(vm, [path, given]): boolean {
      const excludes = patternsIn(given);
      if (typeof path !== 'string' || excludes === undefined) return false;
      return run.start(vm, () => {
        const write = reserveFile(files, path);
        const started = (recording = new CoverageRecording(vm));
        return () => {
          recording = null;
          const kept = [...started.stop()].filter(
            ([file]) => !excludes.some((pattern) => pattern.test(file)),
          );
          write(lcovText(new Map(kept)));
        };
      });
    },
    stop(vm): Value[] {
      run.stop(vm);
      return NO_VALUES;
    },
    pause: () => setPaused(true),
    unpause: () => setPaused(false),
  };
}

/** Nothing unless it is nil, or a list of regular expressions. */
function patternsIn(list: Value): RegExp[] | undefined {
  if (list === undefined) return [];
  if (!(list instanceof Table) || !list.array.every((each) => typeof each === 'string')) return undefined;
  try {
    return list.array.map((each) => new RegExp(each as string));
  } catch {
    return undefined;
  }
}
