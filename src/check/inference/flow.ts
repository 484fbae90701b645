/** What is known of variables and paths at the current point of a function, with a trail to go back to earlier points. */
import { ANY, type Slot, type Type } from '../../types/type.ts';
import { either, nilOf, trusted, trustedComment } from '../../types/unions.ts';

/** Each branch may add a member to a variable's type, and each join takes time for all of them. */
const MAX_JOINED_MEMBERS = 200;

/** A variable, or a path of fields from one. */
export class Subject {
  /** Its type where no test or assignment has told more. */
  base: Type = ANY;
  narrowed: Type | undefined = undefined;
  declared: Slot | undefined = undefined;
  children: Map<string, Subject> | undefined = undefined;
  /** The children that have been narrowed at some point, or have such children. A module has many others. */
  narrowedChildren: Set<Subject> | undefined = undefined;
  /** Its type stands in plain sight, as `evidence.ts` defines that. */
  isEvident = false;
  /** It is a parameter, or takes an optional result from this file, and no code tests it. */
  isNeverTested = false;
  /** It is the table that a `---@class` stands above. */
  isClassTable = false;
  /** What a test of it speaks for: the other results of its call, or the condition that it holds. */
  implications:
    { readonly whenTrue: readonly Subject[]; readonly whenFalse: readonly Subject[] } | undefined = undefined;
  /** It is a copy of this field, or the `type` of this subject, so a comparison of it narrows that. */
  mirror: { readonly subject: Subject; readonly isTypeName: boolean } | undefined = undefined;

  /** `isVolatile` if a call may change it, as it may any field. */
  constructor(
    readonly parent: Subject | undefined,
    readonly name: string,
    readonly isVolatile: boolean,
  ) {}

  get type(): Type {
    return this.narrowed ?? this.base;
  }

  get root(): Subject {
    return this.parent?.root ?? this;
  }

  child(name: string): Subject {
    let child = this.children?.get(name);
    if (child === undefined) (this.children ??= new Map()).set(name, (child = new Subject(this, name, true)));
    return child;
  }
}

/** Narrowed types. Nothing stands for a subject's base type. */
export type Facts = ReadonlyMap<Subject, Type | undefined>;

export const NO_FACTS: Facts = new Map();

export class Flow {
  private readonly changed: Subject[] = [];
  private readonly formerTypes: (Type | undefined)[] = [];
  /** Volatile subjects that have been narrowed to something that allows nil. */
  private readonly emptied = new Set<Subject>();

  /** A point to `rewind` to. */
  get mark(): number {
    return this.changed.length;
  }

  set(subject: Subject, type: Type | undefined): void {
    if (subject.narrowed === type) return;
    this.changed.push(subject);
    this.formerTypes.push(subject.narrowed);
    this.write(subject, type);
  }

  /** A new value has none of the old one's fields. */
  assign(subject: Subject, type: Type | undefined): void {
    this.set(subject, type);
    subject.narrowedChildren?.forEach((child) => this.assign(child, undefined));
  }

  apply(facts: Facts): void {
    if (facts.size > 0) facts.forEach((type, subject) => this.set(subject, type));
  }

  /** Goes back to a point, and gives what had been learnt since. */
  rewind(mark: number): Facts {
    if (mark === this.changed.length) return NO_FACTS;
    const facts = new Map<Subject, Type | undefined>();
    while (this.changed.length > mark) {
      const subject = this.changed.pop() as Subject;
      if (!facts.has(subject)) facts.set(subject, subject.narrowed);
      this.write(subject, this.formerTypes.pop());
    }
    return facts;
  }

  /** What holds after either of two paths from the current point. */
  join(left: Facts, right: Facts): Map<Subject, Type | undefined> {
    const joined = new Map<Subject, Type | undefined>();
    const add = (_: Type | undefined, subject: Subject): void => {
      const [ours, theirs] = [left, right].map((facts) =>
        facts.has(subject) ? facts.get(subject) : subject.narrowed,
      );
      // A field's base type is known only once it has been read.
      const isUnknown = (ours === undefined || theirs === undefined) && subject.parent !== undefined;
      if (joined.has(subject)) return;
      const type = isUnknown ? undefined : either(ours ?? subject.base, theirs ?? subject.base);
      const isTooWide = type?.kind === 'union' && type.members.length > MAX_JOINED_MEMBERS;
      joined.set(subject, isTooWide ? trusted(subject.base) : type);
    };
    left.forEach(add);
    right.forEach(add);
    return joined;
  }

  /** The author has shown in some way that a value which a comment calls optional is there. */
  trust(subject: Subject): void {
    const { type } = subject;
    if (trustedComment(type) !== type) this.set(subject, trustedComment(type));
  }

  /** Other code has run, and may have filled in what was seen to be nil. */
  forgetEmptied(): void {
    if (this.emptied.size === 0) return;
    const subjects = [...this.emptied];
    for (const subject of subjects) {
      if (subject.narrowed !== undefined && nilOf(subject.narrowed) !== undefined)
        this.set(subject, trusted(subject.base));
    }
    this.emptied.clear();
  }

  private write(subject: Subject, type: Type | undefined): void {
    subject.narrowed = type;
    for (let child = subject; type !== undefined && child.parent !== undefined; child = child.parent)
      (child.parent.narrowedChildren ??= new Set()).add(child);
    if (subject.isVolatile && type !== undefined && nilOf(type) !== undefined) this.emptied.add(subject);
  }
}
