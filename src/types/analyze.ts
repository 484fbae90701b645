import type { LoadError } from '../syntax/diagnostic.ts';
import { parse } from '../syntax/parse.ts';
import type { Source } from '../syntax/source.ts';
import type { Chunk } from '../syntax/tree.ts';
import type { Resolution } from './resolution.ts';
import { resolve } from './resolve.ts';

export type LoadAnalysis =
  | { readonly chunk: Chunk; readonly resolution: Resolution }
  | { readonly error: { readonly line: number; readonly message: string } };

/** A tree that is ready to compile, or the error that a one-pass compiler would meet first. */
export function analyzeForLoad(source: Source): LoadAnalysis {
  const { chunk, diagnostics: syntaxErrors } = parse(source);
  const { resolution, diagnostics } = resolve(chunk, source);

  let first: LoadError | undefined = syntaxErrors.at(0)?.loadError;
  for (const { loadError } of diagnostics) {
    if (first === undefined || loadError.noticedAt < first.noticedAt) first = loadError;
  }
  return first === undefined
    ? { chunk, resolution }
    : { error: { line: first.line, message: first.message } };
}
