/** Runs a checker as a process. */
import { execFile } from 'node:child_process';

export interface Output {
  readonly stdout: string;
  readonly stderr: string;
}

/** A checker exits with a status when it finds something, so only a failure to start or to end rejects. */
export function run(command: string, operands: readonly string[], cwd: string): Promise<Output> {
  return new Promise((resolve, reject) => {
    execFile(command, operands, { cwd, maxBuffer: Infinity }, (error, stdout, stderr) => {
      if (error === null || typeof error.code === 'number') resolve({ stdout, stderr });
      else reject(error);
    });
  });
}
