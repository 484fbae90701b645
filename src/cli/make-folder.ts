import { existsSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';

/** With the folders above it. Node's own recursion never ends where a parent exists but takes no child, as in `/proc`. */
export function makeFolder(path: string): void {
  if (existsSync(path)) return;
  if (dirname(path) !== path) makeFolder(dirname(path));
  try {
    mkdirSync(path);
  } catch (error) {
    // Another process, such as another shard of the tests, may have been first.
    if (!existsSync(path)) throw error;
  }
}
