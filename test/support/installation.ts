/** Gets the package as its users do, from a copy of the work tree. */
import assert from 'node:assert/strict';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { execute, folderWith } from './command.ts';
import { ROOT } from './repository.ts';

/** `npm run` tells its children where this project is, and puts its tools on their path. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);

export function outputOf(cwd: string, program: string, ...args: string[]): string {
  const { status, stdout, stderr } = execute(program, args, { cwd, env });
  assert.equal(status, 0, `${program} ${args.join(' ')}\n${stdout}\n${stderr}`);
  return stdout;
}

/** What a fresh clone would hold if the work tree were committed. */
export function freshCopy(): string {
  const copy = folderWith();
  const paths = outputOf(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split(
    '\0',
  );
  for (const path of paths) {
    if (path !== '' && existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(copy, path));
  }
  return copy;
}

/** The path of the file that `npm pack` writes in a folder. */
export function pack(folder: string, ...options: string[]): string {
  const [{ filename }] = JSON.parse(outputOf(folder, 'npm', 'pack', '--json', '--silent', ...options));
  return join(folder, filename);
}
