/** Runs the built command as a user does. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ROOT } from './repository.ts';

export const ENTRY_POINT = join(ROOT, 'dist', 'ravic.cjs');

export interface Result {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export interface Setting {
  readonly cwd?: string;
  readonly input?: string;
  readonly encoding?: BufferEncoding;
  readonly env?: NodeJS.ProcessEnv;
}

export function execute(program: string, args: readonly string[], setting: Setting = {}): Result {
  const options = { ...setting, encoding: setting.encoding ?? 'utf8', maxBuffer: Infinity };
  const { status, stdout, stderr, error } = spawnSync(program, args, options);
  if (error) throw error;
  return { status, stdout, stderr };
}

export function ravic(args: readonly string[], setting?: Setting): Result {
  return execute(process.execPath, [ENTRY_POINT, ...args], setting);
}

/** The result of a command that prints this, and nothing else happens. */
export function success(stdout: string): Result {
  return { status: 0, stdout, stderr: '' };
}

const temporaryFolders: string[] = [];
process.on('exit', () =>
  temporaryFolders.forEach((folder) => rmSync(folder, { recursive: true, force: true })),
);

/** A new folder with these files, which lasts until the tests end. */
export function folderWith(files: Record<string, string | Uint8Array> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), 'ravic-'));
  temporaryFolders.push(folder);
  for (const [path, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), contents);
  }
  return folder;
}
