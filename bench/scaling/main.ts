/** Prints how time and memory grow at ten times the size. Arguments, such as `--jit=off`, go to `ravic run`. */
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { WORKLOADS } from './workloads.ts';

interface Usage {
  readonly seconds: number;
  readonly megabytes: number;
}

const ENTRY_POINT = fileURLToPath(new URL('../../dist/ravic.cjs', import.meta.url));
const FACTOR = 10;
const TIME_LIMIT_MILLISECONDS = 60_000;
const REPORT_PEAK = `data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))`;

/** Processor time, and the peak of resident memory, in a process of its own. */
function measure(code: string, size: number): Usage {
  const program = `local n, start = ${size}, os.clock() do ${code} end print(os.clock() - start)`;
  const args = ['--import', REPORT_PEAK, ENTRY_POINT, 'run', ...process.argv.slice(2), '-e', program];
  const run = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: TIME_LIMIT_MILLISECONDS });
  if (run.status !== 0) throw new Error(`failed with n = ${size}: ${run.error?.message ?? run.stderr}`);
  return { seconds: Number(run.stdout), megabytes: Number(run.stderr) / 1024 };
}

function printRow(name: string, ...cells: string[]): void {
  console.log(name.padEnd(20) + cells.map((cell) => cell.padStart(11)).join(''));
}

function growth(small: number, large: number, unit: string): string[] {
  const ratio = small > 0 ? `${(large / small).toFixed(1)}x` : '-';
  return [`${small.toFixed(0)} ${unit}`, `${large.toFixed(0)} ${unit}`, ratio];
}

const idle = measure('', 0).megabytes;
printRow('', 'n', 'time', `at ${FACTOR}n`, 'ratio', 'memory', `at ${FACTOR}n`, 'ratio');
for (const { name, size, code } of WORKLOADS) {
  const small = measure(code, size);
  const large = measure(code, size * FACTOR);
  printRow(
    name,
    size.toLocaleString('en'),
    ...growth(small.seconds * 1000, large.seconds * 1000, 'ms'),
    ...growth(small.megabytes - idle, large.megabytes - idle, 'MB'),
  );
}
console.log(`Memory is the peak, less the ${idle.toFixed(0)} MB of an empty program.`);
