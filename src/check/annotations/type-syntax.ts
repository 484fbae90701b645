/** Reads the types of LuaLS-style comments. Whatever it does not know is `any`. */
import {
  ANY,
  BOOLEAN,
  COMMENT_NIL,
  FALSE,
  FUNCTION,
  INTEGER,
  NEVER,
  NIL,
  newShape,
  NUMBER,
  type Place,
  type Signature,
  type Slot,
  STRING,
  TABLE,
  THREAD,
  TRUE,
  type Type,
  USERDATA,
} from '../inference/model.ts';
import { either, unionOf } from '../inference/unions.ts';

const MAX_DEPTH = 30;
const NAME = /[A-Za-z_\x80-\xff][\w\x80-\xff]*(?:[.-][\w\x80-\xff]+)*\*?/y;
const QUOTED = /'"[^"]*"'|"'[^']*'"|"[^"]*"|'[^']*'/y;
const NUMERAL = /-?\d[\w.]*/y;
const LABEL = /(?:\w+|\.\.\.)\s*\??\s*:/y;

const BUILT_IN = new Map<string, Type>(
  Object.entries({
    any: ANY,
    unknown: ANY,
    self: ANY,
    never: NEVER,
    void: NIL,
    boolean: BOOLEAN,
    bool: BOOLEAN,
    true: TRUE,
    false: FALSE,
    integer: INTEGER,
    int: INTEGER,
    number: NUMBER,
    string: STRING,
    table: TABLE,
    function: FUNCTION,
    thread: THREAD,
    userdata: USERDATA,
    lightuserdata: USERDATA,
  }),
);

export interface TypeContext {
  readonly place: Place;
  readonly origin: 'comment' | 'library';
  readonly generics: ReadonlySet<string>;
}

export class TypeReader {
  private at = 0;
  private depth = 0;
  private isBroken = false;

  constructor(
    private readonly text: string,
    private readonly context: TypeContext,
  ) {}

  get rest(): string {
    return this.text.slice(this.at).trim();
  }

  /** The library's optional results are tested far less often than they are known to be there. */
  optional(type: Type): Type {
    return either(type, this.context.origin === 'library' ? NIL : COMMENT_NIL);
  }

  accept(token: string): boolean {
    const start = this.skipSpaces();
    if (!this.text.startsWith(token, start)) return false;
    this.at = start + token.length;
    return true;
  }

  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.skipSpaces();
    const found = pattern.exec(this.text)?.[0];
    if (found !== undefined) this.at = pattern.lastIndex;
    return found;
  }

  type(): Type {
    if (this.depth >= MAX_DEPTH) this.isBroken = true;
    if (this.isBroken) return ANY;
    this.depth++;
    this.accept('|');
    const members = [this.suffixed()];
    while (this.accept('|')) members.push(this.suffixed());
    this.depth--;
    return this.isBroken ? ANY : unionOf(members);
  }

  slot(name: string, type: Type): Slot {
    const { origin, place } = this.context;
    return { name, type, origin, place, isLoose: this.text[this.at] === ':' };
  }

  private skipSpaces(): number {
    let { at } = this;
    while (this.text[at] === ' ' || this.text[at] === '\t') at++;
    return at;
  }

  private expect(token: string): void {
    if (!this.accept(token)) this.isBroken = true;
  }

  private suffixed(): Type {
    let type = this.primary();
    for (;;) {
      if (this.accept('[]')) type = { kind: 'collection', key: INTEGER, value: type, origin: 'comment' };
      else if (this.accept('?')) type = this.optional(type);
      else return /[[/&(]/.test(this.text[this.at] ?? '') ? ANY : type;
    }
  }

  private list(closer: string): Type[] {
    const types = [this.type()];
    while (this.accept(',')) types.push(this.type());
    this.expect(closer);
    return types;
  }

  private primary(): Type {
    if (this.accept('(')) return this.list(')')[0];
    if (this.accept('{')) return this.record();
    if (this.accept('...')) return ANY;
    if (this.accept('[')) {
      this.list(']');
      return TABLE;
    }
    const quoted = this.match(QUOTED);
    if (quoted?.includes('\\')) return STRING;
    if (quoted !== undefined) return { kind: 'literal', value: quoted.replace(/^["']+|["']+$/g, '') };
    if (this.match(NUMERAL) !== undefined) return NUMBER;
    const name = this.match(NAME);
    if (name !== undefined) return this.named(name);
    this.isBroken = true;
    return ANY;
  }

  private named(name: string): Type {
    if (name === 'async') return this.match(/fun/y) === undefined ? ANY : this.signature();
    if (name === 'fun') return this.signature();
    if (name === 'nil') return this.optional(NEVER);
    if (this.text[this.at] === '<' && this.accept('<')) {
      const [key, value] = this.list('>');
      if (name !== 'table') return ANY;
      return value === undefined ? TABLE : { kind: 'collection', key, value, origin: 'comment' };
    }
    return BUILT_IN.get(name) ?? { kind: this.context.generics.has(name) ? 'generic' : 'reference', name };
  }

  private record(): Type {
    const { place } = this.context;
    const shape = newShape(place.path);
    shape.isOpen = true;
    while (!this.isBroken && !this.accept('}')) {
      if (this.accept('[')) {
        this.list(']');
        this.expect(':');
        this.type();
      } else {
        const label = this.match(LABEL) ?? '';
        if (label === '') this.isBroken = true;
        const type = label.includes('?') ? this.optional(this.type()) : this.type();
        shape.fields.set(label.replace(/\W+$/, ''), { type, place, doc: undefined, isDeclared: true });
      }
      this.match(/[,;]/y);
    }
    return shape;
  }

  private signature(): Type {
    if (!this.accept('(')) return FUNCTION;
    const parameters: Slot[] = [];
    let rest: Slot | undefined;
    while (!this.isBroken && !this.accept(')')) {
      const name = this.match(/[\w.]+/y);
      if (name === undefined) this.isBroken = true;
      const isOptional = this.accept('?');
      const type = this.accept(':') ? this.type() : ANY;
      if (name?.startsWith('...')) rest = this.slot('...', type);
      else parameters.push(this.slot(name ?? '', isOptional ? this.optional(type) : type));
      this.accept(',');
    }
    const signature: Signature = {
      kind: 'signature',
      parameters,
      rest,
      results: [],
      restResult: ANY,
      overloads: [],
      place: this.context.place,
      isExact: false,
      libraryName: undefined,
    };
    if (this.accept(':')) signature.results = this.results();
    return signature;
  }

  /** Inside brackets, a comma may as well start the next parameter or field. */
  private results(): Slot[] {
    const results: Slot[] = [];
    do {
      this.match(LABEL);
      results.push(this.slot('', this.type()));
    } while (this.depth === 1 && this.accept(','));
    return results;
  }
}
