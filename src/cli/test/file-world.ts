import { SystemError, type ExitStatus, type Host, type HostFile, type Shell } from '../../../runtime/host.ts';
import { createNodeHost } from '../../../runtime/node/node-host.ts';
import type { Surroundings } from '../../../runtime/node/shell.ts';
import { systemError } from '../../../runtime/node/system-errors.ts';
import { decodeText } from '../../../runtime/values/bytes.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import { CommandOutput } from './command-output.ts';
import { WorkingFolder } from './working-folder.ts';

/** A test that waited for the keyboard would look like one that hangs. */
const NO_INPUT: HostFile = {
  reader: { read: () => '', readLine: () => '', peek: () => '' },
  write(): void {
    throw systemError('EBADF');
  },
};

/**
 * What one test file sees of the machine: the real one, but with a working folder of its own, no input,
 * and commands whose output goes where the test's does.
 */
export class FileWorld {
  readonly host: Host;
  private readonly folder = new WorkingFolder();
  private readonly commandOutput = new CommandOutput();
  private readonly openFiles = new Set<HostFile>();
  private vm: Vm | undefined;

  constructor(private readonly timeoutMs: number) {
    const node = createNodeHost(() => this.surroundings());
    const files = this.folder.files(node.files);
    this.host = {
      ...node,
      stdin: NO_INPUT,
      files: {
        ...files,
        open: (path, mode): HostFile => this.tracked(files.open(path, mode)),
        openTemporary: (): HostFile => this.tracked(files.openTemporary()),
      },
      directories: this.folder.directories(node.directories),
      shell: this.capturing(node.shell),
    };
  }

  attach(vm: Vm): void {
    this.vm = vm;
  }

  /** Closes what the tests left open, or a long run would use up the descriptors of the process. */
  close(): void {
    this.host.flush?.();
    for (const file of this.openFiles) {
      try {
        file.close?.();
      } catch (thrown) {
        if (!(thrown instanceof SystemError)) throw thrown;
      }
    }
    this.commandOutput.close();
  }

  private surroundings(): Surroundings {
    const { descriptor } = this.commandOutput;
    return {
      stdio: ['ignore', descriptor, descriptor],
      cwd: this.folder.path && decodeText(this.folder.path),
      timeout: this.timeoutMs === Infinity ? undefined : Math.ceil(this.timeoutMs),
    };
  }

  private capturing(shell: Shell): Shell {
    return {
      execute: (command): ExitStatus => {
        try {
          return shell.execute(command);
        } finally {
          this.passOutputOn();
          // A command that was killed for its time has used up that of the test.
          this.vm?.meter?.poll();
        }
      },
      openPipe: (command, mode) => afterClosing(shell.openPipe(command, mode), () => this.passOutputOn()),
    };
  }

  private passOutputOn(): void {
    this.vm?.host.stdout?.write(this.commandOutput.take());
  }

  private tracked(file: HostFile): HostFile {
    this.openFiles.add(file);
    return afterClosing(file, () => this.openFiles.delete(file));
  }
}

function afterClosing(file: HostFile, action: () => void): HostFile {
  const close = file.close?.bind(file);
  file.close = (): ExitStatus | undefined => {
    try {
      return close?.();
    } finally {
      action();
    }
  };
  return file;
}
