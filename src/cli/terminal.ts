/** What ravic itself prints. It comes as byte strings, since messages quote programs as they are. */
import { COLORED, PLAIN, type Palette } from '../text/palette.ts';

const CLEAR_SCREEN = '\x1b[2J\x1b[H';

export function printOutput(bytes: string): void {
  write(process.stdout, bytes);
}

export function printProblem(bytes: string): void {
  write(process.stderr, `ravic: ${bytes}\n`);
}

/** For Unicode text, which reports are. */
export function printText(stream: NodeJS.WriteStream, text: string): void {
  write(stream, Buffer.from(text).toString('latin1'));
}

export function paletteFor(stream: NodeJS.WriteStream): Palette {
  return stream.isTTY && stream.hasColors() ? COLORED : PLAIN;
}

/** Output that goes to a file or a pipe is left alone. */
export function clearScreen(): void {
  if (process.stdout.isTTY) printOutput(CLEAR_SCREEN);
}

function write(stream: NodeJS.WriteStream, bytes: string): void {
  if (stream.listenerCount('error') === 0) stream.on('error', ignoreClosedPipe);
  stream.write(bytes, 'latin1');
}

/** A reader such as `head` may stop early. */
function ignoreClosedPipe(error: NodeJS.ErrnoException): void {
  if (error.code !== 'EPIPE') throw error;
}
