/** Reads `selene.toml`, and the files of the standard libraries that it names. */
import { CATALOGUE } from '../catalogue.ts';
import { childOf } from '../project/file-system.ts';
import { ForeignFile, isDottedName, type Reading, type ReadingContext } from './foreign-file.ts';
import { type Data, type DataTable, isTable } from './host.ts';
import { rulesForCodes } from './ignore-rules.ts';
import { DIALECTS, mergeOptions, namesIn, negated, type Options } from './layer.ts';
import { LUALS_NAMES } from './luals-names.ts';
import { fromRustRegex } from './name-patterns.ts';
import { expandBraces, patternsOfGlob } from './path-patterns.ts';

/** Our codes for each of selene's lints that has a counterpart. */
const LINTS: ReadonlyMap<string, readonly string[]> = new Map([
  ['constant_table_comparison', ['impossible-comparison']],
  ['deprecated', ['deprecated']],
  ['duplicate_keys', ['duplicate-key']],
  ['incorrect_standard_library_use', ['unknown-field', 'read-only-global']],
  ['mismatched_arg_count', ['too-many-arguments']],
  ['must_use', ['discarded-result']],
  ['shadowing', ['redefined-local', 'shadowed-local']],
  ['suspicious_reverse_loop', ['reversed-loop']],
  ['unbalanced_assignments', ['unbalanced-assignment']],
  ['undefined_variable', ['undefined-global', 'optional-global']],
  ['unscoped_variables', ['accidental-global', 'implicit-global']],
  ['unused_variable', LUALS_NAMES.get('unused-local') ?? []],
]);

/** selene has these built in. They are for Luau, which is not a language that we check. */
const LUAU_STANDARDS = ['luau', 'roblox'];

/** The values of `property` in YAML, and of `writable` in TOML, that let a global be assigned. */
const WRITABLE = ['override-fields', 'full-write', 'overridden', 'full'];

/** In TOML, these keys describe a global, and any other is one of its fields. */
const DESCRIBING_KEYS = ['any', 'args', 'method', 'property', 'removed', 'struct', 'writable'];
const MAX_STANDARD_FILES = 32;

/** A name is declared up to its first wildcard, as in `workspace.*`. */
function declaration(name: string, description: DataTable): Options {
  const [known] = name.split('.*', 1);
  if (!isDottedName(known)) return {};
  if (description.get('removed') === true)
    return known === name ? { globals: [negated(name)], readOnlyGlobals: [negated(name)] } : {};
  const access = description.get('writable') ?? description.get('property');
  const isWritable = known === name && (description.get('any') === true || WRITABLE.includes(String(access)));
  return isWritable ? { globals: [known] } : { readOnlyGlobals: [known] };
}

class Standards {
  private readonly visited = new Set<string>();

  constructor(private readonly context: ReadingContext) {}

  /** A chain is names with `+` between them. `asker` is the file that has it. */
  ofChain(chain: string | undefined, asker: ForeignFile): Options {
    const names = chain?.split('+').map((name) => name.trim()) ?? [];
    return mergeOptions(names.map((name) => this.named(name, asker)));
  }

  private named(name: string, asker: ForeignFile): Options {
    const { context } = this;
    const path = ['toml', 'yml', 'yaml']
      .map((extension) => childOf(asker.folder, `${name}.${extension}`))
      .find((candidate) => context.isFile(candidate));
    // A file that is met again has had its say. It may also be based on the built-in library of its own name.
    if (path === undefined || this.visited.has(path)) {
      if (DIALECTS.includes(name)) return { presets: [name] };
      if (path === undefined && !LUAU_STANDARDS.includes(name))
        asker.warn(`there is no standard library '${name}', and no file '${name}.yml'`, name);
      return {};
    }
    if (this.visited.add(path).size > MAX_STANDARD_FILES)
      return asker.warn(`it leads to more than ${MAX_STANDARD_FILES} standard libraries`, name) ?? {};
    const file = new ForeignFile(path, context);
    return path.endsWith('.toml') ? this.inToml(file) : this.inYaml(file);
  }

  private inYaml(file: ForeignFile): Options {
    const data = file.parse((text) => this.context.host.parseYaml?.(text));
    const valueOf = (key: string): Data | undefined => data?.get(key) ?? undefined;
    const base = this.ofChain(file.string(valueOf('base'), 'base'), file);
    const versions = file
      .strings(valueOf('lua_versions'), 'lua_versions')
      .filter((name) => DIALECTS.includes(name));
    return mergeOptions([
      versions.length > 0 ? { ...base, presets: versions } : base,
      ...file
        .members(valueOf('globals'), 'globals')
        .map(([name, value]) => declaration(name, file.table(value, name))),
    ]);
  }

  private inToml(file: ForeignFile): Options {
    const data = file.parse((text) => this.context.host.parseToml?.(text));
    const declarations = (name: string, value: Data): Options[] => {
      const description = file.table(value, name);
      const fields = [...description].filter(
        ([key, field]) => isTable(field) && !DESCRIBING_KEYS.includes(String(key)),
      );
      return [
        declaration(name, description),
        ...fields.flatMap(([key, field]) => declarations(`${name}.${key}`, field)),
      ];
    };
    const base = file.table(data?.get('selene'), 'selene').get('base');
    const globals = file.members(data, 'globals').filter(([name]) => name !== 'selene');
    return mergeOptions([
      this.ofChain(file.string(base, 'base'), file),
      ...globals.flatMap(([name, value]) => declarations(name, value)),
    ]);
  }
}

function allowedCodes(file: ForeignFile, data: DataTable): string[] {
  return ['rules', 'lints']
    .flatMap((key) => file.members(data.get(key), key))
    .filter(([lint, level]) => file.string(level, lint) === 'allow')
    .flatMap(([lint]) => LINTS.get(lint) ?? [])
    .filter((code) => CATALOGUE.has(code));
}

function ignoreRules(file: ForeignFile, data: DataTable): string[] {
  const config = file.table(data.get('config'), 'config');
  return ['unscoped_variables', 'unused_variable'].flatMap((lint) => {
    const pattern = file.string(file.table(config.get(lint), lint).get('ignore_pattern'), 'ignore_pattern');
    const names = pattern === undefined ? undefined : file.names(pattern, fromRustRegex);
    return names === undefined ? [] : rulesForCodes(LINTS.get(lint) ?? [], names);
  });
}

export function readSelene(path: string, context: ReadingContext): Reading | undefined {
  const file = new ForeignFile(path, context);
  const data = file.parse((text) => context.host.parseToml?.(text));
  if (data === undefined) return undefined;
  const standard = new Standards(context).ofChain(file.string(data.get('std'), 'std'), file);
  const exclude = file
    .strings(data.get('exclude'), 'exclude')
    .flatMap(expandBraces)
    // To selene, a `*` also matches slashes.
    .flatMap((glob) => patternsOfGlob(file.folder, glob.replace(/(^|\/)\*(?![*]|$)/g, '$1**/*')));
  const options: Options = {
    presets: standard.presets,
    globals: [...namesIn(standard.globals ?? [])],
    readOnlyGlobals: [...namesIn(standard.readOnlyGlobals ?? [])],
    exclude,
    severities: new Map(allowedCodes(file, data).map((code) => [code, 'off'])),
    ignore: ignoreRules(file, data),
  };
  return { options, defaultDialects: ['lua51'] };
}
