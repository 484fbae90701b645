import { parentOf, nameOf, pathBelow, type EntryKind } from '../../src/check/project/file-system.ts';
import { Project, type ProjectOptions } from '../../src/check/project/project.ts';

/** A project on files in memory, by absolute path. Changes to `files` show through. */
export function projectOf(files: Record<string, string>, options?: ProjectOptions): Project {
  return new Project(
    {
      read: (path) => files[path],
      realPath: (path) => path,
      list(folder) {
        const entries = new Map<string, EntryKind>();
        for (const path of Object.keys(files)) {
          const below = pathBelow(folder, path);
          if (parentOf(path) === folder) entries.set(nameOf(path), 'file');
          else if (below !== undefined) entries.set(below.split('/')[0], 'folder');
        }
        return entries;
      },
    },
    options,
  );
}

export function codesIn(project: Project, path: string): string[] {
  return (project.findingsOf(path) ?? []).map(({ code }) => code);
}
