/** Infers the type parameters of a function from the arguments of one call. */
import {
  ANY,
  INTEGER,
  NEVER,
  NUMBER,
  type Signature,
  STRING,
  type Type,
  type TypeParameter,
  valueAt,
  type Values,
} from '../../types/type.ts';
import { alternatives, either, filterUnion, runtimeKind, unionOf, withoutNil } from '../../types/unions.ts';
import { fieldOf } from '../project-index/members.ts';
import { expand, meaningOf } from '../project-index/named-types.ts';
import type { ProjectIndex } from '../project-index/project-index.ts';
import { entriesOf, traitsOf } from '../project-index/traits.ts';
import { fits } from './assignable.ts';
import { declaredResultsOf } from './calls.ts';
import { elementOf } from './indexing.ts';
import { bind, type Bindings, hasTypeParameters, limited, substitute } from './substitution.ts';
import { widened } from './widening.ts';

const MAX_DEPTH = 8;

/** Evidence from a declared container outweighs a plain argument, which outweighs a callback's parameter. */
const enum Weight {
  Parameter,
  Value,
  Container,
}

export class TypeArguments {
  private readonly found = new Map<string, { type: Type; weight: Weight }>();

  constructor(
    private readonly index: ProjectIndex,
    private readonly signature: Signature,
  ) {}

  /** One that nothing tells is `any`. One that breaks its constraint is the constraint, so that the argument is reported. */
  get bindings(): Bindings {
    return new Map(
      this.signature.typeParameters.map(({ name, constraint }) => {
        const type = this.found.get(name)?.type ?? ANY;
        const bound = constraint === undefined || hasTypeParameters(constraint) ? ANY : constraint;
        return [name, type === ANY || fits(this.index, type, bound) ? limited(type) : bound];
      }),
    );
  }

  learnFromArguments({ types }: Values): this {
    const { parameters, rest } = this.signature;
    types.forEach((type, position) => this.learn((parameters[position] ?? rest)?.type ?? ANY, type));
    return this;
  }

  /** Matches a type as it is declared with the type that a value has. */
  learn(declared: Type, given: Type, weight = Weight.Value, depth = 0): void {
    if (depth > MAX_DEPTH || !hasTypeParameters(declared)) return;
    const { index } = this;
    if (declared.kind === 'parameter') return this.note(declared, given, weight);
    const actual = withoutNil(expand(index, given));
    const pattern = expand(index, declared);
    if (pattern.kind === 'union') return this.learnFromUnion(pattern.members, actual, weight, depth);
    for (const member of alternatives(actual)) {
      const isDeclared =
        member.kind !== 'fresh' && member.kind !== 'reference' && weight !== Weight.Parameter;
      const inner = (part: Type, type: Type, partWeight = isDeclared ? Weight.Container : weight): void =>
        this.learn(part, type, partWeight, depth + 1);
      if (pattern.kind === 'collection') {
        const entries = pattern.key === INTEGER ? undefined : this.entriesOf(member);
        if (entries !== undefined) inner(pattern.key, entries.key);
        inner(pattern.value, entries?.value ?? withoutNil(elementOf(index, member, INTEGER)));
      } else if (pattern.kind === 'tuple') {
        const elements = member.kind === 'tuple' || member.kind === 'fresh' ? member.elements : [];
        pattern.elements.forEach((element, position) => inner(element, elements[position] ?? ANY));
      } else if (pattern.kind === 'shape') {
        for (const [name, { type }] of pattern.fields)
          inner(type, fieldOf(index, member, name)?.type ?? NEVER);
      } else if (pattern.kind === 'named' && member.kind === 'named') {
        const inherited =
          member.name === pattern.name ? undefined : traitsOf(index, member).classes.get(pattern.name);
        const own = bind(meaningOf(index, member).typeParameters, member.arguments);
        const types =
          inherited === undefined
            ? member.arguments
            : [...inherited.values()].map((type) => substitute(type, own));
        if (inherited !== undefined || member.name === pattern.name)
          pattern.arguments.forEach((part, position) => inner(part, types[position] ?? ANY));
      } else if (
        pattern.kind === 'signature' &&
        member.kind === 'signature' &&
        member.typeParameters.length === 0
      ) {
        pattern.parameters.forEach(({ type }, position) =>
          inner(type, member.parameters[position]?.type ?? ANY, Weight.Parameter),
        );
        const results = declaredResultsOf(index, member);
        pattern.results?.forEach(({ type }, position) =>
          inner(type, valueAt(results, position), Weight.Value),
        );
      } else if (pattern.kind === 'parameter') {
        this.note(pattern, member, weight);
      }
    }
  }

  private entriesOf(type: Type): { key: Type; value: Type } {
    const hasOnlyFields =
      type.kind === 'fresh' && type.fields.size > 0 && type.elements.length + type.others.length === 0;
    return hasOnlyFields
      ? { key: STRING, value: unionOf([...type.fields.values()]) }
      : entriesOf(this.index, type);
  }

  /** In `T|T[]` a list is matched with the list, and in `T|string` a string tells nothing of `T`. */
  private learnFromUnion(members: readonly Type[], actual: Type, weight: Weight, depth: number): void {
    let rest = actual;
    for (const member of members) {
      if (member.kind === 'parameter' || member.kind === 'nil') continue;
      const isAlike = (type: Type): boolean =>
        member.kind === 'named'
          ? type.kind === 'named' && type.name === member.name
          : runtimeKind(type) === runtimeKind(member);
      this.learn(member, filterUnion(rest, isAlike), weight, depth + 1);
      rest = filterUnion(rest, (type) => !isAlike(type));
    }
    for (const member of members) if (member.kind === 'parameter') this.note(member, rest, weight);
  }

  private note({ name, isCaptured }: TypeParameter, given: Type, weight: Weight): void {
    if (given.kind === 'nil' || given === NEVER || (given === ANY && weight === Weight.Parameter)) return;
    const type = isCaptured ? this.captured(given) : weight === Weight.Container ? given : widened(given);
    const known = this.found.get(name);
    if (known === undefined || known.weight < weight) return void this.found.set(name, { type, weight });
    // A string and a number for one `T` contradict each other, so the first decides. Other pairs may be meant.
    const isBasic = (one: Type): boolean => one === STRING || one === INTEGER || one === NUMBER;
    const isContradiction =
      isBasic(type) && isBasic(known.type) && runtimeKind(type) !== runtimeKind(known.type);
    if (known.weight === weight && !isContradiction && weight !== Weight.Container)
      known.type = either(known.type, type);
  }

  private captured(given: Type): Type {
    if (given.kind !== 'literal' || typeof given.value !== 'string') return ANY;
    return expand(this.index, {
      kind: 'named',
      name: given.value,
      arguments: [],
      path: this.signature.definition?.path ?? '',
    });
  }
}
