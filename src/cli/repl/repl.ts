/** The read-eval-print loop, which takes its input apart as `lua` does. */
import { builtinModule } from '../../../runtime/node/builtin-modules.ts';
import type { Closure } from '../../../runtime/values/functions.ts';
import { numberToString } from '../../../runtime/values/number-text.ts';
import { isNumber } from '../../../runtime/values/numbers.ts';
import { callFromHost } from '../../../runtime/vm/host-calls.ts';
import { loadChunk } from '../../../runtime/vm/load.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import { INTERRUPTED, interruptibly } from '../interruption.ts';
import { callReporting, report, writeTo } from '../reporting.ts';
import { LineEditor } from './line-editor.ts';
import { plainLines, type LineSource } from './line-source.ts';

/** How a syntax error ends when more input could mend it. */
const INCOMPLETE_MARK = '<eof>';
const NO_PREFIX = '';

export async function runRepl(vm: Vm): Promise<void> {
  const { isatty } = builtinModule('node:tty');
  const lines: LineSource = isatty(0) && isatty(1) ? new LineEditor(vm) : plainLines(vm);
  try {
    for (let entry; (entry = await readEntry(vm, lines)) !== undefined;) {
      if (typeof entry === 'string') report(vm, entry, NO_PREFIX);
      else if (entry !== INTERRUPTED) evaluate(vm, entry);
    }
    writeTo(vm.host.stdout, '\n');
  } finally {
    lines.close?.();
  }
}

/** An expression on one line, or statements on as many as they need; or the syntax error. */
async function readEntry(
  vm: Vm,
  lines: LineSource,
): Promise<Closure | string | undefined | typeof INTERRUPTED> {
  const load = (text: string): Closure | string => loadChunk(vm, text, '=stdin', 't', vm.globals);
  const first = await lines.read(promptOf(vm, '_PROMPT', '> '));
  if (typeof first !== 'string') return first;
  let text = first.replace(/^=/, 'return ');
  const expression = load(`return ${text};`);
  if (typeof expression !== 'string') return expression;
  for (;;) {
    const statements = load(text);
    if (typeof statements !== 'string' || !statements.endsWith(INCOMPLETE_MARK)) return statements;
    const line = await lines.read(promptOf(vm, '_PROMPT2', '>> '));
    if (typeof line !== 'string') return line ?? statements;
    text += `\n${line}`;
  }
}

function promptOf(vm: Vm, variable: string, fallback: string): string {
  const prompt = vm.globals.getField(variable);
  if (isNumber(prompt)) return numberToString(prompt);
  return typeof prompt === 'string' ? prompt : fallback;
}

function evaluate(vm: Vm, entry: Closure): void {
  const outcome = interruptibly(vm, () => {
    const results = callReporting(vm, entry, [], NO_PREFIX);
    if (results === undefined || results.length === 0) return;
    const printed = callFromHost(vm, vm.globals.getField('print'), results);
    if (!printed.ok) report(vm, `error calling 'print' (${printed.message})`, NO_PREFIX);
  });
  if (outcome === INTERRUPTED) report(vm, 'interrupted!', NO_PREFIX);
}
