/** The client's breakpoints, and the instructions that they stand at. */
import { readFileSync } from 'node:fs';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { decodeSourceFile } from '../../../runtime/source-file.ts';
import { decodeText } from '../../../runtime/values/bytes.ts';
import { Assumption } from '../../../runtime/values/watch.ts';
import type { Routine } from '../../../runtime/vm/routine.ts';
import { compile } from '../../../src/compiler/compile.ts';
import { Refusal, type Origin } from '../messages.ts';
import { expressionProblem } from './evaluation.ts';
import { hitTest, parseLogMessage, type LogPart } from './breakpoint-terms.ts';
import type { Sources } from './sources.ts';
import { linesWithCode, stopPoints } from './stop-points.ts';

export interface Breakpoint {
  readonly id: number;
  readonly line: number;
  readonly condition: string | undefined;
  readonly isDueAt: (hits: number) => boolean;
  readonly log: readonly LogPart[] | undefined;
  /** What the client gave, to know it again when the file's list is sent anew. */
  readonly terms: string;
  hits: number;
}

type ByLine = ReadonlyMap<number, readonly Breakpoint[]>;

class SourceFile {
  byLine: ByLine = new Map();
  /** The functions that have compiled code, by what that assumes. */
  readonly stays = new Map<Routine, Assumption>();
}

/** No breakpoint can be set in a chunk without a file. */
const NO_FILE = new SourceFile();
const BREACH = 'a breakpoint changed';

export class Breakpoints {
  private readonly files = new Map<string, SourceFile>();
  private readonly filesOfRoutines = new WeakMap<Routine, SourceFile>();
  private count = 0;
  // The interpreter asks before each instruction, so the answers for its function are kept at hand.
  private routine: Routine | null = null;
  private file = NO_FILE;
  private lines: readonly number[] | null = null;

  constructor(
    private readonly sources: Sources,
    private readonly origin: Origin,
  ) {}

  at(routine: Routine, pc: number): readonly Breakpoint[] | undefined {
    if (routine !== this.routine) {
      this.routine = routine;
      this.file = this.fileOf(routine);
      this.lines = this.file.byLine.size === 0 ? null : stopPoints(routine.prototype).breaks;
    }
    return this.lines === null || this.lines[pc] === 0 ? undefined : this.file.byLine.get(this.lines[pc]);
  }

  stay(routine: Routine): Assumption {
    const file = this.fileOf(routine);
    const stay = file.stays.get(routine) ?? new Assumption(BREACH);
    if (file !== NO_FILE) file.stays.set(routine, stay);
    return stay;
  }

  /** Replaces those of one file. */
  set({ source, breakpoints = [] }: DebugProtocol.SetBreakpointsArguments): DebugProtocol.Breakpoint[] {
    if (!Array.isArray(breakpoints)) throw new Refusal("'breakpoints' must be a list");
    if (typeof source?.path !== 'string' || source.sourceReference)
      return breakpoints.map(() => ({ verified: false, message: 'this code is in no file' }));
    const path = this.sources.meet(source.path);
    const file = this.fileAt(path);
    const lines = codeLinesOf(path);
    const earlier = [...file.byLine.values()].flat();
    const byLine = new Map<number, Breakpoint[]>();
    const results = breakpoints.map((given): DebugProtocol.Breakpoint => {
      try {
        if (typeof lines === 'string') throw new Refusal(lines);
        const breakpoint = this.create(given, lines, earlier);
        byLine.set(breakpoint.line, [...(byLine.get(breakpoint.line) ?? []), breakpoint]);
        return { id: breakpoint.id, verified: true, line: breakpoint.line - 1 + this.origin.line };
      } catch (thrown) {
        if (!(thrown instanceof Refusal)) throw thrown;
        return { verified: false, message: thrown.message };
      }
    });
    this.replace(file, byLine);
    return results;
  }

  private create(given: DebugProtocol.SourceBreakpoint, lines: number[], earlier: Breakpoint[]): Breakpoint {
    const line = lines.find((each) => each >= given.line + 1 - this.origin.line);
    if (line === undefined) throw new Refusal('there is no code on or after this line');
    const terms = JSON.stringify([line, given.condition, given.hitCondition, given.logMessage]);
    const known = earlier.findIndex((each) => each.terms === terms);
    if (known >= 0) return earlier.splice(known, 1)[0];

    const condition = given.condition?.trim() || undefined;
    const log = given.logMessage ? parseLogMessage(given.logMessage) : undefined;
    for (const expression of [condition, ...(log ?? []).map((part) => part.expression)]) {
      const problem = expression === undefined ? undefined : expressionProblem(expression);
      if (problem !== undefined) throw new Refusal(problem);
    }
    return { id: ++this.count, line, condition, isDueAt: hitTest(given.hitCondition), log, terms, hits: 0 };
  }

  private replace(file: SourceFile, byLine: ByLine): void {
    const differs = (line: number): boolean => byLine.has(line) !== file.byLine.has(line);
    for (const [routine, stay] of file.stays) {
      if (!stopPoints(routine.prototype).breaks.some(differs)) continue;
      file.stays.delete(routine);
      stay.revoke();
    }
    file.byLine = byLine;
    this.routine = null;
  }

  private fileOf(routine: Routine): SourceFile {
    let file = this.filesOfRoutines.get(routine);
    if (file === undefined) {
      const path = this.sources.pathOf(routine);
      this.filesOfRoutines.set(routine, (file = path === undefined ? NO_FILE : this.fileAt(path)));
    }
    return file;
  }

  private fileAt(path: string): SourceFile {
    let file = this.files.get(path);
    if (file === undefined) this.files.set(path, (file = new SourceFile()));
    return file;
  }
}

/** In order; or why the file has none. The program need not have loaded it yet. */
function codeLinesOf(path: string): number[] | string {
  let text: string;
  try {
    text = decodeSourceFile(readFileSync(path, 'latin1'));
  } catch {
    return 'the file cannot be read';
  }
  const main = compile(text, '=line');
  if (typeof main === 'string') return decodeText(main).replace(':', ' ');
  return linesWithCode(main).sort((left, right) => left - right);
}
