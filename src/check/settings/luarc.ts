/** Reads LuaLS's `.luarc.json` and EmmyLua's `.emmyrc.json`. They share most keys, and differ in their patterns. */
import { CATALOGUE, unknownName } from '../catalogue.ts';
import { ForeignFile, isDottedName, type Reading, type ReadingContext } from './foreign-file.ts';
import { type Data, type DataTable, isTable } from './host.ts';
import { rulesForCodes } from './ignore-rules.ts';
import { parseJsonLeniently } from './json.ts';
import { negated, type SeveritySetting } from './layer.ts';
import { isOnThisMachineOnly, withOwnFolder } from './libraries.ts';
import { LUALS_GROUPS, LUALS_NAMES } from './luals-names.ts';
import { fromLuaPattern, fromNameGlob, fromRustRegex } from './name-patterns.ts';
import { expandBraces, patternsOfGlob } from './path-patterns.ts';

export type LuarcTool = 'luals' | 'emmylua';

/** Without the space that LuaLS writes after "Lua". */
const VERSIONS: ReadonlyMap<string, string> = new Map([
  ['Lua5.1', 'lua51'],
  ['Lua5.2', 'lua52'],
  ['Lua5.3', 'lua53'],
  ['Lua5.4', 'lua54'],
  ['Lua5.5', 'lua54'],
  ['LuaLatest', 'lua54'],
  ['LuaJIT', 'luajit'],
  ['LuaJIT2', 'luajit'],
  ['LuaJIT3', 'luajit'],
]);

/** A library that declares a host tells us the host, even on a machine that lacks the library. */
const TELLING_LIBRARIES: readonly (readonly [RegExp, string])[] = [
  [/VIMRUNTIME|\bn?vim\/runtime\b/, 'neovim'],
  [/\blove2d\/(?:module\/)?library\b/i, 'love'],
  [/\bopenresty\/(?:module\/)?library\b/i, 'openresty'],
];

/** What is not turned on by default, so that turning it off says nothing about what else LuaLS should report. */
const OFF_IN_LUALS = ['global-element'];

const GLOBAL_CODES = ['undefined-global', 'optional-global', 'accidental-global', 'implicit-global'];

/** `Lua.diagnostics.severity.unused-local` has the most parts. */
const MAX_KEY_PARTS = 4;

/** Every value by its dotted key, however the file nests it, and without the prefix `Lua.`. */
function flatten(table: DataTable, prefix: string, flat: Map<string, Data>, depth = 1): Map<string, Data> {
  for (const [name, value] of table) {
    if (typeof name !== 'string' || value === null) continue;
    flat.set((prefix + name).replace(/^Lua\./, ''), value);
    if (isTable(value) && depth < MAX_KEY_PARTS) flatten(value, `${prefix}${name}.`, flat, depth + 1);
  }
  return flat;
}

class LuarcReader {
  private readonly values: ReadonlyMap<string, Data>;

  constructor(
    private readonly file: ForeignFile,
    private readonly tool: LuarcTool,
    data: DataTable,
  ) {
    this.values = flatten(data, '', new Map());
  }

  read(): Reading {
    for (const section of ['runtime', 'workspace', 'diagnostics'])
      this.file.table(this.values.get(section), section);
    const searched = this.searchedPaths();
    const libraries = [
      ...this.libraries('workspace.library'),
      // A package's modules are named from the folder that holds it.
      ...this.libraries('workspace.packages').map((path) => `${path}/..`),
      ...searched.filter((path) => isOnThisMachineOnly(path) && !path.includes('?')),
    ];
    const hosts = TELLING_LIBRARIES.filter(([sign]) => libraries.some((path) => sign.test(path)));
    return {
      options: {
        presets: [...this.dialect(), ...hosts.map(([, preset]) => preset)],
        globals: this.strings('diagnostics.globals').filter(isDottedName),
        modulePaths: searched.filter((path) => !isOnThisMachineOnly(path)),
        optionalLibraries: libraries,
        exclude: this.exclusions(),
        severities: this.severities(),
        ignore: this.ignoreRules(),
      },
    };
  }

  private strings(key: string): string[] {
    return this.file.strings(this.values.get(key), key);
  }

  private dialect(): string[] {
    const version = this.file.string(this.values.get('runtime.version'), 'runtime.version');
    if (version === undefined) return [];
    const dialect = VERSIONS.get(version.replaceAll(' ', ''));
    return dialect === undefined
      ? (this.file.warn(unknownName('version of Lua', version, []), version) ?? [])
      : [dialect];
  }

  /** A usual template becomes its folder, where `.ravi` files are found too. Our own search covers `?.lua`. */
  private searchedPaths(): string[] {
    const roots = this.strings('workspace.workspaceRoots').map(withOwnFolder);
    const templates = [...this.strings('runtime.path'), ...this.strings('runtime.requirePattern')]
      .map(withOwnFolder)
      .filter((template) => template.includes('?'))
      .map((template) => template.replace(/(?:^|\/)\?(?:\/init)?\.lua$/, '') || '.');
    const inRoots = roots.flatMap((root) =>
      templates.filter((path) => /^[\w?]/.test(path)).map((path) => `${root}/${path}`),
    );
    return [...new Set([...roots, ...inRoots, ...templates])].filter((path) => path !== '.');
  }

  /** EmmyLua also takes `{ "path": ... }`. */
  private libraries(key: string): string[] {
    const value = this.values.get(key);
    const pathOf = (item: Data): Data => (isTable(item) ? (item.get('path') ?? null) : item);
    const paths = isTable(value) ? new Map([...value].map(([index, item]) => [index, pathOf(item)])) : value;
    return this.file.strings(paths, key).filter(Boolean).map(withOwnFolder);
  }

  private exclusions(): string[] {
    const anchored = (glob: string): string[] => patternsOfGlob(this.file.folder, glob);
    // To LuaLS, a pattern starts at any depth unless it starts with `/` or `./`.
    const fromLuals = (glob: string): string[] =>
      glob.startsWith('!')
        ? fromLuals(glob.replace(/^!+/, '')).map(negated)
        : anchored(/^\.?\//.test(glob) ? glob.replace(/^\//, './') : `**/${glob}`);
    const globs = (key: string): string[] =>
      this.strings(key)
        .map(withOwnFolder)
        .flatMap(expandBraces)
        .map((glob) => glob.trim())
        .filter(Boolean);
    return [
      ...globs('workspace.ignoreDir').flatMap(this.tool === 'luals' ? fromLuals : anchored),
      ...globs('workspace.ignoreGlobs').flatMap(anchored),
    ];
  }

  /** The value for each name below a key, such as the severity of each diagnostic. */
  private choices(key: string): Map<string, string> {
    this.file.table(this.values.get(key), key);
    const below = [...this.values].filter(([name]) => name.startsWith(`${key}.`));
    return new Map(
      below.map(([name, value]) => [name.slice(key.length + 1), this.file.string(value, name) ?? '']),
    );
  }

  /** These only ever quieten a code: another tool's "Error" is no reason to fail a run. */
  private severities(): Map<string, SeveritySetting> {
    const faint = this.diagnosticsWith(/^(?:hint|information)!?$/i, 'severity', 'groupSeverity');
    const disabled = [
      ...this.strings('diagnostics.disable'),
      ...this.diagnosticsWith(/^None!?$/, 'neededFileStatus', 'groupFileStatus'),
    ];
    const codesOf = (names: readonly string[]): string[] =>
      names
        .filter((name) => !OFF_IN_LUALS.includes(name))
        .flatMap((name) => LUALS_NAMES.get(name) ?? [])
        .filter((code) => CATALOGUE.has(code));
    const isLouderThanHint = (code: string): boolean =>
      ['error', 'warning'].includes(CATALOGUE.get(code)?.severity ?? '');
    return new Map<string, SeveritySetting>([
      ...codesOf(faint)
        .filter(isLouderThanHint)
        .map((code) => [code, 'hint'] as const),
      ...codesOf(disabled).map((code) => [code, 'off'] as const),
    ]);
  }

  /** A group's setting wins over a diagnostic's own, unless that ends in `!` or the group's is `Fallback`. */
  private diagnosticsWith(wanted: RegExp, ownKey: string, groupKey: string): string[] {
    const settings = this.choices(`diagnostics.${ownKey}`);
    for (const [group, setting] of this.choices(`diagnostics.${groupKey}`)) {
      for (const name of setting === 'Fallback' ? [] : (LUALS_GROUPS.get(group) ?? [])) {
        if (!settings.get(name)?.endsWith('!')) settings.set(name, setting);
      }
    }
    return [...settings].filter(([, setting]) => wanted.test(setting)).map(([name]) => name);
  }

  private ignoreRules(): string[] {
    const rules = (key: string, translate: (pattern: string) => string, codes: readonly string[]): string[] =>
      this.strings(key)
        .flatMap((pattern) => this.file.names(pattern, translate) ?? [])
        .flatMap((names) => rulesForCodes(codes, names));
    return [
      ...rules(
        'diagnostics.globalsRegex',
        this.tool === 'luals' ? fromLuaPattern : fromRustRegex,
        GLOBAL_CODES,
      ),
      ...rules('diagnostics.unusedLocalExclude', fromNameGlob, LUALS_NAMES.get('unused-local') ?? []),
    ];
  }
}

export function readLuarc(path: string, context: ReadingContext, tool: LuarcTool): Reading | undefined {
  const file = new ForeignFile(path, context);
  const data = file.parse(parseJsonLeniently);
  return data && new LuarcReader(file, tool, data).read();
}
