/** The options of a `.luacheckrc` that say which globals exist: `std`, `compat`, `globals` and their like. */
import { unknownName } from '../catalogue.ts';
import { type ForeignFile, isDottedName } from './foreign-file.ts';
import { type Data, type DataTable, isTable } from './host.ts';
import { DIALECTS, mergeOptions, negated, type Options, tellsDialect } from './layer.ts';
import { LUACHECK_STANDARDS } from './luacheck-terms.ts';

const LUANTI: Options = {
  readOnlyGlobals: (
    'core minetest vector bit dump dump2 AreaStore ItemStack PcgRandom PerlinNoise PerlinNoiseMap PseudoRandom ' +
    'Raycast SecureRandom Settings VoxelArea VoxelManip math.factorial math.hypot math.round math.sign string.split ' +
    'string.trim table.copy table.indexof table.insert_all table.key_value_swap table.keyof table.shuffle'
  ).split(' '),
};

/** luacheck's own standards for which we have no preset. */
const STANDARDS_WITHOUT_PRESET: ReadonlyMap<string, Options> = new Map([
  ['luanti', LUANTI],
  ['minetest', LUANTI],
  [
    'playdate',
    {
      readOnlyGlobals: 'playdate import class Object json kTextAlignment printTable sample where'.split(' '),
    },
  ],
  ['sile', { globals: 'SILE SU CASILE executablePath extendSilePath fluent luautf8 pl'.split(' ') }],
  ...['none', 'rockspec', 'luacheckrc', 'ldoc'].map((name): [string, Options] => [name, {}]),
]);

/** Tables can be shared, so a short file can define fields without end. */
const MAX_DEFINITIONS = 100_000;

interface Names {
  readonly globals: string[];
  readonly readOnlyGlobals: string[];
}

type ListKey = keyof Names | 'presets';

/** Reads the top table first, and then those of `files` from the general to the specific. */
export class LuacheckGlobals {
  private readonly customStandards: DataTable;
  /** What the tables so far have declared, which a later `std` or `new_globals` replaces. */
  private readonly byStandards = {
    presets: new Set(DIALECTS),
    globals: new Set<string>(),
    readOnlyGlobals: new Set<string>(),
  };
  private readonly byName = { globals: new Set<string>(), readOnlyGlobals: new Set<string>() };
  private definitions = 0;

  constructor(
    private readonly file: ForeignFile,
    private readonly top: DataTable,
  ) {
    this.customStandards = file.table(top.get('stds'), 'stds');
  }

  optionsIn(table: DataTable): Options {
    const removed = this.file
      .strings(table.get('not_globals'), 'not_globals')
      .filter(isDottedName)
      .map(negated);
    return mergeOptions([
      this.standardIn(table),
      this.namedIn(table, 'globals', 'globals'),
      this.namedIn(table, 'read_globals', 'readOnlyGlobals'),
      { globals: removed, readOnlyGlobals: removed },
    ]);
  }

  private standardIn(table: DataTable): Options {
    const value = this.file.boolean(table.get('compat'), 'compat') ? 'max' : table.get('std');
    if (value === undefined) return {};
    if (!isTable(value) && typeof value !== 'string')
      return this.file.warn("'std' must be a string or a table", 'std') ?? {};
    const written = isTable(value) ? undefined : (this.file.string(value, 'std') ?? '');
    const names = written?.split('+').map((name) => name.trim());
    const standard = mergeOptions(
      names?.filter(Boolean).map((name) => this.namedStandard(name)) ?? [this.customStandard(value, 'std')],
    );
    const replaces = names?.[0] !== '';
    // A standard such as `busted` says nothing of the dialect, so the one from before is the best guess.
    const keepsDialect = !standard.presets?.some(tellsDialect);
    const changesOf = (key: ListKey): string[] => {
      const added = new Set(standard[key]);
      const stays = (name: string): boolean =>
        added.has(name) ||
        (key === 'presets' ? name === 'busted' || keepsDialect : this.byName[key].has(name));
      const gone = replaces ? [...this.byStandards[key]].filter((name) => !stays(name)) : [];
      // What the top table takes back is gone for every file, but an override's only for some.
      if (table === this.top) for (const name of gone) this.byStandards[key].delete(name);
      for (const name of added) this.byStandards[key].add(name);
      return this.affordable([...gone.map(negated), ...added]);
    };
    return {
      presets: changesOf('presets'),
      globals: changesOf('globals'),
      readOnlyGlobals: changesOf('readOnlyGlobals'),
    };
  }

  private namedStandard(name: string): Options {
    const custom = this.customStandards.get(name);
    return custom === undefined ? this.builtInStandard(name) : this.customStandard(custom, `stds.${name}`);
  }

  private builtInStandard(name: string): Options {
    const presets = LUACHECK_STANDARDS.get(name);
    const standard = presets === undefined ? STANDARDS_WITHOUT_PRESET.get(name) : { presets };
    const customNames = [...this.customStandards.keys()].map(String);
    return (
      standard ??
      this.file.warn(unknownName('std', name, [...LUACHECK_STANDARDS.keys(), ...customNames]), name) ??
      {}
    );
  }

  /** The host stands in for a table such as `stds.luajit` with one that has its name under `built_in`. */
  private customStandard(value: Data, key: string): Options {
    const table = this.file.table(value, key);
    const builtIn = table.get('built_in');
    return mergeOptions([
      typeof builtIn === 'string' ? this.builtInStandard(builtIn) : {},
      this.definedIn(table.get('globals'), 'globals', false),
      this.definedIn(table.get('read_globals'), 'read_globals', true),
    ]);
  }

  private namedIn(table: DataTable, option: string, list: keyof Names): Options {
    const key = table.has(`new_${option}`) ? `new_${option}` : option;
    const names = this.definedIn(table.get(key), key, list === 'readOnlyGlobals');
    const replaced =
      key === option ? [] : [...this.byName[list]].filter((name) => !this.byStandards[list].has(name));
    for (const name of names.globals) this.byName.globals.add(name);
    for (const name of names.readOnlyGlobals) this.byName.readOnlyGlobals.add(name);
    return mergeOptions([{ [list]: this.affordable(replaced.map(negated)) }, names]);
  }

  /** A table of definitions lists names, or maps them to tables with `read_only` and further `fields`. */
  private definedIn(value: Data | undefined, key: string, isReadOnly: boolean): Names {
    const names: Names = { globals: [], readOnlyGlobals: [] };
    const visit = (fields: Data | undefined, prefix: string, inherited: boolean): void => {
      for (const [index, definition] of this.file.table(fields, prefix === '' ? key : 'fields')) {
        const name = typeof index === 'string' ? index : definition;
        if (this.affordable([name]).length === 0) return;
        if (typeof name !== 'string' || (typeof index === 'string' && !isTable(definition))) {
          this.file.warn(`'${key}' must hold names, or tables that describe them`, key);
          continue;
        }
        if (!isDottedName(prefix + name)) continue;
        const details = isTable(definition) ? definition : undefined;
        const readOnly = this.file.boolean(details?.get('read_only'), 'read_only') ?? inherited;
        (readOnly ? names.readOnlyGlobals : names.globals).push(prefix + name);
        visit(details?.get('fields'), `${prefix}${name}.`, readOnly);
      }
    };
    visit(value, '', isReadOnly);
    return names;
  }

  private affordable<Item>(items: Item[]): Item[] {
    if ((this.definitions += items.length) <= MAX_DEFINITIONS) return items;
    return this.file.warn(`it defines more than ${MAX_DEFINITIONS} globals and fields`) ?? [];
  }
}
