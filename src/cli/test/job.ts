/** Running one file, on whichever thread. A job and its outcome are plain data. */
import { encodeText } from '../../../runtime/values/bytes.ts';
import type { Table } from '../../../runtime/values/table.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import { fullName, type FileResult } from '../../testing/results.ts';
import { runFile } from '../../testing/run-file.ts';
import type { Settings } from '../../testing/settings.ts';
import { FileWorld } from './file-world.ts';

export interface Job {
  readonly file: string;
  readonly settings: Settings;
  /** Goes in front of `package.path`. */
  readonly modulePath: string;
}

export interface Outcome {
  readonly result: FileResult;
}

export function runJob(job: Job): Outcome {
  try {
    const result = runIn(job, settingsFor(job));
    return { result };
  } catch (error) {
    const details = error instanceof Error ? error.stack : String(error);
    return lostJob(job, `internal error; this is a fault in ravic, not in your tests\n${details}`);
  }
}

/** The outcome of a job that could not give its own. */
export function lostJob({ file }: Job, message: string): Outcome {
  const problems = [{ message, traceback: [] }];
  const test = { path: [], tags: [], status: 'error', milliseconds: 0, output: '', problems } as const;
  return { result: { file, tests: [test], milliseconds: 0, output: '' } };
}

function runIn({ file, modulePath }: Job, settings: Settings, prepare?: (vm: Vm) => void): FileResult {
  const world = new FileWorld(settings.timeoutMs);
  try {
    return runFile(file, settings, world.host, (vm) => {
      world.attach(vm);
      const library = vm.globals.getField('package') as Table;
      library.setField('path', `${encodeText(modulePath)};${library.getField('path') as string}`);
      prepare?.(vm);
    });
  } finally {
    world.close();
  }
}

/** A name that no test has is that of a hook or of a test since renamed. Then only the whole file can tell. */
function settingsFor(job: Job): Settings {
  const { names, ...whole } = job.settings;
  if (names === undefined) return whole;
  const { tests } = runIn(job, { ...whole, filters: [], tags: [], excludedTags: [], listsOnly: true });
  const known = new Set(tests.filter(({ status }) => status === 'skipped').map(fullName));
  return names.every((name) => known.has(name)) ? job.settings : whole;
}
