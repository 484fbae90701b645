/** What is known of variables and their fields at one point of a function. */
import { ANY, type Slot, type Type } from './model.ts';
import { either } from './unions.ts';

/** A variable, or a path of fields from one. */
export class Subject {
  fields: Map<string, Subject> | undefined;
  declared: Slot | undefined;

  /** `base` is its type where no test or assignment says more. */
  constructor(
    public base: Type,
    readonly isField: boolean,
  ) {}

  field(name: string): Subject {
    this.fields ??= new Map();
    let field = this.fields.get(name);
    if (field === undefined) this.fields.set(name, (field = new Subject(ANY, true)));
    return field;
  }
}

/** How one branch differs from the point where it forked. `undefined` stands for the base type. */
export type Facts = ReadonlyMap<Subject, Type | undefined>;

export const NO_FACTS: Facts = new Map();

export function combined(first: Facts, second: Facts): Facts {
  if (first.size === 0) return second;
  return second.size === 0 ? first : new Map([...first, ...second]);
}

/** Changes are logged and undone, so a branch costs what it changes and not what is in scope. */
export class Flow {
  private readonly known = new Map<Subject, Type | undefined>();
  private readonly log: [Subject, Type | undefined][] = [];

  get mark(): number {
    return this.log.length;
  }

  narrowed(subject: Subject): Type | undefined {
    return this.known.get(subject);
  }

  typeOf(subject: Subject): Type {
    return this.known.get(subject) ?? subject.base;
  }

  set(subject: Subject, type: Type | undefined): void {
    const previous = this.known.get(subject);
    if (previous === type) return;
    this.log.push([subject, previous]);
    this.known.set(subject, type);
  }

  /** A new value has other fields. */
  assign(subject: Subject, type: Type | undefined): void {
    this.set(subject, type);
    subject.fields?.forEach((field) => this.assign(field, undefined));
  }

  apply(facts: Facts): void {
    facts.forEach((type, subject) => this.set(subject, type));
  }

  /** Undoes the changes since `mark`, and gives them. */
  rewind(mark: number): Facts {
    if (this.log.length === mark) return NO_FACTS;
    const facts = new Map<Subject, Type | undefined>();
    for (const [subject, previous] of this.log.splice(mark).reverse()) {
      if (!facts.has(subject)) facts.set(subject, this.known.get(subject));
      this.known.set(subject, previous);
    }
    return facts;
  }

  /** What holds when either of two branches from this point was taken. */
  join(left: Facts, right: Facts): Map<Subject, Type> {
    const joined = new Map<Subject, Type>();
    const typeIn = (facts: Facts, subject: Subject): Type =>
      facts.has(subject) ? (facts.get(subject) ?? subject.base) : this.typeOf(subject);
    for (const subject of combined(left, right).keys()) {
      joined.set(subject, either(typeIn(left, subject), typeIn(right, subject)));
    }
    return joined;
  }
}
