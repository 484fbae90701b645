/** `ravic test --watch`. A test may load any source, so a change to any runs them all. */
import { dirname } from 'node:path';
import { DISK, kindOnDisk, projectPath } from '../check/disk.ts';
import { FolderWatcher, WATCHING_NOTICE } from '../folder-watcher.ts';
import { findSourceFiles, isDependencyFolder, SOURCE_EXTENSION } from '../source-files.ts';
import { clearScreen, printOutput } from '../terminal.ts';
import { BUSTED_FILE } from './busted-file.ts';
import type { TestOptions } from './options.ts';
import { runTests } from './run-tests.ts';

type Texts = ReadonlyMap<string, string | undefined>;

class Watch {
  private readonly folders = new FolderWatcher(
    (path, name) => name === BUSTED_FILE || SOURCE_EXTENSION.test(path) || this.texts?.has(path) === true,
    () => this.enqueue(),
  );
  /** As the last round found them. A file that is written again with the same text starts no round. */
  private texts: Texts | undefined;
  private rounds = Promise.resolve();

  constructor(
    private readonly options: TestOptions,
    private readonly onFault: (error: unknown) => void,
  ) {}

  /** A change during a round waits for its end. */
  enqueue(): void {
    this.rounds = this.rounds
      .then(() => this.runIfChanged())
      .catch((error: unknown) => {
        this.folders.close();
        this.onFault(error);
      });
  }

  private async runIfChanged(): Promise<void> {
    const texts = this.readSources();
    if (this.texts !== undefined && areSame(this.texts, texts)) return;
    this.texts = texts;
    const { reporter, output } = this.options;
    const isForPeople = output !== undefined || ['pretty', 'summary', 'list'].includes(reporter);
    if (isForPeople) clearScreen();
    const written = new Set<string>();
    await runTests(this.options, (path) => written.add(projectPath(path)));
    // What the tests themselves have written starts no round.
    if (written.size > 0)
      for (const [path, text] of this.readSources()) if (written.has(path)) texts.set(path, text);
    if (isForPeople) printOutput(WATCHING_NOTICE);
  }

  /** A folder is watched before it is listed, so that no change falls between the two. */
  private readSources(): Map<string, string | undefined> {
    const roots = ['.', ...this.options.paths].map(projectPath);
    for (const root of roots) this.folders.watch(kindOnDisk(root) === 'folder' ? root : dirname(root));
    const { files } = findSourceFiles([...roots, BUSTED_FILE], (path, kind) => {
      if (kind === 'folder' && isDependencyFolder(path)) return false;
      if (kind === 'folder') this.folders.watch(projectPath(path));
      return true;
    });
    return new Map(files.map((file) => [projectPath(file), DISK.read(file)]));
  }
}

function areSame(before: Texts, after: Texts): boolean {
  return (
    before.size === after.size &&
    [...after].every(([path, text]) => before.has(path) && before.get(path) === text)
  );
}

/** Runs until a signal ends the process. */
export function watchAndTest(options: TestOptions): Promise<never> {
  return new Promise((_resolve, reject) => new Watch(options, reject).enqueue());
}
