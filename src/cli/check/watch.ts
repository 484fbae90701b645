/** `ravic check --watch`. */
import { type EntryKind, parentOf } from '../../check/project/file-system.ts';
import { SOURCE_EXTENSION } from '../../check/project/folders.ts';
import { Project } from '../../check/project/project.ts';
import type { SettingsOptions } from '../../check/settings/settings.ts';
import { FolderWatcher, WATCHING_NOTICE } from '../folder-watcher.ts';
import { clearScreen, printOutput } from '../terminal.ts';
import { baselinePath } from './baseline-file.ts';
import { DISK } from './disk.ts';
import { runCheck, type RunOptions } from './run-check.ts';
import { describeOrigins } from './settings-report.ts';
import { findTargets } from './targets.ts';

class Watch {
  private readonly folders = new FolderWatcher(
    (path) => this.bearsOnCheck(path),
    (changed) => this.settle(changed),
  );
  private checked = new Set<string>();
  private lastTargets = '';
  private lastBaseline: string | undefined;
  private readonly baseline: string | undefined;
  private readonly project: Project;

  constructor(
    private readonly operands: readonly string[],
    private readonly options: RunOptions,
    settings: SettingsOptions,
    private readonly onFault: (error: unknown) => void,
  ) {
    // A folder is watched before it is listed, so that no change falls between the two.
    const list = (folder: string): ReadonlyMap<string, EntryKind> | undefined => {
      this.folders.watch(folder);
      return DISK.list(folder);
    };
    this.project = new Project({ ...DISK, list }, settings);
    this.baseline = options.baseline && baselinePath(options.baseline.name);
  }

  /** Prints only if the change bears on a file that is checked, on which files are, or on the rest of the report. */
  private checkAgain(changed: string[]): void {
    const stale = this.project.filesChanged(changed);
    const targets = findTargets(this.project, this.operands, new Map());
    const paths = targets.files.map(({ path }) => path);
    const configurations = new Set(paths.map((path) => this.project.configurationOf(path)));
    const faults = [...configurations].map(({ problems, warnings }) => [problems, warnings]);
    const description = JSON.stringify([targets, faults, describeOrigins(this.project, paths)]);
    this.checked = new Set(paths);
    const baseline = this.baseline && DISK.read(this.baseline);
    const isSame = description === this.lastTargets && baseline === this.lastBaseline;
    if (isSame && ![...stale].some((path) => this.checked.has(path))) return;
    this.lastTargets = description;
    this.lastBaseline = baseline;

    const isText = this.options.format === 'text';
    if (isText) clearScreen();
    runCheck(this.project, targets, this.options);
    // The first round may have made the baseline's folder.
    if (this.baseline !== undefined) this.folders.watch(parentOf(this.baseline));
    if (isText) printOutput(WATCHING_NOTICE);
  }

  private bearsOnCheck(path: string): boolean {
    if (SOURCE_EXTENSION.test(path) || this.checked.has(path) || path === this.baseline) return true;
    return this.project.folders.settings.isOutdatedBy(path);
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
export function watchAndCheck(
  operands: readonly string[],
  options: RunOptions,
  settings: SettingsOptions,
): Promise<never> {
  return new Promise((_resolve, reject) => new Watch(operands, options, settings, reject).settle([]));
}
