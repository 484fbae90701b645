/**
 * The state of inference in one function body. It reads the index, the outline and its inputs, and changes nothing
 * that is shared. So its result holds for as long as those answers and its own text stay the same.
 */
import type * as tree from '../../syntax/tree.ts';
import type { Variable } from '../../types/resolution.ts';
import {
  type Anchor,
  ANY,
  type Field,
  type Signature,
  type Slot,
  type Type,
  type Values,
} from '../../types/type.ts';
import { fieldNameOf } from '../declarations/idioms.ts';
import type { FunctionNotes } from '../declarations/notes.ts';
import type { Outline } from '../declarations/outline.ts';
import type { Finding } from '../finding.ts';
import { LIBRARY_PATH } from '../library/library.ts';
import type { Platform } from '../library/presets.ts';
import type { ProjectIndex } from '../project-index/project-index.ts';
import type { InferenceCode } from './codes.ts';
import { Flow, Subject } from './flow.ts';

/** Protects the stack: longer chains are cut, and what lies beyond is `any`. */
export const MAX_DEPTH = 250;
const MAX_PATH_LENGTH = 8;
export const MAX_QUOTED_LENGTH = 40;

/** What all the bodies of a file share. */
export interface FileContext {
  readonly index: ProjectIndex;
  readonly outline: Outline;
  readonly platform: Platform;
  readonly isStrict: boolean;
  readonly isTest: boolean;
  /** The settings name a library that is not there. */
  readonly hasMissingLibraries: boolean;
  /** An editor or `ravic dump` will ask for the types of expressions, or the file will be checked again. */
  readonly keepsDetails: boolean;
  isFromHost(global: string): boolean;
}

export interface Upvalue extends Pick<
  Subject,
  'name' | 'type' | 'declared' | 'isVolatile' | 'isEvident' | 'isNeverTested' | 'isClassTable'
> {
  /** What is known of its fields, by their paths. */
  readonly narrowedFields: readonly (readonly [path: readonly string[], type: Type])[];
}

/** What a body takes from the one around it. It is plain data. */
export interface BodyInputs {
  readonly upvalues: readonly Upvalue[];
  /** The type of the place that the function goes to, which tells its parameters and results. */
  readonly expected: Signature | undefined;
  /** The classes whose methods it is, or lies within. */
  readonly classNames: readonly string[];
  /** A test runs it to see it fail. */
  readonly isMeantToFail: boolean;
  readonly isDeprecated: boolean;
  /** How many bodies wait for its results, each for the next. */
  readonly callbackDepth: number;
}

export const NO_INPUTS: BodyInputs = {
  upvalues: [],
  expected: undefined,
  classNames: [],
  isMeantToFail: false,
  isDeprecated: false,
  callbackDepth: 0,
};

/** A read or a write of a field that its table is not seen to have. Whether that is a mistake is judged for the whole file. */
export interface AbsentField {
  /** Each member of the object's type. */
  readonly owners: readonly Type[];
  readonly name: string;
  readonly range: tree.Span;
  readonly object: string;
  /** `needed` is indexed or computed with. */
  use: 'read' | 'needed' | 'called' | 'written';
  /** The object is a method's `self`, which may be of any subclass. */
  readonly isReceiver: boolean;
}

/** A question to the outline, kept so that it can be asked again after an edit. */
export interface OutlineRead {
  ask(outline: Outline): unknown;
  readonly answer: unknown;
}

export class Body {
  readonly index: ProjectIndex;
  readonly path: string;
  readonly flow = new Flow();
  readonly findings: Finding<InferenceCode>[] = [];
  readonly absentFields: AbsentField[] = [];
  /** The inputs of the functions within, by their bodies. */
  readonly children = new Map<tree.Block, BodyInputs>();
  readonly outlineReads: OutlineRead[] = [];
  /** The types of expressions, where they are not `any`. */
  readonly types: Map<tree.Expression, Type> | undefined;
  /** Calls and fields whose types stand in plain sight. */
  readonly evident = new Set<tree.Expression>();
  readonly returns: Values[] = [];
  signature: Signature | undefined;
  /** What each `return` is held to. */
  results: readonly Slot[] = [];
  varargType: Type = ANY;
  classNames: readonly string[];
  /** The access that the last of `absentFields` is for. */
  lastAbsent: tree.Expression | undefined;
  /** Whether the innermost loop has a `break`; absent outside any loop. */
  hasBreak: boolean | undefined;
  depth = 0;
  /** Where the innermost statement starts. */
  statementStart = 0;
  /** The callbacks whose results it has used. */
  readonly awaited: { readonly block: tree.Block; readonly inputs: BodyInputs; readonly results: Values }[] =
    [];
  readonly subjects = new Map<Variable, Subject>();
  /** The globals that have been looked up. */
  readonly globals = new Map<Subject, { readonly field: Field | undefined }>();
  private readonly environment = new Subject(undefined, '_G', true);

  constructor(
    readonly file: FileContext,
    readonly notes: FunctionNotes,
    readonly inputs: BodyInputs,
    private readonly inferWithin: (block: tree.Block, inputs: BodyInputs) => Values,
  ) {
    this.index = file.index;
    this.path = file.outline.file.path;
    this.types = file.keepsDetails ? new Map() : undefined;
    this.classNames = inputs.classNames;
  }

  /** Everything that the rest of the file can change must be read through here. */
  fact<Answer>(ask: (outline: Outline) => Answer): Answer {
    const answer = ask(this.file.outline);
    if (this.file.keepsDetails) this.outlineReads.push({ ask, answer });
    return answer;
  }

  /** Infers a function within at once, for the sake of its results. */
  awaitResults(block: tree.Block, given: BodyInputs): Values {
    const inputs = { ...given, callbackDepth: this.inputs.callbackDepth + 1 };
    const results = this.inferWithin(block, inputs);
    this.children.set(block, inputs);
    this.awaited.push({ block, inputs, results });
    return results;
  }

  variableOf(name: tree.Name): Variable | undefined {
    return this.file.outline.file.resolution.variableOf(name);
  }

  globalSubject(name: string): Subject {
    return this.environment.child(name);
  }

  subjectOf(node: tree.Expression, length = 0): Subject | undefined {
    if (node.kind === 'Name') {
      const variable = this.variableOf(node);
      return variable === undefined ? this.globalSubject(node.text) : this.subjects.get(variable);
    }
    if (length > MAX_PATH_LENGTH) return undefined;
    if (node.kind === 'Parenthesized') return this.subjectOf(node.inner, length + 1);
    if (node.kind !== 'Member' && node.kind !== 'Index') return undefined;
    const name = fieldNameOf(node) ?? (node.kind === 'Index' ? this.keyNameOf(node.key) : undefined);
    return name === undefined ? undefined : this.subjectOf(node.object, length + 1)?.child(name);
  }

  /** The source of a short expression in quotes, for messages. */
  quote({ start, end }: tree.Span): string {
    const text = this.file.outline.file.source.text.slice(start, end);
    return text.length > MAX_QUOTED_LENGTH || /[\r\n]/.test(text) ? 'this value' : `'${text}'`;
  }

  report(finding: Finding<InferenceCode>): void {
    if (!this.inputs.isMeantToFail)
      this.findings.push({ ...finding, range: { start: finding.range.start, end: finding.range.end } });
  }

  private keyNameOf(key: tree.Expression): string | undefined {
    const isSimple =
      key.kind === 'Integer' || key.kind === 'Name' || key.kind === 'Member' || key.kind === 'Unary';
    return isSimple && key.end - key.start <= MAX_QUOTED_LENGTH ? `[${this.quote(key)}]` : undefined;
  }
}

/** The library has no file to point at. */
export function declaredAt(anchor: Anchor | undefined, message: string): Finding['declarations'] {
  return anchor === undefined || anchor.path === LIBRARY_PATH ? undefined : [{ anchor, message }];
}
