/** Runs one program on one implementation, in a temporary folder. */
import { spawn } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Implementation } from './implementations.ts';
import type { SuiteProgram } from './suites.ts';

export interface Test {
  readonly name: string;
  readonly program: SuiteProgram;
  readonly implementation: Implementation;
}

export interface Failure {
  readonly reason: string;
  /** The end of what the program wrote, on both streams. */
  readonly output: string;
}

const KEPT_CHARACTERS = 100_000;

export async function runTest(test: Test, seconds: number, stop: AbortSignal): Promise<Failure | undefined> {
  const { folder, files } = test.program;
  const cwd = mkdtempSync(join(tmpdir(), 'ravic-conformance-'));
  try {
    if (folder !== undefined) cpSync(folder, cwd, { recursive: true, dereference: true });
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text, 'latin1');
    return await runIn(cwd, test, seconds, stop);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

function runIn(cwd: string, test: Test, seconds: number, stop: AbortSignal): Promise<Failure | undefined> {
  const { implementation, program } = test;
  const child = spawn(implementation.program, [...implementation.args, ...program.args], { cwd });
  // Lua's suite expects a standard input that cannot seek, which rules out the null device.
  child.stdin.end();
  let output = '';
  let problem: string | undefined;
  for (const stream of [child.stdout, child.stderr]) {
    stream
      .setEncoding('utf8')
      .on('data', (text: string) => (output = (output + text).slice(-KEPT_CHARACTERS)));
  }
  const end = (reason: string): void => {
    problem ??= reason;
    child.kill('SIGKILL');
    // The program's own children may hold the pipes open.
    child.stdout.destroy();
    child.stderr.destroy();
  };
  const interrupt = (): void => end('interrupted');
  const timer = setTimeout(() => end(`still running after ${seconds} s`), seconds * 1000);
  stop.addEventListener('abort', interrupt);
  child.on('error', (error) => end(error.message));

  return new Promise((resolve) => {
    child.on('close', (status, signal) => {
      clearTimeout(timer);
      stop.removeEventListener('abort', interrupt);
      const { lastWords = '' } = program;
      if (status !== 0) problem ??= signal === null ? `exit status ${status}` : `ended by ${signal}`;
      if (!output.includes(lastWords)) problem ??= `did not print '${lastWords}'`;
      resolve(problem === undefined ? undefined : { reason: problem, output });
    });
  });
}
