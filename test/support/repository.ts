import { readdirSync, readFileSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Program } from './expectations.ts';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export interface ProgramFile extends Program {
  /** From the folder that was searched, with `/` between the parts. */
  readonly path: string;
}

/** Every `.lua` and `.ravi` file below a folder of the repository. */
export function programsIn(folder: string): ProgramFile[] {
  return readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((path) => /\.(lua|ravi)$/.test(path))
    .sort()
    .map((path) => ({
      path: path.replaceAll(sep, '/'),
      name: basename(path),
      text: readFileSync(join(ROOT, folder, path), 'latin1'),
    }));
}
