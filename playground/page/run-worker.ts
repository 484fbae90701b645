/** Runs one program. The page stops it by ending the worker. */
import { createEngine, LuaError } from '../../src/engine/index.ts';
import { OutputSender } from './output-sender.ts';
import { PROGRAM_NAME, type RunEvent } from './protocol.ts';

/** A worker that runs out of memory takes its page along, and the unsaved program with it. */
const MEMORY_BYTES = 500e6;
const MAX_ERROR_CHARACTERS = 10_000;

function send(event: RunEvent): void {
  postMessage(event);
}

function describe(thrown: unknown): string {
  const text = thrown instanceof LuaError ? `${thrown.message}\n${thrown.traceback}` : String(thrown);
  return text.slice(0, MAX_ERROR_CHARACTERS);
}

onmessage = ({ data: source }: MessageEvent<string>): void => {
  const output = new OutputSender(send);
  const write = (text: string): void => output.write(text);
  // The program is the visitor's own, and registering a class by name takes the `debug` library.
  const lua = createEngine({
    limits: { memoryBytes: MEMORY_BYTES },
    allow: { debug: true },
    stdout: write,
    stderr: write,
  });
  const start = performance.now();
  let error: string | undefined;
  try {
    lua.run(source, { name: PROGRAM_NAME, handles: true });
  } catch (thrown) {
    error = describe(thrown);
  }
  const milliseconds = performance.now() - start;
  output.flush();
  send({ kind: 'end', milliseconds, error });
};
