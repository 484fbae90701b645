/** Type inference for one file. */
import type { Expression } from '../../syntax/tree.ts';
import type { Environment, Finding, ParsedFile } from '../finding.ts';
import { ANY, type Field, type Modules, type Summary, type Type } from './model.ts';

export { type Field, type Modules, NO_MODULES, type Place, type Summary, type Type } from './model.ts';
export { requiredNames } from './required-names.ts';

export interface Inferred {
  readonly findings: readonly Finding[];
  readonly summary: Summary;
  /** The narrowed type of an expression, or of a variable at the name that declares it. */
  typeOf(expression: Expression): Type;
  membersOf(type: Type): ReadonlyMap<string, Field>;
}

export function isMetaFile(text: string): boolean {
  return /^---\s*@meta\b/m.test(text);
}

export function infer(file: ParsedFile, _environment: Environment, _modules: Modules): Inferred {
  const summary = { path: file.path, returns: ANY, types: new Map(), globals: new Map(), isMeta: false };
  return { findings: [], summary, typeOf: () => ANY, membersOf: () => new Map() };
}
