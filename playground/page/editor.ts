/** CodeMirror, set up for Lua with the checker's diagnostics. */
import { StreamLanguage } from '@codemirror/language';
import { lua } from '@codemirror/legacy-modes/mode/lua';
import { type Diagnostic as Mark, linter, lintGutter } from '@codemirror/lint';
import { basicSetup, EditorView } from 'codemirror';
import type { Diagnostic } from '../../src/check/index.ts';

const CHECK_DELAY_MS = 200;

function markOf({ start, end, severity, code, message }: Diagnostic): Mark {
  return { from: start, to: end, severity, source: code, message };
}

export function createEditor(
  parent: HTMLElement,
  diagnose: (source: string) => Promise<readonly Diagnostic[]>,
): EditorView {
  return new EditorView({
    parent,
    extensions: [
      basicSetup,
      StreamLanguage.define(lua),
      lintGutter(),
      linter(async ({ state }) => (await diagnose(state.doc.toString())).map(markOf), {
        delay: CHECK_DELAY_MS,
      }),
      EditorView.contentAttributes.of({ 'aria-label': 'Program' }),
    ],
  });
}
