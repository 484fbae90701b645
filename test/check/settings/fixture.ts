import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { SettingsHost } from '../../../src/check/settings/host.ts';
import { folderWith, ravic } from '../../support/command.ts';
import { projectOf } from '../memory-project.ts';

export type Files = Record<string, string>;

/** A repository in memory at `/p`. Paths start from there. */
export function repositoryOf(files: Files, host?: SettingsHost) {
  const absolute = Object.entries({ '.git/HEAD': '', ...files }).map(([path, text]) => [`/p/${path}`, text]);
  const project = projectOf(Object.fromEntries(absolute), { host });
  return {
    project,
    settingsOf: (path: string) => project.folders.settings.settingsOf(`/p/${path}`, files[path] ?? ''),
    reported: (path: string) => project.findingsOf(`/p/${path}`)!.map(({ subject, code }) => subject ?? code),
    sources: () => project.findSources('/p').files.map((path) => path.slice('/p/'.length)),
    warnings: () => project.configurationOf('/p/a.lua').warnings.map(({ finding }) => finding.message),
  };
}

export interface Row {
  readonly file: string;
  readonly line: number;
  readonly severity: string;
  readonly code: string;
  readonly message: string;
}

export function rowsIn(cwd: string, ...args: string[]): Row[] {
  const { stdout, stderr } = ravic(['check', '--format=json', ...args], { cwd });
  assert.equal(stderr, '');
  return JSON.parse(stdout);
}

/**
 * Runs the command on a repository, and gives `file name` for each finding, with the first name that its message
 * quotes. It also asserts that the `ravic.json` from `--init` gives the very same findings.
 */
export function findingsWithAndWithoutInit(files: Files): string[] {
  const cwd = folderWith({ '.git/HEAD': '', ...files });
  const rows = rowsIn(cwd);
  assert.equal(ravic(['check', '--init'], { cwd }).status, 0);
  assert.ok(existsSync(join(cwd, 'ravic.json')));
  assert.deepEqual(rowsIn(cwd), rows);
  return rows.map(({ file, code, message }) => `${file} ${/'([^']*)'/.exec(message)?.[1] ?? code}`);
}
