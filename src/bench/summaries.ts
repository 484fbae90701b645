import { posix } from 'node:path';
import { caseLabel, ratioTo, type CaseReport, type Summary } from './report.ts';

function summarizeGroup(folder: string | null, cases: readonly CaseReport[], engine: string): Summary[] {
  const ratios = cases.flatMap((report) => {
    const peer = report.measurements.find((measurement) => measurement.engine === engine);
    const ratio = peer && ratioTo(peer, report);
    return ratio === undefined ? [] : { case: caseLabel(report), ratio };
  });
  if (ratios.length === 0) return [];
  const geometricMean = Math.exp(ratios.reduce((sum, { ratio }) => sum + Math.log(ratio), 0) / ratios.length);
  const worst = ratios.reduce((left, right) => (right.ratio > left.ratio ? right : left));
  return [{ folder, engine, cases: ratios.length, geometricMean, worst }];
}

/** For each folder, if there are several, and then for all the cases. */
export function summarize(cases: readonly CaseReport[], engines: readonly string[]): Summary[] {
  const folderOf = ({ file }: CaseReport): string => posix.dirname(file);
  const folders = [...new Set(cases.map(folderOf))];
  return [...(folders.length > 1 ? folders : []), null].flatMap((folder) => {
    const group = cases.filter((report) => folder === null || folderOf(report) === folder);
    return engines.flatMap((engine) => summarizeGroup(folder, group, engine));
  });
}
