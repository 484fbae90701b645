/** One process of an engine, and the requests that it answers. */
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { MARK, parseReply, toHex, type Reply } from './protocol.ts';

/** The engine raised an error, crashed or ran out of time. The message is for the user. */
export class EngineFailure extends Error {}

/** The benchmark file declined to run. */
export class Skipped extends EngineFailure {}

const KEPT_ERROR_OUTPUT = 4096;
/** How long to wait for the output of a process that has ended: a child of its own may hold the pipes. */
const DRAIN_MILLISECONDS = 200;

const running = new Set<ChildProcessWithoutNullStreams>();

export function killEngineProcesses(): void {
  for (const child of running) child.kill('SIGKILL');
}

export class EngineProcess {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly ending: Promise<void>;
  private onReply: ((reply: Reply | string) => void) | undefined;
  private howItEnded: string | undefined;
  private partialLine = '';
  private errorOutput = '';

  constructor(
    [program, ...args]: readonly string[],
    private readonly timeoutSeconds: number,
  ) {
    const child = (this.child = spawn(program, args));
    running.add(child);
    // Writing to a process that has ended fails, and how it ended says more.
    child.stdin.on('error', () => {});
    child.stdout.setEncoding('latin1').on('data', (text: string) => this.receive(text));
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      this.errorOutput = (this.errorOutput + text).slice(-KEPT_ERROR_OUTPUT);
    });
    this.ending = new Promise<string>((resolve) => {
      const end = (): void => resolve(this.describeEnd());
      child.on('error', ({ code }: NodeJS.ErrnoException) => resolve(`cannot start ${program} (${code})`));
      child.on('exit', () => setTimeout(end, DRAIN_MILLISECONDS).unref());
      child.on('close', end);
    }).then((how) => {
      running.delete(child);
      for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
      this.howItEnded = how;
      this.onReply?.(how);
    });
  }

  describe(): Promise<string> {
    return this.request('describe');
  }

  /** Gives the names of the cases. */
  async load(): Promise<string[]> {
    const names = await this.request('load');
    return names === '' ? [] : names.split('\0').sort();
  }

  async call(name: string, scale: number, count: number): Promise<void> {
    await this.request(`call ${count} ${scale} ${toHex(name)}`);
  }

  result(): Promise<string> {
    return this.request('result');
  }

  /** The most resident memory so far, in bytes. Only Linux tells that of another process. */
  peakMemory(): number | null {
    try {
      const kilobytes = /^VmHWM:\s*(\d+)/m.exec(readFileSync(`/proc/${this.child.pid}/status`, 'latin1'));
      return kilobytes === null ? null : Number(kilobytes[1]) * 1024;
    } catch {
      return null;
    }
  }

  /** Lets the process exit in its own way. */
  async finish(): Promise<void> {
    this.child.stdin.end();
    const timer = setTimeout(() => this.child.kill('SIGKILL'), this.timeoutSeconds * 1000);
    await this.ending;
    clearTimeout(timer);
  }

  async kill(): Promise<void> {
    if (this.howItEnded === undefined && this.child.pid !== undefined) this.child.kill('SIGKILL');
    await this.ending;
  }

  private request(line: string): Promise<string> {
    return new Promise((resolve, reject) => {
      const settle = (reply: Reply | string): void => {
        clearTimeout(timer);
        this.onReply = undefined;
        if (typeof reply === 'string') reject(new EngineFailure(reply));
        else if (reply.status === 'ok') resolve(reply.text);
        else reject(reply.status === 'skip' ? new Skipped(reply.text) : new EngineFailure(reply.text));
      };
      const timer = setTimeout(
        () => settle(`did not finish within ${this.timeoutSeconds} s; see --timeout`),
        this.timeoutSeconds * 1000,
      );
      if (this.howItEnded !== undefined) return settle(this.howItEnded);
      this.onReply = settle;
      this.child.stdin.write(`${line}\n`);
    });
  }

  private receive(text: string): void {
    const lines = (this.partialLine + text).split('\n');
    const last = lines.pop() ?? '';
    // A case may print without end, so only the start of a reply is worth keeping.
    this.partialLine = MARK.startsWith(last.slice(0, MARK.length)) ? last : '.';
    for (const line of lines) {
      const reply = parseReply(line);
      if (reply !== undefined) this.onReply?.(reply);
    }
  }

  private describeEnd(): string {
    if (/out of memory|not enough memory/i.test(this.errorOutput)) return 'ran out of memory';
    const { exitCode, signalCode } = this.child;
    const how = signalCode === null ? `exited with status ${exitCode}` : `was ended by ${signalCode}`;
    const lines = this.errorOutput.split('\n');
    const lastWords = lines.findLast(
      (line) => /^\S/.test(line) && !/^(Node\.js v|stack traceback|\})/.test(line),
    );
    return `the process ${how}${lastWords === undefined ? '' : `: ${lastWords.trim()}`}`;
  }
}

/** Runs `work` on a new process, which is gone when this settles. */
export async function withProcess<Result>(
  command: readonly string[],
  timeoutSeconds: number,
  work: (process: EngineProcess) => Promise<Result>,
): Promise<Result> {
  const engineProcess = new EngineProcess(command, timeoutSeconds);
  try {
    return await work(engineProcess);
  } finally {
    await engineProcess.kill();
  }
}
