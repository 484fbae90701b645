/** Books what the heap is charged to the line that is running. A built-in's share goes to the line that called it. */
import { chunkLabel } from '../bytecode/prototype.ts';
import { decodeText } from '../values/bytes.ts';
import type { LuaFrame } from '../vm/frames.ts';
import type { Heap } from '../vm/heap.ts';
import { FixedPlace, type Places, type Position } from './places.ts';

export interface Allocation extends Position {
  readonly bytes: number;
}

export class AllocationLedger {
  readonly places: Places;
  /** A Lua function puts it back when it returns, since its caller may be a built-in with more to allocate. */
  place: number = FixedPlace.Hidden;
  private readonly heap: Heap;
  private readonly bytes = new Map<number, { total: number }>();
  private readonly deadline: number;
  private booked: number;

  constructor(heap: Heap, places: Places, durationMs: number) {
    this.deadline = performance.now() + durationMs;
    this.heap = heap;
    this.places = places;
    this.booked = heap.allocated;
  }

  get hasExpired(): boolean {
    return this.deadline < Infinity && performance.now() > this.deadline;
  }

  step({ closure, pc }: LuaFrame): void {
    this.moveTo(this.places.interpreted(closure.routine)[pc]);
  }

  moveTo(place: number): void {
    if (this.heap.allocated !== this.booked) this.book();
    this.place = place;
  }

  /** One entry for each line of each function, the largest first. */
  allocations(): Allocation[] {
    this.book();
    const byLine = new Map<string, Allocation>();
    for (const [place, { total }] of this.bytes) {
      const position = this.places.all[place].positions.at(-1);
      if (position === undefined || total <= 0) continue;
      const key = `${position.line}:${position.firstLine}:${position.source}`;
      byLine.set(key, { ...position, bytes: total + (byLine.get(key)?.bytes ?? 0) });
    }
    return [...byLine.values()].sort((left, right) => right.bytes - left.bytes);
  }

  private book(): void {
    const { allocated } = this.heap;
    let account = this.bytes.get(this.place);
    if (account === undefined) this.bytes.set(this.place, (account = { total: 0 }));
    if (!this.hasExpired) account.total += allocated - this.booked;
    this.booked = allocated;
  }
}

/** The stored form: JSON, as Unicode text. */
export function allocationsText(allocations: readonly Allocation[]): string {
  const lines = allocations.map(({ source, line, name, bytes }) => ({
    file: decodeText(chunkLabel(source)),
    line,
    function: decodeText(name),
    bytes,
  }));
  return `${JSON.stringify({ format: 'ravic-allocations', version: 1, lines }, null, 2)}\n`;
}
