/** Which files a run takes, and in what order. */
import { existsSync, statSync } from 'node:fs';
import { projectPath, shownPath } from '../check/disk.ts';
import { WrongCall } from '../given-options.ts';
import { reasonOf } from '../input-file.ts';
import { findSourceFiles, isDependencyFolder, isTestFile } from '../source-files.ts';
import type { BustedFile } from './busted-file.ts';
import type { Shard } from './options.ts';

/** Where busted looks unless it is told otherwise. */
const BUSTED_ROOT = 'spec';

export function rootsOf(paths: readonly string[], busted: BustedFile | undefined): readonly string[] {
  if (paths.length > 0) return paths;
  if (busted === undefined) return ['.'];
  return busted.roots.length > 0 ? busted.roots : [existsSync(BUSTED_ROOT) ? BUSTED_ROOT : '.'];
}

export function findTestFiles(roots: readonly string[], busted: BustedFile | undefined): string[] {
  roots.forEach(requireToExist);
  const { files, unreadableFolders } = findSourceFiles(roots, (path, kind) =>
    kind === 'folder'
      ? !isDependencyFolder(path) && busted?.isRecursive !== false
      : (busted?.selects(path) ?? isTestFile(path)),
  );
  if (unreadableFolders.length > 0) throw new WrongCall(`cannot list the folder ${unreadableFolders[0]}`);
  return files.map(usualName);
}

function requireToExist(path: string): void {
  try {
    statSync(path);
  } catch (error) {
    throw new WrongCall(`cannot open ${path}: ${reasonOf(error as Error)}`);
  }
}

/** A file has one name however it was reached, so that shards and past failures agree between runs. */
function usualName(path: string): string {
  const shown = shownPath(path);
  return shown.startsWith('../') && !path.startsWith('..') ? projectPath(path) : shown;
}

/** Files are dealt out in the order of their names, so the order of the paths given does not matter. */
export function filesOfShard(files: readonly string[], { index, count }: Shard): string[] {
  const dealt = new Set([...files].sort().filter((_, position) => position % count === index - 1));
  return files.filter((file) => dealt.has(file));
}

/** Each file's rank comes from the seed and its name, so a subset keeps the order that it had in the whole. */
export function shuffledFiles(files: readonly string[], seed: number): string[] {
  return files
    .map((file) => ({ file, rank: hashOf(file, seed) }))
    .sort((left, right) => left.rank - right.rank)
    .map(({ file }) => file);
}

function hashOf(text: string, seed: number): number {
  const stir = (bits: number): number => Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  let hash = stir(seed);
  for (let index = 0; index < text.length; index++) hash = stir(hash + text.charCodeAt(index));
  return stir(stir(hash)) >>> 0;
}
