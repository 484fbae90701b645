import { byteRange, type ByteSet, EVERY_BYTE, EVERY_CODE } from './byte-set.ts';
import type { OhmRules, Term } from './ohm-rules.ts';

/** The lexical half of the grammar. A pattern builds nothing, so it is free to backtrack. */
export type Pattern =
  | { readonly kind: 'byte'; readonly set: ByteSet }
  | { readonly kind: 'sequence' | 'choice'; readonly patterns: readonly Pattern[] }
  | { readonly kind: 'star' | 'optional' | 'not' | 'lookahead'; readonly pattern: Pattern }
  | { readonly kind: 'rule'; readonly name: string };

function sequenceOf(patterns: readonly Pattern[]): Pattern {
  const [first, second] = patterns;
  if (patterns.length === 1) return first;
  // `~x any` is one test, which lets the bodies of strings and comments become tight loops.
  if (
    patterns.length === 2 &&
    first.kind === 'not' &&
    first.pattern.kind === 'byte' &&
    second.kind === 'byte'
  ) {
    return { kind: 'byte', set: second.set & ~first.pattern.set };
  }
  return { kind: 'sequence', patterns };
}

function choiceOf(alternatives: readonly Pattern[]): Pattern {
  const patterns: Pattern[] = [];
  for (const pattern of alternatives) {
    const last = patterns.at(-1);
    if (last?.kind === 'byte' && pattern.kind === 'byte') {
      patterns[patterns.length - 1] = { kind: 'byte', set: last.set | pattern.set };
    } else {
      patterns.push(pattern);
    }
  }
  return patterns.length === 1 ? patterns[0] : { kind: 'choice', patterns };
}

function bytesBetween(from: string, to: string): Pattern {
  return { kind: 'byte', set: byteRange(from.charCodeAt(0), to.charCodeAt(0)) };
}

/** Lowers the lexical rules of a grammar to patterns. */
export class Patterns {
  private readonly bodies = new Map<string, Pattern>();

  constructor(private readonly rules: OhmRules) {}

  bodyOf(name: string): Pattern {
    let body = this.bodies.get(name);
    if (body === undefined) {
      body = this.lower(this.rules.bodyOf(name));
      this.bodies.set(name, body);
    }
    return body;
  }

  lower(term: Term): Pattern {
    switch (term.kind) {
      case 'terminal':
        return sequenceOf([...term.text].map((character) => bytesBetween(character, character)));
      case 'range':
        return bytesBetween(term.from, term.to);
      case 'any':
        return { kind: 'byte', set: EVERY_BYTE };
      case 'sequence':
        return sequenceOf(term.terms.map((inner) => this.lower(inner)));
      case 'choice':
        return choiceOf(term.terms.map((inner) => this.lower(inner)));
      case 'plus':
        return sequenceOf([this.lower(term.term), { kind: 'star', pattern: this.lower(term.term) }]);
      case 'apply': {
        if (term.arguments.length > 0) return this.lower(this.rules.bodyOf(term.rule, term.arguments));
        const body = this.bodyOf(term.rule);
        // `space` is inlined because the loop over it runs after every token.
        return body.kind === 'byte' || term.rule === 'space' ? body : { kind: 'rule', name: term.rule };
      }
      default:
        return { kind: term.kind, pattern: this.lower(term.term) };
    }
  }

  /** The codes at which the pattern can match. It may hold more, never fewer. */
  firstOf(pattern: Pattern): ByteSet {
    switch (pattern.kind) {
      case 'byte':
        return pattern.set;
      case 'rule':
        return this.firstOf(this.bodyOf(pattern.name));
      case 'choice':
        return pattern.patterns.reduce((set, inner) => set | this.firstOf(inner), 0n);
      case 'sequence': {
        let set = EVERY_CODE;
        for (const inner of pattern.patterns) {
          set &= this.firstOf(inner);
          if (inner.kind !== 'not' && inner.kind !== 'lookahead') break;
        }
        return set;
      }
      case 'lookahead':
        return this.firstOf(pattern.pattern);
      case 'not':
        return pattern.pattern.kind === 'byte' ? EVERY_CODE & ~pattern.pattern.set : EVERY_CODE;
      case 'star':
      case 'optional':
        return EVERY_CODE;
    }
  }
}
