/** The errors that an engine throws at its host. */

interface Details {
  readonly value?: unknown;
  readonly traceback?: string;
  readonly cause?: unknown;
}

/** A syntax error, or an error that no `pcall` caught. If a host function started it, `cause` is what that threw. */
export class LuaError extends Error {
  override readonly name: string = 'LuaError';
  /** What was given to `error`, converted. */
  readonly value: unknown;
  /** Empty for a syntax error. */
  readonly traceback: string;

  constructor(message: string, details: Details = {}) {
    super(message, 'cause' in details ? { cause: details.cause } : undefined);
    this.value = 'value' in details ? details.value : message;
    this.traceback = details.traceback ?? '';
  }
}

/** A run used up its time, or the engine its memory. */
export class LimitError extends Error {
  override readonly name: string = 'LimitError';
  readonly limit: 'time' | 'memory';

  constructor(limit: 'time' | 'memory') {
    super(`${limit} limit exceeded`);
    this.limit = limit;
  }
}
