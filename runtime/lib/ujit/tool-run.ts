/** What the tools of `ujit` share: one run at a time, with a file that is finished even if the program ends first. */
import { SystemError, type FileSystem, type HostFile } from '../../host.ts';
import type { Vm } from '../../vm/vm.ts';

/** POSIX's `EINVAL` */
const INVALID_PATH = new SystemError('Invalid argument', 22);

export class ToolRun<Result> {
  private finish: (() => Result) | null = null;

  get isRunning(): boolean {
    return this.finish !== null;
  }

  /** `begin` gives the function that ends the run. False if one is running, or the system refuses. */
  start(vm: Vm, begin: () => () => Result): boolean {
    if (this.isRunning) return false;
    this.finish = orNothing(begin) ?? null;
    if (this.isRunning) vm.runningTools.add(this);
    return this.isRunning;
  }

  /** Nothing if none was running, or its file could not be written. */
  stop(vm: Vm): Result | undefined {
    const { finish } = this;
    this.finish = null;
    vm.runningTools.delete(this);
    return finish === null ? undefined : orNothing(finish);
  }
}

export function orNothing<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof SystemError) return undefined;
    throw thrown;
  }
}

export function randomPath(stub: string, extension: string): string {
  return `${stub}.${Math.random().toString(16).slice(2, 10)}.${extension}`;
}

/** The system would cut a path at a zero byte, and so replace another file than the one that is reported. */
export function createFile(files: FileSystem, path: string): HostFile {
  if (path.includes('\0')) throw INVALID_PATH;
  return files.open(path, 'w');
}

/** Opens the file now, so that a wrong path shows at once, and gives the function that writes all of it. */
export function reserveFile(files: FileSystem, path: string): (bytes: string) => void {
  const file = createFile(files, path);
  return (bytes) => {
    try {
      file.write(bytes);
    } finally {
      file.close?.();
    }
  };
}
