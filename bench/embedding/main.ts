/** Measures the built package as an embedded engine. Arguments choose among the parts; without any, all run. */
import { execFileSync } from 'node:child_process';
import { reportBuilt } from './built.ts';
import { reportBundleSize } from './bundle-size.ts';
import { reportCrossings } from './crossings.ts';
import { reportLimits } from './limits.ts';
import { reportMemory } from './memory.ts';

const PARTS: Readonly<Record<string, () => void | Promise<void>>> = {
  crossings: reportCrossings,
  memory: reportMemory,
  size: reportBundleSize,
  limits: reportLimits,
  built: reportBuilt,
};

const [, script, ...chosen] = process.argv;
const unknown = chosen.find((name) => !Object.hasOwn(PARTS, name));
if (unknown !== undefined) {
  console.error(`There is no part '${unknown}'; the parts are ${Object.keys(PARTS).join(', ')}.`);
  process.exitCode = 2;
} else if (chosen.length === 1) {
  await PARTS[chosen[0]]();
} else {
  // A process for each, so that no part inherits another's heap or V8's type feedback.
  for (const name of chosen.length > 0 ? chosen : Object.keys(PARTS)) {
    execFileSync(process.execPath, [...process.execArgv, script, name], { stdio: 'inherit' });
  }
}
