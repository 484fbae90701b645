/** Writes each case as a project of its own, and runs the checkers on it. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Case, isRaviOnly } from './corpus.ts';
import type { Finding } from './finding.ts';
import { checkWithLuaLs, type LuaLs } from './luals.ts';
import { checkWithRavic } from './ravic.ts';

export interface Trial {
  readonly mistake: Case;
  readonly ravic: readonly Finding[];
  /** Absent if LuaLS was not run on the case. */
  readonly luals?: readonly Finding[];
}

const RUNTIMES = new Map([
  ['lua51', 'Lua 5.1'],
  ['lua52', 'Lua 5.2'],
  ['luajit', 'LuaJIT'],
  ['lua54', 'Lua 5.4'],
]);

function writeProject({ files, presets }: Case, root: string): void {
  const runtime = presets.flatMap((preset) => RUNTIMES.get(preset) ?? []).at(-1) ?? 'Lua 5.3';
  const project = {
    ...files,
    'ravic.json': JSON.stringify({ presets }),
    '.luarc.json': JSON.stringify({ 'runtime.version': runtime }),
  };
  for (const [path, text] of Object.entries(project)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
}

/**
 * Classes and globals are shared by a whole workspace, so every case gets its own process of each checker.
 * `jobs` cases run at a time, which hides part of the cost of starting so many.
 */
export async function runTrials(
  cases: readonly Case[],
  luals: LuaLs | undefined,
  jobs: number,
  scratch: string,
): Promise<Trial[]> {
  const trials: Trial[] = [];
  const pending = [...cases.entries()];
  const work = async (job: number): Promise<void> => {
    for (let next = pending.shift(); next !== undefined; next = pending.shift()) {
      const [index, mistake] = next;
      const root = join(scratch, `${index + 1}-${mistake.name}`);
      writeProject(mistake, root);
      const isCompared = luals !== undefined && !isRaviOnly(mistake);
      trials[index] = {
        mistake,
        ravic: await checkWithRavic(root, '.'),
        luals: isCompared ? await checkWithLuaLs(luals, root, join(scratch, `luals-${job}`)) : undefined,
      };
    }
  };
  // A failure stops the other jobs and waits for them, as the caller then removes the folder that they write to.
  const running = Array.from({ length: jobs }, (_, job) => work(job).finally(() => pending.splice(0)));
  await Promise.allSettled(running);
  await Promise.all(running);
  return trials;
}
