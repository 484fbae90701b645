/** The summaries of the library and of built-in modules, each made once, when first needed. */
import { parse } from '../../syntax/parse.ts';
import { Source } from '../../syntax/source.ts';
import { resolve } from '../../types/resolve.ts';
import type { Environment } from '../finding.ts';
import { declarationsFor, moduleDeclaration } from '../library/presets.ts';
import { Context } from './context.ts';
import { NO_MODULES, type Summary } from './model.ts';
import { summarize } from './summarize.ts';

/** The path in the places of the library's declarations, which are in no file. */
export const LIBRARY_PATH = '<library>';

const NO_ENVIRONMENT: Environment = { presets: [], globals: new Set(), readOnlyGlobals: new Set() };
const libraries = new Map<string, Summary>();
const modules = new Map<string, Summary>();

function summarizeDeclarations(text: string): Summary {
  const source = new Source(text);
  const { chunk } = parse(source);
  const { resolution } = resolve(chunk, source);
  const file = { path: LIBRARY_PATH, source, chunk, resolution, hasSyntaxErrors: false };
  return summarize(new Context(file, NO_ENVIRONMENT, NO_MODULES, undefined));
}

/** The declarations are read as one file, so that presets can add to the standard tables. */
export function libraryFor(presets: readonly string[]): Summary {
  const key = presets.join();
  const library =
    libraries.get(key) ??
    summarizeDeclarations(
      declarationsFor(presets)
        .map(({ text }) => text)
        .join('\n\n'),
    );
  libraries.set(key, library);
  return library;
}

export function builtInModule(name: string): Summary | undefined {
  const declaration = modules.has(name) ? undefined : moduleDeclaration(name);
  if (declaration !== undefined) modules.set(name, summarizeDeclarations(declaration.text));
  return modules.get(name);
}
