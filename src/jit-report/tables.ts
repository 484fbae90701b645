/** Each view as a table. */
import type { Place } from './records.ts';
import type { Report, View } from './report.ts';
import type { CompiledCode } from './summary.ts';
import { detailText, meaningOf } from './wording.ts';

/** A place is `file:line` in text, and two columns in CSV. */
export type Cell = string | number | Place;

export interface Table {
  /** The column of places is called `place`. */
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
  readonly omitted: number;
}

export const TABLES: Readonly<Record<View, (report: Report) => Table>> = {
  compiled: ({ code }) => ({
    columns: ['place', 'kind', 'name', 'versions', 'exits', 'bytes', 'ms', 'state'],
    rows: code.entries.map((each) => {
      const { kind, name, versionCount, exits, bytes, milliseconds } = each;
      return [
        each,
        kind,
        name,
        versionCount,
        exits,
        bytes,
        Math.round(milliseconds * 100) / 100,
        stateOf(each),
      ];
    }),
    omitted: code.omitted,
  }),
  trees: ({ code }) => ({
    columns: ['run', 'unit', 'kind', 'name', 'version', 'event', 'place', 'reason', 'count', 'detail'],
    rows: code.entries.flatMap(treeRows),
    omitted: code.omitted,
  }),
  reasons: ({ reasons }) => ({
    columns: ['count', 'event', 'reason', 'meaning'],
    rows: reasons.entries.map(({ count, incident: { event, reason } }) => [
      count,
      event,
      reason,
      meaningOf(reason),
    ]),
    omitted: reasons.omitted,
  }),
  lines: ({ lines }) => ({
    columns: ['count', 'place', 'event', 'reason', 'detail'],
    rows: lines.entries.map(({ count, incident }) => [
      count,
      incident,
      incident.event,
      incident.reason,
      detailText(incident),
    ]),
    omitted: lines.omitted,
  }),
  advice: ({ advice }) => ({
    columns: ['place', 'trouble', 'name', 'exits', 'advice'],
    rows: advice.entries.map((each) => [each, each.trouble, each.name, each.exits, each.text]),
    omitted: advice.omitted,
  }),
};

/** When the log ended. */
function stateOf({ versions }: CompiledCode): string {
  const last = versions[versions.length - 1];
  if (last.discard !== undefined) return 'discarded';
  return last.provisional ? 'provisional' : 'compiled';
}

function treeRows(code: CompiledCode): Cell[][] {
  return code.versions.flatMap(({ unit, number, inlined, branches, discard }) => {
    const start = [code.run, unit, code.kind, code.name, number];
    const rows: Cell[][] = [
      [...start, 'compile', code, '', 1, inlined.length > 0 ? `inlines ${inlined.join(', ')}` : ''],
    ];
    for (const { incident, count } of branches.values())
      rows.push([...start, incident.event, incident, incident.reason, count, detailText(incident)]);
    if (discard !== undefined)
      rows.push([
        ...start,
        'discard',
        discard.file === '' ? code : discard,
        discard.reason,
        1,
        detailText(discard),
      ]);
    return rows;
  });
}
