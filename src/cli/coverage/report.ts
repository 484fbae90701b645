/** Gathers the coverage of a project's files, whether or not they were loaded, and writes its reports. */
import { relative, resolve, sep } from 'node:path';
import { decodeSourceFile } from '../../../runtime/source-file.ts';
import { chunkCoverage, mergeCoverage, type Coverage } from '../../../runtime/tools/coverage.ts';
import { lcovText } from '../../../runtime/tools/lcov.ts';
import { decodeText, encodeText } from '../../../runtime/values/bytes.ts';
import { compile } from '../../compiler/compile.ts';
import { coverageHtml } from '../../coverage/html.ts';
import { percentText, shortfalls, type CoveredFile } from '../../coverage/summary.ts';
import { coverageTable } from '../../coverage/table.ts';
import { DISK } from '../check/disk.ts';
import { complain } from '../given-options.ts';
import { OutputFile } from '../output-file.ts';
import { findSourceFiles, isDependencyFolder, isTestFile } from '../source-files.ts';
import { paletteFor, printText } from '../terminal.ts';
import type { CoverageOptions } from './options.ts';

export class CoverageReport {
  /** The program may change the working folder. */
  private readonly home = resolve();
  /** By real path, since one file may be loaded under several names. */
  private readonly counted: Coverage = new Map();
  private readonly paths: readonly string[];
  private readonly options: CoverageOptions;
  private readonly lcov: OutputFile;
  private readonly html: OutputFile;

  /** The `programs` count whatever their names. `isTest` knows tests whose names do not show it. */
  constructor(
    options: CoverageOptions,
    programs: readonly string[],
    isTest = (_path: string): boolean => false,
  ) {
    const excluded = options.excluded.map((path) => resolve(path));
    const isKept = (path: string): boolean =>
      !excluded.some((each) => `${resolve(path)}${sep}`.startsWith(each + sep));
    const { files } = findSourceFiles(
      [...options.included, ...(options.namesFiles ? [] : programs)],
      (path, kind) =>
        kind === 'folder' ? !isDependencyFolder(path) && isKept(path) : !isTestFile(path) && !isTest(path),
    );
    this.paths = files.filter(isKept).map((path) => resolve(path));
    this.options = options;
    this.lcov = new OutputFile(options.lcovFile);
    this.html = new OutputFile(options.htmlFile);
  }

  add(coverage: Coverage): void {
    for (const [path, file] of coverage)
      mergeCoverage(this.counted, DISK.realPath(resolve(this.home, decodeText(path))), file);
  }

  /** False if a minimum is missed. */
  publish(stream: NodeJS.WriteStream): boolean {
    const files = this.paths
      .flatMap((path) => this.coveredFile(path))
      .sort((left, right) => (left.name < right.name ? -1 : 1));
    this.lcov.write(
      decodeText(lcovText(new Map(files.map(({ name, coverage }) => [encodeText(name), coverage])))),
    );
    this.html.write(coverageHtml(files));
    printText(
      stream,
      `\n${coverageTable(files, paletteFor(stream))}Wrote ${this.lcov.name} and ${this.html.name}.\n`,
    );
    const missed = shortfalls(files, this.options.minimums);
    for (const { measure, tally, minimum } of missed)
      complain(`coverage of ${measure} is ${percentText(tally)}, under the minimum of ${minimum}%`);
    return missed.length === 0;
  }

  private coveredFile(path: string): CoveredFile[] {
    const name = relative(this.home, path).replaceAll(sep, '/');
    const bytes = DISK.read(path);
    if (bytes === undefined) return [];
    const source = decodeSourceFile(bytes);
    const counted = this.counted.get(DISK.realPath(path));
    const chunk = counted ?? compile(source, `@${encodeText(name)}`);
    if (typeof chunk === 'string') {
      complain(`left out of coverage: ${decodeText(chunk)}`);
      return [];
    }
    const coverage = 'code' in chunk ? chunkCoverage(chunk) : chunk;
    return [{ name, text: decodeText(source), coverage, wasLoaded: counted !== undefined }];
  }
}
