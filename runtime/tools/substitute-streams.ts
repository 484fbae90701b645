/** For a program whose standard streams are not those of the process, as under the test runner and the debugger. */
import { SystemError, type FileSystem, type HostFile } from '../host.ts';

const STREAM_NAMES = ['stdin', 'stdout', 'stderr'];

export const EMPTY_INPUT: HostFile = {
  reader: { read: () => '', readLine: () => '', peek: () => '' },
  write: () => {
    throw new SystemError('Bad file descriptor', 9);
  },
};

/** The standard streams have names in the file system too. `streams` is in the order of their descriptors. */
export function withStreams(files: FileSystem, streams: readonly HostFile[]): FileSystem {
  return {
    open(path, mode): HostFile {
      const descriptor = STREAM_NAMES.findIndex((name, index) =>
        [`/dev/${name}`, `/dev/fd/${index}`, `/proc/self/fd/${index}`].includes(path),
      );
      return descriptor < 0 ? files.open(path, mode) : streams[descriptor];
    },
    openTemporary: () => files.openTemporary(),
    createTemporary: () => files.createTemporary(),
    remove: (path) => files.remove(path),
    rename: (from, to) => files.rename(from, to),
  };
}
