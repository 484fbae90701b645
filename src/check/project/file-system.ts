/** What a project needs of the disk. Paths are absolute, with `/` between their parts on every system. */

export type EntryKind = 'file' | 'folder';

export interface FileSystem {
  /** The bytes of a file, one in each character. Nothing if it cannot be read. */
  read(path: string): string | undefined;
  /** The regular files and folders in a folder, links followed. Nothing if it cannot be listed. */
  list(folder: string): ReadonlyMap<string, EntryKind> | undefined;
  /** The path without links, which identifies a file. A path that leads nowhere is its own. */
  realPath(path: string): string;
}

/** Where a project usually keeps its modules, besides its root. */
export const SOURCE_FOLDERS: readonly string[] = ['lua', 'src', 'lib'];

/** The root of a file system is its own parent. */
export function parentOf(path: string): string {
  const slash = path.lastIndexOf('/');
  return path.slice(0, slash === path.indexOf('/') ? slash + 1 : slash);
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function childOf(folder: string, name: string): string {
  return folder.endsWith('/') ? folder + name : `${folder}/${name}`;
}

/** Where a path that a user wrote leads from a folder. */
export function resolvePath(folder: string, written: string): string {
  const path = written.replaceAll('\\', '/');
  const root = /^(?:[A-Za-z]:)?\//.exec(path)?.[0];
  let reached = root ?? folder;
  for (const part of path.slice(root?.length).split('/')) {
    if (part === '..') reached = parentOf(reached);
    else if (part !== '' && part !== '.') reached = childOf(reached, part);
  }
  return reached;
}

/** The rest of a path after a folder that holds it; nothing if the folder does not. */
export function pathBelow(folder: string, path: string): string | undefined {
  const prefix = childOf(folder, '');
  return path.length > prefix.length && path.startsWith(prefix) ? path.slice(prefix.length) : undefined;
}

/** The folder and those above it, nearest first. */
export function foldersUpFrom(folder: string): string[] {
  const folders = [folder];
  for (let above = parentOf(folder); above !== folders.at(-1); above = parentOf(above)) folders.push(above);
  return folders;
}
