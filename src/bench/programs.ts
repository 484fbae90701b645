/** Writes what an engine runs: one Lua file with a benchmark, its modules and the driver. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { encodeText } from '../../runtime/values/bytes.ts';
import type { BenchmarkFile, SourceFile } from './benchmark-file.ts';
import { eraseTypes, type ErasedDialect } from '../lower/erase-types.ts';
import driver from './lua/driver.lua';
import untypedPrelude from './lua/untyped-prelude.lua';
import { MARK } from './protocol.ts';

export type Dialect = 'ravic' | ErasedDialect;

const PRELUDES: Readonly<Record<Dialect, string>> = {
  ravic: '',
  // Ravi compiles nothing until it is asked to.
  ravi: `${untypedPrelude}\nravi.jit(true)\nravi.auto(true)`,
  lua: untypedPrelude,
  'floats-only': untypedPrelude,
};

/** A literal in ASCII that every version of Lua reads. */
function quote(bytes: string): string {
  const escape = (byte: string): string => `\\${String(byte.charCodeAt(0)).padStart(3, '0')}`;
  return `"${bytes.replace(/[^ -~]|["\\]/g, escape)}"`;
}

function sourceRecord({ path, text }: SourceFile, dialect: Dialect): string {
  const program = dialect === 'ravic' ? text : eraseTypes(text, dialect);
  return `{ path = ${quote(encodeText(path))}, text = ${quote(program)} }`;
}

function programText(file: BenchmarkFile, dialect: Dialect): string {
  const modules = [...file.modules].map(
    ([name, module]) => `[${quote(name)}] = ${sourceRecord(module, dialect)}`,
  );
  return [
    `local MAIN = ${sourceRecord(file, dialect)}`,
    `local MODULES = { ${modules.join(', ')} }`,
    PRELUDES[dialect],
  ].join('\n');
}

/** A temporary folder, which lasts until `remove`. */
export class ProgramFolder {
  private readonly folder = mkdtempSync(join(tmpdir(), 'ravic-bench-'));
  private readonly paths = new Map<string, string>();

  pathFor(file: BenchmarkFile, dialect: Dialect): string {
    return this.write(`${dialect} ${file.path}`, () => programText(file, dialect));
  }

  /** The driver alone, which can only describe its engine. */
  probePath(): string {
    return this.write('probe', () => '');
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }

  private write(key: string, definitions: () => string): string {
    let path = this.paths.get(key);
    if (path === undefined) {
      path = join(this.folder, `${this.paths.size}.lua`);
      writeFileSync(path, `local MARK = "${MARK}"\n${definitions()}\n${driver}`);
      this.paths.set(key, path);
    }
    return path;
  }
}
