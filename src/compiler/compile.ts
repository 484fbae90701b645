import { shortSource, type Prototype } from '../../runtime/bytecode/prototype.ts';
import { Source } from '../syntax/source.ts';
import { analyzeForLoad } from '../types/analyze.ts';
import { CompileError } from './builder.ts';
import { compileFunction } from './functions.ts';

/** Source text to bytecode, or to the message of its first error. */
export function compile(text: string, chunkName: string): Prototype | string {
  const source = new Source(text);
  const analysis = analyzeForLoad(source);
  const describe = (error: { line: number; message: string }): string =>
    `${shortSource(chunkName)}:${error.line}: ${error.message}`;
  if ('error' in analysis) return describe(analysis.error);
  try {
    return compileFunction({ source, chunkName, resolution: analysis.resolution }, analysis.chunk);
  } catch (thrown) {
    if (thrown instanceof CompileError) return describe(thrown);
    throw thrown;
  }
}
