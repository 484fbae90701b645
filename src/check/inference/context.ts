/** The state of inference in one file. */
import type * as tree from '../../syntax/tree.ts';
import type { Variable } from '../../types/resolution.ts';
import { type Comments, readComments } from '../annotations/comments.ts';
import type { Environment, Finding, Note, ParsedFile } from '../finding.ts';
import type { InferenceCode } from './codes.ts';
import { Flow, Subject } from './flow.ts';
import {
  ANY,
  type Field,
  type Modules,
  newShape,
  type Place,
  type Shape,
  type Signature,
  type Slot,
  type Summary,
  type Type,
} from './model.ts';
import { fieldNameOf, type Survey, surveyOf } from './survey.ts';
import { TypeScope } from './type-scope.ts';

/** Protects the stack: longer chains are cut, and what lies beyond is `any`. */
export const MAX_DEPTH = 250;
const MAX_PATH_LENGTH = 8;

/** The values of a call or a list. Without `rest`, there are no more. */
export interface Values {
  readonly types: readonly Type[];
  readonly rest: Type | undefined;
}

export const UNKNOWN_VALUES: Values = { types: [], rest: ANY };

/** One function while its body is walked. */
export class Frame {
  readonly flow = new Flow();
  readonly returns: Values[] = [];
  /** Whether the innermost loop has a `break`. */
  hasBreak = false;

  constructor(
    readonly declaredResults: readonly Slot[],
    readonly varargType: Type,
  ) {}
}

export class Context {
  readonly survey: Survey;
  readonly comments: Comments;
  readonly scope: TypeScope;
  readonly findings: Finding<InferenceCode>[] = [];
  /** The types of expressions, where they are not `any`. */
  readonly types = new Map<tree.Expression, Type>();
  readonly docs = new Map<Variable, string>();
  readonly globals: Shape;
  /** Bodies wait until a call needs their results or the chunk ends, so that they see complete tables. */
  readonly waitingBodies = new Map<Signature, () => void>();
  /** Reads of fields that were absent at the time. */
  readonly absentFields: {
    readonly shape: Shape;
    readonly name: tree.Word;
    readonly object: tree.Expression;
  }[] = [];
  /** Calls of tables, which are mistakes unless a metatable turns up. */
  readonly calledTables: { readonly shape: Shape; readonly range: tree.Span }[] = [];
  /** The class of each `self`. */
  readonly classes = new Map<Type, Shape>();
  /** The methods that this file gives to tables of unknown origin, such as the result of `class()`. */
  readonly methodTables = new Map<Subject, Shape>();
  readonly moduleTables = new Set<Type>();
  /** Calls that may raise an error every time, for all the checker knows. */
  readonly opaqueCalls = new Set<tree.Expression>();
  readonly chunkFrame = new Frame([], ANY);
  frame = this.chunkFrame;
  depth = 0;
  private readonly subjects = new Map<Variable, Subject>();

  /** `library` is absent while the library itself is read. */
  constructor(
    readonly file: ParsedFile,
    readonly environment: Environment,
    readonly modules: Modules,
    readonly library: Summary | undefined,
  ) {
    this.survey = surveyOf(file);
    this.comments = readComments(
      file,
      this.survey.dashedStrings,
      library === undefined ? 'library' : 'comment',
    );
    this.globals = newShape(file.path);
    const required = [...this.survey.requiredNames].sort().flatMap((name) => modules.summaryOf(name) ?? []);
    this.scope = new TypeScope([
      this.comments,
      ...required,
      ...modules.metaSummaries(),
      ...(library ? [library] : []),
    ]);
  }

  get flow(): Flow {
    return this.frame.flow;
  }

  placeOf({ start, end }: tree.Span): Place {
    return { path: this.file.path, range: { start, end } };
  }

  typeOf(expression: tree.Expression): Type {
    return this.types.get(expression) ?? ANY;
  }

  /** The source of a short expression in quotes, for messages. */
  quote({ start, end }: tree.Span): string {
    const text = this.file.source.text.slice(start, end);
    return text.length > 40 || /[\r\n]/.test(text) ? 'this value' : `'${text}'`;
  }

  subjectOfVariable(variable: Variable): Subject {
    let subject = this.subjects.get(variable);
    if (subject === undefined) this.subjects.set(variable, (subject = new Subject(ANY, false)));
    return subject;
  }

  subjectOf(node: tree.Expression, length = 0): Subject | undefined {
    if (node.kind === 'Name') {
      const variable = this.file.resolution.variableOf(node);
      return variable === undefined ? this.globalSubjects.field(node.text) : this.subjectOfVariable(variable);
    }
    if (length > MAX_PATH_LENGTH) return undefined;
    if (node.kind === 'Parenthesized') return this.subjectOf(node.inner, length + 1);
    if (node.kind !== 'Member' && node.kind !== 'Index') return undefined;
    const name =
      node.kind === 'Index' && node.key.kind !== 'String' ? `[${this.quote(node.key)}]` : fieldNameOf(node);
    return this.subjectOf(node.object, length + 1)?.field(name ?? '');
  }

  /** A global that meta files or the library declare. */
  declaredGlobal(name: string): Field | undefined {
    for (const { globals } of this.modules.metaSummaries()) if (globals.has(name)) return globals.get(name);
    return this.library?.globals.get(name);
  }

  /** The library has no file to point at. */
  notesAt(place: Place | undefined, message: string): Note[] {
    if (place === undefined || place.path === this.library?.path) return [];
    return [place.path === this.file.path ? { range: place.range, message } : { ...place, message }];
  }

  report(finding: Finding<InferenceCode>): void {
    const { start, end } = finding.range;
    const line = this.file.source.lineAt(start);
    if (line >= this.comments.disabledFrom || this.comments.disabledLines.has(line)) return;
    this.findings.push({ ...finding, range: { start, end } });
  }

  private readonly globalSubjects = new Subject(ANY, false);
}
