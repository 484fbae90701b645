/** How `io` and `os` tell Lua programs what the system did. */
import { SystemError, type ExitStatus } from '../host.ts';
import type { Value } from '../values/value.ts';
import type { Results } from '../vm/suspension.ts';

/** Nil, the message and the error number, for a `SystemError`. Anything else is thrown on. */
export function failureResults(thrown: unknown, path?: string): Value[] {
  if (!(thrown instanceof SystemError)) throw thrown;
  return [undefined, path === undefined ? thrown.message : `${path}: ${thrown.message}`, thrown.code];
}

/** The results of the operation, or of its failure. An operation without results gives true. */
export function attempt(operation: () => Results | void, path?: string): Results {
  try {
    return operation() ?? true;
  } catch (thrown) {
    return failureResults(thrown, path);
  }
}

export function exitResults({ cause, code }: ExitStatus): Value[] {
  return [cause === 'exit' && code === 0 ? true : undefined, cause, code];
}
