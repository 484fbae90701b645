import { accessSync, constants, realpathSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import type { Directories, FileSystem } from '../../../runtime/host.ts';
import { nativePath } from '../../../runtime/node/file-system.ts';
import { systemCall } from '../../../runtime/node/system-errors.ts';

/**
 * A working folder for one test file. The process has only one, which a worker thread cannot change, and which
 * the next file must find as it was. Paths hold bytes.
 */
export class WorkingFolder {
  /** Nothing until the file leaves the folder of the process. */
  path: string | undefined;

  files(files: FileSystem): FileSystem {
    return {
      open: (path, mode) => files.open(this.resolve(path), mode),
      openTemporary: () => files.openTemporary(),
      createTemporary: () => files.createTemporary(),
      remove: (path) => files.remove(this.resolve(path)),
      rename: (from, to) => files.rename(this.resolve(from), this.resolve(to)),
    };
  }

  directories(directories: Directories): Directories {
    return {
      current: () => this.path ?? directories.current(),
      change: (path) => this.change(path),
      list: (path) => directories.list(this.resolve(path)),
      create: (path) => directories.create(this.resolve(path)),
      remove: (path) => directories.remove(this.resolve(path)),
      status: (path, followsLinks) => directories.status(this.resolve(path), followsLinks),
      setTimes: (path, access, modification) =>
        directories.setTimes(this.resolve(path), access, modification),
      link: (target, path, isSymbolic) =>
        directories.link(isSymbolic ? target : this.resolve(target), this.resolve(path), isSymbolic),
      linkTarget: (path) => directories.linkTarget(this.resolve(path)),
    };
  }

  private change(path: string): void {
    this.path = systemCall(() => {
      const target = realpathSync.native(nativePath(this.resolve(path)), 'latin1');
      // This fails as `chdir` would, for a file and for a folder that may not be entered.
      accessSync(nativePath(`${target}/.`), constants.X_OK);
      return target;
    });
  }

  /** The system follows `..`, since it alone knows the links. The empty path leads nowhere from any folder. */
  resolve(path: string): string {
    return this.path === undefined || path === '' || isAbsolute(path) ? path : `${this.path}/${path}`;
  }
}
