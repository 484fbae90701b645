/** One round of `ravic check`: fix, check, print. */
import { encodeText } from '../../../runtime/values/bytes.ts';
import type { Project } from '../../check/project/project.ts';
import type { CHECK_FORMATS } from '../command-table.ts';
import { readInputFile, reasonOf } from '../input-file.ts';
import { ExitStatus } from '../invocation.ts';
import { paletteFor, printOutput, printProblem } from '../terminal.ts';
import { renderGithub, renderJson, renderSarif } from './data-formats.ts';
import { kindOnDisk, shownPath } from './disk.ts';
import { findFixes, writeFix } from './fix-files.ts';
import { type Report, reportsOf, type Tally } from './report.ts';
import type { Target, Targets } from './targets.ts';
import { renderSummary, renderText } from './text-format.ts';

export interface Settings {
  readonly format: (typeof CHECK_FORMATS)[number];
  readonly maxWarnings: number | undefined;
  readonly showsHints: boolean;
  readonly fixes: boolean;
}

function print(text: string): void {
  if (text !== '') printOutput(Buffer.from(text).toString('latin1'));
}

function complain(problem: string): void {
  printProblem(encodeText(problem.replace(/\p{Cc}/gu, '\ufffd')));
}

function configurationProblems(project: Project, files: readonly Target[]): string[] {
  return [...new Set(files.map(({ path }) => project.configurationOf(path)))]
    .flatMap(({ problems }) => problems)
    .map(({ path, line, column, message }) => `${shownPath(path)}:${line}:${column}: ${message}`);
}

class Round {
  private readonly tally: Tally = { files: 0, error: 0, warning: 0, hint: 0, fixes: 0 };
  /** For the formats that are one document. */
  private readonly collected: Report[][] = [];
  private hasProblems = false;

  constructor(
    private readonly project: Project,
    private readonly settings: Settings,
  ) {}

  run({ files, problems }: Targets): number {
    const misconfigured = configurationProblems(this.project, files);
    for (const problem of [...problems, ...misconfigured]) this.fail(problem);
    if (files.length === 0 || misconfigured.length > 0) return ExitStatus.WrongCall;

    this.project.expect(files.map(({ path }) => path));
    if (this.settings.fixes) this.fix(files);
    for (const file of files) this.check(file);
    this.conclude();

    if (this.hasProblems) return ExitStatus.WrongCall;
    const { error, warning } = this.tally;
    return error > 0 || warning > (this.settings.maxWarnings ?? Infinity)
      ? ExitStatus.Failure
      : ExitStatus.Success;
  }

  private fail(problem: string): void {
    complain(problem);
    this.hasProblems = true;
  }

  private fix(files: readonly Target[]): void {
    const saved = files.map(({ path }) => path).filter((path) => kindOnDisk(path) === 'file');
    for (const [path, fix] of findFixes(this.project, saved)) {
      try {
        writeFix(this.project, path, fix);
        this.tally.fixes += fix.count;
      } catch (error) {
        this.fail(`cannot fix ${shownPath(path)}: ${reasonOf(error as Error)}`);
      }
    }
  }

  private check(file: Target): void {
    const findings = this.project.findingsOf(file.path);
    if (findings === undefined) {
      // Reading it once more prints the system's reason.
      readInputFile(file.name);
      this.hasProblems = true;
      return;
    }
    this.tally.files++;
    for (const { severity } of findings) this.tally[severity]++;

    const { format, showsHints } = this.settings;
    if (format === 'json' || format === 'sarif') {
      this.collected.push(reportsOf(this.project, file, findings));
      return;
    }
    const shown = findings.filter(({ severity }) => showsHints || severity !== 'hint');
    const palette = paletteFor(process.stdout);
    const render = (report: Report): string =>
      format === 'text' ? renderText(report, palette) : renderGithub(report);
    print(reportsOf(this.project, file, shown).map(render).join(''));
  }

  private conclude(): void {
    const { format, maxWarnings, showsHints } = this.settings;
    if (format === 'json') print(renderJson(this.collected.flat()));
    else if (format === 'sarif') print(renderSarif(this.collected.flat()));
    else if (this.tally.files > 0) print(renderSummary(this.tally, maxWarnings, showsHints));
  }
}

/** Gives the exit status. A path that cannot be read does not stop the others; a faulty `ravic.json` does. */
export function runCheck(project: Project, targets: Targets, settings: Settings): number {
  return new Round(project, settings).run(targets);
}
