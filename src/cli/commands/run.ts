/** `ravic run`, which is also what stands in for `lua`. */
import { GivenOptions, refusingWrongCalls } from '../given-options.ts';
import type { Invocation } from '../invocation.ts';
import { runProgram } from '../run/program.ts';
import { coverageTool, jitLogTool } from '../run/tools.ts';

export function execute(invocation: Invocation): Promise<number> {
  return refusingWrongCalls(() => {
    const given = new GivenOptions(invocation.options);
    return runProgram(invocation, [...jitLogTool(given), ...coverageTool(given, invocation.operands[0])]);
  });
}
