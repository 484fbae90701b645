/** What the command and the language server lend the checker, so that it can read other tools' settings. */
import { join } from 'node:path';
import type { NeighbourReader, Parsed, SettingsHost } from '../../check/settings/host.ts';
import { Bundle, distFolder, SETTINGS_FORMATS_BUNDLE } from '../bundle.ts';

type Formats = typeof import('./formats/index.ts');

let loadedFormats: Formats | undefined;

function formats(): Formats {
  if (loadedFormats === undefined) {
    const bundle = new Bundle<Formats>(join(distFolder(), 'commands', `${SETTINGS_FORMATS_BUNDLE}.js`));
    loadedFormats = bundle.evaluate();
    process.once('exit', () => bundle.mendCache());
  }
  return loadedFormats;
}

interface Outcome {
  readonly parsed: Parsed;
  /** The texts of the other files that it rests on. */
  readonly neighbours: ReadonlyMap<string, string | undefined>;
}

/** An editor has the settings read again whenever a file is saved, and an endless loop costs a second each time. */
const outcomes = new Map<string, Outcome>();
const MAX_OUTCOMES = 64;

function rememberedOutcome(
  key: string,
  readNeighbour: NeighbourReader,
  compute: (readNeighbour: NeighbourReader) => Parsed,
): Parsed {
  const known = outcomes.get(key);
  if (known && [...known.neighbours].every(([path, text]) => readNeighbour(path) === text))
    return known.parsed;
  const neighbours = new Map<string, string | undefined>();
  const parsed = compute((path) => neighbours.set(path, readNeighbour(path)).get(path));
  if (outcomes.size >= MAX_OUTCOMES) outcomes.clear();
  outcomes.set(key, { parsed, neighbours });
  return parsed;
}

const NO_NEIGHBOURS: NeighbourReader = () => undefined;

export const SETTINGS_HOST: SettingsHost = {
  evaluateLuacheckrc: (text, readNeighbour) =>
    rememberedOutcome(`lua ${text}`, readNeighbour, (reader) => formats().evaluateLuacheckrc(text, reader)),
  parseToml: (text) => rememberedOutcome(`toml ${text}`, NO_NEIGHBOURS, () => formats().parseToml(text)),
  parseYaml: (text) => rememberedOutcome(`yaml ${text}`, NO_NEIGHBOURS, () => formats().parseYaml(text)),
  environmentVariable: (name) => (Object.hasOwn(process.env, name) ? process.env[name] : undefined),
};
