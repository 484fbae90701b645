import type { LuaNumber } from '../values/numbers.ts';

export type Constant = undefined | boolean | LuaNumber | string;

/** A compiled function: immutable data that belongs to no engine. */
export interface Prototype {
  /** The chunk name; `=?` once stripped. */
  readonly source: string;
  /** 0 for a main chunk. */
  readonly firstLine: number;
  readonly lastLine: number;
  readonly parameterCount: number;
  readonly isVararg: boolean;
  readonly registerCount: number;
  readonly code: readonly number[];
  /** For each instruction, how many registers are in use before it runs. The others hold leftovers. */
  readonly liveRegisters: readonly number[];
  /** The line of each instruction; empty once stripped. */
  readonly lines: readonly number[];
  readonly constants: readonly Constant[];
  readonly templates: readonly TableTemplate[];
  readonly checks: readonly TypeCheck[];
  readonly children: readonly Prototype[];
  readonly upvalues: readonly UpvalueInfo[];
  /** In order of declaration. */
  readonly locals: readonly LocalInfo[];
  /** In order of declaration. */
  readonly cleanups: readonly Cleanup[];
}

/** The key of each value of a constructor: a distinct field name, or null for the next position. */
export type TableTemplate = readonly (string | null)[];

export const TYPE_KINDS = [
  'boolean',
  'integer',
  'number',
  'string',
  'closure',
  'table',
  'integer[]',
  'number[]',
  'named',
] as const;

/** What of an annotation can be tested when the program runs. */
export interface RuntimeType {
  readonly kind: (typeof TYPE_KINDS)[number];
  readonly allowsNil: boolean;
  /** As the program spells it; for `named`, the registry key. */
  readonly name: string;
}

export const CHECK_ROLES = ['local', 'upvalue', 'parameter', 'result', 'cast', 'key', 'element'] as const;

export interface TypeCheck {
  readonly type: RuntimeType;
  readonly role: (typeof CHECK_ROLES)[number];
  /** What is checked, for the message: a variable's name or a result's number. May be empty. */
  readonly subject: string;
}

export interface VariableInfo {
  /** Empty once stripped. */
  readonly name: string;
  readonly type: RuntimeType | null;
  /** Only the debug library can change it after its declaration. */
  readonly isConstant: boolean;
}

export interface UpvalueInfo extends VariableInfo {
  /** Whether `index` is a register of the enclosing function, rather than one of its upvalues. */
  readonly isRegister: boolean;
  readonly index: number;
}

/** In scope from `startPc` up to, but not at, `endPc`. */
interface RegisterRange {
  readonly register: number;
  readonly startPc: number;
  readonly endPc: number;
}

export interface LocalInfo extends VariableInfo, RegisterRange {}

/** A register that holds a deferred block, or a value to close, until it has run. */
export interface Cleanup extends RegisterRange {
  readonly isClose: boolean;
}

export function covers(range: RegisterRange, pc: number): boolean {
  return range.startPc <= pc && pc < range.endPc;
}

export function localAt(prototype: Prototype, register: number, pc: number): LocalInfo | undefined {
  return prototype.locals.find((local) => local.register === register && covers(local, pc));
}

/** The reference's `LUA_IDSIZE`, less the terminator. */
const MAX_SHORT_SOURCE = 59;

/** A chunk name as messages show it. */
export function shortSource(source: string): string {
  if (source.startsWith('=')) return source.slice(1, 1 + MAX_SHORT_SOURCE);
  if (source.startsWith('@')) {
    return source.length - 1 <= MAX_SHORT_SOURCE
      ? source.slice(1)
      : `...${source.slice(3 - MAX_SHORT_SOURCE)}`;
  }
  const room = MAX_SHORT_SOURCE - '[string "..."]'.length;
  const [firstLine] = source.slice(0, room).split('\n', 1);
  return source.length < room && firstLine === source ? `[string "${source}"]` : `[string "${firstLine}..."]`;
}

/** A chunk name as reports show it, with a file's path in full. */
export function chunkLabel(source: string): string {
  return source.startsWith('@') ? source.slice(1) : shortSource(source);
}
