/** The real file system, as a project sees it. */
import { type Dirent, readdirSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { childOf, type EntryKind, type FileSystem } from '../../check/project/file-system.ts';

export function projectPath(path: string): string {
  return resolve(path).replaceAll(sep, '/');
}

/** From the working folder. */
export function shownPath(path: string): string {
  return relative('', path).replaceAll(sep, '/') || '.';
}

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Nothing for a pipe or a device, which may block or never end. */
function kindOf(entry: Dirent | Stats | undefined): EntryKind | undefined {
  return entry?.isFile() ? 'file' : entry?.isDirectory() ? 'folder' : undefined;
}

export function kindOnDisk(path: string): EntryKind | undefined {
  return kindOf(attempt(() => statSync(path)));
}

export const DISK: FileSystem = {
  read: (path) => (kindOnDisk(path) === 'file' ? attempt(() => readFileSync(path, 'latin1')) : undefined),
  realPath: (path) => attempt(() => realpathSync.native(path).replaceAll(sep, '/')) ?? path,
  list(folder): Map<string, EntryKind> | undefined {
    const entries = attempt(() => readdirSync(folder, { withFileTypes: true }));
    if (entries === undefined) return undefined;
    const kinds = new Map<string, EntryKind>();
    for (const entry of entries) {
      const kind = entry.isSymbolicLink() ? kindOnDisk(childOf(folder, entry.name)) : kindOf(entry);
      if (kind !== undefined) kinds.set(entry.name, kind);
    }
    return kinds;
  },
};
