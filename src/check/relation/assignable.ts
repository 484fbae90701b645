/**
 * The one relation between types: whether a value can go where a type is declared, and if not, the path to where
 * they differ. By default a union is refused only if none of its members fits, since only that fails on every path.
 */
import {
  type Anchor,
  ANY,
  INTEGER,
  type Literal,
  type Named,
  NEVER,
  type Nil,
  type Signature,
  type Type,
  type Union,
  valueAt,
} from '../../types/type.ts';
import { nilOf, runtimeKind } from '../../types/unions.ts';
import { Openness } from '../project-index/lineage.ts';
import { bindingsOf, fieldOf } from '../project-index/members.ts';
import { expand, meaningOf } from '../project-index/named-types.ts';
import type { ProjectIndex } from '../project-index/project-index.ts';
import { declaredFieldsOf, metamethodsOf, traitsOf } from '../project-index/traits.ts';
import { declaredResultsOf, takesNil } from './calls.ts';
import { boundOf } from './indexing.ts';
import { substitute } from './substitution.ts';
import { compareTables } from './table-comparison.ts';

/** Past either bound, the rest is taken to fit. That ends recursive and very large types. */
const MAX_DEPTH = 12;
const MAX_STEPS = 50_000;
/** From this size, a union's literals are kept in a set. */
const LARGE_UNION = 16;
const NUMERAL = /^\s*-?(?:0x[\da-f.]+(?:p[-+]?\d+)?|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*$/i;

export type Step =
  | { readonly kind: 'field'; readonly name: string }
  /** Positions count from 1. An element without one is any element. */
  | {
      readonly kind: 'element' | 'key' | 'parameter' | 'result' | 'type argument';
      readonly position?: number;
    };

export interface Mismatch {
  /** From the value inwards. */
  readonly path: readonly Step[];
  /**
   * `nil` and `member` are for a union that fits but for its nil, or for some other member. `missing` and `unknown`
   * are about the field `name`, which the table lacks or should not have.
   */
  readonly reason: 'type' | 'nil' | 'member' | 'missing' | 'unknown';
  readonly expected: Type;
  readonly found: Type;
  readonly name?: string;
  /** For an unknown field, the one that was probably meant. */
  readonly meant?: string;
  /** Where the expected type is declared, if that is not where the outermost one is. */
  readonly anchor?: Anchor;
}

export interface Rules {
  /** Every member of a union must fit, and any declared nil counts. */
  readonly isStrict?: boolean;
  /** Numbers and strings stand for each other, and any table for any other, as in calls to the library. */
  readonly converts?: boolean;
  /** A float passes for an integer, as in the libraries of dialects that have only floats. */
  readonly rounds?: boolean;
}

export const FITS: readonly Mismatch[] = [];

export function isCertain({ reason }: Mismatch): boolean {
  return reason !== 'nil' && reason !== 'member';
}

/** Whether using a value that may be this nil, untested, is reported. */
export function isReportedNil(nil: Nil | undefined, isStrict = false): boolean {
  return (
    nil !== undefined &&
    (isStrict ? nil.source !== 'inference' : nil.source === 'comment' || nil.source === 'annotation')
  );
}

const literalSets = new WeakMap<
  Union,
  { readonly values: ReadonlySet<Literal['value']>; readonly others: readonly Type[] }
>();

/** The members of a union that a type could be, without going through its literals one by one. */
function candidatesFor(from: Type, to: Union): readonly Type[] {
  if (to.members.length < LARGE_UNION) return to.members;
  let parts = literalSets.get(to);
  if (parts === undefined) {
    const literals = to.members.filter((member) => member.kind === 'literal');
    const kinds = new Map(literals.map((member) => [typeof member.value, member]));
    parts = {
      values: new Set(literals.map(({ value }) => value)),
      others: [...to.members.filter(({ kind }) => kind !== 'literal'), ...kinds.values()],
    };
    literalSets.set(to, parts);
  }
  return from.kind === 'literal' && parts.values.has(from.value) ? [from] : parts.others;
}

export class Comparison {
  private steps = 0;
  private depth = 0;
  /** The pairs of classes that are being compared, which are taken to fit meanwhile. */
  private assumed: Set<string> | undefined;

  constructor(
    readonly index: ProjectIndex,
    readonly rules: Rules,
  ) {}

  compare(from: Type, to: Type): readonly Mismatch[] {
    if (from === to || from === ANY || to === ANY || ++this.steps > MAX_STEPS || this.depth > MAX_DEPTH)
      return FITS;
    const found = boundOf(this.index, expand(this.index, from));
    const wanted = expand(this.index, to);
    if (found === wanted || found === ANY || found === NEVER || wanted === ANY || wanted.kind === 'parameter')
      return FITS;
    this.depth++;
    const mismatches =
      found.kind === 'union' ? this.compareUnion(found, wanted, to) : this.compareMember(found, wanted, to);
    this.depth--;
    return mismatches;
  }

  /** Compares a part, and puts the step to it before the paths. With `isLoose`, only certain mismatches count. */
  comparePart(step: Step, from: Type, to: Type, anchor?: Anchor, isLoose = true): readonly Mismatch[] {
    const mismatches = this.compare(from, to);
    if (mismatches.length === 0) return FITS;
    const kept = isLoose ? mismatches.filter(isCertain) : mismatches;
    return kept.map((mismatch) => ({
      ...mismatch,
      path: [step, ...mismatch.path],
      anchor: mismatch.anchor ?? anchor,
    }));
  }

  /** `written` is the expected type as its author named it. */
  private compareUnion(from: Union, to: Type, written: Type): readonly Mismatch[] {
    const nil = nilOf(from);
    const allowsNil = nilOf(to) !== undefined;
    const mismatch = { path: [], expected: written, found: from };
    let first: readonly Mismatch[] | undefined;
    let hasFitting = false;
    let refused: Type | undefined;
    for (const member of from.members) {
      if (member.kind === 'nil') continue;
      const mismatches = this.compareMember(boundOf(this.index, member), to, written);
      first ??= mismatches;
      if (mismatches.some(isCertain)) refused ??= member;
      else hasFitting = true;
      if (hasFitting && (refused !== undefined || !this.rules.isStrict)) break;
    }
    // A value that may be nil passes when it is, as in `f(flag and value or nil)`.
    if (!hasFitting && !(nil?.source === 'inference' && allowsNil)) {
      return first !== undefined && (first[0].path.length > 0 || first[0].reason !== 'type')
        ? first
        : [{ ...mismatch, reason: 'type' }];
    }
    if (!allowsNil && isReportedNil(nil, this.rules.isStrict)) return [{ ...mismatch, reason: 'nil' }];
    return refused !== undefined && this.rules.isStrict ? [{ ...mismatch, reason: 'member' }] : FITS;
  }

  private compareMember(from: Type, to: Type, written: Type): readonly Mismatch[] {
    const refusal = (): Mismatch[] => [{ path: [], reason: 'type', expected: written, found: from }];
    if (from === ANY || ++this.steps > MAX_STEPS) return FITS;
    if (to.kind !== 'union') return this.compareSimple(from, to) ?? refusal();
    const detailed: (readonly Mismatch[])[] = [];
    for (const member of candidatesFor(from, to)) {
      const mismatches = this.compareSimple(from, member);
      if (mismatches !== undefined && !mismatches.some(isCertain)) return mismatches;
      if (mismatches !== undefined && this.hasTagOf(from, member)) detailed.push(mismatches);
    }
    // The member that comes closest explains best what is wrong.
    const distance = (mismatches: readonly Mismatch[]): number =>
      mismatches.filter(({ reason }) => reason === 'missing').length * 2 + mismatches.length;
    return detailed.sort((left, right) => distance(left) - distance(right))[0] ?? refusal();
  }

  /** False if a field of literal type, such as `kind`, shows that the table is not meant as this member. */
  private hasTagOf(from: Type, member: Type): boolean {
    for (const [name, { field }] of declaredFieldsOf(this.index, member)) {
      const tag = field.type.kind === 'literal' ? fieldOf(this.index, from, name)?.type : undefined;
      if (tag?.kind === 'literal' && field.type.kind === 'literal' && tag.value !== field.type.value)
        return false;
    }
    return true;
  }

  /** For two types that are no unions. Nothing if they differ at the top. */
  private compareSimple(from: Type, to: Type): readonly Mismatch[] | undefined {
    if (from === to || to.kind === 'parameter') return FITS;
    if (from.kind === 'nil' || to.kind === 'nil') return from.kind === to.kind ? FITS : undefined;
    if (to.kind === 'named') return this.compareToClass(from, to);
    if (from.kind === 'named' || from.kind === 'reference') {
      const { parentTypes, openness, calls, operators } = traitsOf(this.index, from);
      if (
        parentTypes.some(
          (parent) =>
            parent.kind !== 'table' &&
            runtimeKind(parent) !== 'table' &&
            this.compare(parent, to).length === 0,
        )
      )
        return FITS;
      const isUnsure = openness === Openness.Open && (from.kind === 'reference' || parentTypes.length === 0);
      if (runtimeKind(to) === 'function') {
        const isCallable =
          calls.length > 0 ||
          operators.some(({ name }) => name === 'call') ||
          metamethodsOf(this.index, from, '__call').length > 0;
        return isCallable || openness >= Openness.Extensible ? FITS : undefined;
      }
      if (to.kind === 'userdata' && from.kind === 'named') return FITS;
      // What is derived from an unknown value may be anything.
      if (runtimeKind(to) !== 'table') return isUnsure && this.mayBeAnything(from) ? FITS : undefined;
    }
    if (runtimeKind(to) === 'table') {
      if (runtimeKind(from) !== 'table' && from.kind !== 'named')
        return from.kind === 'userdata' && to.kind !== 'collection' ? FITS : undefined;
      return this.rules.converts ? FITS : compareTables(this, from, to);
    }
    if (to.kind === 'signature' && from.kind === 'signature') return this.compareSignatures(from, to);
    return this.fitsScalar(from, to) ? FITS : undefined;
  }

  private mayBeAnything(type: Type): boolean {
    return type.kind === 'reference'
      ? (this.index.table(type.path, type.key)?.bases.length ?? 1) > 0
      : declaredFieldsOf(this.index, type).size === 0;
  }

  private fitsScalar(from: Type, to: Type): boolean {
    const [found, wanted] = [runtimeKind(from), runtimeKind(to)];
    if (found !== wanted) {
      if (!this.rules.converts || to.kind === 'literal') return false;
      if (wanted === 'string') return found === 'number';
      return (
        wanted === 'number' &&
        found === 'string' &&
        (from.kind !== 'literal' || NUMERAL.test(String(from.value)))
      );
    }
    if (from.kind !== 'literal') return true;
    return to.kind === 'literal'
      ? from.value === to.value
      : to !== INTEGER || this.rules.rounds === true || Number.isInteger(from.value);
  }

  private compareToClass(from: Type, to: Named): readonly Mismatch[] | undefined {
    const { index } = this;
    const target = traitsOf(index, to);
    if (from.kind === 'named' || from.kind === 'reference') {
      const inherited =
        from.kind === 'named' && from.name === to.name
          ? new Map<string, Type>()
          : traitsOf(index, from).classes.get(to.name);
      if (inherited !== undefined)
        return from.kind === 'named' ? this.compareTypeArguments(from, to, inherited) : FITS;
    }
    const scalarParents = target.parentTypes.filter((parent) => runtimeKind(parent) !== 'table');
    if (runtimeKind(from) !== 'table' && from.kind !== 'named') {
      if (from.kind === 'userdata' || scalarParents.some((parent) => this.compare(from, parent).length === 0))
        return FITS;
      const isCallable = target.calls.length > 0 || target.operators.some(({ name }) => name === 'call');
      const hasUnknownParent =
        target.openness === Openness.Open && target.parentTypes.length === 0 && this.mayBeAnything(to);
      return (isCallable && runtimeKind(from) === 'function') || hasUnknownParent ? FITS : undefined;
    }
    if (this.rules.converts) return from.kind === 'fresh' ? undefined : FITS;
    if (from.kind !== 'named') return compareTables(this, from, to);
    const pair = `${from.name} ${to.name}`;
    if ((this.assumed ??= new Set()).has(pair)) return FITS;
    this.assumed.add(pair);
    const mismatches = compareTables(this, from, to);
    // A pair that fits stays assumed, so that it is compared only once.
    if (mismatches?.length !== 0) this.assumed.delete(pair);
    return mismatches;
  }

  private compareTypeArguments(
    from: Named,
    to: Named,
    inherited: ReadonlyMap<string, Type>,
  ): readonly Mismatch[] {
    if (to.arguments.length === 0) return FITS;
    const own = bindingsOf(this.index, from);
    return meaningOf(this.index, to).typeParameters.flatMap((parameter, position) => {
      const given = substitute(inherited.get(parameter.name) ?? parameter, own);
      return this.comparePart(
        { kind: 'type argument', position: position + 1 },
        given,
        to.arguments[position] ?? ANY,
      );
    });
  }

  private compareSignatures(from: Signature, to: Signature): readonly Mismatch[] {
    const all = [from, ...from.overloads].map((signature) => this.compareSignature(signature, to));
    return to.overloads.length > 0 || from.builtin !== undefined || all.some(({ length }) => length === 0)
      ? FITS
      : all[0].slice(0, 1);
  }

  /** The function must take what the type may pass it, and give what the type promises. */
  private compareSignature(from: Signature, to: Signature): readonly Mismatch[] {
    // Comments write `fun()` for any function.
    if (to.parameters.length === 0 && to.rest === undefined && !to.results?.length) return FITS;
    // One side may spell out a `self` that the other leaves to the colon.
    const shift = Number(from.parameters[0]?.name === 'self') - Number(to.parameters[0]?.name === 'self');
    if (shift !== 0 && from.parameters.length - to.parameters.length === shift) return FITS;
    const inputs = from.parameters.flatMap((slot, position): readonly Mismatch[] => {
      const step: Step = { kind: 'parameter', position: position + 1 };
      const passed = (to.parameters[position] ?? to.rest)?.type;
      if (slot.origin === 'inference' || slot.isLoose) return FITS;
      if (passed === undefined)
        return takesNil(this.index, slot)
          ? FITS
          : [{ path: [step], reason: 'type', expected: NEVER, found: slot.type }];
      // A handler that is written for a subclass is common, and often right.
      const overlaps =
        this.compare(passed, slot.type).every((mismatch) => !isCertain(mismatch)) ||
        !this.compare(slot.type, passed).some(isCertain);
      return overlaps ? FITS : [{ path: [step], reason: 'type', expected: passed, found: slot.type }];
    });
    const promised = to.results ?? [];
    if (inputs.length > 0 || promised.length === 0) return inputs;
    const results = declaredResultsOf(this.index, from);
    return promised.flatMap((slot, position) => {
      const given = valueAt(results, position);
      const isSpare = (given.kind === 'nil' && takesNil(this.index, slot)) || slot.type.kind === 'nil';
      return isSpare ? FITS : this.comparePart({ kind: 'result', position: position + 1 }, given, slot.type);
    });
  }
}

/** Every way in which a value fails to have a type; empty if it fits. */
export function assignable(
  index: ProjectIndex,
  from: Type,
  to: Type,
  rules: Rules = {},
): readonly Mismatch[] {
  return from === to || from === ANY || to === ANY ? FITS : new Comparison(index, rules).compare(from, to);
}

/** Whether a value can have a type, leaving aside what it merely may be. */
export function fits(index: ProjectIndex, from: Type, to: Type, converts = false): boolean {
  return !assignable(index, from, to, { converts }).some(isCertain);
}
