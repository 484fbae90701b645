import type { LuaObject } from '../../runtime/values/value.ts';

/** The Lua values that the host still has a handle or a function for, as far as V8 has noticed. */
export class HeldValues {
  private readonly holders = new Set<WeakRef<object>>();
  private readonly held = new WeakMap<object, LuaObject>();
  private readonly registry = new FinalizationRegistry(this.holders.delete.bind(this.holders));

  add(holder: object, value: LuaObject): void {
    const reference = new WeakRef(holder);
    this.holders.add(reference);
    this.registry.register(holder, reference);
    this.held.set(holder, value);
  }

  values(): (LuaObject | undefined)[] {
    return Array.from(this.holders, (reference) => this.held.get(reference.deref() ?? this));
  }
}
