/** `npm run bench:check -- [folders...]`: whole runs of `ravic check`, against luacheck and as a project grows. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { ENTRY_POINT, medianRun, type Run } from '../whole-runs.ts';
import { generateTree } from './generated-tree.ts';

const FILE_COUNTS = [500, 5000];
const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

function printRow(label: string, { seconds, stdout, stderr }: Run): void {
  const kilobytes = /^peak (\d+)$/m.exec(stderr)?.[1];
  const memory = kilobytes === undefined ? '' : `${Math.round(Number(kilobytes) / 1024)} MB`;
  const summary = stdout.trimEnd().split('\n').at(-1);
  console.log(`  ${label.padEnd(16)}${seconds.toFixed(2).padStart(7)} s${memory.padStart(9)}   ${summary}`);
}

function runRavic(folder: string): Run {
  return medianRun(process.execPath, ['--import', REPORT_PEAK, ENTRY_POINT, 'check'], folder, 1);
}

function compareWithLuacheck(folder: string): void {
  console.log(folder);
  const ours = runRavic(folder);
  printRow('ravic check', ours);
  const theirs = medianRun('luacheck', ['--no-config', '--no-cache', '--no-color', '.'], folder, 2);
  printRow('luacheck', theirs);
  console.log(`  ravic takes ${(ours.seconds / theirs.seconds).toFixed(2)} of luacheck's time`);
}

function measureGrowth(): void {
  console.log('Generated projects');
  const [small, large] = FILE_COUNTS.map((fileCount) => {
    const root = mkdtempSync(join(tmpdir(), 'ravic-check-speed-'));
    try {
      const lineCount = generateTree(root, fileCount);
      const run = runRavic(root);
      printRow(`${lineCount} lines`, run);
      return run.seconds;
    } finally {
      rmSync(root, { recursive: true });
    }
  });
  console.log(
    `  ${FILE_COUNTS[1] / FILE_COUNTS[0]} times the files take ${(large / small).toFixed(1)} times as long`,
  );
}

try {
  // npm runs scripts in the package's folder, and keeps the caller's in INIT_CWD.
  for (const folder of process.argv.slice(2))
    compareWithLuacheck(resolve(process.env.INIT_CWD ?? '', folder));
  measureGrowth();
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
