/** Streams a log from a file or from standard input. */
import { createReadStream, fstatSync, openSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import { LogReader, UnreadableLog } from '../../jit-report/log-reader.ts';
import { WrongCall } from '../given-options.ts';
import { reasonOf } from '../input-file.ts';
import { Progress } from './progress.ts';

const STANDARD_INPUT = 0;

export async function readLog(path: string): Promise<ReturnType<LogReader['finish']>> {
  const name = path === '-' ? 'standard input' : path;
  const reader = new LogReader();
  const decoder = new StringDecoder('utf8');
  let progress: Progress | undefined;
  try {
    const fd = path === '-' ? STANDARD_INPUT : openSync(path, 'r');
    const stats = fstatSync(fd);
    progress = new Progress(stats.isFile() ? stats.size : 0);
    let bytes = 0;
    for await (const piece of (path === '-'
      ? process.stdin
      : createReadStream(path, { fd })) as AsyncIterable<Buffer>) {
      reader.read(decoder.write(piece));
      progress.update((bytes += piece.length));
    }
    reader.read(decoder.end());
    return reader.finish();
  } catch (error) {
    if (error instanceof UnreadableLog) throw new WrongCall(`${name} ${error.message}`);
    if (error instanceof Error && 'syscall' in error)
      throw new WrongCall(`cannot read ${name}: ${reasonOf(error)}`);
    throw error;
  } finally {
    progress?.clear();
  }
}
