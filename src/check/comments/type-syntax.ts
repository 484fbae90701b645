/** Reads the types of annotation comments, in LuaCATS notation. What it cannot read is `any`. */
import type { Span } from '../../syntax/tree.ts';
import {
  type Anchor,
  ANY,
  BOOLEAN,
  COMMENT_NIL,
  EMPTY_SIGNATURE,
  FALSE,
  type Field,
  FUNCTION,
  type Indexer,
  INTEGER,
  LIBRARY_NIL,
  listOf,
  literal,
  NEVER,
  NUMBER,
  SELF,
  type Slot,
  STRING,
  TABLE,
  THREAD,
  TRUE,
  type Type,
  type TypeParameter,
  USERDATA,
} from '../../types/type.ts';
import { either, unionOf } from '../../types/unions.ts';

/** Bounds the recursion of everything that takes a type apart. */
const MAX_DEPTH = 30;

export const TYPE_NAME = /[A-Za-z_\x80-\xff][\w\x80-\xff]*(?:[.-][\w\x80-\xff]+)*\*?/y;
export const FIELD_NAME = /[\w\x80-\xff]+(?:[.-]\w+)*/y;
const QUOTED = /'"[^"\n]*"'|"'[^'\n]*'"|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/y;
const NUMERAL = /-?(?:0x[\da-f]+|\d+(?:\.\d+)?)\b/iy;
const BACKTICKED = /[\w.]*`[^`\n]*`[\w.]*/y;
const LABEL = /(?:\w+|\.\.\.)[ \t]*\??[ \t]*:/y;
/** Inside brackets, a type may go on in the next comment line, and a line may end with a remark. */
const CONTINUATION = /(?:(?:--|#)[^\r\n]*)?[\r\n]+[ \t]*---/y;

export const BUILT_IN_TYPES: ReadonlyMap<string, Type> = new Map<string, Type>(
  Object.entries({
    any: ANY,
    unknown: ANY,
    self: SELF,
    never: NEVER,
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

/** Where a type is written. */
export interface TypeContext {
  readonly path: string;
  readonly origin: 'comment' | 'library';
  typeParameter(name: string): TypeParameter | undefined;
  /** Records the place of a field or a parameter. */
  anchor(name: string, range: Span): Anchor | undefined;
  /** Told of each class, alias or enum that is named. */
  noteName(name: string, range: Span): void;
}

export class TypeReader {
  private depth = 0;
  private openBrackets = 0;
  private isBroken = false;
  /** Those of the `fun<T>` types that are being read. */
  private ownParameters: readonly TypeParameter[] = [];

  /** Reads from `at`. It passes the end of a line only inside brackets. */
  constructor(
    private readonly text: string,
    public at: number,
    private readonly context: TypeContext,
  ) {}

  get hasFailed(): boolean {
    return this.isBroken;
  }

  /** What is left of the line. */
  get rest(): Span {
    const start = this.skipSpaces();
    let end = start;
    while (end < this.text.length && this.text[end] !== '\n' && this.text[end] !== '\r') end++;
    return { start, end };
  }

  get restText(): string {
    const { start, end } = this.rest;
    return this.text.slice(start, end);
  }

  optional(type: Type): Type {
    return either(type, this.context.origin === 'library' ? LIBRARY_NIL : COMMENT_NIL);
  }

  accept(token: string): boolean {
    const start = this.skipSpaces();
    if (!this.text.startsWith(token, start)) return false;
    this.at = start + token.length;
    return true;
  }

  match(pattern: RegExp): string | undefined {
    const start = (pattern.lastIndex = this.skipSpaces());
    if (!pattern.test(this.text)) return undefined;
    this.at = pattern.lastIndex;
    return this.text.slice(start, this.at);
  }

  /** The span of what was just matched. */
  spanOf(matched: string): Span {
    return { start: this.at - matched.length, end: this.at };
  }

  type(): Type {
    if (this.depth >= MAX_DEPTH) this.isBroken = true;
    if (this.isBroken) return ANY;
    this.depth++;
    this.accept('|');
    const members = [this.suffixed()];
    while (!this.isBroken && this.accept('|')) members.push(this.suffixed());
    this.depth--;
    return this.isBroken ? ANY : unionOf(members);
  }

  /** A colon straight after the type marks the style of documentation generators, which nothing checks. */
  slot(name: string, type: Type, anchor?: Anchor): Slot {
    return { name, type, origin: this.context.origin, anchor, isLoose: this.text[this.at] === ':' };
  }

  /** `T, U: Constraint` */
  typeParameters(): TypeParameter[] {
    const parameters: TypeParameter[] = [];
    do {
      const name = this.match(TYPE_NAME);
      if (name === undefined) break;
      const constraint = this.accept(':') || this.match(/extends\b/y) ? this.type() : undefined;
      parameters.push({ kind: 'parameter', name, constraint, isCaptured: false });
    } while (this.accept(','));
    return parameters;
  }

  private skipSpaces(): number {
    for (let { at } = this; ; at = CONTINUATION.lastIndex) {
      while (this.text[at] === ' ' || this.text[at] === '\t') at++;
      CONTINUATION.lastIndex = at;
      if (this.openBrackets === 0 || !CONTINUATION.test(this.text)) return at;
    }
  }

  /** Reads what follows an opening bracket, up to and with its closer. */
  private bracketed(closer: string, readItem: () => void): void {
    this.openBrackets++;
    while (!this.isBroken && !this.accept(closer)) {
      readItem();
      if (this.match(/[,;]/y) !== undefined) continue;
      this.isBroken ||= !this.accept(closer);
      break;
    }
    this.openBrackets--;
  }

  private list(closer: string): Type[] {
    const types: Type[] = [];
    this.bracketed(closer, () => types.push(this.type()));
    return types;
  }

  private suffixed(): Type {
    let type = this.primary();
    for (let depth = this.depth; depth < MAX_DEPTH; depth++) {
      if (this.accept('[]')) type = listOf(type);
      else if (this.accept('?')) type = this.optional(type);
      else if (/[[/&(]/.test(this.text.charAt(this.at))) break;
      else return type;
    }
    this.isBroken = true;
    return ANY;
  }

  private primary(): Type {
    if (this.accept('(')) return this.list(')')[0] ?? ANY;
    if (this.accept('{')) return this.shape();
    if (this.accept('[')) return { kind: 'tuple', elements: this.list(']') };
    if (this.accept('...')) return ANY;
    const backticked = this.match(BACKTICKED);
    if (backticked !== undefined) {
      const parameter = this.typeParameter(backticked.slice(1, -1));
      return parameter === undefined ? ANY : { ...parameter, isCaptured: true };
    }
    const name = this.match(TYPE_NAME);
    if (name !== undefined) return this.named(name);
    const quoted = this.match(QUOTED);
    if (quoted !== undefined) {
      return quoted.includes('\\') ? STRING : literal(quoted.slice(1, -1).replace(/^(["'])(.*)\1$/, '$2'));
    }
    const numeral = this.match(NUMERAL);
    if (numeral !== undefined) {
      return literal(Number(numeral.replace('-', '')) * (numeral[0] === '-' ? -1 : 1), numeral.includes('.'));
    }
    this.isBroken = true;
    return ANY;
  }

  private typeParameter(name: string): TypeParameter | undefined {
    return this.ownParameters.find((own) => own.name === name) ?? this.context.typeParameter(name);
  }

  private named(name: string): Type {
    if (name === 'async') return this.match(/fun\b/y) === undefined ? ANY : this.signature();
    if (name === 'fun') return this.signature();
    if (name === 'nil' || name === 'void') return this.optional(NEVER);
    const range = this.spanOf(name);
    const typeArguments = this.text[this.at] === '<' && this.accept('<') ? this.list('>') : [];
    if (name === 'table' && typeArguments.length === 2) {
      return { kind: 'collection', key: typeArguments[0], value: typeArguments[1], storage: 'plain' };
    }
    const known = this.typeParameter(name) ?? BUILT_IN_TYPES.get(name);
    if (known !== undefined) return known;
    this.context.noteName(name, range);
    return { kind: 'named', name, arguments: typeArguments, path: this.context.path };
  }

  private shape(): Type {
    const fields = new Map<string, Field>();
    const indexers: Indexer[] = [];
    this.bracketed('}', () => {
      const name = this.match(FIELD_NAME);
      const anchor = name === undefined ? undefined : this.context.anchor(name, this.spanOf(name));
      const key = name !== undefined ? literal(name) : this.accept('[') ? this.list(']')[0] : undefined;
      const isOptional = this.accept('?');
      this.isBroken ||= key === undefined || !this.accept(':');
      const type = isOptional ? this.optional(this.type()) : this.type();
      if (key?.kind === 'literal' && typeof key.value === 'string')
        fields.set(key.value, { type, anchor, isDeclared: true });
      else indexers.push({ key: key ?? ANY, value: type });
    });
    const [only] = indexers;
    const isMap = fields.size === 0 && indexers.length === 1 && only.key.kind !== 'literal';
    return isMap
      ? { kind: 'collection', ...only, storage: 'plain' }
      : { kind: 'shape', fields, indexers, isInferred: false };
  }

  private signature(): Type {
    const outerParameters = this.ownParameters;
    const typeParameters = this.text[this.at] === '<' && this.accept('<') ? this.typeParameters() : [];
    if (typeParameters.length > 0) this.isBroken ||= !this.accept('>');
    if (!this.accept('(')) return FUNCTION;
    this.ownParameters = [...typeParameters, ...outerParameters];
    const parameters: Slot[] = [];
    let rest: Slot | undefined;
    this.bracketed(')', () => {
      const name = this.match(/[\w.]+/y);
      this.isBroken ||= name === undefined;
      const isOptional = this.accept('?');
      const type = this.accept(':') ? this.type() : ANY;
      if (name?.startsWith('...')) rest = this.slot('...', type);
      else parameters.push(this.slot(name ?? '', isOptional ? this.optional(type) : type));
    });
    // A function type that names no result says nothing of what it returns.
    const results = this.accept(':') ? this.results() : { results: [], restResult: ANY };
    this.ownParameters = outerParameters;
    return { ...EMPTY_SIGNATURE, typeParameters, parameters, rest, ...results };
  }

  private results(): { results: Slot[]; restResult: Type | undefined } {
    const results: Slot[] = [];
    let restResult: Type | undefined;
    const readResult = (): void => {
      const label = this.match(LABEL) ?? '';
      const isRest = label.startsWith('...') || this.text.startsWith('...', this.skipSpaces());
      const type = label.includes('?') ? this.optional(this.type()) : this.type();
      if (isRest || this.accept('...')) restResult = type;
      else results.push(this.slot(label.replace(/\W+$/, ''), type));
    };
    if (this.match(/\((?=[^()]*(?:\([^()]*\)[^()]*)*\)(?![[?|]))/y) !== undefined) {
      this.bracketed(')', readResult);
    } else {
      // Inside brackets, a comma may as well start the next parameter or field.
      do readResult();
      while (
        !this.isBroken &&
        this.match(this.openBrackets === 0 ? /,/y : /,(?![ \t]*(?:[\w.]+\??[ \t]*:|[[}\r\n]|--|\.\.\.))/y) !==
          undefined
      );
    }
    return { results, restResult };
  }
}
