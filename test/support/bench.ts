import type { Report } from '../../src/bench/report.ts';
import { ravic, type Result } from './command.ts';

/** One short sample: tests look at outcomes, never at times. */
export function bench(cwd: string, ...args: string[]): Result {
  return ravic(['bench', '--time=0', '--samples=1', ...args], { cwd });
}

export function benchReport(cwd: string, ...args: string[]): Result & { report: Report } {
  const result = bench(cwd, '--json', ...args);
  return { ...result, report: JSON.parse(result.stdout) };
}

/** Each measurement as `case engine status`, with its problem if it has one. */
export function outcomes({ cases }: Report): string[] {
  return cases.flatMap(({ name, measurements }) =>
    measurements.map(
      (row) => `${name} ${row.engine} ${row.status}${'problem' in row ? `: ${row.problem}` : ''}`,
    ),
  );
}
