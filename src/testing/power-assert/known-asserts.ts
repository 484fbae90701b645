/** Any function may be named `assert`. Only for these two is it known what a failure raises. */
import { Closure, Native } from '../../../runtime/values/functions.ts';
import { Table } from '../../../runtime/values/table.ts';
import { isTruthy, type Value } from '../../../runtime/values/value.ts';
import { KIT_CHUNK_PREFIX } from '../kit.ts';

const DEFAULT_MESSAGE = 'assertion failed!';

function isLuassert(callee: Value): boolean {
  const handler = callee instanceof Table ? callee.metatable?.getField('__call') : undefined;
  return handler instanceof Closure && handler.routine.prototype.source === `${KIT_CHUNK_PREFIX} luassert`;
}

/** What `callee` raises at level 1 for arguments that start with a false one; null to leave it to `callee`. */
export function errorOf(callee: Value, args: readonly Value[]): Value | null {
  const [, message, level] = args;
  if (callee instanceof Native && callee.name === 'assert' && args.length > 0)
    return args.length > 1 ? message : DEFAULT_MESSAGE;
  if (isLuassert(callee) && !(level instanceof Table)) return isTruthy(message) ? message : DEFAULT_MESSAGE;
  return null;
}
