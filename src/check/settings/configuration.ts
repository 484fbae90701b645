/** Reads `ravic.json`. `ravic.schema.json` describes the same keys to editors. */
import type { Node, StringNode, ValueNode } from '@humanwhocodes/momoa';
import { decodeSourceFile } from '../../../runtime/source-file.ts';
import { decodeText } from '../../../runtime/values/bytes.ts';
import { CATALOGUE, isLoadError, unknownName } from '../catalogue.ts';
import { PRESET_NAMES } from '../library/presets.ts';
import type { Position } from '../position.ts';
import { parentOf, resolvePath } from '../project/file-system.ts';
import type { SettingsWarning } from './foreign-file.ts';
import { problemOfRule } from './ignore-rules.ts';
import { parseJson } from './json.ts';
import {
  GLOBAL_DEFINITIONS,
  type Layer,
  type Options,
  SEVERITY_SETTINGS,
  type SeveritySetting,
} from './layer.ts';

export const CONFIGURATION_VERSION = 1;

/** In the order in which they are written. */
export const OPTION_KEYS = [
  'strict',
  'presets',
  'globals',
  'readOnlyGlobals',
  'definesGlobals',
  'modulePaths',
  'libraries',
  'optionalLibraries',
  'severities',
  'ignore',
] as const;
export const CONFIGURATION_KEYS = ['$schema', 'version', ...OPTION_KEYS, 'exclude', 'overrides'] as const;
export const OVERRIDE_KEYS = ['files', ...OPTION_KEYS] as const;

/** All files of a folder must find the same modules, so only an override of whole folders can have these. */
const FOLDER_KEYS = ['modulePaths', 'libraries', 'optionalLibraries'];

/** The message is text, not bytes. */
export interface ConfigurationProblem extends Position {
  readonly path: string;
  readonly message: string;
}

/** All that holds in one folder. */
export interface Configuration {
  /** Where `ravic.json` is. Without one, the layers were discovered. */
  readonly folder?: string;
  readonly layers: readonly Layer[];
  /** The faults of `ravic.json`. A setting with a problem is left out, and the others hold. */
  readonly problems: readonly ConfigurationProblem[];
  /** The files of other tools that the layers come from, and their faults. */
  readonly foreignFiles: readonly string[];
  readonly warnings: readonly SettingsWarning[];
}

export const EMPTY_CONFIGURATION: Configuration = {
  layers: [],
  problems: [],
  foreignFiles: [],
  warnings: [],
};

const FILE_START: Position = { line: 1, column: 1 };

type Key = (typeof CONFIGURATION_KEYS | typeof OVERRIDE_KEYS)[number];

function problemOfPreset(entry: string): string | undefined {
  const name = entry.replace(/^!/, '');
  return PRESET_NAMES.includes(name) ? undefined : unknownName('preset', name, PRESET_NAMES);
}

class ConfigurationReader {
  private readonly problems: ConfigurationProblem[] = [];
  private overrides: Layer[] = [];
  private readonly folder: string;

  constructor(
    private readonly path: string,
    private readonly exists: (path: string) => boolean,
  ) {
    this.folder = parentOf(path);
  }

  read(bytes: string | undefined): Configuration {
    const root = this.parse(bytes);
    const base = this.layer(root ? this.members(root, 'the configuration') : [], CONFIGURATION_KEYS);
    return {
      ...EMPTY_CONFIGURATION,
      folder: this.folder,
      layers: [base, ...this.overrides],
      problems: this.problems,
    };
  }

  private parse(bytes: string | undefined): ValueNode | undefined {
    if (bytes === undefined) return this.reportAt(FILE_START, 'the file cannot be read');
    const { value, fault } = parseJson(decodeText(decodeSourceFile(bytes)));
    return fault === undefined ? value : this.reportAt(fault, fault.message);
  }

  private layer(members: readonly [StringNode, ValueNode][], keys: readonly Key[]): Layer {
    const layer = { folder: this.folder };
    for (const [key, value] of members) {
      const name = this.choice(key, 'key', keys);
      if (name !== undefined) Object.assign(layer, this.setting(name, value));
    }
    return layer;
  }

  private setting(name: Key, value: ValueNode): Options | undefined {
    switch (name) {
      case '$schema':
        return undefined;
      case 'version':
        if (value.type === 'Number' && value.value === CONFIGURATION_VERSION) return undefined;
        return this.report(
          value,
          `this ravic reads only version ${CONFIGURATION_VERSION} of the configuration`,
        );
      case 'strict':
        return value.type === 'Boolean'
          ? { strict: value.value }
          : this.report(value, "'strict' must be true or false");
      case 'globals':
      case 'readOnlyGlobals':
      case 'modulePaths':
      case 'optionalLibraries':
      case 'exclude':
      case 'files':
        return { [name]: this.soundStrings(value, name, () => undefined) };
      case 'presets':
        return { presets: this.soundStrings(value, name, problemOfPreset) };
      case 'definesGlobals': {
        const choice = GLOBAL_DEFINITIONS.find((known) => value.type === 'String' && value.value === known);
        if (choice !== undefined) return { definesGlobals: choice };
        return this.report(value, `'${name}' is one of ${GLOBAL_DEFINITIONS.join(', ')}`);
      }
      case 'libraries':
        return { libraries: this.soundStrings(value, name, (path) => this.problemOfLibrary(path)) };
      case 'severities':
        return { severities: this.severities(value) };
      case 'ignore':
        return { ignore: this.soundStrings(value, name, problemOfRule) };
      case 'overrides':
        if (value.type !== 'Array') return this.report(value, "'overrides' must be an array of objects");
        this.overrides = value.elements.flatMap((element) => this.override(element.value) ?? []);
        return undefined;
    }
  }

  private override(node: ValueNode): Layer | undefined {
    if (node.type !== 'Object') return this.report(node, 'an override must be an object');
    const members = this.members(node, 'an override');
    const layer = this.layer(members, OVERRIDE_KEYS);
    if (layer.files === undefined) return this.report(node, "an override needs 'files'");
    const [key] = members.find(([{ value }]) => FOLDER_KEYS.includes(value)) ?? [];
    if (key === undefined || layer.files.every((pattern) => pattern.endsWith('/'))) return layer;
    return this.report(key, `'${key.value}' holds for whole folders, so each of the 'files' must end in '/'`);
  }

  private problemOfLibrary(written: string): string | undefined {
    return this.exists(resolvePath(this.folder, written))
      ? undefined
      : `the library '${written}' does not exist`;
  }

  private severities(node: ValueNode): Map<string, SeveritySetting> {
    const severities = new Map<string, SeveritySetting>();
    for (const [key, value] of this.members(node, "'severities'")) {
      const code = this.choice(key, 'code', [...CATALOGUE.keys()]);
      const severity =
        value.type === 'String'
          ? this.choice(value, 'severity', SEVERITY_SETTINGS)
          : this.report(value, `a severity is one of ${SEVERITY_SETTINGS.join(', ')}`);
      if (code === undefined || severity === undefined) continue;
      if (severity === 'error' || !isLoadError(code)) severities.set(code, severity);
      else this.report(key, `'${code}' stops a file from loading, so it is always an error`);
    }
    return severities;
  }

  private choice<Name extends string>(
    node: StringNode,
    kind: string,
    known: readonly Name[],
  ): Name | undefined {
    return (
      known.find((name) => name === node.value) ?? this.report(node, unknownName(kind, node.value, known))
    );
  }

  private members(node: ValueNode, subject: string): [StringNode, ValueNode][] {
    if (node.type !== 'Object') return this.report(node, `${subject} must be an object`) ?? [];
    return node.members.map(({ name, value }) => [name as StringNode, value]);
  }

  private strings(node: ValueNode, key: string): StringNode[] {
    const refuse = (at: Node): never[] => this.report(at, `'${key}' must be an array of strings`) ?? [];
    if (node.type !== 'Array') return refuse(node);
    return node.elements.flatMap(({ value }) => (value.type === 'String' ? [value] : refuse(value)));
  }

  private soundStrings(
    node: ValueNode,
    key: string,
    problemOf: (value: string) => string | undefined,
  ): string[] {
    return this.strings(node, key).flatMap((item) => {
      const problem = problemOf(item.value);
      return problem === undefined ? [item.value] : (this.report(item, problem) ?? []);
    });
  }

  private report(node: Node, message: string): undefined {
    return this.reportAt(node.loc.start, message);
  }

  private reportAt({ line, column }: Position, message: string): undefined {
    this.problems.push({ path: this.path, line, column, message });
    return undefined;
  }
}

/** Without bytes, the file exists but cannot be read. */
export function readConfiguration(
  path: string,
  bytes: string | undefined,
  exists: (path: string) => boolean,
): Configuration {
  return new ConfigurationReader(path, exists).read(bytes);
}
