/** The meaning of one run of `---` comment lines. */
import {
  ANY,
  NEVER,
  newShape,
  type Place,
  type Shape,
  type Signature,
  type Slot,
  type Type,
} from '../inference/model.ts';
import { either, orUnknown } from '../inference/unions.ts';
import { TypeReader } from './type-syntax.ts';

const TAG = /^\s*@(\w+)\s*(.*)$/;
const MODIFIER = /\(\w+(?:,\s*\w+)*\)/y;
const VISIBILITY = /(?:public|private|protected|package)\s+(?=\S+\s+\S)/y;
const TYPE_NAME = /[\w.*\x80-\xff-]+/y;

export class DocBlock {
  doc: string | undefined;
  readonly parameters = new Map<string, Slot>();
  readonly results: Slot[] = [];
  restResult: Type | undefined;
  readonly overloads: Signature[] = [];
  /** From `---@type`, one for each variable. */
  readonly variables: Slot[] = [];
  /** The class that the next statement's table is. */
  declaredClass: Shape | undefined;
  private readonly generics = new Set<string>();
  private alias: string | undefined;

  /** Classes and aliases go to `types`. */
  constructor(
    private readonly types: Map<string, Type>,
    private readonly origin: 'comment' | 'library',
  ) {}

  /** `line` is the comment without its dashes. */
  add(line: string, place: Place): void {
    const tag = TAG.exec(line);
    if (tag !== null) {
      this.alias = undefined;
      this.addTag(tag[1], this.readerOf(tag[2], place), place);
    } else if (/^\s*\|/.test(line)) {
      this.addAlternative(this.readerOf(line.replace(/^\s*\|[>+]?/, ''), place).type());
    } else {
      const text = line.replace(/^ /, '');
      this.doc = this.doc === undefined ? text : `${this.doc}\n${text}`;
    }
  }

  private readerOf(text: string, place: Place): TypeReader {
    return new TypeReader(text, { place, origin: this.origin, generics: this.generics });
  }

  private addAlternative(type: Type): void {
    const parameter = [...this.parameters.values()].at(-1);
    if (this.alias !== undefined) {
      this.types.set(this.alias, either(this.types.get(this.alias) ?? NEVER, type));
    } else if (parameter !== undefined) {
      this.parameters.set(parameter.name, { ...parameter, type: either(parameter.type, type) });
    }
  }

  private addTag(tag: string, reader: TypeReader, place: Place): void {
    switch (tag) {
      case 'param':
        return this.addParameter(reader);
      case 'vararg':
        this.parameters.set('...', reader.slot('...', reader.type()));
        return;
      case 'return':
        return this.addResults(reader);
      case 'type':
        do this.variables.push(reader.slot('', orUnknown(reader.type())));
        while (reader.accept(','));
        return;
      case 'class':
        return this.addClass(reader, place);
      case 'field':
        return this.addField(reader, place);
      case 'alias':
        this.alias = reader.match(TYPE_NAME);
        if (this.alias !== undefined) this.types.set(this.alias, reader.rest === '' ? NEVER : reader.type());
        return;
      case 'generic':
        for (const part of reader.rest.split(',')) this.generics.add(/\w+/.exec(part)?.[0] ?? '');
        return;
      case 'overload': {
        const type = reader.type();
        if (type.kind === 'signature') this.overloads.push(type);
      }
    }
  }

  private addParameter(reader: TypeReader): void {
    const name = reader.match(/\w+|\.\.\./y);
    if (name === undefined) return;
    const isOptional = reader.accept('?');
    const type = reader.type();
    this.parameters.set(name, reader.slot(name, isOptional ? reader.optional(type) : type));
  }

  private addResults(reader: TypeReader): void {
    do {
      const isRest = reader.rest.startsWith('...');
      const type = reader.type();
      if (isRest || reader.accept('...')) {
        this.restResult = type;
        return;
      }
      const name = reader.match(/\w+/y) ?? '';
      this.results.push(reader.slot(name, reader.accept('?') ? reader.optional(type) : type));
    } while (reader.accept(','));
  }

  private addClass(reader: TypeReader, place: Place): void {
    reader.match(MODIFIER);
    const name = reader.match(TYPE_NAME);
    if (name === undefined) return;
    const known = this.types.get(name);
    const shape = known?.kind === 'shape' ? known : newShape(place.path, name);
    for (const generic of reader.match(/<[^>]*>/y)?.match(/\w+/g) ?? []) this.generics.add(generic);
    if (reader.accept(':')) {
      do shape.parents = [...shape.parents, reader.type()];
      while (reader.accept(','));
    }
    this.types.set(name, shape);
    this.declaredClass = shape;
  }

  private addField(reader: TypeReader, place: Place): void {
    const shape = this.declaredClass;
    if (shape === undefined) return;
    reader.match(VISIBILITY);
    const name = reader.match(/\w+/y);
    if (name === undefined) {
      shape.isOpen = true;
      return;
    }
    const written = reader.accept('?') ? reader.optional(reader.type()) : reader.type();
    // A field that is declared twice is overloaded.
    const type = shape.fields.has(name) ? ANY : written;
    const doc = reader.rest.replace(/^[#@]\s*/, '') || undefined;
    shape.fields.set(name, { type, place, doc, isDeclared: true });
  }
}
