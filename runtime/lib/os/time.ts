/** `os.date` and `os.time`. */
import type { Clock } from '../../host.ts';
import { coerceToNumber } from '../../values/number-text.ts';
import { exactInteger } from '../../values/numbers.ts';
import { isTruthy, type Value } from '../../values/value.ts';
import { runtimeError } from '../../vm/errors.ts';
import { getIndex, setIndex } from '../../vm/indexing.ts';
import type { NativeResult } from '../../vm/suspension.ts';
import { runTask, settle, type Task } from '../../vm/tasks.ts';
import type { Vm } from '../../vm/vm.ts';
import { checkTable, isAbsent, optInteger, optString } from '../arguments.ts';
import { charged } from '../string/text-builder.ts';
import { dateAt, timeOf } from './calendar.ts';
import { formatDate } from './date-format.ts';

const DATE_FIELDS = ['sec', 'min', 'hour', 'day', 'month', 'year', 'wday', 'yday', 'isdst'] as const;
const MAX_FIELD = 2 ** 30 - 1;
const UNREPRESENTABLE = 'time result cannot be represented in this installation';

export function date(vm: Vm, clock: Clock, args: Value[]): Value {
  const request = optString(args, 1, '%c');
  const moment = optInteger(args, 2, clock.now());
  const isUtc = request.startsWith('!');
  const format = isUtc ? request.slice(1) : request;
  const fields = dateAt(moment, isUtc ? undefined : clock);
  if (fields === undefined) throw runtimeError(UNREPRESENTABLE);
  const zoneName = (): string => (isUtc ? 'GMT' : clock.zoneName(Number(moment)));
  if (format !== '*t') return charged(vm.heap, formatDate(format, fields, zoneName, vm.meter));
  const table = vm.heap.newTable();
  for (const key of DATE_FIELDS) table.setField(key, fields[key]);
  return table;
}

export function time(vm: Vm, clock: Clock, args: Value[]): NativeResult {
  return isAbsent(args, 1) ? clock.now() : runTask(vm, timeOfTable(vm, clock, checkTable(args, 1)));
}

/** Also brings the table's fields into their ranges. */
function* timeOfTable(vm: Vm, clock: Clock, table: Value): Task {
  const wallClock = {
    sec: yield* readField(vm, table, 'sec', 0),
    min: yield* readField(vm, table, 'min', 0),
    hour: yield* readField(vm, table, 'hour', 12),
    day: yield* readField(vm, table, 'day'),
    month: yield* readField(vm, table, 'month'),
    year: yield* readField(vm, table, 'year'),
  };
  const isdst = yield* settle(getIndex(vm, table, 'isdst', vm.depth));
  const moment = timeOf(wallClock, isdst === undefined ? undefined : isTruthy(isdst), clock);
  const fields = dateAt(moment, clock);
  if (fields !== undefined) {
    for (const key of DATE_FIELDS) yield* settle(setIndex(vm, table, key, fields[key], vm.depth));
  }
  // C cannot tell the last second of 1969 from a failure.
  if (fields === undefined || moment === -1) throw runtimeError(UNREPRESENTABLE);
  return moment;
}

function* readField(vm: Vm, table: Value, key: string, fallback?: number): Task<number> {
  const value = (yield* settle(getIndex(vm, table, key, vm.depth))) ?? fallback;
  if (value === undefined) throw runtimeError(`field '${key}' missing in date table`);
  const field = exactInteger(coerceToNumber(value));
  if (field === undefined) throw runtimeError(`field '${key}' is not an integer`);
  if (typeof field === 'bigint' || Math.abs(field) > MAX_FIELD)
    throw runtimeError(`field '${key}' is out-of-bound`);
  return field;
}
