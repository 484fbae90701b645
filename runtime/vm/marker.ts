/** One pass of the collector over everything that Lua can reach. All frames must be on the heap. */
import { NumberArray } from '../values/arrays.ts';
import { Cell, Closure, Native } from '../values/functions.ts';
import { STAMP_BITS, stampOf } from '../values/marks.ts';
import { Table } from '../values/table.ts';
import { Thread } from '../values/thread.ts';
import { advance, keyAt, NO_ENTRY, valueAt } from '../values/traversal.ts';
import { Userdata } from '../values/userdata.ts';
import { isObject, type LuaObject, type Value } from '../values/value.ts';
import { LuaFrame, type Register } from './frames.ts';
import { Cost } from './heap.ts';
import { Event, handlerIn } from './metamethods.ts';
import { Protection } from './protection.ts';
import type { Vm } from './vm.ts';

/** Strings have no identity, so only long ones are worth looking up to count them once. */
const LONG_STRING = 1024;

export class Marker {
  /** The estimated size of all that is marked. */
  bytes = 0;
  tables = 0;
  immutableTables = 0;
  userdata = 0;
  readonly threads: Thread[] = [];
  private readonly vm: Vm;
  private readonly stamp: number;
  private readonly honoursWeakness: boolean;
  private readonly unscanned: LuaObject[] = [];
  private readonly weakValued: Table[] = [];
  private readonly weakKeyed: Table[] = [];
  /** The values of weak keys that are not marked yet. They are marked when their key is. */
  private readonly ephemerons = new Map<LuaObject, Value[]>();
  private readonly longStringLengths = new Map<number, string>();

  constructor(vm: Vm, cycle: number, honoursWeakness = true) {
    this.vm = vm;
    this.honoursWeakness = honoursWeakness;
    this.stamp = stampOf(cycle);
  }

  markRoots(others: readonly Value[]): void {
    const { registry, globals, loaded, typeMetatables } = this.vm;
    for (let thread: Thread | null = this.vm.thread; thread !== null; thread = thread.resumer)
      this.mark(thread);
    for (const metatable of Object.values(typeMetatables)) this.mark(metatable ?? undefined);
    this.markAll([registry, globals, loaded, ...others, ...this.vm.roots, ...(this.vm.hostRoots?.() ?? [])]);
  }

  markAll(values: readonly Value[]): void {
    for (const value of values) this.mark(value);
    for (let object; (object = this.unscanned.pop()) !== undefined;) this.scan(object);
  }

  markCapturedLocals(thread: Thread): void {
    for (let frame = thread.top; frame !== null && !this.isMarked(thread); frame = frame.parent) {
      if (!(frame instanceof LuaFrame)) continue;
      this.markAll(
        liveRegisters(frame).flatMap((register) => (register instanceof Cell ? [register.value] : [])),
      );
    }
  }

  isMarked(object: LuaObject): boolean {
    return (object.mark & STAMP_BITS) === this.stamp;
  }

  clearWeakValues(): void {
    for (const table of this.weakValued) this.clear(table, valueAt);
  }

  clearWeakKeys(): void {
    for (const table of this.weakKeyed) this.clear(table, keyAt);
  }

  private clear(table: Table, weakPart: typeof keyAt): void {
    for (let cursor = advance(table, NO_ENTRY); cursor !== NO_ENTRY; cursor = advance(table, cursor)) {
      if (this.isCollectable(weakPart(table, cursor))) table.set(keyAt(table, cursor), undefined);
    }
  }

  /** Like the reference's light C functions, a built-in without upvalues counts as a plain value. */
  private isCollectable(value: Value): value is LuaObject {
    return (
      isObject(value) && !this.isMarked(value) && !(value instanceof Native && value.upvalues.length === 0)
    );
  }

  private mark(value: Register): void {
    if (typeof value === 'string') return this.countString(value);
    if (typeof value !== 'object') return;
    if (value instanceof Cell) return this.mark(value.value);
    if (Array.isArray(value)) return value.forEach((element) => this.mark(element));
    if (!isObject(value) || this.isMarked(value)) return;
    value.mark = this.stamp | (value.mark & ~STAMP_BITS);
    this.unscanned.push(value);
  }

  private countString(text: string): void {
    if (text.length >= LONG_STRING) {
      if (this.longStringLengths.get(text.length) === text) return;
      this.longStringLengths.set(text.length, text);
    }
    this.bytes += text.length;
  }

  private scan(object: LuaObject): void {
    if (this.ephemerons.size > 0) {
      this.mark(this.ephemerons.get(object));
      this.ephemerons.delete(object);
    }
    if (object instanceof Table) return this.scanTable(object);
    if (object instanceof Thread) return this.scanThread(object);
    this.bytes += Cost.Closure;
    if (object instanceof Closure) return object.cells.forEach((cell) => this.mark(cell.value));
    if (object instanceof Native) return this.mark(object.upvalues);
    this.mark(object.metatable ?? undefined);
    if (object instanceof Userdata) {
      this.userdata++;
      return this.mark(object.userValue);
    }
    this.tables++;
    if (this.vm.heap.hasImmutableArrays && object.isImmutable) this.immutableTables++;
    if (object.parent !== null) return this.mark(object.parent);
    this.bytes += (object instanceof NumberArray ? object.data : object.words).byteLength;
  }

  private scanTable(table: Table): void {
    const { shape, slots, hash, metatable } = table;
    const array = shape.isImmutable ? table.array : table.elements;
    this.tables++;
    if (shape.isImmutable) this.immutableTables++;
    this.bytes += Cost.Table + Cost.Slot * (table.length + (shape.isOwned ? 0 : slots.length));
    // Nothing may leave a read-only table, so it is never weak.
    const mayBeWeak = metatable !== null && !shape.isImmutable && this.honoursWeakness;
    const mode = mayBeWeak ? handlerIn(metatable, Event.Mode) : undefined;
    const hasWeakKeys = typeof mode === 'string' && mode.includes('k');
    const hasWeakValues = typeof mode === 'string' && mode.includes('v');
    if (metatable !== null) this.mark(metatable);
    if (hasWeakKeys) this.weakKeyed.push(table);
    if (hasWeakValues) this.weakValued.push(table);
    const markValue = (value: Value): void => {
      if (!hasWeakValues || typeof value === 'string') this.mark(value);
    };

    for (let index = 0; index < array.length; index++) markValue(array[index]);
    for (let slot = 0; slot < shape.size; slot++) {
      if (slots[slot] === undefined) continue;
      if (shape.isOwned) this.bytes += Cost.HashEntry + shape.keys[slot].length;
      markValue(slots[slot]);
    }
    hash?.values.forEach((value, entry) => {
      if (value === undefined) return;
      const key = hash.keys[entry];
      this.bytes += Cost.HashEntry;
      if (!hasWeakKeys) this.mark(key);
      if (!hasWeakKeys || !this.isCollectable(key)) markValue(value);
      else if (!hasWeakValues) this.awaitKey(key, value);
    });
  }

  private awaitKey(key: LuaObject, value: Value): void {
    const waiting = this.ephemerons.get(key);
    if (waiting === undefined) this.ephemerons.set(key, [value]);
    else waiting.push(value);
  }

  private scanThread(thread: Thread): void {
    this.bytes += Cost.Thread;
    this.threads.push(thread);
    this.mark(thread.body);
    this.mark(thread.hook?.callee);
    for (let frame = thread.top; frame !== null; frame = frame.parent) {
      this.bytes += Cost.Table;
      if (frame instanceof LuaFrame) {
        this.mark(frame.closure);
        this.mark(frame.varargs);
        for (const register of liveRegisters(frame)) this.mark(register);
      } else {
        this.mark(frame.native ?? undefined);
        this.mark(frame.args);
        if (frame.continuation instanceof Protection) this.mark(frame.continuation.handler);
      }
    }
  }
}

function liveRegisters({ registers, closure, pc }: LuaFrame): Register[] {
  return registers.slice(0, closure.routine.prototype.liveRegisters[pc]);
}
