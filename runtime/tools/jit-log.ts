/** The JIT's log: JSON Lines, a header and then one event on each line. Its texts are Unicode. */
import { SystemError, type HostFile } from '../host.ts';
import { encodeText } from '../values/bytes.ts';

export const JIT_LOG_FORMAT = 'ravic-jit-log';
/** A new field, event or reason needs no new version: readers pass over what they do not know. */
export const JIT_LOG_VERSION = 1;

export interface LogHeader {
  readonly format: typeof JIT_LOG_FORMAT;
  readonly version: number;
}

export interface SourceLine {
  readonly file: string;
  readonly line: number;
}

/** A function, at the line where it starts; or one of its loops, at the loop's line. */
export interface Code extends SourceLine {
  readonly kind: 'function' | 'loop';
  readonly name: string;
}

/** What an instruction works on, as the source names it. */
export interface Subject {
  readonly kind:
    | 'local'
    | 'parameter'
    /** Of a numeric `for`. */
    | 'loop-variable'
    /** Of a `for` with `in`. */
    | 'iterated-variable'
    | 'upvalue'
    | 'global'
    | 'field'
    | 'method'
    /** Of the table with that name. */
    | 'element'
    /** Of the function with that name. */
    | 'result'
    /** Of the operator with that name. */
    | 'operand';
  readonly name: string;
  /** For a local, a parameter or a loop's variable, also where it is used as an upvalue. */
  readonly declaredAt?: number;
  /** The type of the constant that a local starts with. */
  readonly startsAs?: string;
  /** The code gives a variable something other than a number, or tests it for that. */
  readonly hasOtherTypes?: true;
}

export type ExitReason =
  /** Code ran for the first time. */
  | 'new-path'
  /** A value had another type: see `expected` and `found`. */
  | 'type'
  /** An annotation had another type to test or convert. */
  | 'annotation'
  /** An integer needed more bits than before. */
  | 'integer-range'
  /** A table had other fields, or another metatable. */
  | 'shape'
  /** An element amid others was nil, or became nil. */
  | 'hole'
  /** A key lay outside the elements, or they were stored in another way. */
  | 'index'
  /** Another function was called, or a built-in got arguments that its quick form does not take. */
  | 'callee'
  /** A call gave another number of results. */
  | 'result-count'
  | 'other';

/** Why code stays in the interpreter, or a call is not inlined. */
export type RefusalReason =
  | 'too-long'
  | 'too-deep'
  | 'eval-forbidden'
  | 'internal-error'
  | 'callee-too-long'
  | 'callee-recursive'
  | 'inlining-budget';

/** Why an instruction got general code, which is slower but does not exit. */
export type HazardReason =
  | 'mixed-numbers'
  | 'wide-integers'
  | 'string-arithmetic'
  | 'field-order'
  | 'many-shapes'
  | 'many-classes'
  | 'many-dictionaries'
  | 'many-callees';

export interface Hazard extends SourceLine {
  readonly reason: HazardReason;
  readonly subject?: Subject;
  /** For tables: the fields of two that differ, as in `x, y`. */
  readonly expected?: string;
  readonly found?: string;
}

export interface CompileEvent extends Code {
  readonly event: 'compile';
  /** Counts from 1, in each engine. Later events name the code by it. */
  readonly unit: number;
  /** The same for every version of one function or loop. */
  readonly owner: number;
  readonly version: number;
  /** Of JavaScript. */
  readonly bytes: number;
  readonly milliseconds: number;
  /** It is a stopgap, made without feedback or without inlining, and gives way once it is hot. */
  readonly provisional: boolean;
  readonly inlined: readonly Code[];
  readonly hazards: readonly Hazard[];
}

/** A guard failed, and the interpreter took over. */
export interface ExitEvent extends SourceLine {
  readonly event: 'exit';
  readonly unit: number;
  /** Tells the exits of one unit apart. */
  readonly exit: number;
  readonly reason: ExitReason;
  readonly subject?: Subject;
  /** Type names, with `integer` and `float` apart. */
  readonly expected?: string;
  readonly found?: string;
}

/** Where a field or a global was assigned, the line is one on which the unit reads it. */
export interface DiscardEvent extends Partial<SourceLine> {
  readonly event: 'discard';
  readonly unit: number;
  readonly reason: 'exits' | 'assumption' | 'promotion';
  /** What broke the assumption, as a clause. */
  readonly detail?: string;
  readonly subject?: Subject;
  /** How often the subject has been given a new value. */
  readonly changes?: number;
}

/** Of the function or loop at that line; or of the call there, which is then part of `unit`. */
export interface RefusalEvent extends SourceLine {
  readonly event: 'refusal';
  readonly reason: RefusalReason;
  /** The function, or the callee. */
  readonly name: string;
  readonly unit?: number;
}

export type JitEvent = CompileEvent | ExitEvent | DiscardEvent | RefusalEvent;
/** As it is stored, with the milliseconds since the log began. */
export type LoggedEvent = JitEvent & { readonly time: number };

export type JitListener = (event: JitEvent) => void;

/**
 * Writes the header now. Exits may wait in the file's buffer; anything else reaches the disk at once.
 * A full disk is no error of the program's, so it goes to `onFailure`.
 */
export function jitLogWriter(file: HostFile, onFailure: (error: SystemError) => void): JitListener {
  const start = performance.now();
  const write = (record: LogHeader | LoggedEvent, isUrgent: boolean): void => {
    try {
      file.write(`${encodeText(JSON.stringify(record))}\n`);
      if (isUrgent) file.flush?.();
    } catch (thrown) {
      if (!(thrown instanceof SystemError)) throw thrown;
      onFailure(thrown);
    }
  };
  write({ format: JIT_LOG_FORMAT, version: JIT_LOG_VERSION }, true);
  return (event) =>
    write({ time: Math.round((performance.now() - start) * 100) / 100, ...event }, event.event !== 'exit');
}
