/** Reads a saved report, and compares a run with it. */
import { isOurs } from './engines.ts';
import { caseLabel, FORMAT, FORMAT_VERSION, type CaseReport, type Change, type Measured } from './report.ts';
import type { Method } from './measure.ts';

export type Baseline = readonly CaseReport[];

type Fields = Readonly<Record<string, unknown>>;

const fieldsOf = (value: unknown): Fields =>
  typeof value === 'object' && value !== null ? { ...value } : {};

function isMeasurement(value: unknown): boolean {
  const { engine, status, mean, margin } = fieldsOf(value);
  const hasTiming = typeof mean === 'number' && mean > 0 && (margin === null || typeof margin === 'number');
  return typeof engine === 'string' && (status !== 'ok' || hasTiming);
}

function isCase(value: unknown): value is CaseReport {
  const { file, name, measurements } = fieldsOf(value);
  const isNamed = typeof file === 'string' && typeof name === 'string';
  return isNamed && Array.isArray(measurements) && measurements.every(isMeasurement);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The saved cases, or why a run by this method cannot be compared with them. */
export function parseBaseline(text: string, method: Method): Baseline | string {
  const { format, version, mode, scale, cases } = fieldsOf(parseJson(text));
  if (format !== FORMAT) return "it was not written by 'ravic bench --save'";
  if (version !== FORMAT_VERSION)
    return `its format has version ${version}, and this ravic reads ${FORMAT_VERSION}`;
  if (!Array.isArray(cases) || !cases.every(isCase)) return 'it is damaged';
  if (mode !== method.mode) return `it holds ${mode} times, and this run takes ${method.mode} times`;
  return scale === method.scale ? cases : `it was measured with --scale ${scale}`;
}

function isClearlySlower(slow: Measured, fast: Measured, tolerance: number): boolean {
  return slow.mean - (slow.margin ?? 0) > (fast.mean + (fast.margin ?? 0)) * (1 + tolerance);
}

/** Only our own engines count. `tolerance` is a share, for the noise between runs that no margin sees. */
export function compare(cases: readonly CaseReport[], baseline: Baseline, tolerance: number): Change[] {
  const savedCases = new Map(baseline.map((saved) => [caseLabel(saved), saved.measurements]));
  return cases.flatMap((report) =>
    report.measurements.flatMap((current): Change[] => {
      const label = caseLabel(report);
      const saved = savedCases.get(label)?.find(({ engine }) => engine === current.engine);
      if (!isOurs(current.engine) || current.status !== 'ok' || saved?.status !== 'ok') return [];
      const isFaster = isClearlySlower(saved, current, tolerance);
      const verdict = isClearlySlower(current, saved, tolerance) ? 'slower' : isFaster ? 'faster' : 'same';
      return [{ case: label, engine: current.engine, ratio: current.mean / saved.mean, verdict }];
    }),
  );
}
