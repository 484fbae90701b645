/** The `ravic.json` that says what was discovered about a project, for `ravic check --init`. */
import { childOf, foldersUpFrom, parentOf, pathBelow, resolvePath } from '../project/file-system.ts';
import { CONFIGURATION_VERSION, OPTION_KEYS } from './configuration.ts';
import { isSet, type Layer, mergeOptions, namesIn, negated, type Options, withoutRepeats } from './layer.ts';
import { compileRules, isMatched, patternOfPath, rebasePattern } from './path-patterns.ts';
import type { Settings } from './settings.ts';
import { isTestFile } from './test-files.ts';

const LINE_WIDTH = 100;

/** The same layer as seen from a folder at or above its own. */
function movedUp(layer: Layer, folder: string): Layer {
  const inner = pathBelow(folder, layer.folder);
  if (inner === undefined) return layer;
  const patterns = (list: readonly string[]): string[] =>
    list.map((pattern) => rebasePattern(pattern, inner));
  const moved = (path: string): string => {
    if (/^(?:[/~${]|[A-Za-z]:)/.test(path)) return path;
    const resolved = resolvePath(layer.folder, path);
    return resolved === folder ? '.' : (pathBelow(folder, resolved) ?? `${inner}/${path}`);
  };
  return {
    ...layer,
    folder,
    files: layer.files === undefined ? [`${patternOfPath(inner)}/`] : patterns(layer.files),
    exclude: patterns(layer.exclude ?? []),
    modulePaths: layer.modulePaths?.map(moved),
    optionalLibraries: layer.optionalLibraries?.map(moved),
  };
}

/** What a layer from above says of a whole folder. Its paths and patterns are about other folders, too, and stay out. */
function movedDown(layer: Layer, folder: string): Layer[] {
  const covers =
    layer.files === undefined || isMatched([compileRules(layer.folder, layer.files)], childOf(folder, ''));
  return covers
    ? [{ ...layer, folder, files: undefined, exclude: [], modulePaths: [], optionalLibraries: [] }]
    : [];
}

/** The layers of the folder and of all below it, the outer before the inner, as seen from the folder. */
function layersBelow(settings: Settings, folder: string, sources: readonly string[]): Layer[] {
  const folders = new Set([folder, ...sources.map(parentOf)]);
  const configurations = [...folders].map((inner) => settings.configurationIn(inner));
  const layers = new Set(configurations.flatMap((found) => (found.folder === undefined ? found.layers : [])));
  const above = foldersUpFrom(folder).slice(1);
  return [...layers].flatMap((layer) =>
    above.includes(layer.folder) ? movedDown(layer, folder) : [movedUp(layer, folder)],
  );
}

/** Overrides for the files whose presets come from their own text or place, which no layer tells. */
function presetsByFile(
  folder: string,
  layers: readonly Layer[],
  presetsOf: ReadonlyMap<string, readonly string[]>,
): Layer[] {
  const coverage = layers.map((layer) => ({
    layer,
    rules: layer.files && compileRules(folder, layer.files),
  }));
  const filesByChange = new Map<string, string[]>();
  for (const [path, wanted] of presetsOf) {
    const covering = coverage.filter(({ rules }) => rules === undefined || isMatched([rules], path));
    const written = namesIn([
      ...(isTestFile(path, folder) ? ['busted'] : []),
      ...covering.flatMap(({ layer }) => layer.presets ?? []),
    ]);
    const change = [
      ...[...written].filter((preset) => !wanted.includes(preset)).map(negated),
      ...wanted.filter((preset) => !written.has(preset)),
    ].join();
    if (change === '') continue;
    if (!filesByChange.has(change)) filesByChange.set(change, []);
    filesByChange.get(change)?.push(patternOfPath(pathBelow(folder, path) ?? ''));
  }
  return [...filesByChange].map(([change, files]) => ({ folder, files, presets: change.split(',') }));
}

function entriesOf(options: Options): [string, unknown][] {
  return OPTION_KEYS.filter((key) => isSet(options[key])).map((key) => {
    const value = options[key];
    if (value instanceof Map) return [key, Object.fromEntries(value)];
    // Of equal paths the first decides, and of other equal entries the last.
    const isPaths = key === 'modulePaths' || key === 'optionalLibraries';
    return [key, !Array.isArray(value) ? value : isPaths ? [...new Set(value)] : withoutRepeats(value)];
  });
}

/** JSON in which a short list of strings stays on one line. */
function render(value: unknown, indent: string, column: number): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const inner = `${indent}  `;
  if (!Array.isArray(value)) {
    const members = Object.entries(value).map(([key, member]) => {
      const start = `${inner}${JSON.stringify(key)}: `;
      return start + render(member, inner, start.length);
    });
    return `{\n${members.join(',\n')}\n${indent}}`;
  }
  const items = value.map((item) => render(item, inner, inner.length));
  const line = `[${items.join(', ')}]`;
  const fits = !line.includes('\n') && column + line.length < LINE_WIDTH;
  return fits ? line : `[\n${items.map((item) => inner + item).join(',\n')}\n${indent}]`;
}

/** `sources` has the text of each source below the folder, by its path. The result is text, not bytes. */
export function writtenConfiguration(
  settings: Settings,
  folder: string,
  sources: ReadonlyMap<string, string>,
  isStrict: boolean,
): string {
  const unconfigured = [...sources].filter(
    ([path]) => settings.configurationIn(parentOf(path)).folder === undefined,
  );
  const layers = layersBelow(
    settings,
    folder,
    unconfigured.map(([path]) => path),
  );
  const presets = new Map(
    unconfigured.map(([path, text]) => [path, settings.settingsOf(path, text).presets]),
  );
  const overrides = [...layers, ...presetsByFile(folder, layers, presets)]
    .filter((layer) => layer.files !== undefined && entriesOf(layer).length > 0)
    .map((layer) => Object.fromEntries([['files', layer.files], ...entriesOf(layer)]));
  // Exclusions that leave nothing are passed over in other tools' files, but would fail a run from ours.
  const leavesNothing =
    sources.size > 0 && [...sources.keys()].every((path) => settings.isExcluded(path, 'file'));
  const entries = [
    ['version', CONFIGURATION_VERSION],
    ...entriesOf(
      mergeOptions([...layers.filter(({ files }) => files === undefined), { strict: isStrict || undefined }]),
    ),
    ['exclude', leavesNothing ? [] : withoutRepeats(layers.flatMap(({ exclude = [] }) => exclude))],
    ['overrides', overrides],
  ] as const;
  return `${render(Object.fromEntries(entries.filter(([, value]) => isSet(value))), '', 0)}\n`;
}
