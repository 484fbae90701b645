import { membershipTest } from './byte-set.ts';
import type { CodeWriter } from './code-writer.ts';
import type { OhmRules } from './ohm-rules.ts';
import type { PatternEmitter } from './pattern-emitter.ts';
import type { Fold, Guard, List, Phrase, Phrases, Token } from './phrase.ts';

/** The label to break to when a phrase does not apply; absent where the phrase is required. */
type Failure = string | undefined;

/** The variables that hold what a phrase built, one for each phrase rule in it. */
type Values = readonly string[];

export interface PhraseOptions {
  /** The number of values that the builder's method for this rule takes, if it has one. */
  arityOf(rule: string): number | undefined;
  /** Every cycle of the grammar passes through one of these, which count the depth of the recursion. */
  readonly nestingRules: readonly string[];
}

/**
 * Writes phrase rules as functions that return what they built, or `null` when they do not apply.
 * A rule with a method in the builder hands it its span and its values. Any other rule passes on its
 * one value, and counts as a part of its caller: it is given the caller's `start`.
 */
export class PhraseEmitter {
  private readonly usedRules = new Map<string, { rule: string; isRequired: boolean }>();
  private currentRule = '';

  constructor(
    private readonly rules: OhmRules,
    private readonly phrases: Phrases,
    private readonly patternEmitter: PatternEmitter,
    private readonly out: CodeWriter,
    private readonly options: PhraseOptions,
  ) {}

  functionFor(rule: string, isRequired: boolean): string {
    const name = `${isRequired ? 'require' : 'parse'}${rule}`;
    this.usedRules.set(name, { rule, isRequired });
    return name;
  }

  /** Writes every rule asked for so far, and those that they use in turn. */
  emitUsedRules(): void {
    for (const [name, { rule, isRequired }] of this.usedRules) this.emitRule(name, rule, isRequired);
  }

  private hasOwnSpan(rule: string): boolean {
    return this.options.arityOf(rule) !== undefined || this.phrases.bodyOf(rule).kind === 'fold';
  }

  private emitRule(name: string, rule: string, isRequired: boolean): void {
    const { out } = this;
    const body = this.phrases.bodyOf(rule);
    const isNesting = this.options.nestingRules.includes(rule);
    const leave = (value: string): void => out.line(`${isNesting ? 'depth--; ' : ''}return ${value};`);
    this.currentRule = rule;

    out.block(`function ${name}(${this.hasOwnSpan(rule) ? '' : 'start'})`, () => {
      if (isNesting) out.line('if (++depth > maxDepth) abandon();');
      if (this.hasOwnSpan(rule)) out.line('const start = position;');
      out.line('let at, code;');
      if (isRequired || !this.phrases.canFail(body)) {
        // It may have consumed nothing, and then its span is the empty one after the last token.
        return leave(this.build(rule, 'Math.min(start, tokenEnd)', this.emit(body, undefined)));
      }
      out.attempt('true', (failure) => leave(this.build(rule, 'start', this.emit(body, failure))));
      leave('null');
    });
  }

  private build(rule: string, start: string, values: Values): string {
    const arity = this.options.arityOf(rule);
    if (arity === undefined) return this.soleValue(values);
    if (arity !== values.length) {
      throw new Error(`The rule ${rule} yields ${values.length} values, but its builder takes ${arity}`);
    }
    return `builder.${rule}(${[start, 'tokenEnd', ...values].join(', ')})`;
  }

  private soleValue(values: Values): string {
    if (values.length > 1) throw new Error(`Several values in ${this.currentRule} need a rule of their own`);
    return values[0] ?? 'undefined';
  }

  private emit(phrase: Phrase, failure: Failure): Values {
    switch (phrase.kind) {
      case 'token':
      case 'guard':
        this.emitToken(phrase, failure);
        return [];
      case 'rule':
        return [this.emitCall(phrase.name, failure)];
      case 'sequence':
        return [
          ...phrase.head.flatMap((inner) => this.emit(inner, failure)),
          ...phrase.tail.flatMap((inner) => this.emit(inner, undefined)),
        ];
      case 'choice':
        return this.emitChoice(phrase.alternatives, failure);
      case 'optional':
        return this.emitChoice([phrase.phrase, { kind: 'sequence', head: [], tail: [] }], undefined);
      case 'star':
        return [this.emitStar(phrase.phrase)];
      case 'list':
        return [this.emitList(phrase, failure)];
      case 'fold':
        return [this.emitFold(phrase, failure)];
    }
  }

  private emitToken(token: Token | Guard, failure: Failure): void {
    const { out } = this;
    if (failure !== undefined) {
      out.line('at = position;');
      this.patternEmitter.emit(token.pattern, failure);
      if (token.kind === 'token') out.line('advance(at);');
    } else if (token.kind === 'token') {
      const found = out.fresh('found');
      out.block(`${found}:`, () => {
        out.attempt('true', (absent) => {
          this.emitToken(token, absent);
          out.line(`break ${found};`);
        });
        const [label, rule] = [token.label, this.currentRule].map((text) => JSON.stringify(text));
        out.line(`builder.missingToken(${label}, ${rule}, start, tokenEnd);`);
      });
    }
  }

  private emitCall(rule: string, failure: Failure): string {
    const call = (name: string, isRequired = false): string =>
      `${this.functionFor(name, isRequired)}(${this.hasOwnSpan(name) ? '' : 'start'})`;
    const value = this.out.fresh('value');
    const substitute = `Missing${rule}`;
    if (failure !== undefined) {
      this.out.line(`const ${value} = ${call(rule)};`);
      this.out.line(`if (${value} === null) break ${failure};`);
    } else if (this.rules.has(substitute)) {
      this.out.line(`let ${value} = ${call(rule)};`);
      this.out.line(`if (${value} === null) ${value} = ${call(substitute)};`);
    } else {
      this.out.line(`const ${value} = ${call(rule, this.phrases.canFail({ kind: 'rule', name: rule }))};`);
    }
    return value;
  }

  /** Tries a phrase only if the next byte, held in the variable `next`, can start it. */
  private emitAttempt(phrase: Phrase, next: string, onMatch: (values: Values) => void): void {
    const condition = membershipTest(this.phrases.firstOf(phrase), next);
    this.out.attempt(condition, (failure) => onMatch(this.emit(phrase, failure)));
  }

  private emitPeek(): string {
    const next = this.out.fresh('next');
    this.out.line(`const ${next} = codes[position];`);
    return next;
  }

  /** Where the choice is required, so is its last alternative. */
  private emitChoice(alternatives: readonly Phrase[], failure: Failure): Values {
    const { out } = this;
    const value = out.fresh('value');
    const done = out.fresh('choice');
    let hasValue = false;
    const keep = (values: Values): void => {
      hasValue ||= values.length > 0;
      if (values.length > 0) out.line(`${value} = ${this.soleValue(values)};`);
      out.line(`break ${done};`);
    };
    out.line(`let ${value};`);
    out.block(`${done}:`, () => {
      const next = this.emitPeek();
      const tried = failure === undefined ? alternatives.slice(0, -1) : alternatives;
      for (const alternative of tried) this.emitAttempt(alternative, next, keep);
      if (failure === undefined) keep(this.emit(alternatives[tried.length], undefined));
      else out.line(`break ${failure};`);
    });
    return hasValue ? [value] : [];
  }

  /** Repeats until no alternative applies. */
  private emitLoop(alternatives: readonly Phrase[], onMatch: (values: Values, index: number) => void): void {
    this.out.block('for (;;)', () => {
      const next = this.emitPeek();
      alternatives.forEach((alternative, index) =>
        this.emitAttempt(alternative, next, (values) => {
          onMatch(values, index);
          this.out.line('continue;');
        }),
      );
      this.out.line('break;');
    });
  }

  /** Most repetitions are empty, and those share one array. Rounds that build nothing are left out. */
  private emitStar(phrase: Phrase): string {
    const items = this.out.fresh('items');
    this.out.line(`let ${items} = NO_ITEMS;`);
    this.emitLoop([phrase], (values) => {
      const item = this.soleValue(values);
      this.out.block(`if (${item} !== undefined)`, () => {
        this.out.line(`if (${items} === NO_ITEMS) ${items} = [${item}];`);
        this.out.line(`else ${items}.push(${item});`);
      });
    });
    return items;
  }

  private emitList({ item, separator }: List, failure: Failure): string {
    const items = this.out.fresh('items');
    this.out.line(`const ${items} = [${this.soleValue(this.emit(item, failure))}];`);
    this.emitLoop([{ kind: 'sequence', head: [separator], tail: [item] }], (values) =>
      this.out.line(`${items}.push(${this.soleValue(values)});`),
    );
    return items;
  }

  private emitFold({ seed, steps }: Fold, failure: Failure): string {
    const folded = this.out.fresh('folded');
    this.out.line(`let ${folded} = ${this.soleValue(this.emit(seed, failure))};`);
    this.emitLoop(
      steps.map((step) => step.suffix),
      (values, index) =>
        this.out.line(`${folded} = ${this.build(steps[index].rule, 'start', [folded, ...values])};`),
    );
    return folded;
  }
}
