/** The limits of the runtime. Each stays under the point where V8 would end the process. */

/** Lua calls in progress in one coroutine. */
export const MAX_CALL_DEPTH = 200_000;
/** Coroutines that are resuming one another, and message handlers that fail in turn. */
export const MAX_NESTING = 195;
/** Values in one argument or result list. */
export const MAX_VALUES = 1_000_000;
/** Links in a chain of `__index` or `__newindex` values. */
export const MAX_METAMETHOD_CHAIN = 2000;
export const MAX_REGISTERS = 260;
/** V8's own limit. */
export const MAX_STRING_LENGTH = 2 ** 29 - 24;
/** Consecutive integer keys of one table. */
export const MAX_SEQUENCE_LENGTH = 2 ** 26;
/** String keys of one table, and again its other keys. V8's maps hold 2^24. */
export const MAX_HASH_KEYS = 2 ** 24 - 1;
/** Elements of an `integer[]` or `number[]`. */
export const MAX_ARRAY_LENGTH = 2 ** 29;

/**
 * Estimated bytes of JavaScript stack that Lua calls may use before their frames move to the heap. Node's
 * stack is 984 KB; the rest is left to the host, the parser and the pattern matcher.
 */
export const STACK_BUDGET = 300_000;
