/** A finding with all that a format needs to print it. */
import { decodeText } from '../../../runtime/values/bytes.ts';
import type { Severity } from '../../check/finding.ts';
import { positionAt } from '../../check/position.ts';
import type { Project, RatedFinding } from '../../check/project/project.ts';
import { Source } from '../../syntax/source.ts';
import type { Span } from '../../syntax/tree.ts';
import { shownPath } from './disk.ts';
import type { Target } from './targets.ts';

export interface PlacedNote {
  readonly file: string;
  readonly source: Source;
  readonly range: Span;
  readonly message: string;
}

export interface Report {
  readonly file: string;
  readonly source: Source;
  readonly finding: RatedFinding;
  readonly notes: readonly PlacedNote[];
}

export type Tally = Record<Severity | 'files' | 'fixes' | 'settingsWarnings', number>;

/** The warnings that `--max-warnings` counts. Another tool's faulty settings never fail a run. */
export function limitedWarnings({ warning, settingsWarnings }: Tally): number {
  return warning - settingsWarnings;
}

/** All count from 1, columns in characters. The end is just past the last character. */
export interface Region {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export function regionOf(source: Source, range: Span): Region {
  const end = positionAt(source, range.end);
  return { ...positionAt(source, range.start), endLine: end.line, endColumn: end.column };
}

/** The message as text, with the suggestion, for formats that have no other place for one. */
export function fullMessage({ message, suggestion }: RatedFinding): string {
  return decodeText(suggestion === undefined ? message : `${message}; ${suggestion.message}`);
}

/** A note on a built-in declaration has no file to point at, and is left out. */
export function reportsOf(
  project: Project,
  { path, name }: Target,
  findings: readonly RatedFinding[],
): Report[] {
  const own = new Source(project.textOf(path) ?? '');
  const sources = new Map<string, Source | undefined>([[path, own]]);
  const sourceAt = (other: string): Source | undefined => {
    const text = sources.has(other) || !other.includes('/') ? undefined : project.textOf(other);
    if (text !== undefined) sources.set(other, new Source(text));
    return sources.get(other);
  };
  return findings.map((finding) => ({
    file: name,
    source: finding.code === 'binary-file' ? new Source('') : own,
    finding,
    notes: (finding.notes ?? []).flatMap(({ path: other = path, range, message }) => {
      const source = sourceAt(other);
      return source === undefined
        ? []
        : [{ file: other === path ? name : shownPath(other), source, range, message }];
    }),
  }));
}
