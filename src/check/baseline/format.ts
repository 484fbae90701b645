/** A baseline as it is stored: JSON with one entry on each line, in a fixed order, so that changes to it diff well. */

const VERSION = 1;

/** Some findings of one code, on lines of one file that read the same. */
export interface BaselineEntry {
  /** From the baseline's folder, with `/` between its parts. */
  readonly file: string;
  readonly code: string;
  /** The text of the line. */
  readonly source: string;
  readonly count: number;
}

/** The message completes "the baseline ...". */
export class MalformedBaseline extends Error {}

function isEntry(value: unknown): value is BaselineEntry {
  const { file, code, source, count } = (value ?? {}) as Record<string, unknown>;
  const areStrings = [file, code, source].every((member) => typeof member === 'string');
  return areStrings && Number.isSafeInteger(count) && (count as number) > 0;
}

/** Throws a `MalformedBaseline`. */
export function parseBaseline(text: string): BaselineEntry[] {
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch {
    throw new MalformedBaseline(/^<{7} /m.test(text) ? 'has a merge conflict' : 'is not valid JSON');
  }
  const { version, findings } = (document ?? {}) as Record<string, unknown>;
  if (typeof version === 'number' && version > VERSION)
    throw new MalformedBaseline(`has version ${version}, and this ravic reads only version ${VERSION}`);
  if (version !== VERSION || !Array.isArray(findings))
    throw new MalformedBaseline(`must be an object with "version": ${VERSION} and an array "findings"`);
  const faulty = findings.findIndex((entry) => !isEntry(entry));
  if (faulty < 0) return findings as BaselineEntry[];
  throw new MalformedBaseline(
    `needs a "file", a "code", a "source" and a "count" above 0 in its entry ${faulty + 1}`,
  );
}

/** By code units, so that no locale has a say. */
function compareEntries(left: BaselineEntry, right: BaselineEntry): number {
  const key = (['file', 'code', 'source'] as const).find((name) => left[name] !== right[name]);
  return key === undefined ? 0 : left[key] < right[key] ? -1 : 1;
}

export function renderBaseline(entries: readonly BaselineEntry[]): string {
  const rows = [...entries].sort(compareEntries).map(({ file, code, source, count }) => {
    const members = Object.entries({ file, code, source, count });
    return `    { ${members.map(([key, value]) => `"${key}": ${JSON.stringify(value)}`).join(', ')} }`;
  });
  const findings = rows.length === 0 ? '[]' : `[\n${rows.join(',\n')}\n  ]`;
  return `{\n  "version": ${VERSION},\n  "findings": ${findings}\n}\n`;
}
