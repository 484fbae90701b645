/** `object.name`, globals and method lookups. */
import { ABSENT, type Shape } from '../../../runtime/values/shape.ts';
import { Table } from '../../../runtime/values/table.ts';
import { firstKinds, Kind } from '../../../runtime/vm/feedback.ts';
import type { FieldSite } from '../../../runtime/vm/sites.ts';
import type { Emitter } from '../emitter.ts';
import { asKind } from '../guards.ts';
import { likelyKinds, tagged, type Known } from '../known.ts';
import { box } from '../representation.ts';
import { inheritedField, settledField, watchedField } from './inheritance.ts';
import { dispatchOnShape, expectedShapes } from './shapes.ts';

export function readField(emitter: Emitter, object: Known): Known {
  const site = emitter.site as FieldSite;
  const watched =
    object.constant instanceof Table ? watchedField(emitter, object.constant, site.key.name) : undefined;
  if (watched !== undefined) return watched;
  const kinds = likelyKinds(object, firstKinds(emitter.seen));
  if (kinds === Kind.String) return readStringField(emitter, object, site);
  const shapes = kinds === Kind.Table ? expectedShapes(emitter, object, site) : [];
  if (shapes.length === 0) return readAnyField(emitter, object, site);
  return dispatchOnShape(emitter, object, shapes, (table, shape) =>
    readFromShape(emitter, table, shape, site),
  );
}

function readAnyField(emitter: Emitter, object: Known, { key }: FieldSite): Known {
  return emitter.await(
    `${emitter.support('getField')}(${emitter.engine}, ${box(emitter, object)}, ${emitter.unit.name(key)}, depth)`,
  );
}

function readStringField(emitter: Emitter, object: Known, site: FieldSite): Known {
  const { typeMetatables, typeMetatablesStay } = emitter.vm;
  const text = asKind(emitter, object, Kind.String);
  const metatable = typeMetatables.string;
  emitter.assume(typeMetatablesStay);
  // Without an `__index`, a table gives nil but a string gives an error.
  const isIndexable =
    metatable !== null && settledField(emitter, metatable, '__index')?.constant !== undefined;
  return (
    (isIndexable ? inheritedField(emitter, metatable, site.key.name) : undefined) ??
    readAnyField(emitter, text, site)
  );
}

function readFromShape(emitter: Emitter, table: Known, shape: Shape, site: FieldSite): Known {
  const slot = site.key.slotIn(shape);
  const known = emitter.factsOf(table)?.metatable;
  const seen = site.cases.filter((each) => each.shape === shape).map((each) => each.metatable);
  const metatables = known !== undefined ? [known] : seen;
  if (slot === ABSENT) {
    if (shape.watch !== null) emitter.assume(shape.watch.field(site.key.name));
    else if (shape.isOwned) return readAnyField(emitter, table, site);
    return readInherited(emitter, table, metatables, site);
  }
  const own = tagged(emitter.define(`${table.code}.slots[${slot}]`));
  if (known === null) return own;
  if (seen.every((metatable) => metatable === null) && !site.isMegamorphic && emitter.distrust === 0) {
    emitter.failIf(`${own.code} === undefined && ${table.code}.metatable !== null`);
    return own;
  }
  return emitter.select((give) => {
    emitter.when(`${own.code} === undefined`, () => give(readInherited(emitter, table, metatables, site)));
    give(own);
  });
}

function readInherited(
  emitter: Emitter,
  table: Known,
  metatables: readonly (Table | null)[],
  site: FieldSite,
): Known {
  const through = (metatable: Table | null): Known =>
    inheritedField(emitter, metatable, site.key.name) ?? readAnyField(emitter, table, site);
  const test = (metatable: Table | null): string =>
    `${table.code}.metatable === ${metatable === null ? 'null' : emitter.unit.name(metatable)}`;
  if (emitter.factsOf(table)?.metatable !== undefined) return through(metatables[0]);
  const last = metatables.at(-1);
  if (last === undefined || emitter.distrust > 0) return readAnyField(emitter, table, site);
  return emitter.select((give) => {
    for (const metatable of metatables.slice(0, -1))
      emitter.when(test(metatable), () => give(through(metatable)));
    emitter.failIf(`!(${test(last)})`);
    emitter.learn(table, { metatable: last });
    give(through(last));
  });
}
