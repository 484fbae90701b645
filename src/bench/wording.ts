/** How figures and outcomes read, in the terminal and in the HTML report alike. */
import type { Change, EngineReport, Measured, Mode, Summary, Unmeasured } from './report.ts';
import type { Timing } from './sampling.ts';

const TIME_UNITS: readonly (readonly [name: string, seconds: number])[] = [
  ['s', 1],
  ['ms', 1e-3],
  ['µs', 1e-6],
];

const STATUS_WORDS: Readonly<Record<Unmeasured['status'], string>> = {
  'cannot-run': 'cannot run',
  failed: 'FAILED',
  wrong: 'WRONG RESULT',
};

const VERDICT_WORDS: Readonly<Record<Change['verdict'], string>> = {
  slower: 'SLOWER',
  faster: 'faster',
  same: 'within the noise',
};

function threeDigits(value: number): string {
  return value >= 99.95 ? value.toFixed(0) : value.toPrecision(3);
}

export function showTime(seconds: number): string {
  const [name, unit] = TIME_UNITS.find(([, size]) => seconds >= size) ?? ['ns', 1e-9];
  return `${threeDigits(seconds / unit)} ${name}`;
}

export function showMargin({ mean, margin }: Timing): string {
  return margin === null ? '' : `±${((margin / mean) * 100).toFixed(1)}%`;
}

export function showMemory({ peakMemory }: Measured): string {
  return peakMemory === null ? '' : `${threeDigits(peakMemory / 2 ** 20)} MiB`;
}

export function showRatio(ratio: number | undefined): string {
  return ratio === undefined ? '' : `${threeDigits(ratio)}×`;
}

export function showProblem({ status, problem }: Unmeasured): string {
  return `${STATUS_WORDS[status]}: ${problem}`;
}

export function showEngine(engine: EngineReport): string {
  return 'version' in engine ? engine.version : `missing: ${engine.problem}`;
}

export function showMethod(mode: Mode, scale: number): string {
  const subject = mode === 'warm' ? 'one call after a warm-up' : 'a whole process that makes one call';
  return `Times are for ${subject}, at scale ${scale}. A ratio is ravic's time over the peer's.`;
}

export function showGroup({ folder }: Summary): string {
  return folder ?? 'all';
}

export function showCoverage({ cases, worst }: Summary): string {
  return cases === 1 ? '1 case' : `${cases} cases, worst ${showRatio(worst.ratio)} in ${worst.case}`;
}

export function showChange({ ratio, verdict }: Change): string {
  return `${showRatio(ratio)} the saved time, ${VERDICT_WORDS[verdict]}`;
}
