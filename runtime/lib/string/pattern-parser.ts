/** Turns a Lua pattern into steps for the matcher. */
import { areDisjoint, literalOf, type ByteSet } from './byte-sets.ts';
import { MAX_PARSED_ITEMS, type ParseCache } from './parse-cache.ts';

const MAX_CAPTURES = 32;
const NO_SET: ByteSet = new Uint8Array(0);

export const enum Action {
  /** One byte of the set. */
  One,
  /** `?` */
  Optional,
  /** `*` and `+`: at least `operand` bytes of the set, and as many as possible. */
  Longest,
  /** The same, where giving a byte back cannot help the steps that follow. */
  Possessive,
  /** `-` */
  Shortest,
  /** Notes the position in the entry `operand` of the capture bounds. */
  Mark,
  /** `%1`, for the capture `operand`. */
  Repeat,
  /** `%b`, with the two delimiters in `text`. */
  Balanced,
  /** `%f` */
  Frontier,
  /** `$` */
  End,
  /** Raises the error in `text`. As in the reference, a match that never gets this far raises nothing. */
  Malformed,
  Accept,
}

export class Step {
  action: Action;
  readonly operand: number;
  readonly set: ByteSet;
  /** For a set that is written as one character, that character. */
  readonly text: string;
  next: Step = this;
  /** No match from this step on can start with a byte outside this set, nor at the end of the subject. */
  firstBytes: ByteSet | null = null;

  constructor(action: Action, operand = 0, set = NO_SET, text = '') {
    this.action = action;
    this.operand = operand;
    this.set = set;
    this.text = text;
  }
}

export const enum CaptureKind {
  Text,
  Position,
  Unfinished,
}

export interface ParsedPattern {
  readonly first: Step;
  readonly captures: readonly CaptureKind[];
  /** Every match starts with this text. */
  readonly prefix: string;
}

/** The source comes without its anchor. */
export function parsePattern(source: string, sets: ParseCache<ByteSet>): ParsedPattern {
  const parser = new PatternParser(source, sets);
  const steps = parser.parse();
  for (let index = steps.length - 2; index >= 0; index--) link(steps[index], steps[index + 1]);
  return { first: steps[0], captures: parser.captures, prefix: literalPrefix(steps) };
}

function link(step: Step, next: Step): void {
  step.next = next;
  if (step.action === Action.Mark) step.firstBytes = next.firstBytes;
  else if (step.action === Action.One || step.action === Action.Balanced) step.firstBytes = step.set;
  if (step.action !== Action.Longest) return;
  if (step.operand > 0) step.firstBytes = step.set;
  const cannotHelp = next.firstBytes === null ? endsMatch(next) : areDisjoint(step.set, next.firstBytes);
  if (cannotHelp) step.action = Action.Possessive;
}

function endsMatch(step: Step): boolean {
  return step.action === Action.Mark
    ? endsMatch(step.next)
    : step.action === Action.Accept || step.action === Action.End;
}

function literalPrefix(steps: readonly Step[]): string {
  let prefix = '';
  for (const { action, text } of steps) {
    if (action === Action.Mark) continue;
    if (action !== Action.One || text === '') break;
    prefix += text;
  }
  return prefix;
}

function malformed(message: string): Step {
  return new Step(Action.Malformed, 0, NO_SET, message);
}

class PatternParser {
  readonly captures: CaptureKind[] = [];
  private readonly source: string;
  private readonly sets: ParseCache<ByteSet>;
  private position = 0;

  constructor(source: string, sets: ParseCache<ByteSet>) {
    this.source = source;
    this.sets = sets;
  }

  parse(): Step[] {
    const steps: Step[] = [];
    while (this.position < this.source.length) {
      const step = steps.length < MAX_PARSED_ITEMS ? this.step() : malformed('pattern too complex');
      steps.push(step);
      if (step.action === Action.Malformed) return steps;
    }
    steps.push(new Step(Action.Accept));
    return steps;
  }

  private step(): Step {
    if (this.accept('(')) return this.openCapture();
    if (this.accept(')')) return this.closeCapture();
    if (this.accept('%b')) return this.balanced();
    if (this.accept('%f')) return this.frontier();
    if (this.position === this.source.length - 1 && this.accept('$')) return new Step(Action.End);
    const escaped = this.source[this.position] === '%' ? this.source.charAt(this.position + 1) : '';
    return escaped >= '0' && escaped <= '9' ? this.repeat(Number(escaped)) : this.repetition();
  }

  private openCapture(): Step {
    if (this.captures.length === MAX_CAPTURES) return malformed('too many captures');
    const count = this.captures.push(this.accept(')') ? CaptureKind.Position : CaptureKind.Unfinished);
    return new Step(Action.Mark, 2 * (count - 1));
  }

  private closeCapture(): Step {
    const capture = this.captures.lastIndexOf(CaptureKind.Unfinished);
    if (capture < 0) return malformed('invalid pattern capture');
    this.captures[capture] = CaptureKind.Text;
    return new Step(Action.Mark, 2 * capture + 1);
  }

  private balanced(): Step {
    const delimiters = this.source.slice(this.position, (this.position += 2));
    if (delimiters.length < 2) return malformed("malformed pattern (missing arguments to '%b')");
    const opener = delimiters[0];
    return new Step(Action.Balanced, 0, this.sets.get(opener === '.' ? '%.' : opener), delimiters);
  }

  private frontier(): Step {
    if (this.source[this.position] !== '[') return malformed("missing '[' after '%f' in pattern");
    const set = this.setSource();
    return typeof set === 'string' ? new Step(Action.Frontier, 0, this.sets.get(set)) : set;
  }

  private repeat(number: number): Step {
    this.position += 2;
    const kind = this.captures[number - 1] ?? CaptureKind.Unfinished;
    return kind === CaptureKind.Unfinished
      ? malformed(`invalid capture index %${number}`)
      : new Step(Action.Repeat, number - 1);
  }

  private repetition(): Step {
    const source = this.setSource();
    if (typeof source !== 'string') return source;
    const set = this.sets.get(source);
    if (this.accept('*')) return new Step(Action.Longest, 0, set);
    if (this.accept('+')) return new Step(Action.Longest, 1, set);
    if (this.accept('-')) return new Step(Action.Shortest, 0, set);
    if (this.accept('?')) return new Step(Action.Optional, 0, set);
    return new Step(Action.One, 0, set, literalOf(source));
  }

  /** The text of the next set, or the step for its error. */
  private setSource(): string | Step {
    const { source, position: start } = this;
    if (this.accept('[')) {
      this.accept('^');
      // The first member may be a bracket.
      do {
        if (this.position >= source.length) return malformed("malformed pattern (missing ']')");
        this.skipCharacter();
      } while (!this.accept(']'));
    } else {
      this.skipCharacter();
      if (this.position > source.length) return malformed("malformed pattern (ends with '%')");
    }
    return source.slice(start, this.position);
  }

  private skipCharacter(): void {
    this.position += this.source[this.position] === '%' ? 2 : 1;
  }

  private accept(text: string): boolean {
    const isNext = this.source.startsWith(text, this.position);
    if (isNext) this.position += text.length;
    return isNext;
  }
}
