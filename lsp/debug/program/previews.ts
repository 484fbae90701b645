/** A value on one line. No metamethod runs, so looking changes nothing. */
import { isUtf8 } from 'node:buffer';
import { decodeText } from '../../../runtime/values/bytes.ts';
import { Closure, Native } from '../../../runtime/values/functions.ts';
import { numberToString } from '../../../runtime/values/number-text.ts';
import { isNumber } from '../../../runtime/values/numbers.ts';
import { Table } from '../../../runtime/values/table.ts';
import { Thread } from '../../../runtime/values/thread.ts';
import { advance, keyAt, NO_ENTRY } from '../../../runtime/values/traversal.ts';
import { isAnyTable, type AnyTable, type Value } from '../../../runtime/values/value.ts';
import { functionName } from '../../../runtime/vm/function-names.ts';
import { raviTypeName } from '../../../runtime/vm/type-checks.ts';

const SHOWN_ENTRIES = 6;
const SHOWN_BYTES = 10_000;
const SHOWN_BYTES_WITHIN = 40;
const ESCAPES: Readonly<Record<string, string>> = { '\n': 'n', '\r': 'r', '\t': 't', '"': '"', '\\': '\\' };

export function preview(value: Value): string {
  if (typeof value === 'string') return quote(value, SHOWN_BYTES);
  return isAnyTable(value) ? previewTable(value) : brief(value);
}

/** As `preview`, but a string is its own text. */
export function plainText(value: Value): string {
  return typeof value === 'string' ? decodeText(value) : preview(value);
}

/** As a constructor would have it. */
export function keyText(key: Value): string {
  if (typeof key !== 'string') return `[${brief(key)}]`;
  return /^[A-Za-z_]\w*$/.test(key) ? key : `[${quote(key, SHOWN_BYTES)}]`;
}

/** Those beyond the sequence. */
export function* otherKeys(table: Table): Generator<Value> {
  for (let cursor = advance(table, table.length); cursor !== NO_ENTRY; cursor = advance(table, cursor))
    yield keyAt(table, cursor);
}

function brief(value: Value): string {
  if (typeof value === 'string') return quote(value, SHOWN_BYTES_WITHIN);
  if (isNumber(value)) return numberToString(value);
  if (typeof value !== 'object') return value === undefined ? 'nil' : `${value}`;
  if (value instanceof Closure) return `function ${decodeText(functionName(value.routine))}`;
  if (value instanceof Native) return `function ${value.name}`;
  if (value instanceof Thread) return `coroutine (${value.status})`;
  return isAnyTable(value) ? '{…}' : decodeText(raviTypeName(value));
}

function previewTable(table: AnyTable): string {
  const shown: string[] = [];
  for (const entry of entryTexts(table)) {
    if (shown.push(shown.length < SHOWN_ENTRIES ? entry : '…') > SHOWN_ENTRIES) break;
  }
  const type = decodeText(raviTypeName(table));
  const length = table.length > SHOWN_ENTRIES ? `(${table.length}) ` : '';
  return `${type === 'table' ? '' : `${type} `}${length}{${shown.join(', ')}}`;
}

function* entryTexts(table: AnyTable): Generator<string> {
  for (let index = 1; index <= table.length; index++) yield brief(table.get(index));
  if (table instanceof Table)
    for (const key of otherKeys(table)) yield `${keyText(key)} = ${brief(table.get(key))}`;
}

/** As Lua reads it back, unless it is cut short. */
function quote(bytes: string, limit: number): string {
  const isCut = bytes.length > limit;
  const kept = isCut ? bytes.slice(0, limit).replace(/[\xc0-\xff][\x80-\xbf]{0,3}$/, '') : bytes;
  const special = isUtf8(Buffer.from(kept, 'latin1')) ? /[\0-\x1f"\\\x7f]/g : /[\0-\x1f"\\\x7f-\xff]/g;
  const escaped = kept.replace(
    special,
    (byte) => `\\${ESCAPES[byte] ?? `x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`}`,
  );
  return `"${decodeText(escaped)}"${isCut ? `… (${bytes.length} bytes)` : ''}`;
}
