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

/** Every store of the project to a global. */
export function globalStores(index: ProjectIndex, name: string): Stored[] {
  return storesOf(index, name, mergeFiles(definers(index, name), index.mentioning(Mention.Assignment, name)));
}

const PROJECT_GLOBAL: IndexQuery<Field | undefined> = {
  fallback: { type: ANY, anchor: undefined, isDeclared: false },
  compute(index, name): Field | undefined {
    const standard = libraryField(GLOBALS_KEY, name);
    // `type = ...` is nearly always a local, so only a definition counts as replacing the library.
    if (standard !== undefined)
      return replacedBy(index, standard, storesOf(index, name, definers(index, name)));
    const stores = globalStores(index, name);
    const declaring = stores.find(({ declaration }) => declaration.isDeclared);
    // Scripts that never run together may each have a global of one name. Only a meta file speaks for them all.
    const hasRival = (): boolean =>
      stores.some(
        (store) =>
          store !== declaring &&
          (store.declaration.value.kind === 'signature' || index.sharesGlobal(store.path, name)),
      );
    if (declaring !== undefined && index.metaNameOf(declaring.path) === undefined && hasRival())
      return { ...describeStored(stores, ANY), isDeclared: false };
    return stores.length === 0 ? undefined : fieldOfStores(index, stores);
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
  compute({ sources }, name): readonly string[] {
    const asVariable = new RegExp(`(?<![\\w:]|[^.]\\.)${name}\\b`);
    const readers: string[] = [];
    for (const path of sources.files()) {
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
