import type { Context } from './context.ts';
import { valueAt } from './expressions.ts';
import { walkBody } from './functions.ts';
import { ANY, type Summary } from './model.ts';
import { walkBlock } from './statements.ts';
import { trusted, withoutLiterals } from './unions.ts';

/** Walks a whole file. */
export function summarize(context: Context): Summary {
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
