/** Measures what `ravic check` finds: in the corpus of mistakes, beside LuaLS, or else planted in given projects. */
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { type Part, PARTS, readCases } from './corpus.ts';
import { findLuaLs } from './luals.ts';
import { plantMistakes } from './planting.ts';
import { type Checker, printFailures, printScores } from './scores.ts';
import { runTrials } from './trials.ts';

const USAGE = `usage: npm run bench:accuracy -- [--only tuning|held-out] [--luals path] [--verbose]
       npm run bench:accuracy -- [--seed n] [--count n] folders...`;

const { values, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string' },
    luals: { type: 'string' },
    verbose: { type: 'boolean', default: false },
    seed: { type: 'string', default: '1' },
    count: { type: 'string', default: '200' },
  },
});

async function measureCorpus(parts: readonly Part[], scratch: string): Promise<void> {
  const luals = findLuaLs(values.luals ?? 'lua-language-server', scratch);
  if (luals === undefined && values.luals !== undefined) {
    console.error(`cannot run ${values.luals}`);
    process.exitCode = 2;
    return;
  }
  console.log(
    luals === undefined
      ? 'lua-language-server is not on the PATH, so only ravic runs. Name it with --luals to compare them.\n'
      : `Comparing with lua-language-server ${luals.version}\n`,
  );
  const trials = await runTrials(readCases(parts), luals, availableParallelism(), scratch);
  const checkers: Checker[] = luals === undefined ? ['ravic'] : ['ravic', 'luals'];
  if (values.verbose) printFailures(trials, checkers);
  printScores(trials, checkers);
}

const parts = PARTS.filter((part) => part === (values.only ?? part));
if (parts.length === 0) {
  console.error(USAGE);
  process.exit(2);
}
// LuaLS reports real paths, and the temporary folder may be behind a link.
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'ravic-accuracy-')));
try {
  if (folders.length === 0) await measureCorpus(parts, scratch);
  else await plantMistakes(folders, Number(values.count), Number(values.seed), scratch);
} finally {
  rmSync(scratch, { recursive: true });
}
