/** Summarises modules in the order of their `require`s, and forgets what a change makes stale. */
import { decodeText } from '../../../runtime/values/bytes.ts';
import { type Inferred, type Modules, requiredNames, type Summary } from '../inference/index.ts';
import { componentsFrom } from './components.ts';
import { findingsOf, inferFile, type PreparedFile, type RatedFinding } from './passes.ts';

/** What the graph asks of its project. All paths are real ones. */
export interface GraphSources {
  /** Nothing if the file cannot be read. */
  prepare(path: string): PreparedFile | undefined;
  resolve(name: string, requirer: string): string | undefined;
  metaFilesFor(path: string): readonly string[];
  /** Its findings will be asked for, so they are made while its tree is at hand. */
  isExpected(path: string): boolean;
}

export interface Analysed {
  readonly inferred: Inferred;
  readonly prepared: PreparedFile;
  readonly findings: readonly RatedFinding[];
}

interface Module {
  readonly path: string;
  /** By the name that the source gives; nothing for a module outside the project. */
  readonly requires: ReadonlyMap<string, string | undefined>;
  readonly metas: readonly string[];
  /** Held from the parse until the modules that it requires are summarised. */
  prepared?: PreparedFile;
  /** The modules that it forms a cycle with, itself included. Set once it is summarised. */
  component?: readonly Module[];
  /** What its cycle sees of it: a summary made with the rest of the cycle unknown. */
  draft?: Summary;
  summary?: Summary;
  findings?: readonly RatedFinding[];
}

/** Trees take tens of times the memory of their text. Past this much text, a waiting file is parsed again. */
const MAX_HELD_BYTES = 4_000_000;

export class ModuleGraph {
  private readonly modules = new Map<string, Module>();
  private readonly dependents = new Map<string, Set<string>>();
  private readonly metaSummaries = new Map<string, readonly Summary[]>();
  private heldBytes = 0;

  constructor(private readonly sources: GraphSources) {}

  get paths(): string[] {
    return [...this.modules.keys()];
  }

  findingsOf(path: string): readonly RatedFinding[] | undefined {
    return this.modules.get(path)?.findings ?? this.analyse(path)?.findings;
  }

  /** The graph keeps neither the tree nor the inferred types of the result. */
  analyse(path: string): Analysed | undefined {
    const root = this.moduleAt(path);
    if (root.component !== undefined) return this.finish(root, true);
    let analysed: Analysed | undefined;
    for (const component of componentsFrom(root, (module) => this.awaitedBy(module))) {
      for (const module of component) module.component = component;
      if (component.length > 1) this.draft(component);
      for (const module of component) {
        const result = this.finish(module, module === root || this.sources.isExpected(module.path));
        if (module === root) analysed = result;
      }
    }
    return analysed;
  }

  /** Among the files seen so far, those that require this one or see its declarations. */
  dependentsOf(path: string): string[] {
    return [...(this.dependents.get(path) ?? [])].sort();
  }

  /** Forgets these files and all that rests on them, and gives the paths of both. */
  invalidate(paths: Iterable<string>): Set<string> {
    const stale = new Set(paths);
    for (const path of stale) {
      for (const dependent of this.dependents.get(path) ?? []) stale.add(dependent);
    }
    for (const path of stale) {
      const module = this.modules.get(path);
      if (module === undefined) continue;
      for (const other of dependenciesOf(module)) this.dependents.get(other)?.delete(path);
      this.release(module);
      this.modules.delete(path);
    }
    for (const key of this.metaSummaries.keys()) {
      if (key.split('\0').some((path) => stale.has(path))) this.metaSummaries.delete(key);
    }
    return stale;
  }

  /** The files whose `require`s or declarations lead elsewhere than they did, as files came and went. */
  findRerouted(): string[] {
    const isRerouted = ({ path, requires, metas }: Module): boolean =>
      [...requires].some(([name, target]) => this.sources.resolve(decodeText(name), path) !== target) ||
      this.sources.metaFilesFor(path).join('\0') !== metas.join('\0');
    return [...this.modules.values()].filter(isRerouted).map(({ path }) => path);
  }

  private moduleAt(path: string): Module {
    const known = this.modules.get(path);
    if (known !== undefined) return known;
    const prepared = this.sources.prepare(path);
    const names = prepared?.kind === 'code' ? requiredNames(prepared.file) : [];
    const requires = new Map(names.map((name) => [name, this.sources.resolve(decodeText(name), path)]));
    const module: Module = { path, requires, metas: this.sources.metaFilesFor(path) };
    if (prepared !== undefined && this.heldBytes < MAX_HELD_BYTES) {
      module.prepared = prepared;
      this.heldBytes += prepared.file.source.text.length;
    }
    for (const other of dependenciesOf(module)) {
      this.dependents.set(other, (this.dependents.get(other) ?? new Set<string>()).add(path));
    }
    this.modules.set(path, module);
    return module;
  }

  /** Lazily, so that each file is parsed only when its turn comes. */
  private *awaitedBy(module: Module): Generator<Module> {
    for (const path of dependenciesOf(module)) {
      const other = this.moduleAt(path);
      if (other.component === undefined) yield other;
    }
  }

  private draft(cycle: readonly Module[]): void {
    const drafts = cycle.map((module) => {
      const prepared = module.prepared ?? this.sources.prepare(module.path);
      return prepared && inferFile(prepared, this.viewFrom(module)).summary;
    });
    cycle.forEach((module, index) => (module.draft = drafts[index]));
  }

  private finish(module: Module, needsFindings: boolean): Analysed | undefined {
    const prepared = this.release(module) ?? this.sources.prepare(module.path);
    if (prepared === undefined) return undefined;
    const view = this.viewFrom(module);
    const inferred = inferFile(prepared, view);
    module.summary ??= inferred.summary;
    if (!needsFindings) return undefined;
    module.findings ??= findingsOf(prepared, inferred, view.metaSummaries());
    return { inferred, prepared, findings: module.findings };
  }

  private release(module: Module): PreparedFile | undefined {
    const { prepared } = module;
    this.heldBytes -= prepared?.file.source.text.length ?? 0;
    module.prepared = undefined;
    return prepared;
  }

  private viewFrom(module: Module): Modules {
    const key = module.metas.join('\0');
    const metas =
      this.metaSummaries.get(key) ?? module.metas.flatMap((path) => this.modules.get(path)?.summary ?? []);
    this.metaSummaries.set(key, metas);
    return {
      metaSummaries: () => metas,
      summaryOf: (name): Summary | undefined => {
        const other = this.modules.get(module.requires.get(name) ?? '');
        return other?.component === module.component ? other?.draft : other?.summary;
      },
    };
  }
}

function dependenciesOf({ requires, metas }: Module): string[] {
  return [...metas, ...[...requires.values()].filter((path) => path !== undefined)];
}
