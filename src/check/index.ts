/** The entry point `ravic/check`: the findings of `ravic check` for one source text, as data. */
import { decodeText, encodeText } from '../../runtime/values/bytes.ts';
import { Source } from '../syntax/source.ts';
import type { Span } from '../syntax/tree.ts';
import { positionAt } from './position.ts';
import {
  type EntryKind,
  type FileSystem,
  foldersUpFrom,
  nameOf,
  parentOf,
  resolvePath,
} from './project/file-system.ts';
import { Project, type RatedFinding } from './project/project.ts';
import { CONFIGURATION_NAME } from './settings/file-names.ts';

export type Severity = 'error' | 'warning' | 'hint';

/** `globals`, `readOnlyGlobals`, `presets`, `severities` and `strict` mean what they do in `ravic.json`. */
export interface CheckOptions {
  /** The file name that diagnostics carry. The default is `main.ravi`. */
  readonly name?: string;
  readonly globals?: readonly string[];
  readonly readOnlyGlobals?: readonly string[];
  readonly presets?: readonly string[];
  readonly severities?: Readonly<Record<string, Severity | 'off'>>;
  readonly strict?: boolean;
  /** The sources that `require` can reach, by module name. */
  readonly modules?: Readonly<Record<string, string>>;
}

/** Lines and columns count from 1, columns in code points. Each end is just past the last character. */
export interface Place {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  /** Indices into the JavaScript string: the text is `source.slice(start, end)`. */
  readonly start: number;
  readonly end: number;
}

export interface Diagnostic extends Place {
  readonly file: string;
  readonly severity: Severity;
  readonly code: string;
  /** Ends with the suggestion, if there is one. */
  readonly message: string;
  /** Other places in the same source that explain it. */
  readonly notes: readonly (Place & { readonly message: string })[];
  /** Present when the mend is mechanical: `text` replaces what is at the place. */
  readonly fix?: Place & { readonly text: string; readonly message: string };
}

const ROOT = '/';

function fileSystemOf(files: ReadonlyMap<string, string>): FileSystem {
  const folders = new Map<string, Map<string, EntryKind>>();
  for (const file of files.keys()) {
    for (const path of foldersUpFrom(file).slice(0, -1)) {
      const entries = folders.get(parentOf(path)) ?? new Map<string, EntryKind>();
      folders.set(parentOf(path), entries.set(nameOf(path), path === file ? 'file' : 'folder'));
    }
  }
  return { read: (path) => files.get(path), list: (path) => folders.get(path), realPath: (path) => path };
}

/** The options become the files that would say the same to the command. */
function projectOf(path: string, bytes: string, options: CheckOptions): Project {
  const { globals, readOnlyGlobals, presets, severities, strict, modules = {} } = options;
  const settings = { globals, readOnlyGlobals, presets, severities, strict };
  const files = new Map([[ROOT + CONFIGURATION_NAME, encodeText(JSON.stringify(settings))]]);
  for (const [name, text] of Object.entries(modules)) {
    files.set(resolvePath(ROOT, `${name.replaceAll('.', '/')}.lua`), encodeText(text));
  }
  return new Project(fileSystemOf(files.set(path, bytes)), { isSingleRun: true });
}

/** For each offset into UTF-8 bytes, the index of the same place in the JavaScript string. */
function stringIndices(bytes: string): Uint32Array {
  const indices = new Uint32Array(bytes.length + 1);
  for (let offset = 0; offset < bytes.length; offset++) {
    const byte = bytes.charCodeAt(offset);
    const units = byte >= 0xf0 ? 2 : byte >= 0x80 && byte < 0xc0 ? 0 : 1;
    indices[offset + 1] = indices[offset] + units;
  }
  return indices;
}

/** The checked text lacks the byte-order mark and the `#` line that the given bytes may start with. */
function placer(bytes: string, source: Source): (range: Span) => Place {
  const indices = stringIndices(bytes).subarray(bytes.length - source.text.length);
  return ({ start, end }) => {
    const from = positionAt(source, start);
    const to = positionAt(source, end);
    return { ...from, endLine: to.line, endColumn: to.column, start: indices[start], end: indices[end] };
  };
}

/** Gives the diagnostics in the order of the text, and runs nothing. Throws a `TypeError` for a wrong option. */
export function check(source: string, options: CheckOptions = {}): Diagnostic[] {
  if (typeof source !== 'string') throw new TypeError('check: the source must be a string');
  const { name: file = 'main.ravi' } = options;
  const path = resolvePath(ROOT, file);
  const bytes = encodeText(source);
  const project = projectOf(path, bytes, options);
  const [problem] = project.configurationOf(path).problems;
  if (problem !== undefined) throw new TypeError(`check: ${problem.message}`);

  const placeOf = placer(bytes, new Source(project.textOf(path) ?? ''));
  const describe = ({
    range,
    severity,
    code,
    message,
    notes = [],
    suggestion,
  }: RatedFinding): Diagnostic => ({
    file,
    ...placeOf(range),
    severity,
    code,
    message: decodeText(suggestion === undefined ? message : `${message}; ${suggestion.message}`),
    notes: notes
      .filter((note) => (note.path ?? path) === path)
      .map((note) => ({ ...placeOf(note.range), message: decodeText(note.message) })),
    ...(suggestion?.edit && {
      fix: {
        ...placeOf(suggestion.edit.range),
        text: decodeText(suggestion.edit.text),
        message: decodeText(suggestion.message),
      },
    }),
  });
  return (project.findingsOf(path) ?? []).map(describe);
}
