/** For `--watch`. It watches folders, not files, since editors save by replacing a file. */
import { type FSWatcher, watch } from 'node:fs';
import { encodeText } from '../../runtime/values/bytes.ts';
import { childOf, pathBelow } from '../check/project/file-system.ts';
import { kindOnDisk, shownPath } from './check/disk.ts';
import { reasonOf } from './input-file.ts';
import { printProblem } from './terminal.ts';

export const WATCHING_NOTICE = 'Watching for changes. Ctrl-C stops.\n';

/** One save is several events. */
const SETTLING_MILLISECONDS = 40;
/** The system has no more watches to give. Other failures mean that the folder cannot be listed either. */
const EXHAUSTED = ['ENOSPC', 'EMFILE'];

/** Paths are as a project has them. A change to a folder always matters. */
export class FolderWatcher {
  private readonly watchers = new Map<string, FSWatcher>();
  private readonly changed = new Set<string>();
  private hasRunOut = false;

  constructor(
    private readonly matters: (path: string, name: string | null) => boolean,
    private readonly onChange: (paths: string[]) => void,
  ) {}

  /** Covers the folder's own entries, and not those of its folders. */
  watch(folder: string): void {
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

  close(): void {
    for (const watcher of this.watchers.values()) watcher.close();
  }

  private notice(path: string, name: string | null): void {
    const isFolder = this.watchers.has(path) || kindOnDisk(path) === 'folder';
    if (!isFolder && !this.matters(path, name)) return;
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

  private settle(): void {
    const paths = [...this.changed];
    this.changed.clear();
    this.onChange(paths);
  }
}
