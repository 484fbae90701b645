/** The entries of each view, chosen and in order. Text, CSV and the picture are made from these. */
import { advise, type Advice } from './advice.ts';
import type { Place } from './records.ts';
import type { CompiledCode, Summary, Tally } from './summary.ts';
import { placeText } from './wording.ts';

export type View = 'compiled' | 'trees' | 'reasons' | 'lines' | 'advice';

export interface Selection {
  /** 0 for all. */
  readonly top: number;
  readonly filter: string;
}

export interface Excerpt<Entry> {
  readonly entries: readonly Entry[];
  readonly omitted: number;
}

export interface Report {
  readonly summary: Summary;
  readonly code: Excerpt<CompiledCode>;
  readonly reasons: Excerpt<Tally>;
  readonly lines: Excerpt<Tally>;
  readonly advice: Excerpt<Advice>;
  /** How many branches of a version to show; 0 for all. */
  readonly top: number;
}

export function makeReport(summary: Summary, { top, filter }: Selection): Report {
  const matches = (place: Place, name = ''): boolean =>
    placeText(place).includes(filter) || name.includes(filter);
  const places = summary.places.values();
  const code = summary.code.values().filter((each) => matches(each, each.name));
  const lines = places.filter(({ incident }) => matches(incident, incident.subject?.name));
  const advice = advise(places).filter((each) => matches(each, each.name));
  return {
    summary,
    code: excerpt(
      code.sort((left, right) => right.weight - left.weight || right.bytes - left.bytes),
      top,
    ),
    reasons: excerpt(summary.reasons.values().sort(byCount), top),
    lines: excerpt(lines.sort(byCount), top),
    advice: excerpt(advice, top),
    top,
  };
}

export function byCount(left: Tally, right: Tally): number {
  return right.count - left.count;
}

export function excerpt<Entry>(all: readonly Entry[], top: number): Excerpt<Entry> {
  const entries = top === 0 ? all : all.slice(0, top);
  return { entries, omitted: all.length - entries.length };
}
