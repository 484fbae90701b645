import type { Routine } from '../vm/routine.ts';
import type { NativeResult } from '../vm/suspension.ts';
import type { Vm } from '../vm/vm.ts';
import { NO_VALUES, type Value } from './value.ts';

/** The home of a local that a nested function captures. */
export class Cell {
  value: Value;

  constructor(value: Value) {
    this.value = value;
  }
}

export class Closure {
  readonly routine: Routine;
  readonly cells: Cell[];
  mark = 0;

  constructor(routine: Routine, cells: Cell[]) {
    this.routine = routine;
    this.cells = cells;
  }
}

/** The body owns `args`, and may return it. What it keeps there stays alive for the collector. */
export type NativeBody = (vm: Vm, args: Value[]) => NativeResult;

/** A built-in function. */
export class Native {
  /** The name under which its library exports it, such as `string.byte`. The JIT knows built-ins by it. */
  readonly name: string;
  readonly body: NativeBody;
  /** Values that the body closes over, for the collector and `debug.getupvalue`. */
  readonly upvalues: Value[];
  /** A coroutine may yield from Lua code that the body calls. Most of the reference's built-ins forbid it. */
  allowsYield = false;
  /** The embedding program gave it, as it would register a C function with the reference. */
  isFromHost = false;
  /** What the body does, as a pure function that compiled code may call on doubles. Its `length` is its arity. */
  numeric: ((...operands: number[]) => unknown) | null = null;
  /** Its number among the places of a profile, once it has one. */
  place = 0;
  mark = 0;

  constructor(name: string, body: NativeBody, upvalues: Value[] = NO_VALUES) {
    this.name = name;
    this.body = body;
    this.upvalues = upvalues;
  }
}
