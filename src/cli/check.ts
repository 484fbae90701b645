import { encodeText } from '../../runtime/values/bytes.ts';
import { checkSource } from '../check/check-source.ts';
import { Source } from '../syntax/source.ts';
import { findSourceFiles } from './check-files.ts';
import { COLORED, type Palette, PLAIN, renderDiagnostic, renderSummary } from './check-render.ts';
import { readInputFile } from './input-file.ts';
import { printOutput, printProblem } from './terminal.ts';

const CLEAN = 0;
const HAS_ERRORS = 1;
const UNUSABLE_INPUT = 2;

function terminalPalette(): Palette {
  return process.stdout.isTTY && process.stdout.hasColors() ? COLORED : PLAIN;
}

/** Prints the errors of a file and counts them; nothing if the file cannot be read. */
function checkFile(path: string, palette: Palette): number | undefined {
  const file = readInputFile(path);
  if (file === undefined) return undefined;
  const source = new Source(file.text);
  const shownPath = path === '-' ? 'stdin' : path;
  const reports = checkSource(source).map(
    (diagnostic) => `${renderDiagnostic(shownPath, source, diagnostic, palette)}\n`,
  );
  if (reports.length > 0) printOutput(encodeText(reports.join('')));
  return reports.length;
}

/** `ravic check paths...`. A path that cannot be read does not stop the others. Gives the exit code. */
export function checkCommand(paths: string[]): number {
  const { files, unreadableFolders } = findSourceFiles(paths);
  for (const folder of unreadableFolders) printProblem(encodeText(`cannot list the folder ${folder}`));
  if (files.length === 0) {
    printProblem(
      encodeText(paths.length === 0 ? 'no path to check' : `no .lua or .ravi file in ${paths.join(', ')}`),
    );
    return UNUSABLE_INPUT;
  }

  const palette = terminalPalette();
  const counts = files.map((path) => checkFile(path, palette)).filter((count) => count !== undefined);
  const errorCount = counts.reduce((sum, count) => sum + count, 0);
  if (counts.length > 0) printOutput(renderSummary(errorCount, counts.length));
  if (counts.length < files.length || unreadableFolders.length > 0) return UNUSABLE_INPUT;
  return errorCount > 0 ? HAS_ERRORS : CLEAN;
}
