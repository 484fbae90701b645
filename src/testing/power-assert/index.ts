/** Rewrites a test file so that a failing `assert(...)` can show the values in its condition. */
import { compile } from '../../compiler/compile.ts';
import { TextEdits } from '../../lower/text-edits.ts';
import { Source } from '../../syntax/source.ts';
import type { Call } from '../../syntax/tree.ts';
import { analyzeForLoad } from '../../types/analyze.ts';
import { findAsserts } from './find-asserts.ts';
import { Instrumenter, RECORDER } from './instrument.ts';
import { isLiteral, withoutParentheses } from './operands.ts';
import { RECORDER_MODULE } from './recorder.ts';

const PLAIN_ASSERT = /(?<![\w.:])assert\s*\(/;
/** These would see the locals, upvalues and calls that the rewrite adds. */
const REFLECTION = /\b(?:[gs]etlocal|[gs]etupvalue|upvalueid|upvaluejoin|sethook|string\.dump)\b/;
const NEW_RECORDER = '__ravic_new_recorder';

function isExplainable(text: string, { callee, arguments: [condition] }: Call): boolean {
  if (condition === undefined || isLiteral(withoutParentheses(condition))) return false;
  return /^[ \t]*\(/.test(text.slice(callee.end, condition.start));
}

/**
 * Takes and gives source text with one byte in each character. Every token stays on its line. Each call of a
 * function gets a recorder in a local, which keeps recursion, coroutines and changes of `_ENV` apart.
 */
export function rewriteAsserts(text: string): string {
  if (!PLAIN_ASSERT.test(text) || REFLECTION.test(text) || text.includes('__ravic_')) return text;
  const analysis = analyzeForLoad(new Source(text));
  if ('error' in analysis) return text;
  const { chunk, resolution } = analysis;
  const owners = findAsserts(chunk, (call) => isExplainable(text, call));
  if (owners.size === 0) return text;

  const edits = new TextEdits(text);
  edits.insert(chunk.body.statements[0].start, `local ${NEW_RECORDER} = require "${RECORDER_MODULE}"; `);
  for (const [owner, calls] of owners) {
    edits.insert(owner.body.statements[0].start, ` local ${RECORDER} = ${NEW_RECORDER}(); `);
    const instrumenter = new Instrumenter(text, edits, resolution, resolution.scopeOf(owner));
    for (const call of calls) instrumenter.addAssert(call);
  }
  const rewritten = edits.apply();
  // The additions may pass a limit on locals, upvalues, registers or nesting.
  return typeof compile(rewritten, '=?') === 'string' ? text : rewritten;
}
