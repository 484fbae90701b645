/** `ravic check --init`. */
import { lstatSync } from 'node:fs';
import { childOf } from '../../check/project/file-system.ts';
import type { Project } from '../../check/project/project.ts';
import { CONFIGURATION_NAME } from '../../check/settings/file-names.ts';
import { writtenConfiguration } from '../../check/settings/written-configuration.ts';
import { WrongCall } from '../given-options.ts';
import { OutputFile } from '../output-file.ts';
import { paletteFor, printText } from '../terminal.ts';
import { kindOnDisk, projectPath, shownPath } from './disk.ts';
import { describeOrigins, settingsReports } from './settings-report.ts';
import { renderText } from './text-format.ts';

/** The top of the project, since only there does a `ravic.json` see all that was seen before. */
function destinationFor(project: Project, start: string): string {
  const { roots } = project.folders.settings;
  const top = roots.topOf(start);
  const isUsable = top !== undefined && (!roots.isShared(top) || roots.configuredRootOf(start) !== undefined);
  return isUsable ? top : start;
}

/** Throws a `WrongCall` if there is a `ravic.json` already, or none can be written. */
export function writeConfiguration(project: Project, operand: string, isStrict: boolean): void {
  if (kindOnDisk(operand) !== 'folder')
    throw new WrongCall(`option '--init' needs a folder, and ${operand} is none`);
  const folder = destinationFor(project, project.realPath(projectPath(operand)));
  const path = childOf(folder, CONFIGURATION_NAME);
  if (lstatSync(path, { throwIfNoEntry: false }) !== undefined)
    throw new WrongCall(`${shownPath(path)} exists already, and --init does not replace it`);

  const paths = project.folders
    .projectFiles(folder)
    .filter((source) => source.startsWith(childOf(folder, '')));
  const sources = new Map(paths.map((source) => [source, project.textOf(source) ?? '']));
  new OutputFile(shownPath(path)).write(
    writtenConfiguration(project.folders.settings, folder, sources, isStrict),
  );

  // The file stands for the folder, whose settings count even if it has no source yet.
  const described = [path, ...paths];
  const palette = paletteFor(process.stdout);
  const warnings = settingsReports(project, described).map((report) => renderText(report, palette));
  printText(
    process.stdout,
    `${warnings.join('')}${describeOrigins(project, described)}Wrote ${shownPath(path)}.\n`,
  );
}
