/** What inference found in one file, for editors and for `ravic dump --types`. */
import type * as tree from '../../syntax/tree.ts';
import { type Anchor, ANY, type Field, inferredSlot, type Type } from '../../types/type.ts';
import { alternatives, withoutNil } from '../../types/unions.ts';
import { proseIn } from '../comments/doc-comments.ts';
import type { FunctionNotes } from '../declarations/notes.ts';
import type { Site } from '../declarations/sites.ts';
import { GLOBALS_KEY, LIBRARY_PATH, libraryField, librarySummary } from '../library/library.ts';
import type { PreparedFile } from '../project/prepare.ts';
import { moduleOf } from '../project-index/evaluation.ts';
import { globalOf } from '../project-index/globals.ts';
import { lineageOf } from '../project-index/lineage.ts';
import { describedFieldOf, fieldNamesOf } from '../project-index/members.ts';
import { Mention } from '../project-index/mentions.ts';
import { expand } from '../project-index/named-types.ts';
import type { ProjectIndex } from '../project-index/project-index.ts';
import { declaredResultsOf } from '../relation/calls.ts';
import { boundOf } from '../relation/indexing.ts';
import type { BodyResult } from './body-cache.ts';

export interface Place {
  readonly path: string;
  readonly range: tree.Span;
}

export class Inferred {
  private readonly bodies: ReadonlyMap<FunctionNotes, BodyResult>;

  constructor(
    readonly index: ProjectIndex,
    private readonly prepared: PreparedFile,
    bodies: readonly BodyResult[],
    private readonly siteOf: (anchor: Anchor) => Site | undefined,
  ) {
    this.bodies = new Map(
      prepared.outline.survey.functions.map((notes, position) => [notes, bodies[position]]),
    );
  }

  /** The narrowed type of an expression, or the type of a variable at the name that declares it. */
  typeOf(expression: tree.Expression): Type {
    // The name of a declared function lies within its span, but belongs to the function around it.
    let notes: FunctionNotes | undefined = this.prepared.outline.survey.functionAround(expression.start);
    for (; notes !== undefined; notes = notes.parent) {
      const type = this.bodies.get(notes)?.types?.get(expression);
      if (type !== undefined) return this.withResults(type);
    }
    return ANY;
  }

  /** The type with classes in place of aliases. */
  expand(type: Type): Type {
    return this.withResults(expand(this.index, type));
  }

  /** A function with the results that its body gives, if it declares none. */
  withResults(type: Type): Type {
    if (type.kind !== 'signature' || type.results !== undefined) return type;
    return {
      ...type,
      results: declaredResultsOf(this.index, type).types.map((result) => inferredSlot('', result)),
    };
  }

  /** What `require(name)` gives in this file. */
  moduleNamed(name: string): Type {
    return this.withResults(moduleOf(this.index, name, this.prepared.file.path));
  }

  /** The field of this name in each member of a type that has one. */
  fieldsNamed(type: Type, name: string): Field[] {
    const { platform } = this.prepared.environment;
    return alternatives(withoutNil(expand(this.index, type))).flatMap((member) => {
      const field = describedFieldOf(this.index, boundOf(this.index, member), name);
      const isLacking =
        field?.anchor?.path === LIBRARY_PATH &&
        !platform.has(field.anchor.key) &&
        !field.anchor.key.includes(':');
      return field === undefined || isLacking ? [] : [{ ...field, type: this.withResults(field.type) }];
    });
  }

  /** The fields of a type, inherited ones too. Of a union, those of any member. */
  membersOf(type: Type): Map<string, Field> {
    const names = alternatives(withoutNil(expand(this.index, type))).flatMap((member) =>
      fieldNamesOf(this.index, boundOf(this.index, member)),
    );
    return new Map(
      names.flatMap((name) =>
        this.fieldsNamed(type, name)
          .slice(0, 1)
          .map((field): [string, Field] => [name, field]),
      ),
    );
  }

  global(name: string): Field | undefined {
    const { environment, isFromHost } = this.prepared;
    if (libraryField(GLOBALS_KEY, name) !== undefined && !environment.platform.has(name)) return undefined;
    const field = globalOf(this.index, name, isFromHost(name));
    return field && { ...field, type: this.withResults(field.type) };
  }

  /** Those of the library and the settings, and those that any file of the project assigns. */
  globalNames(): string[] {
    const { platform, globals, readOnlyGlobals } = this.prepared.environment;
    const assigned = this.index.sources.files().flatMap((path) => this.index.globalNamesIn(path));
    return [...new Set([...platform.globals, ...globals, ...readOnlyGlobals, ...assigned])].filter((name) =>
      /^\w+$/.test(name),
    );
  }

  /** The classes, aliases and enums of the project. */
  typeNames(): string[] {
    return [
      ...new Set(this.index.mentioning(Mention.Type, '').flatMap((path) => this.index.typeNamesIn(path))),
    ];
  }

  /** Nothing for what the library declares. */
  placeOf(anchor: Anchor | undefined): Place | undefined {
    const range = anchor && this.siteOf(anchor)?.range;
    return range && { path: anchor.path, range };
  }

  docAt(anchor: Anchor | undefined): string | undefined {
    if (anchor?.path === LIBRARY_PATH) return librarySummary(anchor);
    const doc = anchor && this.siteOf(anchor)?.doc;
    return doc && proseIn(this.index.sources.textOf(anchor.path) ?? '', doc);
  }

  docOfField(field: tree.TableField): string | undefined {
    const doc = this.prepared.outline.survey.docs.get(field);
    return doc && proseIn(this.prepared.file.source.text, doc.range);
  }

  /** The declared table that a constructor makes, or else what it holds. */
  tableOf(node: tree.TableConstructor): Type {
    return this.prepared.outline.tableMadeBy(node) ?? this.typeOf(node);
  }

  /** The declarations of a field in a table, and in all that the table inherits from. */
  declarationsOfField(type: Type, name: string): Anchor[] {
    const inherited = alternatives(withoutNil(expand(this.index, type))).flatMap((member) =>
      member.kind === 'named' || member.kind === 'reference' ? lineageOf(this.index, member).holders : [],
    );
    const declared = inherited.flatMap((holder) =>
      holder.kind === 'class' || holder.kind === 'table' ? (holder.declaration.fields.get(name) ?? []) : [],
    );
    return [...this.fieldsNamed(type, name), ...declared].flatMap(({ anchor }) => anchor ?? []);
  }

  /** The doc comment of a local or a global. */
  docOf(name: tree.Name): string | undefined {
    const { outline, file } = this.prepared;
    if (file.resolution.variableOf(name) === undefined) return this.docAt(this.global(name.text)?.anchor);
    const notes = outline.survey.notesOf(name);
    if (notes?.doc !== undefined) return proseIn(file.source.text, notes.doc.range);
    return notes && this.docAt(outline.variableFacts(notes.name)?.declared?.anchor);
  }
}
