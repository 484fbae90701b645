/** What a file declares. A group's children are known only once its body has run. */
import type { Value } from '../../../runtime/values/value.ts';
import { fullName, type Place } from '../results.ts';

export const HOOK_KINDS = [
  'before_each',
  'after_each',
  'setup',
  'teardown',
  'lazy_setup',
  'lazy_teardown',
] as const;
export type HookKind = (typeof HOOK_KINDS)[number];

/** Lua code for the runner to call. */
export interface Step {
  readonly callee: Value;
  readonly args: readonly Value[];
  readonly place: Place | undefined;
}

export interface Hook extends Step {
  readonly kind: HookKind;
  /** As the user knows it, such as `setupClass`. */
  readonly name: string;
  /** An assertion that does not hold is the test's failure, as in luaunit, and not an error, as in busted. */
  readonly canFail: boolean;
}

export interface Marks {
  readonly isSkipped?: boolean;
  readonly isFocused?: boolean;
  readonly isExpectedToFail?: boolean;
  readonly reason?: string;
}

export type Insulation = 'none' | 'insulate' | 'expose';

function tagsIn(name: string): string[] {
  // Unicode properties make a pattern slow to create, so it waits for a name that needs it.
  if (!name.includes('#')) return [];
  const matches = name.matchAll(/#([\p{L}\p{N}_]+(?:[-.:/][\p{L}\p{N}_]+)*)/gu);
  return [...new Set(Array.from(matches, ([, tag]) => tag))];
}

export abstract class Block {
  readonly parent: Group | null;
  readonly path: readonly string[];
  readonly body: Step;
  /** With those of the groups around it. */
  readonly marks: Marks;
  /** What `after_test` was given. */
  readonly cleanups: Value[] = [];

  constructor(parent: Group | null, name: string, body: Step, marks: Marks = {}) {
    this.parent = parent;
    this.path = parent === null ? [] : [...parent.path, name];
    this.body = body;
    this.marks = { ...parent?.marks, ...marks };
    parent?.children.push(this);
  }

  get tags(): string[] {
    return tagsIn(fullName(this));
  }

  /** The groups around it, outermost first. */
  get ancestors(): Group[] {
    return this.parent === null ? [] : [...this.parent.ancestors, this.parent];
  }

  *heldValues(): Iterable<Value> {
    yield* [this.body.callee, ...this.body.args, ...this.cleanups];
  }
}

export class Test extends Block {
  /** What `finally` was given. */
  readonly finalizers: Value[] = [];

  override *heldValues(): Iterable<Value> {
    yield* super.heldValues();
    yield* this.finalizers;
  }
}

/** The file is the group without a parent. */
export class Group extends Block {
  readonly children: Block[] = [];
  readonly hooks: Hook[] = [];
  insulation: Insulation = 'none';
  /** Set by `randomize`; null keeps the order of declaration. */
  orderSeed: number | null | undefined;
  /** Whether the lazy setups succeeded, once they have run. */
  isLazilySetUp: boolean | undefined;

  hooksOf(kind: HookKind): Hook[] {
    return this.hooks.filter((hook) => hook.kind === kind);
  }

  override *heldValues(): Iterable<Value> {
    yield* super.heldValues();
    for (const { callee, args } of this.hooks) yield* [callee, ...args];
    for (const child of this.children) yield* child.heldValues();
  }
}
