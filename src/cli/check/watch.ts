/** `ravic check --watch`. It watches folders, not files, since editors save by replacing a file. */
import { type FSWatcher, watch } from 'node:fs';
import { encodeText } from '../../../runtime/values/bytes.ts';
import { CONFIGURATION_NAME } from '../../check/project/configuration.ts';
import { childOf, type EntryKind, pathBelow } from '../../check/project/file-system.ts';
import { GITIGNORE_NAME, SOURCE_EXTENSION } from '../../check/project/folders.ts';
import { Project } from '../../check/project/project.ts';
import { reasonOf } from '../input-file.ts';
import { printOutput, printProblem } from '../terminal.ts';
import { DISK, kindOnDisk, shownPath } from './disk.ts';
import { runCheck, type Settings } from './run-check.ts';
import { findTargets } from './targets.ts';

/** One save is several events. */
const SETTLING_MILLISECONDS = 40;
const CLEAR_SCREEN = '\x1b[2J\x1b[H';
/** The system has no more watches to give. Other failures mean that the folder cannot be listed either. */
const EXHAUSTED = ['ENOSPC', 'EMFILE'];

class Watch {
  private readonly watchers = new Map<string, FSWatcher>();
  private readonly changed = new Set<string>();
  private checked = new Set<string>();
  private lastTargets = '';
  private hasRunOut = false;
  /** A folder is watched before it is listed, so that no change falls between the two. */
  private readonly project = new Project({
    ...DISK,
    list: (folder): ReadonlyMap<string, EntryKind> | undefined => {
      this.watchFolder(folder);
      return DISK.list(folder);
    },
  });

  constructor(
    private readonly operands: readonly string[],
    private readonly settings: Settings,
    private readonly onFault: (error: unknown) => void,
  ) {}

  /** Prints only if the change bears on a file that is checked, or on which files are. */
  private checkAgain(): void {
    const stale = this.project.filesChanged([...this.changed]);
    this.changed.clear();
    const targets = findTargets(this.project, this.operands, new Map());
    const problems = new Set(targets.files.map(({ path }) => this.project.configurationOf(path).problems));
    const description = JSON.stringify([targets, [...problems]]);
    this.checked = new Set(targets.files.map(({ path }) => path));
    if (description === this.lastTargets && ![...stale].some((path) => this.checked.has(path))) return;
    this.lastTargets = description;

    const isText = this.settings.format === 'text';
    if (isText && process.stdout.isTTY) printOutput(CLEAR_SCREEN);
    runCheck(this.project, targets, this.settings);
    if (isText) printOutput('Watching for changes. Ctrl-C stops.\n');
  }

  private watchFolder(folder: string): void {
    if (this.watchers.has(folder)) return;
    try {
      const watcher = watch(folder, (_event, name) =>
        this.notice(name === null ? folder : childOf(folder, name), name),
      );
      this.watchers.set(
        folder,
        watcher.on('error', () => this.notice(folder, null)),
      );
    } catch (error) {
      if (this.hasRunOut || !EXHAUSTED.includes((error as NodeJS.ErrnoException).code ?? '')) return;
      this.hasRunOut = true;
      printProblem(encodeText(`cannot watch ${shownPath(folder)}: ${reasonOf(error as Error)}`));
    }
  }

  private notice(path: string, name: string | null): void {
    const isFolder = this.watchers.has(path) || kindOnDisk(path) === 'folder';
    const isSetting = name === CONFIGURATION_NAME || name === GITIGNORE_NAME;
    if (!isFolder && !isSetting && !SOURCE_EXTENSION.test(path) && !this.checked.has(path)) return;
    if (this.watchers.has(path)) this.unwatch(path);
    if (this.changed.size === 0) setTimeout(() => this.settle(), SETTLING_MILLISECONDS);
    this.changed.add(path);
  }

  /** A folder that was replaced needs new watchers, which it gets when it is next listed. */
  private unwatch(top: string): void {
    for (const [folder, watcher] of this.watchers) {
      if (folder !== top && pathBelow(top, folder) === undefined) continue;
      watcher.close();
      this.watchers.delete(folder);
    }
  }

  settle(): void {
    try {
      this.checkAgain();
    } catch (error) {
      for (const watcher of this.watchers.values()) watcher.close();
      this.onFault(error);
    }
  }
}

/** Runs until a signal ends the process. */
export function watchAndCheck(operands: readonly string[], settings: Settings): Promise<never> {
  return new Promise((_resolve, reject) => new Watch(operands, settings, reject).settle());
}
