/** What a file's place in the project says about it. */
import { childOf, nameOf, parentOf } from './file-system.ts';
import { type Folders, SOURCE_EXTENSION } from './folders.ts';

const TEST_FILE = /^test_|[_.](?:spec|test)\.\w+$/;
const TEST_FOLDERS = ['spec', 'test', 'tests'];
const DECLARATION_FOLDERS = ['types', 'typings', 'meta', 'definitions', 'library'];

export class Surroundings {
  private readonly metasNear = new Map<string, readonly string[]>();
  private readonly metasOfFolder = new Map<string, readonly string[]>();

  constructor(
    private readonly folders: Folders,
    private readonly isMeta: (path: string) => boolean,
  ) {}

  /** Outside any project, a far folder named `test` is more likely a scratch folder than a suite. */
  isTestFile(path: string): boolean {
    const above = this.folders.upToRoot(parentOf(path));
    const hasRoot = nameOf(above[above.length - 1]) !== '';
    const isSuite = (name: string, distance: number): boolean =>
      hasRoot || distance === 0 ? TEST_FOLDERS.includes(name) : name === 'spec';
    return TEST_FILE.test(nameOf(path)) || above.slice(0, -1).map(nameOf).some(isSuite);
  }

  /** The `---@meta` files that a file sees: configured ones, then those on the way down from the root. */
  metaFilesFor(path: string): readonly string[] {
    const folder = parentOf(path);
    let metas = this.metasOfFolder.get(folder);
    if (metas === undefined) {
      const libraries = this.folders.libraryFiles(this.folders.configurationIn(folder)).filter(this.isMeta);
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
        return DECLARATION_FOLDERS.includes(name)
          ? this.folders.findSources(childOf(folder, name)).files
          : [];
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
