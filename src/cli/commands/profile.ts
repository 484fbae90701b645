/** `ravic profile` */
import { GivenOptions, refusingWrongCalls } from '../given-options.ts';
import type { Invocation } from '../invocation.ts';
import { memoryTool, timeTool } from '../profile/tools.ts';
import { runProgram } from '../run/program.ts';

export function execute(invocation: Invocation): Promise<number> {
  return refusingWrongCalls(() => {
    const given = new GivenOptions(invocation.options);
    const tool = given.has('--memory') ? memoryTool(given) : timeTool(given, invocation.operands[0]);
    return runProgram(invocation, [tool]);
  });
}
