/** Files as Lua values. */
import { SystemError, type HostFile } from '../../host.ts';
import { Userdata } from '../../values/userdata.ts';
import type { Value } from '../../values/value.ts';
import { runtimeError } from '../../vm/errors.ts';
import type { Results } from '../../vm/suspension.ts';
import type { Vm } from '../../vm/vm.ts';
import { typeError } from '../arguments.ts';
import { attempt, exitResults } from '../system-results.ts';

export const FILE_TYPE_NAME = 'FILE*';

/** For a host's file that lacks an operation. The numbers are POSIX's `EBADF` and `ESPIPE`. */
export const NOT_READABLE = new SystemError('Bad file descriptor', 9);
export const NOT_SEEKABLE = new SystemError('Illegal seek', 29);

export class FileState {
  /** Null once it is closed. */
  file: HostFile | null;
  readonly isStandard: boolean;

  constructor(file: HostFile, isStandard: boolean) {
    this.file = file;
    this.isStandard = isStandard;
  }
}

export type FileHandle = Userdata<FileState>;

export function isFileHandle(value: Value): value is FileHandle {
  return value instanceof Userdata && value.payload instanceof FileState;
}

export function checkHandle(args: Value[]): FileHandle {
  const handle = args[0];
  if (isFileHandle(handle)) return handle;
  throw typeError(args, 1, FILE_TYPE_NAME);
}

/** The first argument's file, which must be open. */
export function checkFile(args: Value[]): HostFile {
  const { file } = checkHandle(args).payload;
  if (file === null) throw runtimeError('attempt to use a closed file');
  return file;
}

export function closeHandle(vm: Vm, handle: FileHandle): Results {
  const { file, isStandard } = handle.payload;
  if (isStandard) return [undefined, 'cannot close standard file'];
  handle.payload.file = null;
  vm.collector.cancelFinalization(handle);
  return attempt(() => {
    const status = file?.close?.();
    return status === undefined ? true : exitResults(status);
  });
}
