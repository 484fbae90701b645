/** What the workers send to the page. Each receives only the text of a program. */
import type { Diagnostic } from '../../src/check/index.ts';

export const PROGRAM_NAME = 'main.ravi';

export interface Analysis {
  readonly diagnostics: readonly Diagnostic[];
  readonly bytecode: string;
  readonly javaScript: string;
}

export type RunEvent =
  | { readonly kind: 'output'; readonly text: string }
  /** No more output follows, though the program goes on. */
  | { readonly kind: 'truncated' }
  | { readonly kind: 'end'; readonly milliseconds: number; readonly error?: string };
