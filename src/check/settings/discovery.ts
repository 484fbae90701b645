/**
 * The configuration of a folder that has no `ravic.json` above it. It is that of the folder above, with layers for
 * what this folder adds: other tools' settings, and the host that it is recognised to be for.
 */
import { decodeSourceFile } from '../../../runtime/source-file.ts';
import { decodeText } from '../../../runtime/values/bytes.ts';
import { childOf, nameOf, parentOf } from '../project/file-system.ts';
import { remembered } from '../project/remembered.ts';
import { type Configuration, EMPTY_CONFIGURATION } from './configuration.ts';
import { dialectsOfRockspec, testsOfBustedFile } from './evidence.ts';
import { BUSTED_NAME, EMMYRC_NAME, LUACHECKRC_NAME, LUARC_NAMES, SELENE_NAME } from './file-names.ts';
import type { Reading, ReadingContext, SettingsWarning } from './foreign-file.ts';
import type { SettingsHost } from './host.ts';
import {
  isHost,
  isSet,
  type Layer,
  mergeOptions,
  negated,
  type Options,
  type Override,
  tellsDialect,
} from './layer.ts';
import { readLuacheckrc } from './luacheckrc.ts';
import { readLuarc } from './luarc.ts';
import { type ProjectView, Recognition } from './recognition.ts';
import type { Roots } from './roots.ts';
import { readSelene } from './selene.ts';
import { isTestFile } from './test-files.ts';

/** Settings say these of a project for a host, whose own preset is more exact. */
const DIALECTS_OF_HOSTS = ['lua51', 'luajit'];

/** What one folder adds to those above it. */
interface Addition {
  readonly readings: Reading[];
  readonly files: string[];
  readonly warnings: SettingsWarning[];
}

/** One tool's override cannot take back what another tool declares. */
function sparing(override: Override, others: Options): Override {
  const spared = (key: 'presets' | 'globals' | 'readOnlyGlobals'): string[] | undefined => {
    const negations = new Set(others[key]?.map(negated));
    return override[key]?.filter((entry) => !negations.has(entry));
  };
  return {
    ...override,
    presets: spared('presets'),
    globals: spared('globals'),
    readOnlyGlobals: spared('readOnlyGlobals'),
  };
}

export class Discovery {
  private readonly configurations = new Map<string, Configuration>();
  private readonly recognition: Recognition;
  /** The files that settings were read from, or would have been. */
  private readonly inputs = new Set<string>();

  constructor(
    private readonly view: ProjectView,
    private readonly readBytes: (path: string) => string | undefined,
    private readonly roots: Roots,
    private readonly host: SettingsHost,
  ) {
    this.recognition = new Recognition(view, (path) => this.readSource(path));
  }

  configurationIn(folder: string): Configuration {
    return remembered(this.configurations, folder, () => {
      const top = this.roots.topOf(folder);
      const isFirst = top === folder || parentOf(folder) === folder;
      return this.extend(isFirst ? EMPTY_CONFIGURATION : this.configurationIn(parentOf(folder)), folder, top);
    });
  }

  /** Whether what was discovered may no longer hold, now that a file has been edited. */
  isOutdatedBy(path: string): boolean {
    return this.inputs.has(path) || this.recognition.isOutdatedBy(path);
  }

  private extend(above: Configuration, folder: string, top: string | undefined): Configuration {
    const addition = this.readForeignFiles(folder, top ?? folder);
    const inherited = above.layers.filter(({ files }) => files === undefined);
    const base = this.baseLayer(folder, addition, inherited);
    const overrides = addition.readings.flatMap((reading) => {
      const others = mergeOptions(
        addition.readings.filter((other) => other !== reading).map(({ options }) => options),
      );
      return (reading.overrides ?? []).map((override) => ({ ...sparing(override, others), folder }));
    });
    const tests = this.bustedLayer(folder, addition);
    const layers = [base, ...overrides, ...tests].filter(
      (layer) => Object.values(layer).filter(isSet).length > 1,
    );
    if (layers.length + addition.files.length + addition.warnings.length === 0) return above;
    return {
      ...above,
      layers: [...above.layers, ...layers],
      foreignFiles: [...above.foreignFiles, ...addition.files],
      warnings: [...above.warnings, ...addition.warnings],
    };
  }

  private readForeignFiles(folder: string, top: string): Addition {
    const addition: Addition = { readings: [], files: [], warnings: [] };
    const context: ReadingContext = {
      host: this.host,
      isFile: (path) => this.isFile(path),
      readFile: (path) => {
        this.inputs.add(path);
        return this.isFile(path) ? this.readSource(path) : undefined;
      },
      warn: (warning) => addition.warnings.push(warning),
    };
    const read = (names: readonly string[], reader: (path: string) => Reading | undefined): void => {
      const name = names.find((candidate) => this.view.list(folder)?.get(candidate) === 'file');
      const reading = name === undefined ? undefined : reader(childOf(folder, name));
      if (name === undefined || reading === undefined) return;
      addition.readings.push(reading);
      addition.files.push(childOf(folder, name));
    };
    read([LUACHECKRC_NAME], (path) => readLuacheckrc(path, context, top));
    read(LUARC_NAMES, (path) => readLuarc(path, context, 'luals'));
    read([EMMYRC_NAME], (path) => readLuarc(path, context, 'emmylua'));
    read([SELENE_NAME], (path) => readSelene(path, context));
    return addition;
  }

  /** The layer for the whole folder: all that its files state, and then what is assumed where they are silent. */
  private baseLayer(folder: string, addition: Addition, inherited: readonly Layer[]): Layer {
    const stated = mergeOptions(addition.readings.map(({ options }) => options));
    const layers: Layer[] = [...inherited, { ...stated, folder }];
    const inEffect = layers.flatMap(({ presets = [] }) => presets);
    const isHostStated = layers.some(({ presets, assumed }) =>
      presets?.some((preset) => isHost(preset) && !assumed?.includes(preset)),
    );
    const host = isHostStated ? undefined : this.recogniseHost(folder, stated, inEffect.some(isHost));
    const isSuite = !inEffect.includes('busted') && this.isSuite(folder);
    const assumed = [
      ...(host === undefined || inEffect.includes(host) ? [] : [host]),
      ...(isSuite ? ['busted'] : []),
    ];
    const own = [...new Set([...(stated.presets ?? []), ...assumed])];
    const all = [...inEffect, ...assumed];
    const presets = all.some(isHost)
      ? own.filter((preset) => !DIALECTS_OF_HOSTS.includes(preset) || own.some(isLaterDialect))
      : [...own, ...(all.some(tellsDialect) ? [] : this.impliedDialects(folder, addition))];
    return { ...stated, folder, presets, assumed };
  }

  private recogniseHost(folder: string, stated: Options, hasHost: boolean): string | undefined {
    const isRoot = this.roots.rootOf(folder) === folder;
    if (this.roots.isShared(folder) && !isRoot) return undefined;
    const host = this.recognition.hostByLayout(folder);
    if (host !== undefined || !isRoot || hasHost) return host;
    const names = [...(stated.globals ?? []), ...(stated.readOnlyGlobals ?? [])];
    return this.recognition.hostByContents(folder, new Set(names.map((name) => name.split('.', 1)[0])));
  }

  /** Outside a project, a folder with such a name is as likely to hold someone's experiments. */
  private isSuite(folder: string): boolean {
    const top = this.roots.topOf(folder);
    return (
      top !== undefined &&
      top !== folder &&
      !isTestFile(childOf(folder, ''), top) &&
      this.recognition.isTestSuite(folder)
    );
  }

  /** A rockspec states its dialects, so it goes before what a tool takes by default. */
  private impliedDialects(folder: string, addition: Addition): string[] {
    const name = this.roots.rockspecsIn(folder).at(-1);
    const dialects =
      name === undefined ? [] : dialectsOfRockspec(this.readSource(childOf(folder, name)) ?? '');
    if (name === undefined || dialects.length === 0)
      return [...new Set(addition.readings.flatMap(({ defaultDialects = [] }) => defaultDialects))];
    addition.files.push(childOf(folder, name));
    return dialects;
  }

  private bustedLayer(folder: string, addition: Addition): Layer[] {
    if (this.view.list(folder)?.get(BUSTED_NAME) !== 'file') return [];
    const path = childOf(folder, BUSTED_NAME);
    const tests = testsOfBustedFile(folder, decodeText(this.readSource(path) ?? ''));
    if (tests === undefined) return [];
    addition.files.push(path);
    return [{ ...tests, folder, assumed: tests.presets }];
  }

  private isFile(path: string): boolean {
    return this.view.list(parentOf(path))?.get(nameOf(path)) === 'file';
  }

  private readSource(path: string): string | undefined {
    const bytes = this.readBytes(path);
    return bytes === undefined ? undefined : decodeSourceFile(bytes);
  }
}

/** With one of these, the project is for more than its host, and keeps all its dialects. */
function isLaterDialect(preset: string): boolean {
  return tellsDialect(preset) && !isHost(preset) && !DIALECTS_OF_HOSTS.includes(preset);
}
