/** The classes and aliases that one file sees, and the questions that need them. */
import { ANY, type Field, type Shape, type Summary, type Type } from './model.ts';
import { alternatives, nilOf, orUnknown, unionOf, withoutNil } from './unions.ts';

/** Aliases and parents can be cyclic. */
const MAX_DEPTH = 8;

/** What `type()` gives for a value of a type that is no union; nothing if that is unknown. */
export function runtimeKind(type: Type): string | undefined {
  switch (type.kind) {
    case 'literal':
      return typeof type.value;
    case 'integer':
      return 'number';
    case 'signature':
      return 'function';
    case 'collection':
      return 'table';
    case 'shape':
      // A class may describe userdata.
      return type.name === undefined ? 'table' : undefined;
    case 'any':
    case 'never':
    case 'union':
    case 'generic':
    case 'reference':
      return undefined;
    default:
      return type.kind;
  }
}

function isObject(type: Type): boolean {
  return type.kind === 'shape' || type.kind === 'userdata' || runtimeKind(type) === 'table';
}

export class TypeScope {
  private readonly resolved = new Map<string, Type>();

  /** Earlier sources win. */
  constructor(private readonly sources: readonly Pick<Summary, 'types'>[]) {}

  names(): string[] {
    return [...new Set(this.sources.flatMap(({ types }) => [...types.keys()]))];
  }

  /** Replaces names by what they stand for. An unknown name stays in a union, to keep the nil beside it. */
  expand(type: Type, depth = 0): Type {
    if (type.kind === 'generic') return ANY;
    if (type.kind === 'reference') return this.lookUp(type.name, depth);
    if (type.kind !== 'union' || !type.members.some(({ kind }) => kind === 'reference')) return type;
    return unionOf(
      type.members.map((member) => {
        const expanded = this.expand(member, depth);
        return expanded.kind === 'any' ? member : expanded;
      }),
    );
  }

  private lookUp(name: string, depth: number): Type {
    const known = this.resolved.get(name);
    if (known !== undefined || depth > MAX_DEPTH) return known ?? ANY;
    this.resolved.set(name, ANY);
    const found = this.sources.find(({ types }) => types.has(name))?.types.get(name) ?? ANY;
    const isWrapper =
      found.kind === 'shape' &&
      found.parents.some(({ kind }) => /^(string|integer|number|function|signature)$/.test(kind));
    const type = isWrapper ? ANY : orUnknown(this.expand(found, depth + 1));
    this.resolved.set(name, type);
    return type;
  }

  /** A shape and the shapes that it inherits from, nearest first. */
  private lineage(shape: Shape): Set<Shape> {
    const shapes = new Set([shape]);
    for (const { parents } of shapes) {
      for (const parent of parents) {
        const expanded = this.expand(parent);
        if (expanded.kind === 'shape' && shapes.size < MAX_DEPTH) shapes.add(expanded);
      }
    }
    return shapes;
  }

  fieldOf(shape: Shape, name: string): Field | undefined {
    const own = shape.fields.get(name);
    if (own !== undefined || shape.parents.length === 0) return own;
    for (const { fields } of this.lineage(shape)) if (fields.has(name)) return fields.get(name);
    return undefined;
  }

  membersOf(type: Type): Map<string, Field> {
    const shape = withoutNil(this.expand(type));
    if (shape.kind !== 'shape') return new Map();
    return new Map([...this.lineage(shape)].reverse().flatMap(({ fields }) => [...fields]));
  }

  allowsNil(type: Type): boolean {
    const expanded = this.expand(type);
    return (
      nilOf(expanded) !== undefined ||
      alternatives(expanded).some(({ kind }) => kind === 'any' || kind === 'reference' || kind === 'generic')
    );
  }

  /** Whether some value has both types. `converts` lets numbers and strings stand for each other. */
  overlaps(expected: Type, found: Type, converts: boolean, depth = 0): boolean {
    const wanted = alternatives(this.expand(expected));
    const given = alternatives(this.expand(found));
    if (wanted.length === 0 || given.length === 0 || depth > MAX_DEPTH) return true;
    return given.some((value) => wanted.some((target) => this.matches(target, value, converts, depth)));
  }

  private matches(target: Type, value: Type, converts: boolean, depth: number): boolean {
    const wanted = runtimeKind(target);
    const given = runtimeKind(value);
    if (wanted === undefined && target.kind !== 'shape') return true;
    if (given === undefined && value.kind !== 'shape') return true;
    if (target.kind === 'literal' && value.kind === 'literal') {
      return target.value === value.value || (converts && wanted === given);
    }
    if (target.kind === 'collection' && value.kind === 'collection') {
      if (target.origin === 'array' && value.origin === 'array') return target.value === value.value;
      return this.overlaps(target.value, value.value, converts, depth + 1);
    }
    if (wanted === given || (isObject(target) && isObject(value) && (wanted ?? given) === (given ?? wanted)))
      return true;
    // A metatable may make it callable.
    if (wanted === 'function') return value.kind === 'shape' && (value.isOpen || given === undefined);
    if (!converts) return false;
    if (wanted === 'string') return given === 'number';
    return (
      wanted === 'number' &&
      given === 'string' &&
      (value.kind !== 'literal' || /^\s*[-+]?\.?\d/.test(String(value.value)))
    );
  }
}
