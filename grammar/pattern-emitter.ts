import { membershipTest } from './byte-set.ts';
import type { CodeWriter } from './code-writer.ts';
import type { Pattern, Patterns } from './pattern.ts';

/** Rules that the parser's frame implements itself. */
const PRIMITIVES = new Set(['longBracket']);

/**
 * Writes patterns as statements that move the local `at` past a match, or leave by `break failure`
 * with `at` undefined. A rule becomes a function from an offset to the end of its match, or -1.
 */
export class PatternEmitter {
  private readonly usedRules = new Set<string>();

  constructor(
    private readonly patterns: Patterns,
    private readonly out: CodeWriter,
  ) {}

  functionFor(rule: string): string {
    if (!PRIMITIVES.has(rule)) this.usedRules.add(rule);
    return `match_${rule}`;
  }

  /** Writes every rule asked for so far, and those that they use in turn. */
  emitUsedRules(): void {
    const { out } = this;
    for (const rule of this.usedRules) {
      out.block(`function ${this.functionFor(rule)}(at)`, () => {
        out.line('let code;');
        out.attempt('true', (failure) => {
          this.emit(this.patterns.bodyOf(rule), failure);
          out.line('return at;');
        });
        out.line('return -1;');
      });
    }
  }

  emit(pattern: Pattern, failure: string): void {
    const { out } = this;
    switch (pattern.kind) {
      case 'byte':
        out.line('code = codes[at++];');
        return out.line(`if (!(${membershipTest(pattern.set, 'code')})) break ${failure};`);
      case 'rule':
        return out.line(`if ((at = ${this.functionFor(pattern.name)}(at)) < 0) break ${failure};`);
      case 'sequence':
        return pattern.patterns.forEach((inner) => this.emit(inner, failure));
      case 'choice':
        return this.emitChoice(pattern.patterns, failure);
      case 'optional':
        return this.emitChoice([pattern.pattern], undefined);
      case 'star':
        return this.emitStar(pattern.pattern);
      case 'not':
        return this.emitAttempts([pattern.pattern], `break ${failure};`);
      case 'lookahead': {
        const saved = out.fresh('saved');
        out.line(`const ${saved} = at;`);
        this.emit(pattern.pattern, failure);
        return out.line(`at = ${saved};`);
      }
    }
  }

  private emitChoice(alternatives: readonly Pattern[], failure: string | undefined): void {
    const done = this.out.fresh('choice');
    this.out.block(`${done}:`, () => {
      this.emitAttempts(alternatives, `break ${done};`);
      if (failure !== undefined) this.out.line(`break ${failure};`);
    });
  }

  private emitStar(pattern: Pattern): void {
    this.out.block('for (;;)', () => {
      this.emitAttempts(pattern.kind === 'choice' ? pattern.patterns : [pattern], 'continue;');
      this.out.line('break;');
    });
  }

  /** Tries the alternatives that the next byte allows. Falls through, with `at` unmoved, if none matches. */
  private emitAttempts(alternatives: readonly Pattern[], onMatch: string): void {
    const { out } = this;
    const saved = out.fresh('saved');
    const next = out.fresh('next');
    out.line(`const ${saved} = at, ${next} = codes[at];`);
    for (const pattern of alternatives) {
      const condition = membershipTest(this.patterns.firstOf(pattern), next);
      if (pattern.kind === 'byte') {
        out.line(`if (${condition}) { at++; ${onMatch} }`);
        continue;
      }
      out.block(`if (${condition})`, () => {
        out.attempt('true', (failure) => {
          this.emit(pattern, failure);
          out.line(onMatch);
        });
        out.line(`at = ${saved};`);
      });
    }
  }
}
