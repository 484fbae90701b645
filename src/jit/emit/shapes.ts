/** Dispatch on the shapes that a field access has seen. */
import type { Shape } from '../../../runtime/values/shape.ts';
import { Kind } from '../../../runtime/vm/feedback.ts';
import type { FieldSite } from '../../../runtime/vm/sites.ts';
import type { Emitter } from '../emitter.ts';
import { asTagged, trustKind } from '../guards.ts';
import type { Known } from '../known.ts';

/** The shapes to plan for; none if the access should serve any table. */
export function expectedShapes(emitter: Emitter, object: Known, site: FieldSite): Shape[] {
  const known = emitter.factsOf(object)?.shape;
  if (known !== undefined) return [known];
  if (site.isMegamorphic || emitter.distrust > 1) return [];
  return [...new Set(site.cases.map(({ shape }) => shape))];
}

/** Emits one path for each shape, given the object as a table of that shape. Anything else fails. */
export function dispatchOnShape(
  emitter: Emitter,
  object: Known,
  shapes: readonly Shape[],
  path: (table: Known, shape: Shape) => Known,
): Known {
  if (emitter.factsOf(object)?.shape !== undefined) return path(object, shapes[0]);
  const held = asTagged(emitter, object);
  const actual = held.kinds === Kind.Table ? `${held.code}.shape` : `(${held.code})?.shape`;
  const enter = (shape: Shape): Known =>
    path(emitter.learn(trustKind(emitter, held, Kind.Table), { shape }), shape);
  const last = shapes[shapes.length - 1];
  if (shapes.length === 1) {
    emitter.failIf(`${actual} !== ${emitter.unit.name(last)}`);
    return enter(last);
  }
  const found = emitter.define(actual);
  return emitter.select((give) => {
    for (const shape of shapes.slice(0, -1))
      emitter.when(`${found} === ${emitter.unit.name(shape)}`, () => give(enter(shape)));
    emitter.failIf(`${found} !== ${emitter.unit.name(last)}`);
    give(enter(last));
  });
}
