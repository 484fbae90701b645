import type { Table } from './table.ts';
import type { Value } from './value.ts';

/** A host object as a Lua value. */
export class Userdata<Payload = unknown> {
  readonly payload: Payload;
  metatable: Table | null;
  userValue: Value = undefined;
  mark = 0;

  constructor(payload: Payload, metatable: Table | null) {
    this.payload = payload;
    this.metatable = metatable;
  }
}
