/** Node's failures as those of the C library, in the words of its GNU version. */
import { SystemError } from '../host.ts';
import { builtinModule } from './builtin-modules.ts';

const MESSAGES = {
  E2BIG: 'Argument list too long',
  EACCES: 'Permission denied',
  EAGAIN: 'Resource temporarily unavailable',
  EBADF: 'Bad file descriptor',
  EBUSY: 'Device or resource busy',
  EEXIST: 'File exists',
  EFBIG: 'File too large',
  EINVAL: 'Invalid argument',
  EIO: 'Input/output error',
  EISDIR: 'Is a directory',
  ELOOP: 'Too many levels of symbolic links',
  EMFILE: 'Too many open files',
  ENAMETOOLONG: 'File name too long',
  ENFILE: 'Too many open files in system',
  ENODEV: 'No such device',
  ENOENT: 'No such file or directory',
  ENOMEM: 'Cannot allocate memory',
  ENOSPC: 'No space left on device',
  ENOTDIR: 'Not a directory',
  ENOTEMPTY: 'Directory not empty',
  ENOTSUP: 'Operation not supported',
  ENXIO: 'No such device or address',
  EPERM: 'Operation not permitted',
  EPIPE: 'Broken pipe',
  EROFS: 'Read-only file system',
  ESPIPE: 'Illegal seek',
  ETXTBSY: 'Text file busy',
  EXDEV: 'Invalid cross-device link',
} as const;

export type ErrorName = keyof typeof MESSAGES;

export function systemError(name: ErrorName): SystemError {
  return new SystemError(MESSAGES[name], builtinModule('node:os').constants.errno[name]);
}

/** Such as `ENOENT`, when one of Node's system calls threw the value. */
export function errorName(thrown: unknown): string | undefined {
  return thrown instanceof Error && 'errno' in thrown && 'code' in thrown ? String(thrown.code) : undefined;
}

/** Runs Node's system calls, and turns their failure into a `SystemError`. */
export function systemCall<Result>(operation: () => Result): Result {
  try {
    return operation();
  } catch (thrown) {
    const name = errorName(thrown);
    if (name === undefined) throw thrown;
    const code = Math.abs((thrown as NodeJS.ErrnoException).errno ?? 0);
    if (!(name in MESSAGES)) throw new SystemError(name, code);
    // Most programs miss a file in `require`, and are spared loading `node:os`. Only Windows has other numbers.
    throw process.platform === 'win32'
      ? systemError(name as ErrorName)
      : new SystemError(MESSAGES[name as ErrorName], code);
  }
}
