/** Plants mistakes, one at a time, in copies of real projects, and prints the share that `ravic check` finds. */
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { PRESET_NAMES } from '../../src/check/library/presets.ts';
import { type Edit, type Mutation, MUTATIONS } from './mutations.ts';
import { Program } from './program.ts';
import { checkWithRavic } from './ravic.ts';

interface Subject {
  readonly root: string;
  readonly program: Program;
}

/** Copies a project, and gives its files that check clean. */
async function prepare(folder: string, root: string): Promise<Subject[]> {
  cpSync(folder, root, {
    recursive: true,
    dereference: true,
    filter: (path) => path === folder || !basename(path).startsWith('.'),
  });
  const configuration = join(root, 'ravic.json');
  if (!existsSync(configuration)) writeFileSync(configuration, JSON.stringify({ presets: PRESET_NAMES }));
  const unclean = new Set((await checkWithRavic(root, '.')).map(({ file }) => join(root, file)));
  const project: Program[] = [];
  const paths = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((path) =>
    /\.(?:lua|ravi)$/.test(path),
  );
  for (const path of paths.sort().map((name) => join(root, name))) {
    project.push(new Program(path, readFileSync(path, 'latin1'), project));
  }
  return project
    .filter(({ path, text }) => !unclean.has(path) && !/^---\s*@meta\b/m.test(text))
    .map((program) => ({ root, program }));
}

async function isFound({ root, program }: Subject, edit: Edit, { codes }: Mutation): Promise<boolean> {
  const { path, text } = program;
  writeFileSync(path, text.slice(0, edit.start) + edit.text + text.slice(edit.end), 'latin1');
  const findings = await checkWithRavic(root, relative(root, path));
  writeFileSync(path, text, 'latin1');
  return findings.some(({ code, severity }) => codes?.includes(code) ?? severity === 'error');
}

/** Gives whole numbers below a bound, from a linear congruential sequence. */
function seededRandom(seed: number): (bound: number) => number {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

async function measure(
  subjects: readonly Subject[],
  count: number,
  seed: number,
  scratch: string,
): Promise<void> {
  const random = seededRandom(seed);
  const rows = MUTATIONS.map((mutation) => {
    const sites = subjects.flatMap((subject) =>
      mutation.sites(subject.program).map((edit) => ({ subject, edit })),
    );
    return { mutation, sites, planted: 0, found: 0 };
  });
  let planted = 0;
  let found = 0;
  for (let turn = 0; planted < count && rows.some(({ sites }) => sites.length > 0); turn++) {
    const row = rows[turn % rows.length];
    if (row.sites.length === 0) continue;
    const [{ subject, edit }] = row.sites.splice(random(row.sites.length), 1);
    planted++;
    row.planted++;
    if (await isFound(subject, edit, row.mutation)) {
      found++;
      row.found++;
    } else {
      const { path, source } = subject.program;
      console.log(`missed: ${row.mutation.kind} at ${relative(scratch, path)}:${source.lineAt(edit.start)}`);
    }
  }
  console.log(`\n${subjects.length} clean files, seed ${seed}\n`);
  for (const row of rows) console.log(`${row.mutation.kind.padEnd(32)}${row.found} of ${row.planted}`);
  console.log(
    `${'all'.padEnd(32)}${found} of ${planted} (${((100 * found) / Math.max(planted, 1)).toFixed(1)}%)`,
  );
}

export async function plantMistakes(
  folders: readonly string[],
  count: number,
  seed: number,
  scratch: string,
): Promise<void> {
  const subjects: Subject[] = [];
  for (const [index, folder] of folders.entries()) {
    subjects.push(...(await prepare(folder, join(scratch, `${index + 1}-${basename(folder)}`))));
  }
  await measure(subjects, count, seed, scratch);
}
