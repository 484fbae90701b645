/** Reports results in version 13 of the Test Anything Protocol. */
import type { Failure, Test } from './run-test.ts';

const SHOWN_LINES = 15;

export class TapReport {
  private count = 0;

  start(tests: readonly Test[], seed: number | undefined): void {
    const total = tests.reduce((sum, { program }) => sum + 1 + program.omissions.length, 0);
    console.log('TAP version 13');
    console.log(total === 0 ? '1..0 # SKIP no test is marked as failed' : `1..${total}`);
    if (seed !== undefined) console.log(`# shuffled with --seed ${seed}`);
  }

  add({ name, program, implementation }: Test, failure: Failure | undefined): void {
    console.log(`${failure ? 'not ok' : 'ok'} ${++this.count} - ${name}`);
    if (failure) {
      const lines = failure.output.trimEnd().split('\n').slice(-SHOWN_LINES);
      console.log(`  ---\n  message: ${JSON.stringify(failure.reason)}\n  output:`);
      for (const line of lines) console.log(`    - ${JSON.stringify(line)}`);
      console.log('  ...');
    }
    for (const { line, reason } of program.omissions) {
      console.log(`ok ${++this.count} - ${program.name}:${line} (${implementation.name}) # SKIP ${reason}`);
    }
  }

  finish(passed: number, failed: number): void {
    console.log(`# ${passed} passed, ${failed} failed, ${this.count - passed - failed} skipped`);
  }
}
