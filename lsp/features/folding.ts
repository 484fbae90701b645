/** Folding ranges. They are whole lines, which every client supports. */
import { type FoldingRange, FoldingRangeKind, FoldingRangeRequest } from 'vscode-languageserver';
import { tokensFrom } from '../../src/syntax/tokens.ts';
import type { IfClause, Span } from '../../src/syntax/tree.ts';
import type { Document, Feature } from '../server/feature.ts';
import { commentSpansOf } from './comment-spans.ts';
import { type Node, walk } from '../../src/syntax/visit.ts';

const REGION_MARK = /^--+\s*#?(end)?region\b/;

class Folds {
  /** An editor shows one fold on a line, so only the first, which is the outermost, is kept. */
  private readonly byLine = new Map<number, FoldingRange>();

  constructor(private readonly document: Document) {}

  get ranges(): FoldingRange[] {
    return [...this.byLine.values()].sort((left, right) => left.startLine - right.startLine);
  }

  addNode(node: Node): void {
    switch (node.kind) {
      case 'If': {
        const starts = node.clauses.map(({ start }) => start);
        if (node.otherwise !== undefined) starts.push(this.elseAfter(node.clauses[node.clauses.length - 1]));
        return starts.forEach((start, index) => {
          if (index === starts.length - 1) this.addClosed({ start, end: node.end }, 'end');
          else this.add(this.lineAt(start), this.lineAt(starts[index + 1]) - 1);
        });
      }
      case 'Repeat':
        return this.add(this.lineAt(node.start), this.lineAt(node.condition.start) - 1);
      case 'Function':
      case 'Do':
      case 'While':
      case 'NumericFor':
      case 'GenericFor':
        return this.addClosed(node, 'end');
      case 'Table':
        return this.addClosed(node, '}');
      case 'String':
        return this.addClosed(node, ']');
      default:
    }
  }

  addComments(): void {
    const regions: number[] = [];
    const runs: { first: number; last: number }[] = [];
    for (const { start, end, text, isLong, isAlone } of commentSpansOf(this.document.analysis.file)) {
      const line = this.lineAt(start);
      const mark = isAlone ? REGION_MARK.exec(text) : null;
      const run = runs.at(-1);
      if (isLong) this.add(line, this.lineAt(end) - 1, FoldingRangeKind.Comment);
      else if (mark?.[1] !== undefined) this.add(regions.pop() ?? line, line, FoldingRangeKind.Region);
      else if (mark !== null) regions.push(line);
      else if (isAlone && run?.last === line - 1) run.last = line;
      else if (isAlone) runs.push({ first: line, last: line });
    }
    for (const { first, last } of runs) this.add(first, last, FoldingRangeKind.Comment);
  }

  /** The tree does not keep the keyword. */
  private elseAfter({ body, condition }: IfClause): number {
    const from = (body.statements.at(-1) ?? condition).end;
    for (const { text, start } of tokensFrom(this.document.analysis.file.source, from))
      if (text === 'else') return start;
    return from;
  }

  /** The line that closes it stays in view. Half-typed code may have none. */
  private addClosed({ start, end }: Span, closing: string): void {
    const isClosed = this.document.text.endsWith(closing, end);
    this.add(this.lineAt(start), this.lineAt(end) - (isClosed ? 1 : 0));
  }

  private add(startLine: number, endLine: number, kind?: FoldingRangeKind): void {
    if (startLine < endLine && !this.byLine.has(startLine))
      this.byLine.set(startLine, { startLine, endLine, kind });
  }

  private lineAt(offset: number): number {
    return this.document.positionAt(offset).line;
  }
}

export const FOLDING: Feature = {
  capabilities: () => ({ foldingRangeProvider: true }),
  register(server): void {
    const support = server.client.textDocument?.foldingRange;
    const kinds = support?.foldingRangeKind?.valueSet;
    server.handle(FoldingRangeRequest.type, ({ textDocument }) => {
      const document = server.document(textDocument.uri);
      if (document === undefined) return [];
      const folds = new Folds(document);
      walk(document.analysis.file.chunk, (node) => void folds.addNode(node));
      folds.addComments();
      return folds.ranges
        .slice(0, support?.rangeLimit)
        .map((range) =>
          kinds?.includes(range.kind ?? '') === false ? { ...range, kind: undefined } : range,
        );
    });
  },
};
