/** What `--failed` remembers between runs. It is only a convenience, so trouble with it stops nothing. */
import { existsSync, readFileSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { fullName, isBad, LACKS_FOCUS, type FileResult } from '../../testing/results.ts';
import { makeFolder } from '../make-folder.ts';
import { replaceFile } from '../replace-file.ts';

const FOLDER = '.ravic-cache';
const RECORD = `${FOLDER}/failed-tests.json`;
/** It covers itself too, so git sees nothing of the folder. */
const GITIGNORE = `${FOLDER}/.gitignore`;
const VERSION = 1;

export class FailureRecord {
  /** Full names, by file. */
  private readonly failures = load();
  private readonly loaded = this.text();

  namesIn(file: string): readonly string[] | undefined {
    return this.failures.get(file);
  }

  /** Unless the run of the file was complete, a test that did not come up keeps its past. */
  note({ file, tests }: FileResult, isComplete: boolean): void {
    const ran = tests.filter(({ reason }) => reason !== LACKS_FOCUS);
    const reported = new Set(ran.map(fullName));
    const past = isComplete && ran.length === tests.length ? [] : (this.failures.get(file) ?? []);
    const kept = past.filter((name) => !reported.has(name));
    const names = new Set([...kept, ...tests.filter(isBad).map(fullName)]);
    if (names.size > 0) this.failures.set(file, [...names]);
    else this.failures.delete(file);
  }

  /** A project whose tests pass has no record. */
  save(): void {
    for (const file of this.failures.keys()) if (!existsSync(file)) this.failures.delete(file);
    if (this.text() === this.loaded) return;
    try {
      if (this.failures.size === 0) return remove();
      makeFolder(FOLDER);
      writeFileSync(GITIGNORE, '*\n');
      replaceFile(RECORD, this.text());
    } catch {
      // The project may be read-only.
    }
  }

  private text(): string {
    return `${JSON.stringify({ version: VERSION, failures: Object.fromEntries(this.failures) }, null, 2)}\n`;
  }
}

function load(): Map<string, string[]> {
  try {
    const { version, failures } = JSON.parse(readFileSync(RECORD, 'utf8')) as Record<string, object>;
    const isNames = (names: unknown): boolean =>
      Array.isArray(names) && names.every((name) => typeof name === 'string');
    return new Map(
      Number(version) === VERSION ? Object.entries(failures).filter(([, names]) => isNames(names)) : [],
    );
  } catch {
    return new Map();
  }
}

function remove(): void {
  rmSync(RECORD);
  rmSync(GITIGNORE);
  rmdirSync(FOLDER);
}
