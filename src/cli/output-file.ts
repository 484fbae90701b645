/** A file that a command is asked to write. One that could not be written is refused before the work takes its time. */
import { accessSync, constants, lstatSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { kindOnDisk } from './check/disk.ts';
import { WrongCall, type GivenOptions } from './given-options.ts';
import { reasonOf } from './input-file.ts';
import { makeFolder } from './make-folder.ts';
import { replaceFile } from './replace-file.ts';

export class OutputFile {
  /** As it was given. */
  readonly name: string;
  /** The program may change the working folder. */
  private readonly path: string;

  constructor(name: string) {
    this.name = name;
    this.path = resolve(name);
    this.refusing(() => {
      if (kindOnDisk(name) === 'folder' || name.endsWith('/')) throw new Error('it is a folder');
      if (!this.isReplaceable) return;
      makeFolder(dirname(name));
      accessSync(dirname(name), constants.W_OK);
    });
  }

  static fromOption(given: GivenOptions, option: string): OutputFile | undefined {
    const name = checkOutputName(option, given.last(option));
    return name === undefined ? undefined : new OutputFile(name);
  }

  write(contents: string | Uint8Array): void {
    this.refusing(() => (this.isReplaceable ? replaceFile : writeFileSync)(this.path, contents));
  }

  /** A device, a pipe or a link is written through. */
  private get isReplaceable(): boolean {
    return lstatSync(this.path, { throwIfNoEntry: false })?.isFile() ?? true;
  }

  private refusing(work: () => void): void {
    try {
      work();
    } catch (error) {
      throw new WrongCall(`cannot write ${this.name}: ${reasonOf(error as Error)}`);
    }
  }
}

/** A forgotten value would make the option take the program's name. */
export function checkOutputName(option: string, name: string | undefined): string | undefined {
  if (name === '' || name === '-') throw new WrongCall(`option '${option}' must name a file`);
  if (name !== undefined && /\.(?:lua|ravi)$/.test(name))
    throw new WrongCall(`option '${option}' would write a report over the source file '${name}'`);
  return name;
}
