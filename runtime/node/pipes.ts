/** Node's own pipes work only through its event loop, so these are named pipes that have lost their names. */
import { closeSync, constants, openSync, rmSync } from 'node:fs';
import { builtinModule } from './builtin-modules.ts';
import { temporaryPath } from './file-system.ts';
import { systemError } from './system-errors.ts';

export interface Pipe {
  readonly readEnd: number;
  readonly writeEnd: number;
}

/** Starting `mkfifo` takes as long as starting the command itself, so a program that makes many gets them in batches. */
const LARGEST_BATCH = 16;

const spare: Pipe[] = [];
let batchSize = 1;

export function createPipe(): Pipe {
  if (spare.length === 0) makeBatch();
  return spare.pop() as Pipe;
}

function makeBatch(): void {
  const paths = Array.from({ length: batchSize }, () => temporaryPath());
  try {
    const { status } = builtinModule('node:child_process').spawnSync('mkfifo', ['-m', '600', ...paths]);
    if (status !== 0) throw systemError('ENOTSUP');
    for (const path of paths) spare.push(openBothEnds(path));
    batchSize = Math.min(batchSize * 4, LARGEST_BATCH);
  } finally {
    for (const path of paths) rmSync(path, { force: true });
  }
}

function openBothEnds(path: string): Pipe {
  // Opening either end waits until the other is open, except in this one way.
  const placeholder = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    return { writeEnd: openSync(path, 'w'), readEnd: openSync(path, 'r') };
  } finally {
    closeSync(placeholder);
  }
}
