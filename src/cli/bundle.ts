/**
 * Loads a command's bundle through V8's code cache, which saves parsing and compiling it at each start.
 *
 * A bundle is one function expression in ASCII, so that its text is neither decoded nor copied into a wrapper.
 * V8 checks that a cache suits its version and flags, but of the source it compares only the length. So a
 * bundle's first line holds a digest of its text, and its cache starts with a copy of that line.
 */
import { accessSync, constants, readFileSync, realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import { Script } from 'node:vm';
import { replaceFile } from './replace-file.ts';

/** The bundle beside those of the commands that reads other tools' settings. */
export const SETTINGS_FORMATS_BUNDLE = 'settings-formats';

type ModuleWrapper = (module: { exports: unknown }, require: NodeJS.Require) => void;

export class Bundle<Exports> {
  private readonly cachePath: string;
  private readonly stamp: string;
  private readonly script: Script;
  private readonly isCached: boolean;

  constructor(path: string) {
    const source = readFileSync(path).toString('latin1');
    this.cachePath = cachePathOf(path);
    this.stamp = source.slice(0, source.indexOf('\n'));
    const cachedData = this.readCache();
    this.script = new Script(source, { filename: path, cachedData });
    this.isCached = cachedData !== undefined && !this.script.cachedDataRejected;
  }

  evaluate(): Exports {
    const module = { exports: {} };
    (this.script.runInThisContext() as ModuleWrapper)(module, require);
    return module.exports as Exports;
  }

  /** Replaces a missing or rejected cache. V8 compiles lazily, so call this after the bundle has done its work. */
  mendCache(): void {
    if (this.isCached) return;
    try {
      accessSync(dirname(this.cachePath), constants.W_OK);
      replaceFile(this.cachePath, Buffer.concat([Buffer.from(this.stamp), this.script.createCachedData()]));
    } catch {
      // A read-only installation works without a cache.
    }
  }

  private readCache(): Buffer | undefined {
    try {
      const cache = readFileSync(this.cachePath);
      const { length } = this.stamp;
      return cache.toString('latin1', 0, length) === this.stamp ? cache.subarray(length) : undefined;
    } catch {
      return undefined;
    }
  }
}

/** A command's bundle has no `__dirname`, but the entry point is in `dist/` too. */
export function distFolder(): string {
  return dirname(realpathSync(require.main?.filename ?? process.argv[1]));
}

export function cachePathOf(bundlePath: string): string {
  return bundlePath.replace(/\.js$/, '.cache');
}
