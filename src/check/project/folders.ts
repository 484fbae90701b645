/** What is where: listings, configurations and exclusions, each read once. A change on disk needs a new one. */
import ignore, { type Ignore } from 'ignore';
import { decodeSourceFile } from '../../../runtime/source-file.ts';
import { decodeText } from '../../../runtime/values/bytes.ts';
import {
  type Configuration,
  CONFIGURATION_NAME,
  DEFAULT_CONFIGURATION,
  readConfiguration,
} from './configuration.ts';
import {
  childOf,
  type EntryKind,
  type FileSystem,
  foldersUpFrom,
  nameOf,
  parentOf,
  pathBelow,
} from './file-system.ts';

export const SOURCE_EXTENSION = /\.(?:lua|ravi)$/;
export const GITIGNORE_NAME = '.gitignore';

/** Paths are as the search reached them, links included. */
export interface Search {
  readonly files: string[];
  readonly folders: string[];
  readonly unreadableFolders: string[];
}

/** Patterns, and the folder that they are relative to. */
interface Rules {
  readonly folder: string;
  readonly patterns: Ignore;
}

/** A pattern that is malformed, such as `[z-a]`, matches nothing, as in git. */
function compileRules(folder: string, lines: readonly string[]): Rules {
  const patterns = ignore({ ignorecase: false, allowRelativePaths: true });
  for (const line of lines) {
    try {
      patterns.add(line);
    } catch {
      continue;
    }
  }
  return { folder, patterns };
}

/** The first rules that speak of the path decide. A folder's path ends in `/`. */
function isMatched(rules: readonly Rules[], path: string): boolean {
  for (const { folder, patterns } of rules) {
    const relative = pathBelow(folder, path);
    const verdict = relative === undefined ? undefined : patterns.test(relative);
    if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
  }
  return false;
}

function remembered<Key, Value>(memory: Map<Key, Value>, key: Key, compute: () => Value): Value {
  if (!memory.has(key)) memory.set(key, compute());
  return memory.get(key) as Value;
}

export class Folders {
  private readonly listings = new Map<string, ReadonlyMap<string, EntryKind> | undefined>();
  private readonly realPaths = new Map<string, string>();
  private readonly configurations = new Map<string, Configuration>();
  private readonly gitRules = new Map<string, readonly Rules[]>();
  private readonly exclusions = new Map<Configuration, Rules>();
  private readonly libraries = new Map<Configuration, readonly string[]>();

  constructor(private readonly fileSystem: FileSystem) {}

  list(folder: string): ReadonlyMap<string, EntryKind> | undefined {
    return remembered(this.listings, folder, () => this.fileSystem.list(folder));
  }

  kindOf(path: string): EntryKind | undefined {
    return this.list(parentOf(path))?.get(nameOf(path));
  }

  realPath(path: string): string {
    return remembered(this.realPaths, path, () => this.fileSystem.realPath(path));
  }

  /** From the nearest `ravic.json` in the folder or above it. */
  configurationIn(folder: string): Configuration {
    return remembered(this.configurations, folder, () => {
      const path = childOf(folder, CONFIGURATION_NAME);
      if (this.kindOf(path) === 'file') {
        return readConfiguration(
          path,
          this.fileSystem.read(path),
          (other) => this.kindOf(other) !== undefined,
        );
      }
      return parentOf(folder) === folder ? DEFAULT_CONFIGURATION : this.configurationIn(parentOf(folder));
    });
  }

  /** The folders from this one up to the root of its project: that of `ravic.json`, or else of the repository. */
  upToRoot(folder: string): string[] {
    const folders = foldersUpFrom(folder);
    const root = this.configurationIn(folder).folder ?? folders.find((above) => this.isRepository(above));
    return root === undefined ? folders : folders.slice(0, folders.indexOf(root) + 1);
  }

  /** The real paths of the files that a configuration's `libraries` hold. */
  libraryFiles(configuration: Configuration): readonly string[] {
    return remembered(this.libraries, configuration, () =>
      configuration.libraries
        .flatMap((path) => (this.kindOf(path) === 'folder' ? this.search(path, () => false).files : [path]))
        .map((path) => this.realPath(path)),
    );
  }

  /** Whether the `exclude` of the configuration above a file or folder covers it. */
  isExcluded(path: string, kind: EntryKind = 'file'): boolean {
    const configuration = this.configurationIn(parentOf(path));
    const { folder, exclude } = configuration;
    if (folder === undefined || exclude.length === 0) return false;
    const rules = remembered(this.exclusions, configuration, () => compileRules(folder, exclude));
    return isMatched([rules], kind === 'folder' ? `${path}/` : path);
  }

  /** The sources below a folder. Rules that hide the folder itself are set aside: it was asked for by name. */
  findSources(start: string): Search {
    const overruled = this.gitRulesIn(start).filter((rules) => isMatched([rules], `${start}/`));
    const startConfiguration = this.configurationIn(parentOf(start));
    const isStartExcluded = this.isExcluded(start, 'folder');
    return this.search(start, (path, kind) => {
      const folder = parentOf(path);
      const rules = this.gitRulesIn(folder).filter((candidate) => !overruled.includes(candidate));
      if (isMatched(rules, kind === 'folder' ? `${path}/` : path)) return true;
      return (
        !(isStartExcluded && this.configurationIn(folder) === startConfiguration) &&
        this.isExcluded(path, kind)
      );
    });
  }

  /** In order of name, without hidden entries and `node_modules`. Each real folder is entered once. */
  private search(start: string, isSkipped: (path: string, kind: EntryKind) => boolean): Search {
    const found: Search = { files: [], folders: [], unreadableFolders: [] };
    const entered = new Set<string>();
    const realStart = this.realPath(start);
    const visit = (folder: string): void => {
      const real = this.realPath(folder);
      // A link that leads back up would bring in everything around the folder that was asked for.
      if (entered.has(real) || pathBelow(real, realStart) !== undefined) return;
      entered.add(real);
      const entries = this.list(folder);
      (entries === undefined ? found.unreadableFolders : found.folders).push(folder);
      for (const [name, kind] of [...(entries ?? [])].sort(([left], [right]) => (left < right ? -1 : 1))) {
        const path = childOf(folder, name);
        const isWanted = kind === 'folder' ? name !== 'node_modules' : SOURCE_EXTENSION.test(name);
        if (!isWanted || name.startsWith('.') || isSkipped(path, kind)) continue;
        if (kind === 'folder') visit(path);
        else found.files.push(path);
      }
    };
    visit(start);
    return found;
  }

  /** Every `.gitignore` from the folder up to the root of its repository, nearest first. */
  private gitRulesIn(folder: string): readonly Rules[] {
    return remembered(this.gitRules, folder, () => {
      const isTop = this.isRepository(folder) || parentOf(folder) === folder;
      const above = isTop ? [] : this.gitRulesIn(parentOf(folder));
      const path = childOf(folder, GITIGNORE_NAME);
      const bytes = this.kindOf(path) === 'file' ? this.fileSystem.read(path) : undefined;
      if (bytes === undefined) return above;
      const text = decodeText(decodeSourceFile(bytes));
      return [compileRules(folder, text.split(/\r?\n/)), ...above];
    });
  }

  private isRepository(folder: string): boolean {
    return this.list(folder)?.has('.git') ?? false;
  }
}
