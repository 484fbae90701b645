import { readFileSync } from 'node:fs';
import { decodeSourceFile } from '../../runtime/source-file.ts';
import { encodeText } from '../../runtime/values/bytes.ts';
import { printProblem } from './terminal.ts';

/** Both are byte strings. */
export interface InputFile {
  readonly text: string;
  readonly chunkName: string;
}

const STANDARD_INPUT = 0;

/** Reads a program named on the command line, where `-` is standard input. Prints the reason if it cannot. */
export function readInputFile(path: string): InputFile | undefined {
  const isPiped = path === '-';
  try {
    const text = decodeSourceFile(readFileSync(isPiped ? STANDARD_INPUT : path, 'latin1'));
    return { text, chunkName: isPiped ? '=stdin' : `@${encodeText(path)}` };
  } catch (error) {
    printProblem(encodeText(`cannot open ${isPiped ? 'stdin' : path}: ${reasonOf(error as Error)}`));
    return undefined;
  }
}

/** Node words a system error as `CODE: reason, call 'path'`. */
export function reasonOf({ message }: Error): string {
  return /^[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}
