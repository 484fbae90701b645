import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { encodeText } from '../../../runtime/values/bytes.ts';
import { reasonOf } from '../input-file.ts';
import { ExitStatus } from '../invocation.ts';
import { makeFolder } from '../make-folder.ts';
import { replaceFile } from '../replace-file.ts';
import { printProblem } from '../terminal.ts';

export interface Output {
  readonly path: string;
  readonly contents: Buffer;
}

/** The same for every path of one file, whatever the links and the case of the letters. */
function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

function findObstacle(path: string, inputs: ReadonlySet<string | undefined>): string | undefined {
  const identity = identityOf(path);
  if (identity === undefined) return undefined;
  if (inputs.has(identity)) return 'it is an input of this build';
  // Renaming a draft over a device or a pipe would destroy it.
  return statSync(path).isFile() ? undefined : 'it is not a regular file';
}

function refuse(path: string, reason: string): ExitStatus {
  printProblem(encodeText(`cannot write ${path}: ${reason}`));
  return ExitStatus.WrongCall;
}

/** Writes none if any would replace an input. */
export function writeOutputs(outputs: readonly Output[], inputs: readonly string[]): ExitStatus {
  const identities = new Set(inputs.map(identityOf));
  for (const { path } of outputs) {
    const obstacle = findObstacle(path, identities);
    if (obstacle !== undefined) return refuse(path, obstacle);
  }
  for (const { path, contents } of outputs) {
    try {
      makeFolder(dirname(path));
      replaceFile(path, contents);
    } catch (error) {
      return refuse(path, reasonOf(error as Error));
    }
  }
  return ExitStatus.Success;
}
