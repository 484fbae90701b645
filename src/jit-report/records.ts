/** Turns a line of a log into a record whose fields can be trusted, and whose texts are short. */
import { JIT_LOG_FORMAT } from '../../runtime/tools/jit-log.ts';

// These mirror the events of the log. Kinds and reasons are any text, since a later release may add some.
export interface Subject {
  readonly kind: string;
  readonly name: string;
  readonly declaredAt?: number;
  readonly startsAs?: string;
  readonly hasOtherTypes?: boolean;
}

export interface Place {
  readonly file: string;
  readonly line: number;
}

/** An exit, a refusal, a discard or a hazard. A discard may have no place, and then its file is empty. */
export interface Incident extends Place {
  readonly event: 'exit' | 'refusal' | 'discard' | 'hazard';
  readonly reason: string;
  readonly unit?: number;
  readonly subject?: Subject;
  readonly expected?: string;
  readonly found?: string;
  readonly detail?: string;
  readonly changes?: number;
}

export interface Compilation extends Place {
  readonly event: 'compile';
  readonly kind: string;
  readonly name: string;
  readonly unit: number;
  readonly owner: number;
  readonly version: number;
  readonly time: number;
  readonly bytes: number;
  readonly milliseconds: number;
  readonly provisional: boolean;
  readonly inlined: readonly string[];
  readonly hazards: readonly Incident[];
}

export type LogRecord =
  | Incident
  | Compilation
  | { readonly event: 'header'; readonly version: number }
  | { readonly event: 'unknown' };

type Fields = Readonly<Record<string, unknown>>;

const MAX_TEXT = 240;
/** Thrown as it is: a new error for each of a million lines would spend its time on stack traces. */
const DAMAGE = new Error('damaged record');

/** Undefined if the line is damaged. */
export function parseRecord(line: string): LogRecord | undefined {
  // A failure of `JSON.parse` costs as much as ten successes.
  if (!line.startsWith('{') || !line.endsWith('}')) return undefined;
  try {
    return recordOf(JSON.parse(line) as Fields);
  } catch {
    return undefined;
  }
}

function recordOf(fields: Fields): LogRecord {
  if (fields.format === JIT_LOG_FORMAT) return { event: 'header', version: whole(fields.version) };
  const event = text(fields.event);
  if (event === 'compile') return compilationOf(fields);
  return event === 'exit' || event === 'refusal' || event === 'discard'
    ? incidentOf(event, fields)
    : { event: 'unknown' };
}

function compilationOf(fields: Fields): Compilation {
  return {
    event: 'compile',
    kind: text(fields.kind),
    name: text(fields.name),
    file: text(fields.file),
    line: whole(fields.line),
    unit: whole(fields.unit),
    owner: whole(fields.owner),
    version: whole(fields.version),
    time: amount(fields.time),
    bytes: whole(fields.bytes),
    milliseconds: amount(fields.milliseconds),
    provisional: fields.provisional === true,
    inlined: list(fields.inlined).map((callee) => text(callee.name)),
    hazards: list(fields.hazards).map((hazard) => incidentOf('hazard', hazard)),
  };
}

function incidentOf(event: Incident['event'], fields: Fields): Incident {
  const isPlaced = event !== 'discard' || fields.file !== undefined;
  return {
    event,
    reason: text(fields.reason),
    file: isPlaced ? text(fields.file) : '',
    line: isPlaced ? whole(fields.line) : 0,
    unit: event === 'exit' || event === 'discard' ? whole(fields.unit) : optional(fields.unit, whole),
    subject:
      event === 'refusal'
        ? { kind: 'function', name: text(fields.name) }
        : optional(fields.subject, subjectOf),
    expected: optional(fields.expected, text),
    found: optional(fields.found, text),
    detail: optional(fields.detail, text),
    changes: optional(fields.changes, whole),
  };
}

function subjectOf(value: unknown): Subject {
  const { kind, name, declaredAt, startsAs, hasOtherTypes } = object(value);
  return {
    kind: text(kind),
    name: text(name),
    declaredAt: optional(declaredAt, whole),
    startsAs: optional(startsAs, text),
    hasOtherTypes: optional(hasOtherTypes, Boolean),
  };
}

function optional<Value>(value: unknown, read: (value: unknown) => Value): Value | undefined {
  return value === undefined || value === null ? undefined : read(value);
}

function object(value: unknown): Fields {
  if (typeof value !== 'object' || value === null) throw DAMAGE;
  return value as Fields;
}

function list(value: unknown = []): Fields[] {
  if (!Array.isArray(value)) throw DAMAGE;
  return value.map(object);
}

function amount(value: unknown): number {
  if (typeof value !== 'number' || value < 0 || value > Number.MAX_SAFE_INTEGER) throw DAMAGE;
  return value;
}

function whole(value: unknown): number {
  if (!Number.isInteger(value)) throw DAMAGE;
  return amount(value);
}

/** A long one loses its middle. `join` copies, where a slice would keep the whole text alive. */
function text(value: unknown): string {
  if (typeof value !== 'string') throw DAMAGE;
  return value.length <= MAX_TEXT
    ? value
    : [value.slice(0, MAX_TEXT / 2), value.slice(-MAX_TEXT / 2)].join('...');
}
