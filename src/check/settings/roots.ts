/** Where projects begin. */
import { type EntryKind, foldersUpFrom, parentOf } from '../project/file-system.ts';
import { remembered } from '../project/remembered.ts';
import { CONFIGURATION_NAME, FOREIGN_NAMES, ROCKSPEC_EXTENSION } from './file-names.ts';

export class Roots {
  private readonly roots = new Map<string, string | undefined>();
  private readonly configured = new Map<string, string | undefined>();
  private readonly tops = new Map<string, string | undefined>();

  constructor(
    private readonly list: (folder: string) => ReadonlyMap<string, EntryKind> | undefined,
    private readonly homeFolder: string | undefined,
  ) {}

  /** The nearest folder with a `ravic.json`. */
  configuredRootOf(folder: string): string | undefined {
    return this.nearest(
      this.configured,
      folder,
      (above) => this.list(above)?.get(CONFIGURATION_NAME) === 'file',
    );
  }

  /** That, or else the nearest folder with another tool's settings, a rockspec or `.git`. */
  rootOf(folder: string): string | undefined {
    return this.configuredRootOf(folder) ?? this.nearest(this.roots, folder, (above) => this.isMarked(above));
  }

  /**
   * The outermost root whose settings reach a folder. A root inside another, such as a `spec` with its own
   * `.luacheckrc`, is part of that one. Only a repository that is no submodule stands alone, and the home folder,
   * which has settings for the user's own scripts, does not take in the projects below it.
   */
  topOf(folder: string): string | undefined {
    return remembered(this.tops, folder, () => {
      const root = this.rootOf(folder);
      if (root === undefined || this.configuredRootOf(folder) !== undefined || this.standsAlone(root))
        return root;
      const outer = this.topOf(parentOf(root));
      return outer === undefined || outer === this.homeFolder ? root : outer;
    });
  }

  /** The folders from this one up to that of `ravic.json`, or else of the repository, or else to the very top. */
  upToRepository(folder: string): string[] {
    const folders = foldersUpFrom(folder);
    const last = this.configuredRootOf(folder) ?? folders.find((above) => this.isRepository(above));
    return last === undefined ? folders : folders.slice(0, folders.indexOf(last) + 1);
  }

  isRepository(folder: string): boolean {
    return this.list(folder)?.has('.git') ?? false;
  }

  /** Whether unrelated files gather in the folder, so that it tells nothing about those below it. */
  isShared(folder: string): boolean {
    return (
      folder === this.homeFolder ||
      parentOf(folder) === folder ||
      /\/(?:te?mp|downloads|desktop)$/i.test(folder)
    );
  }

  rockspecsIn(folder: string): string[] {
    const names: string[] = [];
    for (const [name, kind] of this.list(folder) ?? []) {
      if (kind === 'file' && name.endsWith(ROCKSPEC_EXTENSION)) names.push(name);
    }
    return names.sort();
  }

  /** In a submodule `.git` is a file, as it is in a work tree, which has no `.gitmodules` above it. */
  private standsAlone(root: string): boolean {
    if (parentOf(root) === root) return true;
    const kind = this.list(root)?.get('.git');
    if (kind !== 'file') return kind === 'folder';
    const outer = foldersUpFrom(parentOf(root)).find((above) => this.isRepository(above));
    return outer === undefined || !this.list(outer)?.has('.gitmodules');
  }

  private isMarked(folder: string): boolean {
    const hasSettings = FOREIGN_NAMES.some((name) => this.list(folder)?.get(name) === 'file');
    return hasSettings || this.isRepository(folder) || this.rockspecsIn(folder).length > 0;
  }

  private nearest(
    memory: Map<string, string | undefined>,
    folder: string,
    isWanted: (folder: string) => boolean,
  ): string | undefined {
    return remembered(memory, folder, () => {
      if (isWanted(folder)) return folder;
      return parentOf(folder) === folder ? undefined : this.nearest(memory, parentOf(folder), isWanted);
    });
  }
}
