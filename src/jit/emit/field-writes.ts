/** `object.name = value`, and assignments to globals. */
import { ABSENT, type Shape } from '../../../runtime/values/shape.ts';
import { Table } from '../../../runtime/values/table.ts';
import { firstKinds, Kind } from '../../../runtime/vm/feedback.ts';
import { Event } from '../../../runtime/vm/metamethods.ts';
import type { FieldSite } from '../../../runtime/vm/sites.ts';
import type { Emitter } from '../emitter.ts';
import { asTagged } from '../guards.ts';
import { likelyKinds, NOTHING, type Known } from '../known.ts';
import { box } from '../representation.ts';
import { handlerTest } from './inheritance.ts';
import { dispatchOnShape, expectedShapes } from './shapes.ts';

export function writeField(emitter: Emitter, object: Known, given: Known): void {
  const site = emitter.site as FieldSite;
  const value = asTagged(emitter, given).code;
  if (object.constant instanceof Table && object.constant.shape.watch !== null) {
    emitter.assume(object.constant.shape.watch.layout);
    return writerFor(object.constant.shape)(emitter, object, object.constant.shape, site, value);
  }
  const isTable = likelyKinds(object, firstKinds(emitter.seen)) === Kind.Table;
  const shapes = isTable && emitter.distrust === 0 ? expectedShapes(emitter, object, site) : [];
  if (shapes.length === 0) return writeAnyField(emitter, object, site, value);
  dispatchOnShape(emitter, object, shapes, (table, shape) => {
    writerFor(shape)(emitter, table, shape, site, value);
    return NOTHING;
  });
}

function writerFor({ isImmutable, isOwned }: Shape): typeof writeToOwned {
  if (isImmutable) return (emitter, table, _, site, value) => writeAnyField(emitter, table, site, value);
  return isOwned ? writeToOwned : writeToShared;
}

function writeAnyField(emitter: Emitter, object: Known, { key }: FieldSite, value: string): void {
  const operands = [emitter.engine, box(emitter, object), emitter.unit.name(key), value, 'depth'];
  emitter.await(`${emitter.support('setField')}(${operands.join(', ')})`);
}

/** The runtime must hear of a field that gains a value, and of any change to a settled one. */
function writeToOwned(emitter: Emitter, table: Known, shape: Shape, site: FieldSite, value: string): void {
  const slot = site.key.slotIn(shape);
  if (slot === ABSENT) return writeAnyField(emitter, table, site, value);
  const place = `${table.code}.slots[${slot}]`;
  const isSettled = shape.watch?.isSettled(site.key.name) === true;
  const isNoted = isSettled ? `${place} !== ${value} || ${value} === undefined` : `${place} === undefined`;
  if (emitter.distrust === 0 && !isSettled) {
    emitter.failIf(isNoted);
    emitter.line(`${place} = ${value};`);
    return forgetMetamethods(emitter, site);
  }
  emitter.select((give) => {
    emitter.when(isNoted, () => {
      writeAnyField(emitter, table, site, value);
      give(NOTHING);
    });
    if (!isSettled) emitter.line(`${place} = ${value};`);
    give(NOTHING);
  });
}

function writeToShared(emitter: Emitter, table: Known, shape: Shape, site: FieldSite, value: string): void {
  const slot = site.key.slotIn(shape);
  const facts = emitter.factsOf(table);
  const hasHandler = facts?.storesDirectly === true ? 'false' : handlerTest(emitter, table, Event.NewIndex);
  if (slot !== ABSENT) {
    if (hasHandler !== 'false') emitter.failIf(`${table.code}.slots[${slot}] === undefined && ${hasHandler}`);
    emitter.line(`${table.code}.slots[${slot}] = ${value};`);
    return forgetMetamethods(emitter, site);
  }
  // The runtime notices a new `__mode` when it makes the shape, which must not happen while compiling.
  const extended = site.key.name.startsWith('__') ? null : shape.extendedWith(site.key.name, false);
  if (extended === null) return writeAnyField(emitter, table, site, value);
  emitter.failIf(hasHandler);
  const next = emitter.unit.name(extended);
  const inPlace = `${table.code}.slots[${shape.size}] = ${value}; ${table.code}.shape = ${next};`;
  if (shape.size < (facts?.capacity ?? 0)) emitter.line(inPlace);
  else
    emitter.line(
      `if (${table.code}.slots.length > ${shape.size}) { ${inPlace} } else ${table.code}.extend(${next}, ${value});`,
    );
  // Another variable may hold the same table, and what is known of its shape has ended.
  emitter.forget();
  emitter.learn(table, { ...facts, shape: extended, storesDirectly: true });
}

/** The table may be the metatable of another. */
function forgetMetamethods(emitter: Emitter, { key }: FieldSite): void {
  if (key.name.startsWith('__')) emitter.forget();
}
