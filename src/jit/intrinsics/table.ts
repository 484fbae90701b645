import { MAX_SEQUENCE_LENGTH } from '../../../runtime/limits.ts';
import { APPEND_CHECK_MASK } from '../../../runtime/values/table.ts';
import { Kind } from '../../../runtime/vm/feedback.ts';
import { appendTest } from '../emit/element-writes.ts';
import type { Emitter } from '../emitter.ts';
import { asKind, asTagged } from '../guards.ts';
import { tagged, type Known } from '../known.ts';
import type { Intrinsics } from './intrinsics.ts';

export const TABLE_INTRINSICS: Intrinsics = {
  'table.insert': (emitter, args) => {
    if (args.length !== 2 || emitter.distrust > 0) return undefined;
    const table = asPlainTable(emitter, args[0]);
    const value = asTagged(emitter, args[1]).code;
    const length = emitter.define(`${table.code}.elements.length`);
    emitter.failIf(
      `${value} === undefined || ${table.code}.length >= ${MAX_SEQUENCE_LENGTH - APPEND_CHECK_MASK}`,
    );
    emitter.allocations++;
    emitter.line(
      `if (${appendTest(table, length)}) ${table.code}.elements.push(${value}); else ${table.code}.append(${value});`,
    );
    return [];
  },
  'table.remove': (emitter, args) => {
    if (args.length !== 1 || emitter.distrust > 0) return undefined;
    const { code } = asPlainTable(emitter, args[0]);
    emitter.failIf(`${code}.array.length === 0 && ${code}.hash !== null`);
    return tagged(
      emitter.define(`${code}.array.length === 0 ? undefined : ${emitter.support('removeLast')}(${code})`),
    );
  },
};

function asPlainTable(emitter: Emitter, value: Known): Known {
  const table = asKind(emitter, value, Kind.Table);
  if (emitter.vm.heap.hasImmutableTables) emitter.failIf(`${table.code}.shape.isImmutable === true`);
  emitter.failIf(`${table.code}.metatable !== null && !${emitter.support('isPlain')}(${table.code})`);
  return table;
}
