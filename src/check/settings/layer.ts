/**
 * Settings as data. Whether they come from `ravic.json`, from another tool's file or from a look at the project,
 * they become a list of layers, and a file gets those that cover it, in order. A layer can say only what
 * `ravic.json` can, which is why `ravic check --init` can write down whatever was inferred.
 */
import type { Severity } from '../finding.ts';

export const SEVERITY_SETTINGS = ['error', 'warning', 'hint', 'off'] as const;
export const GLOBAL_DEFINITIONS = ['nowhere', 'top-level', 'anywhere'] as const;

export type SeveritySetting = Severity | 'off';
export type GlobalDefinitions = (typeof GLOBAL_DEFINITIONS)[number];

/**
 * The keys of `ravic.json`, with their values as written. A list adds to those of earlier layers. In the lists of
 * presets, globals, ignore rules and patterns, an entry that starts with `!` takes back what it names.
 */
export interface Options {
  readonly strict?: boolean;
  readonly presets?: readonly string[];
  readonly globals?: readonly string[];
  readonly readOnlyGlobals?: readonly string[];
  readonly definesGlobals?: GlobalDefinitions;
  /** Folders, or templates with a `?`. */
  readonly modulePaths?: readonly string[];
  readonly libraries?: readonly string[];
  /** These may hold environment variables, and need not exist. */
  readonly optionalLibraries?: readonly string[];
  /** Patterns as in `.gitignore`. */
  readonly exclude?: readonly string[];
  readonly severities?: ReadonlyMap<string, SeveritySetting>;
  /** See `ignore-rules.ts`. */
  readonly ignore?: readonly string[];
}

export interface Override extends Options {
  /** Patterns as in `.gitignore`. */
  readonly files: readonly string[];
}

export interface Layer extends Options {
  /** Where its paths and patterns start from. */
  readonly folder: string;
  /** Without these, it covers all that is below the folder. */
  readonly files?: readonly string[];
  /** Those of its presets that no settings file states. */
  readonly assumed?: readonly string[];
}

export const DIALECTS: readonly string[] = ['lua51', 'lua52', 'lua53', 'lua54', 'luajit'];

/** The global through which a script reaches each host. All of them run LuaJIT. */
export const HOST_GLOBALS: ReadonlyMap<string, string> = new Map([
  ['neovim', 'vim'],
  ['love', 'love'],
  ['openresty', 'ngx'],
]);

export function isHost(preset: string): boolean {
  return HOST_GLOBALS.has(preset);
}

/** Whether a preset says which Lua runs the code. */
export function tellsDialect(preset: string): boolean {
  return DIALECTS.includes(preset) || isHost(preset);
}

export function negated(entry: string): string {
  return `!${entry}`;
}

/** What a list such as `['a', 'b', '!a']` comes to. Taking back `a` takes back `a.field` too. */
export function namesIn(entries: readonly string[]): Set<string> {
  const names = new Set<string>();
  const fieldsByRoot = new Map<string, string[]>();
  for (const entry of entries) {
    if (entry.startsWith('!')) {
      const name = entry.slice(1);
      names.delete(name);
      for (const field of fieldsByRoot.get(name) ?? []) names.delete(field);
      continue;
    }
    names.add(entry);
    const [root] = entry.split('.', 1);
    if (root === entry) continue;
    if (!fieldsByRoot.has(root)) fieldsByRoot.set(root, []);
    fieldsByRoot.get(root)?.push(entry);
  }
  return names;
}

/** Without repeats. The last of each stays, since later entries win over earlier ones. */
export function withoutRepeats(entries: readonly string[]): string[] {
  return [...new Set([...entries].reverse())].reverse();
}

/** One set of options that says what these do when applied in turn. All must start from the same folder. */
export function mergeOptions(all: readonly Options[]): Options {
  const joined = (listOf: (options: Options) => readonly string[] | undefined): string[] =>
    all.flatMap((options) => listOf(options) ?? []);
  return {
    strict: all.findLast(({ strict }) => strict !== undefined)?.strict,
    presets: joined(({ presets }) => presets),
    globals: joined(({ globals }) => globals),
    readOnlyGlobals: joined(({ readOnlyGlobals }) => readOnlyGlobals),
    definesGlobals: all.findLast(({ definesGlobals }) => definesGlobals !== undefined)?.definesGlobals,
    modulePaths: joined(({ modulePaths }) => modulePaths),
    libraries: joined(({ libraries }) => libraries),
    optionalLibraries: joined(({ optionalLibraries }) => optionalLibraries),
    exclude: joined(({ exclude }) => exclude),
    severities: new Map(all.flatMap(({ severities = [] }) => [...severities])),
    ignore: joined(({ ignore }) => ignore),
  };
}

/** An option that is absent or empty has no effect. */
export function isSet(value: unknown): boolean {
  return Array.isArray(value)
    ? value.length > 0
    : value instanceof Map
      ? value.size > 0
      : value !== undefined;
}
