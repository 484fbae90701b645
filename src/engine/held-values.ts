import type { LuaObject } from '../../runtime/values/value.ts';

const FIRST_SWEEP = 256;

/** The Lua values that the host still has a handle or a function for, as far as V8 has noticed. */
export class HeldValues {
  private holders: WeakRef<object>[] = [];
  private readonly held = new WeakMap<object, LuaObject>();
  private sweepAt = FIRST_SWEEP;

  add(holder: object, value: LuaObject): void {
    if (this.holders.length >= this.sweepAt) this.sweep();
    this.holders.push(new WeakRef(holder));
    this.held.set(holder, value);
  }

  values(): (LuaObject | undefined)[] {
    this.sweep();
    return this.holders.map((reference) => this.held.get(reference.deref() ?? this));
  }

  private sweep(): void {
    this.holders = this.holders.filter((reference) => reference.deref() !== undefined);
    this.sweepAt = Math.max(FIRST_SWEEP, this.holders.length * 2);
  }
}
