/** Prints a build's errors and warnings. They go to standard error, since standard output may carry the result. */
import { decodeText, encodeText } from '../../../runtime/values/bytes.ts';
import type { Program, SourceFile } from '../../build/modules.ts';
import { positionAt } from '../../check/position.ts';
import { Project } from '../../check/project/project.ts';
import { Source } from '../../syntax/source.ts';
import { DISK, projectPath, shownPath } from '../check/disk.ts';
import { reportsOf } from '../check/report.ts';
import { renderText } from '../check/text-format.ts';
import { paletteFor, printProblem } from '../terminal.ts';

function nameOf({ location }: SourceFile): string {
  return location === '-' ? 'stdin' : shownPath(location);
}

/** The checker tells all of a file's errors, where the compiler stops at the first. */
function renderErrors(project: Project, file: SourceFile): string {
  const path = project.realPath(projectPath(file.location));
  if (DISK.read(path) === undefined) project.setOverlay(path, file.text);
  const errors = (project.findingsOf(path) ?? []).filter(({ severity }) => severity === 'error');
  const palette = paletteFor(process.stderr);
  return reportsOf(project, { path, name: nameOf(file) }, errors)
    .map((report) => renderText(report, palette))
    .join('');
}

export function printProblems({ failures, warnings }: Program): void {
  const project = new Project(DISK, { isSingleRun: true });
  for (const { file, message } of failures) {
    const rendered = renderErrors(project, file);
    if (rendered === '') printProblem(message);
    else process.stderr.write(rendered);
  }
  for (const { file, offset, message } of warnings) {
    const { line, column } = positionAt(new Source(file.text), offset);
    const warning = `${nameOf(file)}:${line}:${column}: warning: ${decodeText(message)}`;
    printProblem(encodeText(warning.replace(/\p{Cc}/gu, '\ufffd')));
  }
}
