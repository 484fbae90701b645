import { SystemError, type ExitStatus, type Host, type HostFile, type Shell } from '../../../runtime/host.ts';
import { createNodeHost } from '../../../runtime/node/node-host.ts';
import type { Surroundings } from '../../../runtime/node/shell.ts';
import { decodeText } from '../../../runtime/values/bytes.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import { SOURCE_EXTENSION } from '../source-files.ts';
import { WorkingFolder } from './working-folder.ts';

/** The machine as one test file has it: with a working folder of its own, and a time limit on commands. */
export class FileWorld {
  readonly host: Host;
  readonly writtenSources = new Set<string>();
  private readonly folder = new WorkingFolder();
  private readonly openFiles = new Set<HostFile>();
  private vm: Vm | undefined;

  constructor(private readonly timeoutMs: number) {
    const node = createNodeHost(() => this.surroundings());
    const files = this.folder.files(node.files);
    this.host = {
      ...node,
      files: {
        ...files,
        open: (path, mode): HostFile =>
          this.tracked(files.open(mode === 'r' ? path : this.written(path), mode)),
        rename: (from, to): void => files.rename(from, this.written(to)),
        openTemporary: (): HostFile => this.tracked(files.openTemporary()),
      },
      directories: this.folder.directories(node.directories),
      shell: this.timed(node.shell),
    };
  }

  attach(vm: Vm): void {
    // A file may be run twice.
    this.vm?.stopTools();
    this.vm = vm;
  }

  /** Closes what the tests left open, or a long run would use up the descriptors of the process. */
  close(): void {
    this.vm?.stopTools();
    this.host.flush?.();
    for (const file of this.openFiles) {
      try {
        file.close?.();
      } catch (thrown) {
        if (!(thrown instanceof SystemError)) throw thrown;
      }
    }
  }

  private surroundings(): Surroundings {
    return {
      cwd: this.folder.path && decodeText(this.folder.path),
      timeout: this.timeoutMs === Infinity ? undefined : Math.ceil(this.timeoutMs),
    };
  }

  private timed(shell: Shell): Shell {
    return {
      execute: (command): ExitStatus => {
        try {
          return shell.execute(command);
        } finally {
          // A command that was killed for its time has used up that of the test.
          this.vm?.meter?.poll();
        }
      },
      openPipe: (command, mode) => shell.openPipe(command, mode),
    };
  }

  private written(path: string): string {
    if (SOURCE_EXTENSION.test(path)) this.writtenSources.add(decodeText(this.folder.resolve(path)));
    return path;
  }

  private tracked(file: HostFile): HostFile {
    const close = file.close?.bind(file);
    file.close = (): ExitStatus | undefined => {
      this.openFiles.delete(file);
      return close?.();
    };
    this.openFiles.add(file);
    return file;
  }
}
