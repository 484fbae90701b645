/** One state of a file. An edit makes a new document, so its text and its positions never change. */
import type { Position, Range } from 'vscode-languageserver';
import type { Analysis } from '../../src/check/project/project.ts';
import type { Span } from '../../src/syntax/tree.ts';
import { type Encoding, LineIndex } from './line-index.ts';

export interface DocumentState {
  readonly uri: string;
  readonly path: string;
  readonly version: number | null;
  readonly text: string;
  readonly encoding: Encoding;
  /** The columns of the first line that the client has and `text` lacks: a byte-order mark, or a `#` line. */
  readonly hiddenColumns: number;
  analyse(): Analysis;
}

export class Document {
  /** As the client spells it, if the document is open. */
  readonly uri: string;
  /** The real path, by which the project knows it. */
  readonly path: string;
  /** `null` unless it is open, as a versioned edit wants it. */
  readonly version: number | null;
  /** The byte string that spans refer to. */
  readonly text: string;
  private index: LineIndex | undefined;

  constructor(private readonly state: DocumentState) {
    this.uri = state.uri;
    this.path = state.path;
    this.version = state.version;
    this.text = state.text;
  }

  /** Kept while the document is open or among the last few used, and until it or what it requires changes. */
  get analysis(): Analysis {
    return this.state.analyse();
  }

  offsetAt({ line, character }: Position): number {
    return this.lines.offsetAt({ line, character: character - this.hiddenIn(line) });
  }

  positionAt(offset: number): Position {
    const { line, character } = this.lines.positionAt(offset);
    return { line, character: character + this.hiddenIn(line) };
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.positionAt(start), end: this.positionAt(end) };
  }

  private hiddenIn(line: number): number {
    return line === 0 ? this.state.hiddenColumns : 0;
  }

  private get lines(): LineIndex {
    return (this.index ??= new LineIndex(this.text, this.state.encoding));
  }
}
