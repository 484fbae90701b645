/** The globals of the library, and those that any file of the project assigns. */
import { ANY, type Field } from '../../types/type.ts';
import { GLOBALS_KEY, libraryField } from '../library/library.ts';
import { replacedBy } from './extensions.ts';
import { describeStored, fieldOfStores, type Stored } from './members.ts';
import { Mention } from './mentions.ts';
import { type IndexQuery, mergeFiles, type ProjectIndex } from './project-index.ts';

/** An unknown global that this many files read is no slip of the pen. */
export const HOST_GLOBAL_READERS = 3;

function storesOf(index: ProjectIndex, name: string, files: readonly string[]): Stored[] {
  return files.flatMap((path) => {
    const declaration = index.globalIn(path, name);
    return declaration === undefined ? [] : [{ path, declaration }];
  });
}

function definers(index: ProjectIndex, name: string): readonly string[] {
  return mergeFiles(
    index.mentioning(Mention.Definition, name),
    index.mentioning(Mention.QualifiedStore, `_G.${name}`),
    index.mentioning(Mention.QualifiedStore, `_ENV.${name}`),
  );
}

function globalStores(index: ProjectIndex, name: string): Stored[] {
  return storesOf(index, name, mergeFiles(definers(index, name), index.mentioning(Mention.Assignment, name)));
}

/** `declared` in a `---@meta` file or a library; `shared` if a file assigns it as it loads, or through `_G`. */
export type Assignment = 'declared' | 'shared' | 'assigned';

/** The first two files of each kind, which is enough to find one other than the file that asks. */
const ASSIGNERS: IndexQuery<readonly (readonly [path: string, kind: Assignment])[]> = {
  fallback: [],
  compute(index, name): [string, Assignment][] {
    const paths: Record<Assignment, string[]> = { declared: [], shared: [], assigned: [] };
    for (const { path } of globalStores(index, name)) {
      const isDeclared = index.sources.isLibrary(path) || index.metaNameOf(path) !== undefined;
      paths[isDeclared ? 'declared' : index.sharesGlobal(path, name) ? 'shared' : 'assigned'].push(path);
    }
    return (['declared', 'shared', 'assigned'] as const).flatMap((kind) =>
      paths[kind].slice(0, 2).map((path): [string, Assignment] => [path, kind]),
    );
  },
};

/** The weightiest way in which a file other than `asker` assigns a global. */
export function assignmentElsewhere(
  index: ProjectIndex,
  name: string,
  asker: string,
): Assignment | undefined {
  return index.ask(ASSIGNERS, name).find(([path]) => path !== asker)?.[1];
}

/** Scripts that never run together may each have a global of one name. Only a meta file speaks for them all. */
function hasRivals(index: ProjectIndex, name: string, stores: readonly Stored[]): boolean {
  const isFunction = ({ declaration }: Stored): boolean => declaration.value.kind === 'signature';
  const main = stores.find(({ declaration }) => declaration.isDeclared) ?? stores.find(isFunction);
  if (main === undefined || stores.some(({ path }) => index.metaNameOf(path) !== undefined)) return false;
  return stores.some(
    (store) => store !== main && (isFunction(store) || index.sharesGlobal(store.path, name)),
  );
}

const PROJECT_GLOBAL: IndexQuery<Field | undefined> = {
  fallback: { type: ANY, anchor: undefined, isDeclared: false },
  compute(index, name): Field | undefined {
    const standard = libraryField(GLOBALS_KEY, name);
    // `type = ...` is nearly always a local, so only a definition counts as replacing the library.
    if (standard !== undefined)
      return replacedBy(index, standard, storesOf(index, name, definers(index, name)));
    const stores = globalStores(index, name);
    return hasRivals(index, name, stores)
      ? { ...describeStored(stores, ANY), isDeclared: false }
      : stores.length === 0
        ? undefined
        : fieldOfStores(index, stores);
  },
};

const HOST_GLOBAL: IndexQuery<Field | undefined> = {
  fallback: PROJECT_GLOBAL.fallback,
  compute(index, name): Field | undefined {
    const metaFiles = new Set(index.mentioning(Mention.Meta, ''));
    const files = mergeFiles(definers(index, name), index.mentioning(Mention.Assignment, name)).filter(
      (path) =>
        index.sources.isLibrary(path) || (metaFiles.has(path) && index.metaNameOf(path) !== undefined),
    );
    const stores = storesOf(index, name, files);
    return stores.length === 0 ? undefined : fieldOfStores(index, stores);
  },
};

/** Of a global that comes from the host, only declaration files tell the type. Other stores are stand-ins for tests. */
export function globalOf(index: ProjectIndex, name: string, isFromHost: boolean): Field | undefined {
  return index.ask(
    isFromHost && libraryField(GLOBALS_KEY, name) === undefined ? HOST_GLOBAL : PROJECT_GLOBAL,
    name,
  );
}

/** The first few files that read a global and do not assign it, in the order of the project. */
const READERS: IndexQuery<readonly string[]> = {
  isInput: true,
  fallback: [],
  compute(index, name): readonly string[] {
    const { sources } = index;
    const asVariable = new RegExp(`(?<![\\w:]|[^.]\\.)${name}\\b`);
    const readers: string[] = [];
    for (const path of index.searchWord(name)) {
      const text = sources.textOf(path) ?? '';
      if (!text.includes(name) || !asVariable.test(text) || sources.isUnchecked(path)) continue;
      if (sources.declarationsOf(path)?.globalsRead.has(name) && readers.push(path) === HOST_GLOBAL_READERS)
        break;
    }
    return readers;
  },
};

export function firstReadersOf(index: ProjectIndex, name: string): readonly string[] {
  return index.ask(READERS, name);
}

/** Many files read one of its globals, which is reported once with the preset to add. That speaks for its other features too. */
export function seemsForLua51(index: ProjectIndex): boolean {
  return ['unpack', 'loadstring', 'setfenv', 'module'].some(
    (name) => firstReadersOf(index, name).length === HOST_GLOBAL_READERS,
  );
}
