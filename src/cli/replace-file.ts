import { renameSync, rmSync, writeFileSync } from 'node:fs';

/** Writes a file so that another process sees all of the old contents or all of the new. */
export function replaceFile(path: string, contents: string | Uint8Array, mode?: number): void {
  const draft = `${path}.${process.pid}.draft`;
  try {
    writeFileSync(draft, contents, { mode });
    renameSync(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}
