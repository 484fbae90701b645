/** The typed kernels as built modules: precompiled code where `eval` is forbidden, against the JIT. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const FOLDER = 'bench/typed';
const BEST_TIMES = `
  const { default: cases } = await import(process.argv[1]);
  const time = (run) => { const start = performance.now(); run(8); return performance.now() - start; };
  const best = (run) => Math.min(...Array.from({ length: 12 }, () => time(run)));
  console.log(JSON.stringify(Object.entries(cases).map(([name, run]) => [name, best(run)])));`;

function bestTimes(module: string, flags: string[]): [name: string, milliseconds: number][] {
  const args = [...flags, '--input-type=module', '-e', BEST_TIMES, pathToFileURL(module).href];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
}

export function reportBuilt(): void {
  const output = mkdtempSync(join(tmpdir(), 'ravic-'));
  const ratios: Record<string, number> = {};
  try {
    for (const file of readdirSync(FOLDER).filter((name) => name.endsWith('.ravi'))) {
      const module = join(output, `${file}.mjs`);
      execFileSync(process.execPath, ['dist/ravic.cjs', 'build', '--lib', join(FOLDER, file), '-o', module]);
      const withJit = new Map(bestTimes(module, []));
      for (const [name, time] of bestTimes(module, ['--disallow-code-generation-from-strings'])) {
        ratios[name] = time / (withJit.get(name) ?? NaN);
      }
    }
  } finally {
    rmSync(output, { recursive: true });
  }
  const logarithms = Object.values(ratios).map(Math.log);
  ratios['geometric mean'] = Math.exp(logarithms.reduce((sum, each) => sum + each) / logarithms.length);
  console.table(
    Object.fromEntries(
      Object.entries(ratios).map(([name, ratio]) => [name, { 'precompiled / JIT': ratio.toFixed(2) }]),
    ),
  );
}
