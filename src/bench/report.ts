/** The outcome of a run, which is also the JSON that `--json` prints and `--save` writes. */
import type { Timing } from './sampling.ts';

export const FORMAT = 'ravic-bench';
/** Rises when a field goes or changes its meaning. */
export const FORMAT_VERSION = 1;

export type Mode = 'warm' | 'whole-process';

export interface Figures extends Timing {
  /** Resident bytes of the whole process. */
  readonly peakMemory: number | null;
}

export interface Measured extends Figures {
  readonly engine: string;
  readonly status: 'ok';
}

export interface Unmeasured {
  readonly engine: string;
  /** `failed` and `wrong` fail the run. */
  readonly status: 'cannot-run' | 'failed' | 'wrong';
  readonly problem: string;
}

export type Measurement = Measured | Unmeasured;

export interface CaseReport {
  readonly file: string;
  readonly name: string;
  /** What ravic got, shortened. */
  readonly result: string | null;
  /** ravic's comes first. */
  readonly measurements: readonly Measurement[];
}

/** A file that gave no cases. */
export interface FileProblem {
  readonly file: string;
  readonly status: 'skipped' | 'failed';
  readonly problem: string;
}

export type EngineReport =
  { readonly name: string; readonly version: string } | { readonly name: string; readonly problem: string };

/** ravic's time as a share of a peer's, over the cases that both ran. */
export interface Summary {
  /** Null for all the cases together. */
  readonly folder: string | null;
  readonly engine: string;
  readonly cases: number;
  readonly geometricMean: number;
  readonly worst: { readonly case: string; readonly ratio: number };
}

export interface Change {
  readonly case: string;
  readonly engine: string;
  /** The time now, as a share of the saved time. */
  readonly ratio: number;
  readonly verdict: 'slower' | 'faster' | 'same';
}

export interface Report {
  readonly format: typeof FORMAT;
  readonly version: typeof FORMAT_VERSION;
  readonly date: string;
  readonly machine: string;
  readonly mode: Mode;
  readonly scale: number;
  readonly engines: readonly EngineReport[];
  readonly cases: readonly CaseReport[];
  readonly fileProblems: readonly FileProblem[];
  readonly summaries: readonly Summary[];
  /** Only with `--compare`. */
  readonly changes?: readonly Change[];
}

export function caseLabel({ file, name }: Pick<CaseReport, 'file' | 'name'>): string {
  return `${file}:${name}`;
}

/** ravic's time as a share of this one. */
export function ratioTo(peer: Measurement, { measurements: [subject] }: CaseReport): number | undefined {
  if (peer === subject || peer.status !== 'ok' || subject.status !== 'ok') return undefined;
  return subject.mean / peer.mean;
}

/** One line for each thing that fails the run. */
export function failuresOf({ cases, fileProblems, changes = [] }: Report): string[] {
  return [
    ...fileProblems.filter(({ status }) => status === 'failed').map(({ file }) => `${file} does not load`),
    ...cases.flatMap((report) =>
      report.measurements.flatMap(({ engine, status }) => {
        if (status === 'failed') return `${caseLabel(report)} fails on ${engine}`;
        return status === 'wrong' ? `${caseLabel(report)} has different results on ravic and ${engine}` : [];
      }),
    ),
    ...changes
      .filter(({ verdict }) => verdict === 'slower')
      .map((change) => `${change.case} has become slower on ${change.engine}`),
  ];
}
