/** Notices changes on disk: in each folder that the project lists, unless the client reports on that folder. */
import { type FSWatcher, watch } from 'node:fs';
import { childOf, type EntryKind, type FileSystem, pathBelow } from '../../src/check/project/file-system.ts';
import { SOURCE_EXTENSION } from '../../src/check/project/folders.ts';

/** One save is several events. */
const SETTLING_MILLISECONDS = 40;
/** The system has no more watches to give. Other failures mean that the folder cannot be listed either. */
const EXHAUSTED = ['ENOSPC', 'EMFILE'];

export interface WatchListener {
  isWatchedByClient(folder: string): boolean;
  bearsOnSettings(path: string): boolean;
  onChanges(paths: string[]): void;
  /** Called at most once. */
  onExhausted(folder: string): void;
}

export class DiskWatcher implements FileSystem {
  /** Every folder that was listed, with its watcher if it is ours to watch. */
  private readonly listed = new Map<string, FSWatcher | undefined>();
  private readonly changed = new Set<string>();
  private timer: NodeJS.Timeout | undefined;
  private hasRunOut = false;

  constructor(
    private readonly disk: FileSystem,
    private readonly listener: WatchListener,
  ) {}

  read(path: string): string | undefined {
    return this.disk.read(path);
  }

  realPath(path: string): string {
    return this.disk.realPath(path);
  }

  /** A folder is watched before it is listed, so that no change falls between the two. */
  list(folder: string): ReadonlyMap<string, EntryKind> | undefined {
    if (this.listed.get(folder) === undefined) {
      this.listed.set(folder, this.listener.isWatchedByClient(folder) ? undefined : this.watch(folder));
    }
    return this.disk.list(folder);
  }

  /** Whether a change at this path can bear on a finding. */
  matters(path: string): boolean {
    if (SOURCE_EXTENSION.test(path) || this.listed.has(path) || this.listener.bearsOnSettings(path))
      return true;
    return !path.includes('/.git/') && this.disk.list(path) !== undefined;
  }

  close(): void {
    clearTimeout(this.timer);
    for (const watcher of this.listed.values()) watcher?.close();
  }

  private watch(folder: string): FSWatcher | undefined {
    try {
      const watcher = watch(folder, { persistent: false }, (_event, name) =>
        this.notice(name === null ? folder : childOf(folder, name)),
      );
      return watcher.on('error', () => this.notice(folder));
    } catch (error) {
      if (!this.hasRunOut && EXHAUSTED.includes((error as NodeJS.ErrnoException).code ?? '')) {
        this.hasRunOut = true;
        this.listener.onExhausted(folder);
      }
      return undefined;
    }
  }

  private notice(path: string): void {
    if (!this.matters(path)) return;
    if (this.listed.has(path)) this.unwatch(path);
    this.changed.add(path);
    this.timer ??= setTimeout(() => this.settle(), SETTLING_MILLISECONDS);
  }

  /** A folder that was replaced needs new watchers, which it gets when it is next listed. */
  private unwatch(top: string): void {
    for (const [folder, watcher] of this.listed) {
      if (folder !== top && pathBelow(top, folder) === undefined) continue;
      watcher?.close();
      this.listed.delete(folder);
    }
  }

  private settle(): void {
    const paths = [...this.changed];
    this.changed.clear();
    this.timer = undefined;
    this.listener.onChanges(paths);
  }
}
