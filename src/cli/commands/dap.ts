import { isMainThread } from 'node:worker_threads';
import { serve } from '../../../lsp/debug/adapter.ts';
import { hostProgram } from '../../../lsp/debug/program/main.ts';
import { ExitStatus } from '../invocation.ts';

export async function execute(): Promise<number> {
  // The program's thread starts as the command does, so it has the same bundle and code cache.
  if (!isMainThread) return hostProgram();
  const isOrderly = await serve(process.stdin, process.stdout);
  // The client may hold the input open. By the next turn the entry point has set the exit status.
  setImmediate(() => process.exit());
  return isOrderly ? ExitStatus.Success : ExitStatus.Failure;
}
