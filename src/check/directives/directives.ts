/** What the comments of one file ask of the checker. */
import type { Source } from '../../syntax/source.ts';
import type { Span } from '../../syntax/tree.ts';
import type { Finding } from '../finding.ts';

export interface Filter {
  readonly range: Span;
  /** False for a comment that turns findings back on. */
  readonly silences: boolean;
  matches(finding: Finding): boolean;
}

/** A comment that names the code under which a release reported a finding goes on silencing it. */
export function hasCodeAmong({ code, formerCodes = [] }: Finding, codes: readonly string[]): boolean {
  return codes.includes(code) || formerCodes.some((former) => codes.includes(former));
}

export class Directives {
  readonly globals: string[] = [];
  readonly readOnlyGlobals: string[] = [];
  readonly presets: string[] = [];
  readonly problems: Finding[] = [];
  /** Filters of one line are kept by its number, so that a file full of them is still checked in linear time. */
  private readonly lineFilters = new Map<number, Filter[]>();
  private readonly wideFilters: Filter[] = [];

  constructor(private readonly source: Source) {}

  addFilter(filter: Filter): void {
    const line = this.source.lineAt(filter.range.start);
    if (line !== this.source.lineAt(filter.range.end)) this.wideFilters.push(filter);
    else this.lineFilters.set(line, [...(this.lineFilters.get(line) ?? []), filter]);
  }

  /** A filter of the line decides before wider ones, and a later one before an earlier. */
  silences(finding: Finding): boolean {
    const { start } = finding.range;
    const applies = (filter: Filter): boolean =>
      filter.range.start <= start && start <= filter.range.end && filter.matches(finding);
    const onLine = this.lineFilters.get(this.source.lineAt(start));
    return (onLine?.findLast(applies) ?? this.wideFilters.findLast(applies))?.silences ?? false;
  }
}
