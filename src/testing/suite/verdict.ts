import type { Problem, Status } from '../results.ts';
import type { Outcome } from './caller.ts';
import type { Marks } from './tree.ts';

/** The outcomes of a test and its hooks, added up. The first problem decides the status. */
export class Verdict {
  status: Status = 'passed';
  reason: string | undefined;
  readonly problems: Problem[] = [];

  /** Where an assertion cannot fail a test, one that does not hold is an error. */
  add(outcome: Outcome, canFail: boolean): void {
    if (outcome.kind === 'passed') return;
    if (outcome.kind === 'skipped') {
      if (this.status !== 'passed') return;
      this.status = 'skipped';
      this.reason = outcome.reason;
      return;
    }
    if (this.status !== 'failed' && this.status !== 'error') {
      this.status = outcome.kind === 'failed' && canFail ? 'failed' : 'error';
      this.reason = undefined;
    }
    this.problems.push(outcome.problem);
  }

  /** A timeout or an exit is never the failure that was expected. */
  addBody(outcome: Outcome, { isExpectedToFail, reason }: Marks, place: Problem['place']): void {
    if (!isExpectedToFail || outcome.kind === 'skipped' || outcome.kind === 'stopped')
      return this.add(outcome, true);
    if (outcome.kind === 'passed') {
      const problem = {
        message: 'the test passed, but was expected to fail',
        ...(place && { place }),
        traceback: [],
      };
      return this.add({ kind: 'failed', problem }, true);
    }
    this.status = 'expected-failure';
    this.reason = reason;
  }
}
