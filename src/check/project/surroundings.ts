/** The declarations that a file sees because of its place in the project. */
import { childOf, parentOf } from './file-system.ts';
import { type Folders, SOURCE_EXTENSION } from './folders.ts';

const DECLARATION_FOLDERS = ['types', 'typings', 'meta', 'definitions', 'library'];

export class Surroundings {
  private readonly metasNear = new Map<string, readonly string[]>();
  private readonly metasOfFolder = new Map<string, readonly string[]>();

  constructor(
    private readonly folders: Folders,
    private readonly isMeta: (path: string) => boolean,
  ) {}

  /** The `---@meta` files that a file sees: configured ones, then those on the way down from the root. */
  metaFilesFor(path: string): readonly string[] {
    const folder = parentOf(path);
    let metas = this.metasOfFolder.get(folder);
    if (metas === undefined) {
      const libraries = this.folders.libraryFiles(folder).filter(this.isMeta);
      const nearby = this.folders
        .upToRoot(folder)
        .reverse()
        .flatMap((above) => this.metaFilesNear(above));
      metas = [...new Set([...libraries, ...nearby])];
      this.metasOfFolder.set(folder, metas);
    }
    return metas;
  }

  private metaFilesNear(folder: string): readonly string[] {
    let metas = this.metasNear.get(folder);
    if (metas === undefined) {
      const candidates = [...(this.folders.list(folder) ?? [])].flatMap(([name, kind]) => {
        if (kind === 'file') return SOURCE_EXTENSION.test(name) ? [childOf(folder, name)] : [];
        return DECLARATION_FOLDERS.includes(name) ? this.folders.projectFiles(childOf(folder, name)) : [];
      });
      metas = candidates
        .map((path) => this.folders.realPath(path))
        .filter(this.isMeta)
        .sort();
      this.metasNear.set(folder, metas);
    }
    return metas;
  }
}
