import type { StdioOptions } from 'node:child_process';
import type { Worker } from 'node:worker_threads';
import type { ExitStatus } from '../host.ts';
import { builtinModule } from './builtin-modules.ts';

const enum Phase {
  Starting,
  Running,
  Exited,
  Killed,
}

// The entries of the report, which both threads share.
const PHASE = 0;
const CODE = 1;
/** What a shell gives for a command that cannot be run. */
const NOT_STARTED_STATUS = 127;

const SUPERVISOR = `
  require('node:worker_threads').parentPort.on('message', ({ command, stdio, cwd, report }) => {
    const enter = (phase, code) => {
      Atomics.store(report, ${CODE}, code);
      Atomics.store(report, ${PHASE}, phase);
      Atomics.notify(report, ${PHASE});
    };
    const fail = () => enter(${Phase.Exited}, ${NOT_STARTED_STATUS});
    const end = (status, signal) =>
      signal ? enter(${Phase.Killed}, require('node:os').constants.signals[signal]) : enter(${Phase.Exited}, status);
    try {
      require('node:child_process').spawn(command, { shell: true, stdio, cwd }).on('error', fail).on('exit', end);
      enter(${Phase.Running}, 0);
    } catch {
      fail();
    }
  });
`;

/** One serves every command, since starting a thread takes several times as long as starting a shell. */
let supervisor: Worker | undefined;

function startSupervisor(): Worker {
  const threads = builtinModule('node:worker_threads');
  // Left alone, Node would set up the process's standard streams for the worker, and make them non-blocking.
  const worker = new threads.Worker(SUPERVISOR, { eval: true, execArgv: [], stdout: true, stderr: true });
  worker.unref();
  return worker;
}

/**
 * A shell command that runs beside the program. Node tells of a child's end only through an event loop, and
 * the main thread's does not turn while Lua runs, so a worker thread supervises the command.
 */
export class BackgroundCommand {
  private readonly report = new Int32Array(new SharedArrayBuffer(8));

  /** Returns once the command has its own copies of the descriptors. */
  constructor(command: string, stdio: StdioOptions, cwd: string | undefined) {
    (supervisor ??= startSupervisor()).postMessage({ command, stdio, cwd, report: this.report });
    Atomics.wait(this.report, PHASE, Phase.Starting);
  }

  wait(): ExitStatus {
    const { report } = this;
    while (Atomics.load(report, PHASE) === Phase.Running) Atomics.wait(report, PHASE, Phase.Running);
    return { cause: report[PHASE] === Phase.Killed ? 'signal' : 'exit', code: report[CODE] };
  }
}
