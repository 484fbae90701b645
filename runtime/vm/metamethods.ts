import { Op } from '../bytecode/opcodes.ts';
import { ABSENT } from '../values/shape.ts';
import { Table } from '../values/table.ts';
import { Userdata } from '../values/userdata.ts';
import { isAnyTable, typeName, type Value } from '../values/value.ts';
import { immutableError } from './errors.ts';
import type { Vm } from './vm.ts';

/** From `Add` to `Length`, in the order of the opcodes. */
export const enum Event {
  Add,
  Subtract,
  Multiply,
  Modulo,
  Power,
  Divide,
  FloorDivide,
  And,
  Or,
  Xor,
  ShiftLeft,
  ShiftRight,
  Concat,
  Negate,
  Complement,
  Length,
  Index,
  NewIndex,
  Call,
  Equal,
  Less,
  LessEqual,
  Close,
  Finalize,
  Mode,
  Name,
  ToString,
  Pairs,
  IndexedPairs,
  Metatable,
}

export const EVENT_NAMES: readonly string[] = (
  '__add __sub __mul __mod __pow __div __idiv __band __bor __bxor __shl __shr __concat __unm __bnot __len ' +
  '__index __newindex __call __eq __lt __le __close __gc __mode __name __tostring __pairs __ipairs __metatable'
).split(' ');

/** The event of an untyped operator, from `Op.Add` to `Op.Length`. */
export function eventOf(op: Op): Event {
  return op - Op.Add;
}

export function metatableOf(vm: Vm, value: Value): Table | null {
  if (isAnyTable(value) || value instanceof Userdata) return value.metatable;
  return typeof value === 'string' ? vm.typeMetatables.string : vm.typeMetatables[typeName(value)];
}

/** Also marks the value for finalization, if the metatable has `__gc` now. May revoke an assumption. */
export function setMetatable(vm: Vm, value: Value, metatable: Table | null): void {
  if (!isAnyTable(value) && !(value instanceof Userdata)) {
    vm.typeMetatables[typeName(value)] = metatable;
    return vm.typeMetatablesStay.revoke();
  }
  if (isAnyTable(value) && value.isImmutable) throw immutableError();
  if (value instanceof Table) value.setMetatable(metatable);
  else value.metatable = metatable;
  if (metatable !== null && handlerIn(metatable, Event.Finalize) !== undefined)
    vm.collector.markForFinalization(value);
}

export function handlerIn(metatable: Table, event: Event): Value {
  const slot = (metatable.shape.eventSlots ?? findEventSlots(metatable))[event];
  return slot === ABSENT ? undefined : metatable.slots[slot];
}

function findEventSlots({ shape }: Table): number[] {
  return (shape.eventSlots = EVENT_NAMES.map((name) => shape.slotOf(name)));
}

export function metamethodOf(vm: Vm, value: Value, event: Event): Value {
  const metatable = value instanceof Table ? value.metatable : metatableOf(vm, value);
  return metatable === null ? undefined : handlerIn(metatable, event);
}

/** The type as error messages name it, which honours `__name`. */
export function displayTypeName(vm: Vm, value: Value): string {
  const name =
    isAnyTable(value) || value instanceof Userdata ? metamethodOf(vm, value, Event.Name) : undefined;
  return typeof name === 'string' ? name : typeName(value);
}
