import type { FileResult, TestResult } from '../../../src/testing/results.ts';
import { ravic } from '../../support/command.ts';
import { ROOT } from '../../support/repository.ts';

/** The path is from the root of the repository. */
export function resultsOf(file: string, ...options: string[]): readonly TestResult[] {
  const { stdout } = ravic(['test', file, '--reporter', 'json', ...options], { cwd: ROOT });
  return (JSON.parse(stdout) as { files: FileResult[] }).files[0].tests;
}

/** The line, the message and any explanation, for each test that has a problem. */
export function problemsOf(results: readonly TestResult[]): Record<string, unknown[]> {
  return Object.fromEntries(
    results.flatMap(({ path, problems }) =>
      problems.map(({ place, message, explanation }) => [
        path.join(' '),
        [place?.line, message, ...(explanation === undefined ? [] : [explanation])],
      ]),
    ),
  );
}
