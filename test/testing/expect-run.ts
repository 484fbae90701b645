import { fullName, type FileResult, type TestResult } from '../../src/testing/results.ts';
import { folderWith, ravic } from '../support/command.ts';

/** Runs these lines as one test file, and gives each result by its name. */
export function resultsOf(
  lines: readonly string[],
  options: readonly string[] = [],
): Map<string, TestResult> {
  const cwd = folderWith({ 'a_spec.ravi': lines.join('\n') });
  const { stdout } = ravic(['test', '--reporter', 'json', ...options], { cwd });
  const [file]: FileResult[] = JSON.parse(stdout).files;
  return new Map(file.tests.map((result) => [fullName(result), result]));
}
