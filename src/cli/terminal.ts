/** What ravic itself prints. Both functions take byte strings, since messages quote programs as they are. */

export function printOutput(bytes: string): void {
  write(process.stdout, bytes);
}

export function printProblem(bytes: string): void {
  write(process.stderr, `ravic: ${bytes}\n`);
}

function write(stream: NodeJS.WriteStream, bytes: string): void {
  if (stream.listenerCount('error') === 0) stream.on('error', ignoreClosedPipe);
  stream.write(bytes, 'latin1');
}

/** A reader such as `head` may stop early. */
function ignoreClosedPipe(error: NodeJS.ErrnoException): void {
  if (error.code !== 'EPIPE') throw error;
}
