/** Type inference for one file. */
import type { Expression, Name } from '../../syntax/tree.ts';
import type { Environment, Finding, ParsedFile } from '../finding.ts';
import { builtInModule, libraryFor } from './built-ins.ts';
import { reportNotCallable } from './calls.ts';
import type { InferenceCode } from './codes.ts';
import { Context } from './context.ts';
import { reportAbsentFields, shapeOf } from './fields.ts';
import type { Field, Modules, Summary, Type } from './model.ts';
import { summarize } from './summarize.ts';
import { withoutNil } from './unions.ts';

export { LIBRARY_PATH } from './built-ins.ts';
export { type Field, type Modules, NO_MODULES, type Place, type Summary, type Type } from './model.ts';
export { printSignature, printType } from './print.ts';
export { requiredNames } from './survey.ts';

/** Recovery loses assignments, tests and arguments. These findings rest on none of them being absent. */
const SURVIVES_RECOVERY = new Set<InferenceCode>([
  'argument-type',
  'assignment-type',
  'index-out-of-bounds',
  'format-argument-type',
]);

export interface Inferred {
  readonly findings: readonly Finding[];
  readonly summary: Summary;
  /** The narrowed type of an expression, or the type of a variable at the name that declares it. */
  typeOf(expression: Expression): Type;
  /** The fields of a type, inherited ones too, each with its place and doc comment. */
  membersOf(type: Type): ReadonlyMap<string, Field>;
  /** The doc comment of a local or a global. */
  docOf(name: Name): string | undefined;
  /** The globals that the library and meta files declare, and those that this file assigns. */
  globals(): ReadonlyMap<string, Field>;
  /** The classes and aliases that the file can name. */
  typeNames(): string[];
  /** The type with classes and aliases in place of their names. */
  expand(type: Type): Type;
}

export function isMetaFile(text: string): boolean {
  return /^---\s*@meta\b/m.test(text);
}

export function infer(file: ParsedFile, environment: Environment, modules: Modules): Inferred {
  const withBuiltIns: Modules = {
    summaryOf: (name) => modules.summaryOf(name) ?? builtInModule(name),
    metaSummaries: () => modules.metaSummaries(),
  };
  const context = new Context(file, environment, withBuiltIns, libraryFor(environment.presets));
  const summary = summarize(context);
  reportAbsentFields(context);
  for (const { shape, range } of context.calledTables)
    if (!shape.isOpen) reportNotCallable(context, range, shape);
  const findings = context.findings
    .filter(({ code }) => !file.hasSyntaxErrors || SURVIVES_RECOVERY.has(code))
    .sort((left, right) => left.range.start - right.range.start);
  return {
    findings: summary.isMeta ? [] : findings,
    summary,
    typeOf: (expression) => context.typeOf(expression),
    membersOf: (type) => context.scope.membersOf(shapeOf(context, withoutNil(type)) ?? type),
    docOf(name): string | undefined {
      const variable = file.resolution.variableOf(name);
      if (variable !== undefined) return context.docs.get(variable);
      return (context.globals.fields.get(name.text) ?? context.declaredGlobal(name.text))?.doc;
    },
    globals(): ReadonlyMap<string, Field> {
      const declaring = [context.library, ...[...modules.metaSummaries()].reverse()];
      const declared = declaring.flatMap((source) => [...(source?.globals ?? [])]);
      // A dotted name is a field that a meta file adds to a library.
      return new Map([...declared, ...context.globals.fields].filter(([name]) => /^\w+$/.test(name)));
    },
    typeNames: () => context.scope.names(),
    expand: (type) => context.scope.expand(type),
  };
}
