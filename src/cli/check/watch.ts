/** `ravic check --watch`. */
import { CONFIGURATION_NAME } from '../../check/project/configuration.ts';
import type { EntryKind } from '../../check/project/file-system.ts';
import { GITIGNORE_NAME, SOURCE_EXTENSION } from '../../check/project/folders.ts';
import { Project } from '../../check/project/project.ts';
import { FolderWatcher, WATCHING_NOTICE } from '../folder-watcher.ts';
import { clearScreen, printOutput } from '../terminal.ts';
import { DISK } from './disk.ts';
import { runCheck, type Settings } from './run-check.ts';
import { findTargets } from './targets.ts';

class Watch {
  private readonly folders = new FolderWatcher(
    (path, name) => this.bearsOnCheck(path, name),
    (changed) => this.settle(changed),
  );
  private checked = new Set<string>();
  private lastTargets = '';
  /** A folder is watched before it is listed, so that no change falls between the two. */
  private readonly project = new Project({
    ...DISK,
    list: (folder): ReadonlyMap<string, EntryKind> | undefined => {
      this.folders.watch(folder);
      return DISK.list(folder);
    },
  });

  constructor(
    private readonly operands: readonly string[],
    private readonly settings: Settings,
    private readonly onFault: (error: unknown) => void,
  ) {}

  /** Prints only if the change bears on a file that is checked, or on which files are. */
  private checkAgain(changed: string[]): void {
    const stale = this.project.filesChanged(changed);
    const targets = findTargets(this.project, this.operands, new Map());
    const problems = new Set(targets.files.map(({ path }) => this.project.configurationOf(path).problems));
    const description = JSON.stringify([targets, [...problems]]);
    this.checked = new Set(targets.files.map(({ path }) => path));
    if (description === this.lastTargets && ![...stale].some((path) => this.checked.has(path))) return;
    this.lastTargets = description;

    const isText = this.settings.format === 'text';
    if (isText) clearScreen();
    runCheck(this.project, targets, this.settings);
    if (isText) printOutput(WATCHING_NOTICE);
  }

  private bearsOnCheck(path: string, name: string | null): boolean {
    const isSetting = name === CONFIGURATION_NAME || name === GITIGNORE_NAME;
    return isSetting || SOURCE_EXTENSION.test(path) || this.checked.has(path);
  }

  settle(changed: string[]): void {
    try {
      this.checkAgain(changed);
    } catch (error) {
      this.folders.close();
      this.onFault(error);
    }
  }
}

/** Runs until a signal ends the process. */
export function watchAndCheck(operands: readonly string[], settings: Settings): Promise<never> {
  return new Promise((_resolve, reject) => new Watch(operands, settings, reject).settle([]));
}
