import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';

export interface FoundFiles {
  readonly files: string[];
  readonly unreadableFolders: string[];
}

/** Narrows a search. It is not asked about the paths that were named. */
export type Admission = (path: string, kind: 'file' | 'folder') => boolean;

export const SOURCE_EXTENSION = /\.(?:lua|ravi)$/;

/** What a path leads to. Whatever cannot be examined counts as a file, so that reading it says why. */
function examine(path: string): { kind: 'file' | 'folder' | 'device'; identity: string } {
  try {
    const status = statSync(path);
    return {
      kind: status.isDirectory() ? 'folder' : status.isFile() ? 'file' : 'device',
      identity: realpathSync(path),
    };
  } catch {
    return { kind: 'file', identity: path };
  }
}

/**
 * The files to take, each once: the paths in the order given, and a folder's contents by name.
 * A file that is named is always taken. A search skips hidden entries and `node_modules`.
 */
export function findSourceFiles(paths: readonly string[], admits: Admission = () => true): FoundFiles {
  const found: FoundFiles = { files: [], unreadableFolders: [] };
  const seen = new Set<string>();

  function visit(path: string, isNamed: boolean): void {
    const { kind, identity } = examine(path);
    const isCandidate = kind === 'folder' || (kind === 'file' && SOURCE_EXTENSION.test(path));
    const isWanted = isNamed || (isCandidate && admits(path, kind));
    if (!isWanted || seen.has(identity)) return;
    seen.add(identity);
    if (kind === 'folder') search(path);
    else found.files.push(path);
  }

  function search(folder: string): void {
    let names: string[] = [];
    try {
      names = readdirSync(folder).sort();
    } catch {
      found.unreadableFolders.push(folder);
    }
    for (const name of names) {
      if (!name.startsWith('.') && name !== 'node_modules') visit(join(folder, name), false);
    }
  }

  for (const path of paths) visit(path, true);
  return found;
}

/** LuaRocks installs a project's dependencies there, with their own tests. */
export function isDependencyFolder(path: string): boolean {
  return basename(path) === 'lua_modules';
}

export function isTestFile(path: string): boolean {
  return /^test_|_(?:spec|test)\.\w+$/.test(basename(path));
}
