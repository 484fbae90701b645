/** What reading other tools' settings needs from outside the checker, which itself runs no code. */
import type { Position } from '../position.ts';

/** What a settings file holds, in any format. Strings are text. `null` stands for any value of another kind. */
export type Data = string | number | boolean | null | DataTable;

/** As in Lua, one kind of table serves for records and for lists, whose keys are numbers. It holds no cycle. */
export type DataTable = ReadonlyMap<string | number, Data>;

export interface Fault extends Partial<Position> {
  readonly message: string;
}

export interface Parsed {
  /** As much as could be read. */
  readonly data: DataTable;
  readonly fault?: Fault;
}

/** Gives the text of a file by its path from the settings file's folder. Nothing if that is out of reach. */
export type NeighbourReader = (relativePath: string) => string | undefined;

/** A file is passed over if the member that it needs is missing. No member throws. */
export interface SettingsHost {
  /** Runs a `.luacheckrc` within limits, and gives the options that it set. */
  evaluateLuacheckrc?(text: string, readNeighbour: NeighbourReader): Parsed;
  parseToml?(text: string): Parsed;
  parseYaml?(text: string): Parsed;
  environmentVariable?(name: string): string | undefined;
}

export function isTable(data: Data | undefined): data is DataTable {
  return data instanceof Map;
}

export function homeFolderOf(host: SettingsHost): string | undefined {
  const home = host.environmentVariable?.('HOME') || host.environmentVariable?.('USERPROFILE');
  return home ? home.replaceAll('\\', '/').replace(/(?<=.)\/$/, '') : undefined;
}
