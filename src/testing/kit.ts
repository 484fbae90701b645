/** What an assertion library gives to the runner, and what it gets from it. Strings hold bytes, as Lua's do. */
import type { Value } from '../../runtime/values/value.ts';
import type { LuaError } from '../../runtime/vm/errors.ts';
import type { Vm } from '../../runtime/vm/vm.ts';

/** The chunk of a kit's Lua module is named this, a space, and the module's name. */
export const KIT_CHUNK_PREFIX = '=[ravic]';

export interface Session {
  readonly seed: number;
  /** The full name of the running test; outside one, of the running group. */
  readonly testName: string;
  /**
   * An error to throw or raise, like that of `error(message, level)`: level 1 is the caller of the built-in.
   * If it ends a test, that is a failure and not an error.
   */
  fail(message: Value, level: number, explanation?: string): LuaError;
  /** Calls a function when the running test ends, or outside one the running group. The last comes first. */
  afterTest(callee: Value): void;
}

export interface Kit {
  /** Source text by module name. It is compiled when first required. */
  readonly lua?: Readonly<Record<string, string>>;
  /** Each is called when its module is required, and gives the module. */
  readonly natives?: Readonly<Record<string, (vm: Vm, session: Session) => Value>>;
  /** The module for each global of test files. It is required when the global is first read. */
  readonly globals?: Readonly<Record<string, string>>;
}
