import * as ohm from 'ohm-js';

/** An Ohm parsing expression as plain data, with the arguments of its rule filled in. */
export type Term =
  | { readonly kind: 'terminal'; readonly text: string }
  | { readonly kind: 'range'; readonly from: string; readonly to: string }
  | { readonly kind: 'any' }
  | { readonly kind: 'sequence' | 'choice'; readonly terms: readonly Term[] }
  | { readonly kind: 'star' | 'plus' | 'optional' | 'not' | 'lookahead'; readonly term: Term }
  | { readonly kind: 'apply'; readonly rule: string; readonly arguments: readonly Term[] };

/** The fields of Ohm's expression classes, which its own declarations leave out. */
interface ExpressionFields {
  readonly obj: string;
  readonly from: string;
  readonly to: string;
  readonly index: number;
  readonly terms: readonly object[];
  readonly factors: readonly object[];
  readonly expr: object;
  readonly ruleName: string;
  readonly args: readonly object[];
}

const { pexprs } = ohm;

const WRAPPERS = [
  [pexprs.Star, 'star'],
  [pexprs.Plus, 'plus'],
  [pexprs.Opt, 'optional'],
  [pexprs.Not, 'not'],
  [pexprs.Lookahead, 'lookahead'],
] as const;

function toTerm(expression: object, parameters: readonly Term[]): Term {
  const fields = expression as ExpressionFields;
  const convert = (inner: object): Term => toTerm(inner, parameters);
  const is = (constructor: unknown): boolean => expression instanceof (constructor as new () => object);

  if (expression === pexprs.any) return { kind: 'any' };
  if (is(pexprs.Terminal)) return { kind: 'terminal', text: fields.obj };
  if (is(pexprs.Range)) return { kind: 'range', from: fields.from, to: fields.to };
  if (is(pexprs.Param)) return parameters[fields.index];
  if (is(pexprs.Seq)) return { kind: 'sequence', terms: fields.factors.map(convert) };
  if (is(pexprs.Alt)) return { kind: 'choice', terms: fields.terms.map(convert) };
  if (is(pexprs.Apply)) return { kind: 'apply', rule: fields.ruleName, arguments: fields.args.map(convert) };
  for (const [constructor, kind] of WRAPPERS) {
    if (is(constructor)) return { kind, term: convert(fields.expr) };
  }
  throw new Error(`The generator does not support the expression ${String(expression)}`);
}

/** The rules of a grammar that ohm-js has loaded and validated, inherited ones included. */
export class OhmRules {
  constructor(private readonly grammar: ohm.Grammar) {}

  has(rule: string): boolean {
    return rule in this.grammar.rules;
  }

  bodyOf(rule: string, parameters: readonly Term[] = []): Term {
    return toTerm(this.grammar.rules[rule].body, parameters);
  }

  descriptionOf(rule: string): string {
    return this.grammar.rules[rule].description ?? rule;
  }
}

/** Ohm's convention: a rule with a capital skips spaces between its parts. */
export function isPhraseRule(rule: string): boolean {
  return /^[A-Z]/.test(rule);
}
