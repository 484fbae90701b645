/** Type inference for one file. */
import { parse } from '../../syntax/parse.ts';
import { Source } from '../../syntax/source.ts';
import type { Expression, Name } from '../../syntax/tree.ts';
import { resolve } from '../../types/resolve.ts';
import type { Environment, Finding, ParsedFile } from '../finding.ts';
import { declarationsFor } from '../library/presets.ts';
import { reportNotCallable } from './calls.ts';
import { Context } from './context.ts';
import { valueAt } from './expressions.ts';
import { reportAbsentFields, shapeOf } from './fields.ts';
import { walkBody } from './functions.ts';
import { ANY, type Field, type Modules, NO_MODULES, type Summary, type Type } from './model.ts';
import { walkBlock } from './statements.ts';
import { trusted, withoutLiterals, withoutNil } from './unions.ts';

export { type Field, type Modules, NO_MODULES, type Place, type Summary, type Type } from './model.ts';
export { printSignature, printType } from './print.ts';
export { requiredNames } from './survey.ts';

/** The path in the places of the library's declarations, which are in no file. */
export const LIBRARY_PATH = '<library>';

export interface Inferred {
  readonly findings: readonly Finding[];
  readonly summary: Summary;
  /** The narrowed type of an expression, or the type of a variable at the name that declares it. */
  typeOf(expression: Expression): Type;
  /** The fields of a type, inherited ones too, each with its place and doc comment. */
  membersOf(type: Type): ReadonlyMap<string, Field>;
  /** The doc comment of a local or a global. */
  docOf(name: Name): string | undefined;
}

export function isMetaFile(text: string): boolean {
  return /^---\s*@meta\b/m.test(text);
}

function summarize(context: Context): Summary {
  const { file, comments, chunkFrame } = context;
  walkBlock(context, file.chunk.body);
  for (const signature of context.waitingBodies.keys()) walkBody(context, signature);
  const { returns } = chunkFrame;
  // A broken file may have lost fields or its real `return`.
  const returned = returns.length === 1 && !file.hasSyntaxErrors ? valueAt(returns[0], 0) : ANY;
  context.moduleTables.add(returned);
  return {
    path: file.path,
    returns: returned.kind === 'nil' ? ANY : trusted(withoutLiterals(returned)),
    types: comments.types,
    globals: comments.isMeta ? context.globals.fields : new Map(),
    isMeta: comments.isMeta,
  };
}

const libraries = new Map<string, Summary>();

/** The declarations are read as one file, so that presets can add to the standard tables. */
function libraryFor(environment: Environment): Summary {
  const key = environment.presets.join();
  let library = libraries.get(key);
  if (library === undefined) {
    const texts = declarationsFor(environment.presets).map(({ text }) => text);
    const source = new Source(['---@meta', ...texts].join('\n\n'));
    const { chunk } = parse(source);
    const file = {
      path: LIBRARY_PATH,
      source,
      chunk,
      resolution: resolve(chunk, source).resolution,
      hasSyntaxErrors: false,
    };
    library = summarize(new Context(file, environment, NO_MODULES, undefined));
    libraries.set(key, library);
  }
  return library;
}

export function infer(file: ParsedFile, environment: Environment, modules: Modules): Inferred {
  const context = new Context(file, environment, modules, libraryFor(environment));
  const summary = summarize(context);
  reportAbsentFields(context);
  for (const { shape, range } of context.calledTables)
    if (!shape.isOpen) reportNotCallable(context, range, shape);
  // In a recovered tree, lost assignments and misplaced blocks would make false findings.
  const isReported = !summary.isMeta && !file.hasSyntaxErrors;
  return {
    findings: isReported ? context.findings.sort((left, right) => left.range.start - right.range.start) : [],
    summary,
    typeOf: (expression) => context.typeOf(expression),
    membersOf: (type) => context.scope.membersOf(shapeOf(context, withoutNil(type)) ?? type),
    docOf(name): string | undefined {
      const variable = file.resolution.variableOf(name);
      if (variable !== undefined) return context.docs.get(variable);
      return (context.globals.fields.get(name.text) ?? context.declaredGlobal(name.text))?.doc;
    },
  };
}
