/** Reads the options of coverage, which `ravic run` and `ravic test` share. */
import { join } from 'node:path';
import { MEASURES, type Measure } from '../../coverage/summary.ts';
import { kindOnDisk } from '../check/disk.ts';
import { WrongCall, type GivenOptions } from '../given-options.ts';
import { checkOutputName } from '../output-file.ts';

export interface CoverageOptions {
  readonly lcovFile: string;
  readonly htmlFile: string;
  readonly included: readonly string[];
  /** `included` was given, and is not the default. */
  readonly namesFiles: boolean;
  readonly excluded: readonly string[];
  /** In percent. */
  readonly minimums: ReadonlyMap<Measure, number>;
}

const NAMES = ['--coverage', '--coverage-dir', '--coverage-include', '--coverage-exclude', '--coverage-min'];

/** Any of the options turns coverage on. */
export function readCoverageOptions(given: GivenOptions, defaultRoot: string): CoverageOptions | undefined {
  if (!NAMES.some((name) => given.has(name))) return undefined;
  const included = given.items('--coverage-include');
  const missing = included.find((path) => kindOnDisk(path) === undefined);
  if (missing !== undefined)
    throw new WrongCall(`option '--coverage-include' names '${missing}', which does not exist`);
  const folder = checkOutputName('--coverage-dir', given.last('--coverage-dir')) ?? 'coverage';
  return {
    lcovFile: join(folder, 'lcov.info'),
    htmlFile: join(folder, 'index.html'),
    included: included.length > 0 ? included : [defaultRoot],
    namesFiles: included.length > 0,
    excluded: given.items('--coverage-exclude').filter((path) => path !== ''),
    minimums: new Map(given.items('--coverage-min').map(readMinimum)),
  };
}

function readMinimum(text: string): [Measure, number] {
  const [, name = 'lines', percent] = /^(?:(\w+)=)?(\d*\.?\d+)%?$/.exec(text.trim()) ?? [];
  const measure = MEASURES.find((each) => each === name);
  if (measure !== undefined && Number(percent) <= 100) return [measure, Number(percent)];
  throw new WrongCall(
    `option '--coverage-min' must be a percentage of lines, or a list such as lines=90,branches=80,functions=95, not '${text}'`,
  );
}
