/** Reads `ravic.json`. `ravic.schema.json` describes the same keys to editors. */
import { type Node, parse, type StringNode, type ValueNode } from '@humanwhocodes/momoa';
import { decodeSourceFile } from '../../../runtime/source-file.ts';
import { decodeText } from '../../../runtime/values/bytes.ts';
import { CATALOGUE, isLoadError, unknownName } from '../catalogue.ts';
import type { Severity } from '../finding.ts';
import { PRESET_NAMES } from '../library/presets.ts';
import type { Position } from '../position.ts';
import { parentOf, resolvePath } from './file-system.ts';

export const CONFIGURATION_NAME = 'ravic.json';
const VERSION = 1;
export const SEVERITY_SETTINGS = ['error', 'warning', 'hint', 'off'] as const;
export const CONFIGURATION_KEYS = [
  '$schema',
  'version',
  'globals',
  'readOnlyGlobals',
  'presets',
  'modulePaths',
  'libraries',
  'exclude',
  'severities',
] as const;

/** The message is text, not bytes. */
export interface ConfigurationProblem extends Position {
  readonly path: string;
  readonly message: string;
}

export interface Configuration {
  /** Where `ravic.json` is, if there is one. */
  readonly folder?: string;
  readonly globals: readonly string[];
  readonly readOnlyGlobals: readonly string[];
  readonly presets: readonly string[];
  /** Absolute: folders, or templates with a `?`. */
  readonly modulePaths: readonly string[];
  /** Absolute: files, or folders of them. */
  readonly libraries: readonly string[];
  /** Patterns as in `.gitignore`. */
  readonly exclude: readonly string[];
  readonly severities: ReadonlyMap<string, Severity | 'off'>;
  /** A setting with a problem is left out, and the others hold. */
  readonly problems: readonly ConfigurationProblem[];
}

export const DEFAULT_CONFIGURATION: Configuration = {
  globals: [],
  readOnlyGlobals: [],
  presets: [],
  modulePaths: [],
  libraries: [],
  exclude: [],
  severities: new Map(),
  problems: [],
};

const FILE_START: Position = { line: 1, column: 1 };

class ConfigurationReader {
  private readonly problems: ConfigurationProblem[] = [];
  private readonly folder: string;

  constructor(
    private readonly path: string,
    private readonly exists: (path: string) => boolean,
  ) {
    this.folder = parentOf(path);
  }

  read(bytes: string | undefined): Configuration {
    const configuration = { ...DEFAULT_CONFIGURATION, folder: this.folder, problems: this.problems };
    const root = this.parse(bytes);
    for (const [key, value] of root ? this.members(root, 'the configuration') : []) {
      Object.assign(configuration, this.setting(key, value));
    }
    return configuration;
  }

  private parse(bytes: string | undefined): ValueNode | undefined {
    if (bytes === undefined) return this.reportAt(FILE_START, 'the file cannot be read');
    const text = decodeText(decodeSourceFile(bytes));
    if (text.trim() === '') return undefined;
    try {
      return parse(text, { mode: 'jsonc', allowTrailingCommas: true }).body;
    } catch (error) {
      const { message, line = 1, column = 1 } = error as Error & Partial<Position>;
      const reason =
        error instanceof RangeError ? 'nested too deeply' : message.replace(/\.? \(\d+:\d+\)$/, '');
      return this.reportAt({ line, column }, `invalid JSON: ${reason}`);
    }
  }

  private setting(key: StringNode, value: ValueNode): Partial<Configuration> | undefined {
    const name = key.value as (typeof CONFIGURATION_KEYS)[number];
    switch (name) {
      case '$schema':
        return undefined;
      case 'version':
        if (value.type === 'Number' && value.value === VERSION) return undefined;
        return this.report(value, `this ravic reads only version ${VERSION} of the configuration`);
      case 'globals':
      case 'readOnlyGlobals':
      case 'exclude':
        return { [name]: this.strings(value, name).map((item) => item.value) };
      case 'presets':
        return {
          presets: this.strings(value, name).flatMap(
            (item) => this.choice(item, 'preset', PRESET_NAMES) ?? [],
          ),
        };
      case 'modulePaths':
        return { modulePaths: this.strings(value, name).map((item) => resolvePath(this.folder, item.value)) };
      case 'libraries':
        return { libraries: this.strings(value, name).flatMap((item) => this.library(item) ?? []) };
      case 'severities':
        return { severities: this.severities(value) };
      default:
        return this.report(key, unknownName('key', name, CONFIGURATION_KEYS));
    }
  }

  private library(item: StringNode): string | undefined {
    const path = resolvePath(this.folder, item.value);
    return this.exists(path) ? path : this.report(item, `the library '${item.value}' does not exist`);
  }

  private severities(node: ValueNode): Map<string, Severity | 'off'> {
    const severities = new Map<string, Severity | 'off'>();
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
