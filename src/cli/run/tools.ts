/** The options of `ravic run` that watch the program. Each gives no tool unless it was asked for. */
import { dirname } from 'node:path';
import { SystemError } from '../../../runtime/host.ts';
import { CoverageRecording } from '../../../runtime/tools/coverage-recording.ts';
import { jitLogWriter } from '../../../runtime/tools/jit-log.ts';
import { encodeText } from '../../../runtime/values/bytes.ts';
import { shownPath } from '../check/disk.ts';
import { readCoverageOptions } from '../coverage/options.ts';
import { CoverageReport } from '../coverage/report.ts';
import { WrongCall, type GivenOptions } from '../given-options.ts';
import { OutputFile } from '../output-file.ts';
import type { Tool } from './program.ts';

export function jitLogTool(given: GivenOptions): Tool[] {
  const output = OutputFile.fromOption(given, '--jit-log');
  if (output === undefined) return [];
  const refusal = ({ message }: SystemError): WrongCall =>
    new WrongCall(`cannot write ${output.name}: ${message}`);
  const refusing = <Result>(work: () => Result): Result => {
    try {
      return work();
    } catch (thrown) {
      throw thrown instanceof SystemError ? refusal(thrown) : thrown;
    }
  };
  const tool: Tool = (vm, { files }) => {
    const file = refusing(() => files.open(encodeText(output.name), 'w'));
    let failure: SystemError | undefined;
    const listener = jitLogWriter(file, (error) => (failure = error));
    vm.jit?.listeners.add(listener);
    return () => {
      if (failure !== undefined) throw refusal(failure);
      refusing(() => file.close?.());
      return true;
    };
  };
  return [tool];
}

/** The table goes to standard error, since standard output is the program's. */
export function coverageTool(given: GivenOptions, script = '-'): Tool[] {
  const isElsewhere = script !== '-' && shownPath(script).startsWith('../');
  const options = readCoverageOptions(given, isElsewhere ? dirname(script) : '.');
  if (options === undefined) return [];
  const report = new CoverageReport(options, script === '-' ? [] : [script]);
  const tool: Tool = (vm) => {
    const recording = new CoverageRecording(vm);
    return () => {
      report.add(recording.stop());
      return report.publish(process.stderr);
    };
  };
  return [tool];
}
