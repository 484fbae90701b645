/**
 * `npm run bench:tools`: what coverage and the profiler cost on the benchmark programs.
 * `npm run bench:tools -- projects...`: `ravic test` against busted, in checkouts that have busted suites.
 */
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ENTRY_POINT, medianRun } from '../whole-runs.ts';

const BENCH = fileURLToPath(new URL('..', import.meta.url));
const DRIVER = join(BENCH, 'tools', 'all-cases.lua');
const SCALE = process.env.SCALE ?? '100';

function ravicSeconds(args: readonly string[], cwd: string, worstStatus = 0): number {
  return medianRun(process.execPath, [ENTRY_POINT, ...args], cwd, worstStatus).seconds;
}

function printRow(label: string, cells: readonly (string | number)[]): void {
  console.log(
    label.padEnd(24) +
      cells.map((cell) => (typeof cell === 'string' ? cell : cell.toFixed(2)).padStart(12)).join(''),
  );
}

function measureTools(cwd: string): void {
  printRow('', ['plain, s', 'coverage', 'profile']);
  const files = ['untyped', 'typed'].flatMap((folder) =>
    readdirSync(join(BENCH, folder)).flatMap((name) =>
      name.endsWith('.js') ? [] : [join(BENCH, folder, name)],
    ),
  );
  const rows = files.map((file) => {
    const [plain, ...others] = [['run'], ['run', `--coverage-include=${file}`], ['profile']].map((command) =>
      ravicSeconds([...command, DRIVER, file, SCALE], cwd),
    );
    const ratios = others.map((seconds) => seconds / plain);
    printRow(basename(file), [plain, ...ratios]);
    return ratios;
  });
  const mean = (column: number): number =>
    rows.reduce((product, row) => product * row[column], 1) ** (1 / rows.length);
  printRow('geometric mean', ['', mean(0), mean(1)]);
}

function compareWithBusted(projects: readonly string[], scratch: string): void {
  printRow('', ['busted, s', 'ravic, s', 'ratio', 'coverage']);
  for (const project of projects) {
    const theirs = medianRun('busted', [], project, 1).seconds;
    const ours = ravicSeconds(['test'], project, 1);
    const covered = ravicSeconds(['test', `--coverage-dir=${scratch}`], project, 1);
    printRow(basename(project), [theirs, ours, ours / theirs, covered / ours]);
  }
}

const scratch = mkdtempSync(join(tmpdir(), 'ravic-tools-'));
try {
  // npm runs scripts in the package's folder, and keeps the caller's in INIT_CWD.
  const projects = process.argv.slice(2).map((path) => resolve(process.env.INIT_CWD ?? '', path));
  if (projects.length > 0) compareWithBusted(projects, scratch);
  else measureTools(scratch);
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true });
}
