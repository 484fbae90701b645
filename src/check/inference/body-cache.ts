/** Infers the bodies of a file, and after an edit only those whose text or inputs have changed. */
import { type Edit, shifted } from '../../syntax/reparse.ts';
import type * as tree from '../../syntax/tree.ts';
import { type Type, UNKNOWN_VALUES, type Values } from '../../types/type.ts';
import type { FunctionNotes } from '../declarations/notes.ts';
import type { Finding } from '../finding.ts';
import { areEqual } from '../project-index/equality.ts';
import { mergeReturns } from '../project-index/evaluation.ts';
import type { Reads } from '../project-index/memo.ts';
import {
  type AbsentField,
  Body,
  type BodyInputs,
  type FileContext,
  NO_INPUTS,
  type OutlineRead,
} from './body.ts';
import type { InferenceCode } from './codes.ts';
import { walkBody } from './functions.ts';

/** A callback is inferred on the stack of its caller, so only this many may wait for one another. */
const MAX_AWAITED_DEPTH = 4;

/** What inferring one body gave, and all that this rests on. */
export interface BodyResult {
  readonly findings: readonly Finding<InferenceCode>[];
  readonly absentFields: readonly AbsentField[];
  readonly types: ReadonlyMap<tree.Expression, Type> | undefined;
  readonly results: Values;
  readonly children: ReadonlyMap<tree.Block, BodyInputs>;
  readonly inputs: BodyInputs;
  readonly indexReads: Reads;
  readonly outlineReads: readonly OutlineRead[];
  readonly awaited: Body['awaited'];
}

export class BodyCache {
  /** Called for each body that is inferred, rather than taken from the cache. */
  onInfer: ((notes: FunctionNotes) => void) | undefined;
  private results = new Map<tree.Block, BodyResult>();
  /** Those that are known to hold for the current text. */
  private current = new Map<tree.Block, BodyResult>();

  /** `edited` is the body whose own statements changed, if the tree was updated in place. */
  noteEdit(edit: Edit, edited: tree.Block | undefined): void {
    if (edited !== undefined) this.results.delete(edited);
    const moved = new Set<tree.Span>();
    for (const { findings, absentFields } of this.results.values()) {
      for (const { range, suggestion } of findings) moved.add(range).add(suggestion?.edit?.range ?? range);
      for (const { range } of absentFields) moved.add(range);
    }
    for (const range of moved)
      Object.assign(range, { start: shifted(range.start, edit), end: shifted(range.end, edit) });
  }

  /** The results of the main chunk and of every function. */
  inferAll(file: FileContext): BodyResult[] {
    this.current = new Map();
    const all = new Map<FunctionNotes, BodyResult>();
    for (const notes of file.outline.survey.functions) {
      const inputs = (notes.parent && all.get(notes.parent)?.children.get(notes.body)) ?? NO_INPUTS;
      all.set(notes, this.resultOf(file, notes, inputs));
    }
    this.results = this.current;
    return [...all.values()];
  }

  private resultOf(file: FileContext, notes: FunctionNotes, inputs: BodyInputs): BodyResult {
    const checked = this.current.get(notes.body);
    if (checked?.inputs === inputs) return checked;
    const known = checked ?? this.results.get(notes.body);
    const result =
      known !== undefined && this.holds(file, known, inputs)
        ? { ...known, inputs }
        : this.infer(file, notes, inputs);
    this.current.set(notes.body, result);
    return result;
  }

  private holds(file: FileContext, known: BodyResult, inputs: BodyInputs): boolean {
    return (
      areEqual(known.inputs, inputs) &&
      known.outlineReads.every(({ ask, answer }) => areEqual(ask(file.outline), answer)) &&
      file.index.memos.areCurrent(known.indexReads) &&
      known.awaited.every(({ block, inputs: given, results }) =>
        areEqual(this.awaitResults(file, block, given), results),
      )
    );
  }

  private awaitResults(file: FileContext, block: tree.Block, inputs: BodyInputs): Values {
    const notes = file.outline.survey.functionNotes.get(block);
    return notes === undefined || inputs.callbackDepth > MAX_AWAITED_DEPTH
      ? UNKNOWN_VALUES
      : this.resultOf(file, notes, inputs).results;
  }

  private infer(file: FileContext, notes: FunctionNotes, inputs: BodyInputs): BodyResult {
    this.onInfer?.(notes);
    const body = new Body(file, notes, inputs, (block, given) => this.awaitResults(file, block, given));
    const indexReads = file.index.memos.record(() => walkBody(body));
    const { findings, absentFields, types, children, outlineReads, awaited } = body;
    const results = inputs.callbackDepth > 0 ? mergeReturns(body.returns) : UNKNOWN_VALUES;
    return { findings, absentFields, types, results, children, inputs, indexReads, outlineReads, awaited };
  }
}
