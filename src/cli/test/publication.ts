/** Takes the reports of a run to standard output and to the file of `--output`. */
import { accessSync, constants, lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { SystemError } from '../../../runtime/host.ts';
import { Descriptor } from '../../../runtime/node/descriptor.ts';
import { systemError } from '../../../runtime/node/system-errors.ts';
import { decodeSourceFile } from '../../../runtime/source-file.ts';
import { decodeText } from '../../../runtime/values/bytes.ts';
import { REPORTERS } from '../../testing/reporters/index.ts';
import type { Context, Reporter, Run } from '../../testing/reporters/reporter.ts';
import type { FileResult } from '../../testing/results.ts';
import { PLAIN } from '../../text/palette.ts';
import { DISK, kindOnDisk } from '../check/disk.ts';
import { WrongCall } from '../given-options.ts';
import { reasonOf } from '../input-file.ts';
import { replaceFile } from '../replace-file.ts';
import { paletteFor } from '../terminal.ts';
import type { TestOptions } from './options.ts';

/** `process.stdout` takes milliseconds to load, and may hold text back for as long as a test file runs. */
const STANDARD_OUTPUT = new Descriptor(1);

export class Publication {
  private readonly printed: Reporter;
  private readonly saved: { readonly path: string; readonly reporter: Reporter } | undefined;

  /** A report that could not be saved is refused before the tests take their time. */
  constructor({ reporter, output, settings }: TestOptions) {
    const { seed, shuffles, listsOnly } = settings;
    const context: Context = { seed, shuffles, palette: PLAIN, linesOf: sourceReader() };
    if (output !== undefined) {
      writing(output, () => makeRoomFor(output));
      this.saved = { path: output, reporter: REPORTERS[reporter](context) };
    }
    const shown = output === undefined ? reporter : listsOnly ? 'list' : 'summary';
    const palette = STANDARD_OUTPUT.isTerminal() ? paletteFor(process.stdout) : PLAIN;
    this.printed = REPORTERS[shown]({ ...context, palette });
    print(this.printed.start?.());
  }

  add(result: FileResult): void {
    print(this.printed.file?.(result));
  }

  finish(run: Run): void {
    print(this.printed.end(run));
    if (this.saved === undefined) return;
    const { path, reporter } = this.saved;
    const parts = [
      reporter.start?.(),
      ...run.files.map((result) => reporter.file?.(result)),
      reporter.end(run),
    ];
    writing(path, () => (isReplaceable(path) ? replaceFile : writeFileSync)(path, parts.join('')));
  }
}

function print(text: string | undefined): void {
  try {
    if (text) STANDARD_OUTPUT.write(Buffer.from(text));
  } catch (thrown) {
    if (!(thrown instanceof SystemError)) throw thrown;
    // A reader such as `head` may stop early.
    if (thrown.code !== systemError('EPIPE').code)
      throw new WrongCall(`cannot print the report: ${thrown.message}`);
  }
}

function sourceReader(): Context['linesOf'] {
  const known = new Map<string, string[]>();
  return (file) => {
    const lines = known.get(file) ?? readLines(file);
    known.set(file, lines);
    return lines;
  };
}

/** Lines end as they do for the lexer. */
function readLines(file: string): string[] {
  const bytes = DISK.read(file);
  return bytes === undefined ? [] : decodeText(decodeSourceFile(bytes)).split(/\r\n|\n\r|[\r\n]/);
}

function writing(path: string, work: () => void): void {
  try {
    work();
  } catch (error) {
    throw new WrongCall(`cannot write ${path}: ${reasonOf(error as Error)}`);
  }
}

function makeRoomFor(path: string): void {
  if (kindOnDisk(path) === 'folder' || path.endsWith('/')) throw new Error('it is a folder');
  if (!isReplaceable(path)) return;
  mkdirSync(dirname(path), { recursive: true });
  accessSync(dirname(path), constants.W_OK);
}

/** A device, a pipe or a link is written through. */
function isReplaceable(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false })?.isFile() ?? true;
}
