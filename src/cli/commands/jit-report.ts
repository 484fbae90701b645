/** `ravic jit-report` */
import { statSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { csvLines } from '../../jit-report/csv.ts';
import { drawTrees } from '../../jit-report/picture.ts';
import { makeReport, type View } from '../../jit-report/report.ts';
import { TABLES } from '../../jit-report/tables.ts';
import { textLines } from '../../jit-report/text-report.ts';
import { JIT_REPORT_VIEWS } from '../command-table.ts';
import { complain, GivenOptions, refusingWrongCalls, WrongCall } from '../given-options.ts';
import { ExitStatus, type Invocation } from '../invocation.ts';
import { readLog } from '../jit-report/read-log.ts';
import { OutputFile } from '../output-file.ts';
import { paletteFor, printText } from '../terminal.ts';

const DEFAULT_TOP = 10;
/** In characters. */
const BATCH_SIZE = 16_384;

export function execute({ options, operands: [path] }: Invocation): Promise<number> {
  return refusingWrongCalls(async () => {
    const given = new GivenOptions(options);
    const isCsv = given.has('--csv');
    const top = given.wholeNumber('--top', isCsv ? 0 : DEFAULT_TOP, 0);
    const views = given.has('--view') ? [...new Set(given.all('--view') as View[])] : JIT_REPORT_VIEWS;
    const picture = OutputFile.fromOption(given, '--svg');
    if (picture !== undefined && isSameFile(picture.name, path))
      throw new WrongCall("option '--svg' would write the picture over the log");

    // V8 would let the heap reach four times what is alive before it collects.
    setFlagsFromString('--heap-growing-percent=30');
    const { summary, notes } = await readLog(path);
    const report = makeReport(summary, { top, filter: given.last('--filter') ?? '' });
    picture?.write(drawTrees(report));
    if (isCsv) await print(csvLines(TABLES[views[0]](report)), '');
    else await print(textLines(report, views, paletteFor(process.stdout)), '\n');
    for (const note of notes) complain(`note: ${note}`);
    return ExitStatus.Success;
  });
}

function isSameFile(first: string, second: string): boolean {
  try {
    const [left, right] = [statSync(first), statSync(second)];
    return left.isFile() && left.dev === right.dev && left.ino === right.ino;
  } catch {
    return false;
  }
}

/** Waits for a slow reader, so that the text does not pile up in memory. */
async function print(lines: Iterable<string>, ending: string): Promise<void> {
  let batch = '';
  for (const line of lines) {
    batch += line + ending;
    if (batch.length < BATCH_SIZE) continue;
    printText(process.stdout, batch);
    batch = '';
    if (await new Promise((resolve) => process.stdout.write('', resolve))) return;
  }
  printText(process.stdout, batch);
}
