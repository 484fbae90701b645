/** Reads a benchmark file together with the project's modules that it requires. */
import { readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { decodeSourceFile } from '../../runtime/source-file.ts';

export interface SourceFile {
  /** From the working folder, with `/` between the parts. */
  readonly path: string;
  /** A byte string. */
  readonly text: string;
}

export interface BenchmarkFile extends SourceFile {
  /** By the name that `require` is given. They travel with the file, so that their types are erased too. */
  readonly modules: ReadonlyMap<string, SourceFile>;
}

/** A match in a comment or a string only adds a module that nothing loads. */
const REQUIRE = /\brequire\s*[(,]?\s*["']([\w./-]+)["']/g;
const MODULE_ENDINGS = ['.ravi', '.lua', '/init.ravi', '/init.lua'];

function readSource(path: string): SourceFile {
  return {
    path: relative('', resolve(path)).replaceAll(sep, '/'),
    text: decodeSourceFile(readFileSync(path, 'latin1')),
  };
}

function findModule(name: string, main: SourceFile): SourceFile | undefined {
  for (const folder of [dirname(main.path), '.']) {
    for (const ending of MODULE_ENDINGS) {
      try {
        const module = readSource(join(folder, name.replaceAll('.', '/') + ending));
        // A benchmark is often named after the library that it measures.
        if (module.path !== main.path) return module;
      } catch {
        continue;
      }
    }
  }
  return undefined;
}

/** Throws if the file cannot be read. */
export function readBenchmarkFile(path: string): BenchmarkFile {
  const main = readSource(path);
  const modules = new Map<string, SourceFile>();
  const pending = [main];
  for (const { text } of pending) {
    for (const [, name] of text.matchAll(REQUIRE)) {
      const module = modules.has(name) ? undefined : findModule(name, main);
      if (module === undefined) continue;
      modules.set(name, module);
      pending.push(module);
    }
  }
  return { ...main, modules };
}

/** A file that another one requires is a module, not a benchmark. */
export function withoutModules(files: readonly BenchmarkFile[]): BenchmarkFile[] {
  const required = new Set(files.flatMap(({ modules }) => [...modules.values()].map(({ path }) => path)));
  return files.filter(({ path }) => !required.has(path));
}
