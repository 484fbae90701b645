import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import * as ohm from 'ohm-js';
import { TreeBuilder } from '../src/syntax/tree-builder.ts';
import { CodeWriter } from './code-writer.ts';
import { OhmRules } from './ohm-rules.ts';
import { parserFrame } from './parser-frame.ts';
import { PatternEmitter } from './pattern-emitter.ts';
import { Patterns } from './pattern.ts';
import { PhraseEmitter } from './phrase-emitter.ts';
import { Phrases } from './phrase.ts';

const GRAMMAR_FILE = new URL('ravi.ohm', import.meta.url);
const OUTPUT_FOLDER = new URL('../src/syntax/generated/', import.meta.url);

/** A builder's method takes the start and the end of its rule before the values. */
const SPAN_PARAMETERS = 2;

function builderArityOf(rule: string): number | undefined {
  const method: unknown = Reflect.get(TreeBuilder.prototype, rule);
  return typeof method === 'function' ? Math.max(0, method.length - SPAN_PARAMETERS) : undefined;
}

/** The grammars of `ravi.ohm`, by name. */
export function loadGrammars(): ohm.Namespace {
  return ohm.grammars(readFileSync(GRAMMAR_FILE, 'utf8'));
}

function compileGrammar(grammar: ohm.Grammar): string {
  const rules = new OhmRules(grammar);
  const patterns = new Patterns(rules);
  const out = new CodeWriter();
  const patternEmitter = new PatternEmitter(patterns, out);
  const phraseEmitter = new PhraseEmitter(rules, new Phrases(rules, patterns), patternEmitter, out, {
    arityOf: builderArityOf,
    nestingRules: ['Statement', 'Operand', 'Annotation'],
  });
  const frame = parserFrame({
    chunk: phraseEmitter.functionFor('Chunk', false),
    statement: phraseEmitter.functionFor('Statement', false),
    lastStatement: phraseEmitter.functionFor('Return', false),
    spaces: patternEmitter.functionFor('spaces'),
    comment: patternEmitter.functionFor('comment'),
    token: patternEmitter.functionFor('token'),
    numeral: patternEmitter.functionFor('numeral'),
  });
  phraseEmitter.emitUsedRules();
  patternEmitter.emitUsedRules();
  return `${frame}\n\n${out.toString()}\n`;
}

/** Compiles `ravi.ohm` to the recursive-descent parsers in `src/syntax/generated/`. */
export function generateParser(): void {
  const { RaviWithRecovery, Dialects } = loadGrammars();
  mkdirSync(OUTPUT_FOLDER, { recursive: true });
  writeFileSync(new URL('parser.ts', OUTPUT_FOLDER), compileGrammar(RaviWithRecovery));
  writeFileSync(new URL('dialect-parser.ts', OUTPUT_FOLDER), compileGrammar(Dialects));
}
