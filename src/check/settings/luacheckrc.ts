/** Reads `.luacheckrc`. The host runs it, and this translates the options that it set. */
import { decodeText } from '../../../runtime/values/bytes.ts';
import { pathBelow, resolvePath } from '../project/file-system.ts';
import { ForeignFile, type Reading, type ReadingContext } from './foreign-file.ts';
import { type DataTable, isTable } from './host.ts';
import {
  DIALECTS,
  type GlobalDefinitions,
  isSet,
  mergeOptions,
  namesIn,
  negated,
  type Options,
  type Override,
} from './layer.ts';
import { LuacheckGlobals } from './luacheck-globals.ts';
import { LUACHECK_SWITCHES, rulesOfPattern, rulesOutsidePatterns } from './luacheck-terms.ts';
import { patternsOfGlob } from './path-patterns.ts';

/** Each is tried on every file, or on every finding. */
const MAX_PATTERNS = 1000;

/** luacheck knows that these files consist of assignments to globals. They are checked only if they are named. */
const DATA_FILES: Override = {
  files: ['*.rockspec', '*.luacheckrc', 'config.ld'],
  ignore: ['11'],
};

/** As luacheck orders them: a glob with `**`, then one with more wildcards, then a shorter one is more general. */
function compareGenerality(left: string, right: string): number {
  const [leftParts, rightParts] = [left.split('/'), right.split('/')];
  const wildcardsIn = (part: string): number => (part === '**' ? 1e6 : part.split(/[*?[]/).length);
  for (let index = 0; index < Math.min(leftParts.length, rightParts.length); index++) {
    const difference = wildcardsIn(rightParts[index]) - wildcardsIn(leftParts[index]);
    if (difference !== 0) return difference;
  }
  return leftParts.length - rightParts.length || (left < right ? -1 : 1);
}

class LuacheckrcReader {
  private readonly globals: LuacheckGlobals;
  private ignoresSelf = false;

  constructor(
    private readonly file: ForeignFile,
    private readonly top: DataTable,
  ) {
    this.globals = new LuacheckGlobals(file, top);
  }

  read(): Reading {
    const { presets = [], globals = [], readOnlyGlobals = [], ...others } = this.optionsIn(this.top);
    const options: Options = {
      ...others,
      // Nothing comes before these lists, so they have nothing to take back from other tools' settings.
      presets: [...namesIn(presets)],
      globals: [...namesIn(globals)],
      readOnlyGlobals: [...namesIn(readOnlyGlobals)],
      exclude: this.exclusions(),
    };
    return { options, overrides: this.overrides(), defaultDialects: DIALECTS };
  }

  private overrides(): Override[] {
    const { file } = this;
    const absolute = (glob: string): string => resolvePath(file.folder, glob);
    return this.limited(file.members(this.top.get('files'), 'files'), 'files')
      .sort(([left], [right]) => compareGenerality(absolute(left), absolute(right)))
      .flatMap(([glob, value]) => {
        if (!isTable(value)) return file.warn(`the options for '${glob}' must be a table`, glob) ?? [];
        const options = this.optionsIn(value);
        const files = patternsOfGlob(file.folder, glob);
        return files.length > 0 && Object.values(options).some(isSet) ? [{ files, ...options }] : [];
      });
  }

  /** `include_files` leaves out only `.lua` files, since luacheck has no view of `.ravi` ones. */
  private exclusions(): string[] {
    const patterns = (key: string): string[] =>
      this.patterns(this.top, key).flatMap((glob) => patternsOfGlob(this.file.folder, glob));
    const below = (pattern: string): string => `${pattern.includes('/') ? '' : '**/'}${pattern}/**/*.lua`;
    const included = patterns('include_files').flatMap((pattern) =>
      /\.(?:lua|rockspec|luacheckrc)$/.test(pattern) ? [pattern] : [pattern, below(pattern)],
    );
    const others = included.length === 0 ? [] : ['*.lua', '!*.lua/', ...included.map(negated)];
    return [...others, ...patterns('exclude_files')];
  }

  private optionsIn(table: DataTable): Options {
    // `module` only hides a file's own globals from other files, and no finding of ours rests on that.
    this.file.boolean(table.get('module'), 'module');
    const own = { definesGlobals: this.definitionsIn(table), ignore: this.ignoreRulesIn(table) };
    return mergeOptions([this.globals.optionsIn(table), own]);
  }

  private definitionsIn(table: DataTable): GlobalDefinitions | undefined {
    const keys = ['allow_defined', 'allow_defined_top'];
    const own = keys.map((key) => this.file.boolean(table.get(key), key));
    if (own.every((value) => value === undefined)) return undefined;
    const [anywhere, atTopLevel] = keys.map((key, index) => own[index] ?? this.top.get(key) === true);
    return anywhere ? 'anywhere' : atTopLevel ? 'top-level' : 'nowhere';
  }

  /** From the weakest to the strongest, as luacheck weighs the options of one table. */
  private ignoreRulesIn(table: DataTable): string[] {
    const rulesOf = (pattern: string): string[] =>
      rulesOfPattern(pattern) ??
      this.file.warn(`the pattern '${pattern}' is malformed or too intricate`, pattern) ??
      [];
    const only = this.patterns(table, 'only');
    const isOnlySound = only.length > 0 && only.every((pattern) => rulesOfPattern(pattern) !== undefined);
    only.forEach(rulesOf);
    const switched = [...LUACHECK_SWITCHES].flatMap(([key, pattern]) => {
      const isOn = this.file.boolean(table.get(key), key);
      // Unlike the others, `self = true` does not bring back what another option ignores.
      if (key === 'self' && isOn === false) this.ignoresSelf = true;
      if (isOn === undefined || (key === 'self' && !this.ignoresSelf)) return [];
      return isOn ? rulesOf(pattern).map(negated) : rulesOf(pattern);
    });
    return [
      ...this.patterns(table, 'enable').flatMap(rulesOf).map(negated),
      ...(isOnlySound ? rulesOutsidePatterns(only) : []),
      ...this.patterns(table, 'ignore').flatMap(rulesOf),
      ...switched,
    ];
  }

  private patterns(table: DataTable, key: string): string[] {
    return this.limited(this.file.strings(table.get(key), key), key);
  }

  private limited<Item>(items: Item[], key: string): Item[] {
    if (items.length > MAX_PATTERNS) this.file.warn(`'${key}' has more than ${MAX_PATTERNS} patterns`, key);
    return items.slice(0, MAX_PATTERNS);
  }
}

/** The program can load Lua files from within `reach`, the outermost folder of its project. */
export function readLuacheckrc(path: string, context: ReadingContext, reach: string): Reading | undefined {
  const file = new ForeignFile(path, context);
  const readNeighbour = (relativePath: string): string | undefined => {
    const neighbour = resolvePath(file.folder, relativePath);
    const bytes = pathBelow(reach, neighbour) === undefined ? undefined : context.readFile(neighbour);
    return bytes === undefined ? undefined : decodeText(bytes);
  };
  const data = file.parse((text) => context.host.evaluateLuacheckrc?.(text, readNeighbour));
  const reading = data && new LuacheckrcReader(file, data).read();
  if (reading === undefined || file.folder !== reach) return reading;
  return { ...reading, overrides: [DATA_FILES, ...(reading.overrides ?? [])] };
}
