/** What the generator knows at one place in a program. */
import type { Random } from './random.ts';

/**
 * `ravi` has annotations, `defer`, and what Lua leaves unspecified, so only the tiers can be compared on it.
 * `lua` is portable Lua 5.3. `small` also keeps its integers far below 32 bits, for fengari.
 */
export type Dialect = 'ravi' | 'lua' | 'small';

/** A `number` is an integer at one time and a float at another. */
export type Kind = 'integer' | 'float' | 'number' | 'string' | 'boolean' | 'any';

/** A local, a global or a field. It only ever holds values of its kind, so that programs seldom fail. */
export interface Variable {
  readonly name: string;
  readonly kind: Kind;
  readonly isWritable: boolean;
}

/** A table without holes, or one of Ravi's arrays. It is never empty. */
export interface List extends Variable {
  readonly canResize: boolean;
}

export interface Callable {
  readonly name: string;
  readonly parameters: readonly Kind[];
  readonly isVararg: boolean;
  readonly results: readonly Kind[];
  /** It assigns no outer variable, so the order in which operands are read cannot show. */
  readonly isPure: boolean;
  /** Statements that one call may run. */
  readonly cost: number;
}

export interface Loop {
  /** Counts from 1 to `count`. */
  readonly counter: string;
  readonly count: number;
}

export interface Scope {
  readonly random: Random;
  readonly dialect: Dialect;
  readonly newName: (prefix: string) => string;
  readonly variables: Variable[];
  readonly lists: List[];
  readonly functions: Callable[];
  /** Blocks around this place. */
  readonly depth: number;
  /** How often this place may run for one call of its function. */
  readonly repeats: number;
  /** The most that `repeats` may become. */
  readonly maxRepeats: number;
  /** Statements that one call of the function may run, so far. */
  readonly work: { cost: number };
  /** The loop whose progress decides when things change. */
  readonly loop?: Loop;
  /** Statements that leave the block. */
  readonly exits: readonly (() => string)[];
  readonly isPure: boolean;
  readonly hasVarargs: boolean;
  readonly canYield: boolean;
  /** An error ends only a small part of the program. */
  readonly isProtected: boolean;
}

export function inner(scope: Scope, changes: Partial<Scope> = {}): Scope {
  return {
    ...scope,
    variables: [...scope.variables],
    lists: [...scope.lists],
    functions: [...scope.functions],
    depth: scope.depth + 1,
    ...changes,
  };
}

/** For the body of a function that is called where it stands, up to `calls` times. */
export function callback(scope: Scope, calls = 1, changes: Partial<Scope> = {}): Scope {
  return inner(scope, { repeats: scope.repeats * calls, exits: [], hasVarargs: false, ...changes });
}

export function readOnly<Place extends Variable>(place: Place): Place {
  return { ...place, isWritable: false };
}

/** Makes names visible that the program cannot assign. */
export function knowing(scope: Scope, kinds: Record<string, Kind>): Scope {
  const known = Object.entries(kinds).map(([name, kind]) => ({ name, kind, isWritable: false }));
  return { ...scope, variables: [...scope.variables, ...known] };
}

export function fits(found: Kind, wanted: Kind): boolean {
  if (wanted === 'number') return found === 'number' || found === 'integer' || found === 'float';
  return wanted === 'any' || found === wanted;
}

/** Prefers what was declared last, so that a block uses its own variables. */
export function recent<Item>({ random }: Scope, items: readonly Item[]): Item {
  return random.pick(random.oneIn(2) ? items : items.slice(-3));
}

export function someKind({ random }: Scope): Kind {
  return random.word('integer integer integer integer float float number number string boolean any') as Kind;
}

/** Books the cost of a call. */
export function charge(scope: Scope, callable: Callable): void {
  scope.work.cost += scope.repeats * callable.cost;
}

export function affordableFunctions({ functions, repeats, maxRepeats }: Scope): Callable[] {
  return functions.filter(({ cost }) => cost * repeats <= maxRepeats * 10);
}
