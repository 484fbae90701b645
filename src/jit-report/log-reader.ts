/** Reads a log piece by piece into a summary. It holds no more of the text than one line. */
import { JIT_LOG_FORMAT, JIT_LOG_VERSION } from '../../runtime/tools/jit-log.ts';
import { counted } from '../text/counted.ts';
import { parseRecord, type LogRecord } from './records.ts';
import { Summary } from './summary.ts';

/** The message follows the name of the file. */
export class UnreadableLog extends Error {}

/** In characters. Parsing can take thirty times as many bytes. */
const MAX_LINE = 256 * 1024;
const HEADER_START = `{"format":"${JIT_LOG_FORMAT}"`;
const NOT_A_LOG = "is not a JIT log; 'ravic run --jit-log file' writes one";

export class LogReader {
  private readonly summary = new Summary();
  /** The start of a line whose end has not come, or null once that is too long. */
  private partial: string | null = '';
  private lineNumber = 0;
  private hasBegun = false;
  private lacksHeader = false;
  private unknown = 0;
  private readonly damaged = new SkippedLines('damaged');
  private readonly overlong = new SkippedLines('overlong');

  read(piece: string): void {
    let start = 0;
    for (let end = piece.indexOf('\n'); end >= 0; end = piece.indexOf('\n', start)) {
      this.extend(piece.slice(start, end));
      this.lineNumber++;
      if (this.partial === null) this.overlong.add(this.lineNumber);
      else if (!this.take(this.partial)) this.damaged.add(this.lineNumber);
      this.partial = '';
      start = end + 1;
    }
    this.extend(piece.slice(start));
  }

  /** The notes say what the summary lacks. */
  finish(): { summary: Summary; notes: string[] } {
    if (this.partial === null) this.overlong.add(this.lineNumber + 1);
    const isCut = this.partial !== null && !this.take(this.partial);
    if (!this.hasBegun) throw new UnreadableLog('is empty');
    const notes = [
      ...(this.lacksHeader ? [`the log has no header, and was read as version ${JIT_LOG_VERSION}`] : []),
      ...(isCut ? ['the last line is cut short, and was skipped'] : []),
      ...this.damaged.notes(),
      ...this.overlong.notes(),
      ...(this.unknown > 0
        ? [`skipped ${counted(this.unknown, 'event')} that this release does not know`]
        : []),
      ...this.summary.notes(),
    ];
    return { summary: this.summary, notes };
  }

  private extend(text: string): void {
    if (this.partial === null) return;
    this.partial = this.partial.length + text.length > MAX_LINE ? null : this.partial + text;
    if (this.partial === null && !this.hasBegun) throw new UnreadableLog(NOT_A_LOG);
  }

  /** False if the line is damaged. */
  private take(raw: string): boolean {
    // This also removes a carriage return and a byte order mark.
    const line = raw.trim();
    if (line === '') return true;
    const record = parseRecord(line);
    if (!this.hasBegun) this.begin(record, line);
    if (record !== undefined) this.accept(record);
    else if (line.includes(HEADER_START, 1)) {
      // `cat` has joined a log to one that was cut short.
      const header = parseRecord(line.slice(line.lastIndexOf(HEADER_START)));
      if (header !== undefined) this.accept(header);
    }
    return record !== undefined;
  }

  private begin(record: LogRecord | undefined, line: string): void {
    if (line.startsWith('\x1f\ufffd')) throw new UnreadableLog("is compressed; pipe it through 'gzip -dc'");
    if (record === undefined || record.event === 'unknown') throw new UnreadableLog(NOT_A_LOG);
    this.hasBegun = true;
    this.lacksHeader = record.event !== 'header';
    if (this.lacksHeader) this.summary.beginRun();
  }

  private accept(record: LogRecord): void {
    if (record.event === 'unknown') this.unknown++;
    else if (record.event === 'compile') this.summary.addCompilation(record);
    else if (record.event !== 'header') this.summary.addIncident(record);
    else if (record.version <= JIT_LOG_VERSION) this.summary.beginRun();
    else {
      throw new UnreadableLog(
        `is a log of version ${record.version}, and this ravic reads up to version ${JIT_LOG_VERSION}; use a newer one`,
      );
    }
  }
}

class SkippedLines {
  private count = 0;
  private first = 0;

  constructor(private readonly fault: string) {}

  add(lineNumber: number): void {
    if (this.count++ === 0) this.first = lineNumber;
  }

  notes(): string[] {
    const { count, first, fault } = this;
    if (count === 0) return [];
    return [`skipped ${counted(count, `${fault} line`)}, ${count === 1 ? 'at' : 'from'} line ${first}`];
  }
}
