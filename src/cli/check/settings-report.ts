/** What a run says about the settings of the files that it checks. */
import type { Project } from '../../check/project/project.ts';
import type { Configuration } from '../../check/settings/configuration.ts';
import { printable } from '../../text/printable.ts';
import { shownPath } from './disk.ts';
import { type Report, reportsOf } from './report.ts';

const PRESET_TITLES: ReadonlyMap<string, string> = new Map([
  ['neovim', 'Neovim'],
  ['love', 'LÖVE'],
  ['openresty', 'OpenResty'],
  ['busted', 'busted'],
]);
const MAX_NAMED_FILES = 4;

function configurationsOf(project: Project, paths: readonly string[]): Configuration[] {
  return [...new Set(paths.map((path) => project.configurationOf(path)))];
}

/** The faults of the `ravic.json` files, which stop a run. */
export function configurationProblems(project: Project, paths: readonly string[]): string[] {
  return configurationsOf(project, paths)
    .flatMap(({ problems }) => problems)
    .map(({ path, line, column, message }) => `${shownPath(path)}:${line}:${column}: ${message}`);
}

/** The faults of other tools' files, which do not. */
export function settingsReports(project: Project, paths: readonly string[]): Report[] {
  return [...new Set(configurationsOf(project, paths).flatMap(({ warnings }) => warnings))].flatMap(
    ({ path, finding }) => reportsOf(project, { path, name: shownPath(path) }, [finding]),
  );
}

function listed(items: readonly string[]): string {
  return items.length === 1 ? items[0] : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

/** One line on what was read and what was assumed. Empty if nothing was, as under a `ravic.json`. */
export function describeOrigins(project: Project, paths: readonly string[]): string {
  const origins = paths.map((path) => project.folders.settings.originsOf(path, project.textOf(path) ?? ''));
  const files = [...new Set(origins.flatMap(({ foreignFiles }) => foreignFiles))].map(shownPath);
  const presets = new Set(origins.flatMap(({ assumedPresets }) => assumedPresets));
  const titles = [...PRESET_TITLES].filter(([preset]) => presets.has(preset)).map(([, title]) => title);
  const unnamed = files.length > MAX_NAMED_FILES ? files.splice(MAX_NAMED_FILES - 1).length : 0;
  const sentences = [
    ...(files.length > 0 ? [`Read ${listed(unnamed > 0 ? [...files, `${unnamed} more`] : files)}.`] : []),
    ...(titles.length > 0 ? [`Assumed ${listed(titles)}.`] : []),
  ];
  return sentences.length === 0 ? '' : `${printable(sentences.join(' '))}\n`;
}
