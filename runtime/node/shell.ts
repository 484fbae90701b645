import { closeSync } from 'node:fs';
import type { ExitStatus, HostFile, Shell } from '../host.ts';
import { decodeText } from '../values/bytes.ts';
import { BackgroundCommand } from './background-command.ts';
import { Access, BufferedFile, type PendingOutput } from './buffered-file.ts';
import { builtinModule } from './builtin-modules.ts';
import { Descriptor } from './descriptor.ts';
import { beforeZero } from './file-system.ts';
import { createPipe } from './pipes.ts';
import { systemCall } from './system-errors.ts';

/** What a command starts with, where that is not the process's own. */
export interface Surroundings {
  readonly cwd?: string | undefined;
  /** Milliseconds after which `execute` kills the command, and fails. */
  readonly timeout?: number | undefined;
}

export interface RunningCommand {
  wait(): ExitStatus;
}

/** All output is written out before a command starts, so that the command's own comes after it. */
export class NodeShell implements Shell {
  private readonly pending: PendingOutput;
  private readonly surroundings: () => Surroundings;

  constructor(pending: PendingOutput, surroundings = (): Surroundings => ({})) {
    this.pending = pending;
    this.surroundings = surroundings;
  }

  execute(command: string): ExitStatus {
    this.pending.flushAll();
    const { spawnSync } = builtinModule('node:child_process');
    return systemCall(() => {
      const options = {
        ...this.surroundings(),
        shell: true,
        stdio: 'inherit',
        killSignal: 'SIGKILL',
      } as const;
      const { error, status, signal } = spawnSync(commandText(command), options);
      if (error !== undefined) throw error;
      if (signal === null) return { cause: 'exit', code: status ?? 0 };
      return { cause: 'signal', code: builtinModule('node:os').constants.signals[signal] };
    });
  }

  openPipe(command: string, mode: 'r' | 'w'): HostFile {
    this.pending.flushAll();
    const { readEnd, writeEnd } = systemCall(createPipe);
    const [ours, theirs] = mode === 'r' ? [readEnd, writeEnd] : [writeEnd, readEnd];
    const stdio = mode === 'r' ? [0, theirs, 2] : [theirs, 1, 2];
    const running = this.start(command, stdio);
    closeSync(theirs);
    return new CommandPipe(ours, mode === 'r' ? Access.Read : Access.Write, this.pending, running);
  }

  /** Returns once the command has its own copies of the descriptors. */
  protected start(command: string, stdio: number[]): RunningCommand {
    return new BackgroundCommand(commandText(command), stdio, this.surroundings().cwd);
  }
}

/** Node refuses an empty command, which a shell takes as it does a blank one. */
export function commandText(command: string): string {
  return decodeText(beforeZero(command)) || ' ';
}

class CommandPipe extends BufferedFile {
  private readonly command: RunningCommand;
  private readonly others: PendingOutput;

  constructor(fd: number, access: Access, pending: PendingOutput, command: RunningCommand) {
    super(new Descriptor(fd), access, pending);
    this.command = command;
    this.others = pending;
  }

  /** What the command prints as it ends comes after all earlier output. */
  override close(): ExitStatus {
    this.others.flushAll();
    super.close();
    return this.command.wait();
  }
}
