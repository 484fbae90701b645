/** Another tool's settings file while it is read. A faulty value gets a warning and is left out; the rest holds. */
import { decodeText, encodeText } from '../../../runtime/values/bytes.ts';
import { Source } from '../../syntax/source.ts';
import type { Span } from '../../syntax/tree.ts';
import type { Finding } from '../finding.ts';
import { nameOf, parentOf } from '../project/file-system.ts';
import { type Data, type DataTable, type Fault, isTable, type Parsed, type SettingsHost } from './host.ts';
import { problemOfNames } from './ignore-rules.ts';
import type { Options, Override } from './layer.ts';

export interface SettingsWarning {
  readonly path: string;
  readonly finding: Finding<'invalid-settings'> & { readonly severity: 'warning' };
}

/** What one tool's settings say of their folder. */
export interface Reading {
  readonly options: Options;
  readonly overrides?: readonly Override[];
  /** The dialects that the tool takes when it is told none. They hold unless something else tells one. */
  readonly defaultDialects?: readonly string[];
}

/** What the readers of all formats share. */
export interface ReadingContext {
  readonly host: SettingsHost;
  /** The source text of a file, in bytes. Nothing if it is missing or cannot be read. */
  readFile(path: string): string | undefined;
  isFile(path: string): boolean;
  warn(warning: SettingsWarning): void;
}

/** Far more than anyone writes, and little enough to keep a generated file from stalling the check. */
const MAX_FILE_BYTES = 4_000_000;
const MAX_ENTRIES = 20_000;
const MAX_STRING_LENGTH = 1000;
const MAX_WARNINGS = 10;
const MAX_MESSAGE_LENGTH = 300;

const EMPTY: DataTable = new Map();

export class ForeignFile {
  readonly folder: string;
  private readonly bytes: string | undefined;
  private readonly reported = new Set<string>();

  constructor(
    readonly path: string,
    private readonly context: ReadingContext,
  ) {
    this.folder = parentOf(path);
    this.bytes = context.readFile(path);
  }

  /** The parser gives nothing if the host cannot read this format. */
  parse(parser: (text: string) => Parsed | undefined): DataTable | undefined {
    if (this.bytes === undefined) return this.warn('the file cannot be read');
    if (this.bytes.length > MAX_FILE_BYTES) return this.warn('the file is too large');
    const parsed = parser(decodeText(this.bytes));
    if (parsed?.fault !== undefined) this.report(parsed.fault.message, () => this.rangeOfFault(parsed.fault));
    return parsed?.data;
  }

  /** Points at the first place where the file has the word, since data keeps no positions. */
  warn(problem: string, word = ''): undefined {
    this.report(problem, () => {
      const { bytes = '' } = this;
      const found = [word, word.slice(word.lastIndexOf('.') + 1)]
        .map(encodeText)
        .find((part) => bytes.includes(part));
      const start = bytes.indexOf(found ?? '');
      return { start, end: start + (found?.length ?? 0) };
    });
    return undefined;
  }

  table(value: Data | undefined, key: string): DataTable {
    if (value === undefined) return EMPTY;
    if (!isTable(value)) return this.warn(`'${key}' must be a table`, key) ?? EMPTY;
    if (value.size <= MAX_ENTRIES) return value;
    this.warn(`'${key}' has more than ${MAX_ENTRIES} entries`, key);
    return new Map([...value].slice(0, MAX_ENTRIES));
  }

  /** The members of a table that have names. */
  members(value: Data | undefined, key: string): [string, Data][] {
    return [...this.table(value, key)].filter(
      (entry): entry is [string, Data] => typeof entry[0] === 'string',
    );
  }

  string(value: Data | undefined, key: string): string | undefined {
    if (value === undefined) return undefined;
    if (typeof value !== 'string') return this.warn(`'${key}' must be a string`, key);
    return value.length <= MAX_STRING_LENGTH
      ? value
      : this.warn(`'${key}' has a string that is too long`, key);
  }

  strings(value: Data | undefined, key: string): string[] {
    const refuse = (): string[] => this.warn(`'${key}' must be a list of strings`, key) ?? [];
    if (value !== undefined && !isTable(value)) return refuse();
    const entries = [...this.table(value, key)];
    // luacheck reads a list with `ipairs`, and so passes over named entries beside it.
    const listed = entries.filter(([index]) => typeof index === 'number');
    return (listed.length > 0 ? listed : entries).flatMap(([index, item]) =>
      typeof index === 'number' && typeof item === 'string' ? (this.string(item, key) ?? []) : refuse(),
    );
  }

  boolean(value: Data | undefined, key: string): boolean | undefined {
    return value === undefined || typeof value === 'boolean'
      ? value
      : this.warn(`'${key}' must be true or false`, key);
  }

  /** A pattern for names as a regular expression, unless it is faulty. */
  names(pattern: string, translate: (pattern: string) => string): string | undefined {
    const source = translate(pattern);
    const problem = problemOfNames(source);
    return problem === undefined ? source : this.warn(`the pattern '${pattern}' ${problem}`, pattern);
  }

  private rangeOfFault({ line, column }: Partial<Fault> = {}): Span {
    const { bytes = '' } = this;
    const source = new Source(bytes);
    if (line === undefined) return { start: 0, end: 0 };
    const existing = Math.max(1, Math.min(line, source.lineAt(bytes.length)));
    const [start, text] = [source.lineStart(existing), source.lineText(existing)];
    if (column === undefined) return { start, end: start + text.length };
    const before = Math.min(encodeText(decodeText(text).slice(0, column - 1)).length, text.length);
    return { start: start + before, end: start + text.length };
  }

  private report(problem: string, locate: () => Span): void {
    if (this.reported.has(problem) || this.reported.size >= MAX_WARNINGS) return;
    this.reported.add(problem);
    const brief = problem.slice(0, MAX_MESSAGE_LENGTH).replace(/\s+/g, ' ');
    const message = encodeText(`${nameOf(this.path)} is not used in full: ${brief}`);
    const finding = { code: 'invalid-settings', severity: 'warning', range: locate(), message } as const;
    this.context.warn({ path: this.path, finding });
  }
}

/** Whether a string can name a global or a field of one. */
export function isDottedName(name: string): boolean {
  return /^[A-Za-z_]\w*(?:\.\w+)*$/.test(name);
}
