import type { Palette } from '../../text/palette.ts';
import type { FileResult } from '../results.ts';

export interface Run {
  readonly files: readonly FileResult[];
  readonly milliseconds: number;
  /** Files that `--bail` left out. */
  readonly filesNotRun: number;
}

/** What is known before any test runs. */
export interface Context {
  readonly seed: number;
  readonly shuffles: boolean;
  readonly palette: Palette;
  /** The lines of a source file, for code frames. None if it cannot be read. */
  linesOf(file: string): readonly string[];
}

/** The report is all that the methods give, in order. One that has `file` shows progress. */
export interface Reporter {
  start?(): string;
  file?(result: FileResult): string;
  end(run: Run): string;
}
