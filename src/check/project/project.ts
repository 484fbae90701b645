/**
 * The checker as the command and an editor both use it. What it says of a file depends only on the files, never
 * on which were asked for or in what order. Work is done on demand; summaries and findings are kept, trees are not.
 */
import { decodeSourceFile } from '../../../runtime/source-file.ts';
import type { Environment, ParsedFile } from '../finding.ts';
import { type Inferred, isMetaFile } from '../inference/index.ts';
import type { Configuration } from '../settings/configuration.ts';
import type { SettingsOptions } from '../settings/settings.ts';
import { type EntryKind, type FileSystem, foldersUpFrom, nameOf, parentOf } from './file-system.ts';
import { Folders, type Search } from './folders.ts';
import { ModuleGraph } from './module-graph.ts';
import { ModulePaths } from './module-paths.ts';
import { type PreparedFile, prepareFile, type RatedFinding } from './passes.ts';
import { Surroundings } from './surroundings.ts';

export type { RatedFinding };

export interface Analysis {
  readonly file: ParsedFile;
  readonly environment: Environment;
  readonly inferred: Inferred;
  readonly findings: readonly RatedFinding[];
}

/** All that is derived from which files exist. */
interface Layout {
  readonly folders: Folders;
  readonly modulePaths: ModulePaths;
  readonly surroundings: Surroundings;
}

/** Methods take absolute paths, and give real ones. */
export class Project {
  private readonly overlays = new Map<string, string>();
  private readonly texts = new Map<string, string | undefined>();
  private readonly metaMarks = new Map<string, boolean>();
  /** Of the settings that each file was last prepared with. */
  private readonly fingerprints = new Map<string, string>();
  private readonly expected = new Set<string>();
  private layout: Layout;
  private readonly graph = new ModuleGraph({
    prepare: (path): PreparedFile | undefined => this.prepare(path),
    resolve: (name, requirer): string | undefined => this.layout.modulePaths.resolve(name, requirer),
    metaFilesFor: (path): readonly string[] =>
      this.isMeta(path) ? [] : this.layout.surroundings.metaFilesFor(path),
    isExpected: (path): boolean => this.expected.has(path),
  });

  constructor(
    private readonly fileSystem: FileSystem,
    private readonly options: SettingsOptions = {},
  ) {
    this.layout = this.freshLayout();
  }

  /** Replaced whenever files come or go, or settings change. */
  get folders(): Folders {
    return this.layout.folders;
  }

  realPath(path: string): string {
    return this.layout.folders.realPath(path);
  }

  /** The sources below a folder, in order, without those that `.gitignore` or the settings leave out. */
  findSources(folder: string): Search {
    return this.layout.folders.findSources(folder);
  }

  configurationOf(path: string): Configuration {
    return this.layout.folders.settings.configurationIn(parentOf(this.realPath(path)));
  }

  /** The source that ranges refer to: UTF-8 bytes, without a byte-order mark or the text of a `#` line. */
  textOf(path: string): string | undefined {
    const real = this.realPath(path);
    if (!this.texts.has(real)) {
      const bytes = this.read(real);
      this.texts.set(real, bytes === undefined ? undefined : decodeSourceFile(bytes));
    }
    return this.texts.get(real);
  }

  /** Names the files whose findings will be asked for, so that one that is also required is parsed only once. */
  expect(paths: Iterable<string>): void {
    for (const path of paths) this.expected.add(this.realPath(path));
  }

  /** In the order of the text. Nothing if the file cannot be read. */
  findingsOf(path: string): readonly RatedFinding[] | undefined {
    return this.graph.findingsOf(this.realPath(path));
  }

  /** Each call parses the file, so keep the result until a change names the file as stale. */
  analyse(path: string): Analysis | undefined {
    const analysed = this.graph.analyse(this.realPath(path));
    if (analysed === undefined) return undefined;
    const { prepared, inferred, findings } = analysed;
    return { file: prepared.file, environment: prepared.environment, inferred, findings };
  }

  /** Among the files checked so far, those that require this one directly or see its declarations. */
  dependentsOf(path: string): string[] {
    return this.graph.dependentsOf(this.realPath(path));
  }

  /** The file that `require(name)` means in this one. */
  resolveModule(name: string, requirer: string): string | undefined {
    return this.layout.modulePaths.resolve(name, this.realPath(requirer));
  }

  /** The names by which a file can require those that are expected or were checked. */
  moduleNames(requirer: string): string[] {
    return this.layout.modulePaths.namesOf(
      new Set([...this.expected, ...this.graph.paths]),
      this.realPath(requirer),
    );
  }

  /** Puts unsaved bytes in place of a file, which need not exist; nothing ends that. Gives the stale files. */
  setOverlay(path: string, bytes: string | undefined): Set<string> {
    const real = this.realPath(path);
    const wasMeta = this.isMeta(real);
    const isEdit = this.textOf(real) !== undefined && (bytes ?? this.fileSystem.read(real)) !== undefined;
    if (bytes === undefined) this.overlays.delete(real);
    else this.overlays.set(real, bytes);
    this.forget(real);
    const keepsLayout = isEdit && !this.folders.settings.isOutdatedBy(real) && this.isMeta(real) === wasMeta;
    return keepsLayout ? this.graph.invalidate([real]) : this.filesChanged([real]);
  }

  /** Takes files and folders that were edited, created or removed on disk. Gives the stale files. */
  filesChanged(paths: readonly string[]): Set<string> {
    const formerly = paths.map((path) => this.realPath(path));
    this.layout = this.freshLayout();
    const changed = new Set([...formerly, ...paths.map((path) => this.realPath(path))]);
    const known = new Set([...this.texts.keys(), ...this.metaMarks.keys(), ...this.graph.paths]);
    const touched = [...known].filter((path) => foldersUpFrom(path).some((above) => changed.has(above)));
    for (const path of touched) this.forget(path);
    return this.graph.invalidate([...touched, ...this.findReconfigured(), ...this.graph.findRerouted()]);
  }

  private findReconfigured(): string[] {
    const differs = (path: string): boolean =>
      this.fingerprints.get(path) !==
      this.folders.settings.settingsOf(path, this.textOf(path) ?? '').fingerprint;
    return this.graph.paths.filter((path) => this.fingerprints.has(path) && differs(path));
  }

  private forget(path: string): void {
    this.texts.delete(path);
    this.metaMarks.delete(path);
  }

  private read(path: string): string | undefined {
    return this.overlays.get(path) ?? this.fileSystem.read(path);
  }

  private isMeta(path: string): boolean {
    const isMeta = this.metaMarks.get(path) ?? isMetaFile(this.textOf(path) ?? '');
    this.metaMarks.set(path, isMeta);
    return isMeta;
  }

  private prepare(path: string): PreparedFile | undefined {
    const text = this.textOf(path);
    if (text === undefined) return undefined;
    const settings = this.folders.settings.settingsOf(path, text);
    this.fingerprints.set(path, settings.fingerprint);
    return prepareFile(path, text, settings);
  }

  private list(folder: string): ReadonlyMap<string, EntryKind> | undefined {
    const saved = this.fileSystem.list(folder);
    const unsaved = [...this.overlays.keys()].filter((path) => parentOf(path) === folder);
    if (unsaved.length === 0) return saved;
    return new Map([...(saved ?? []), ...unsaved.map((path) => [nameOf(path), 'file'] as const)]);
  }

  private freshLayout(): Layout {
    const folders = new Folders(
      {
        read: (path): string | undefined => this.read(path),
        list: (folder): ReadonlyMap<string, EntryKind> | undefined => this.list(folder),
        realPath: (path): string => this.fileSystem.realPath(path),
      },
      this.options,
    );
    const surroundings = new Surroundings(folders, (path) => this.isMeta(path));
    return { folders, modulePaths: new ModulePaths(folders), surroundings };
  }
}
