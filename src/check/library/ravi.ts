/** What ravic adds to the globals of Lua 5.3. */
import type { Declaration } from './declaration.ts';

// prettier-ignore
export const RAVI: readonly Declaration[] = [
  ['ravitype', '(value: any): string', "Names a value's type as an annotation would."],
  ['ravi', 'class', 'Control of the JIT.'],
  ['ravi.auto', '(enabled?: boolean, minSize?: integer, minCalls?: integer): any ...',
    'Sets whether and when hot code is compiled.'],
  ['ravi.compile', '(target: function|table, options?: table): boolean',
    'Compiles a function, or those in a table, now.'],
  ['ravi.dumpasm', '(f: function)', "Prints a function's JavaScript."],
  ['ravi.dumpir', '(f: function)', "Prints a function's JavaScript."],
  ['ravi.dumplua', '(f: function)', "Prints a function's bytecode."],
  ['ravi.exp', '(x: number): number', 'Raises e to a power.'],
  ['ravi.iscompiled', '(f: function): boolean', 'Tells whether a function has compiled code.'],
  ['ravi.ismain', '(): boolean', 'Tells whether the calling code is in the main script.'],
  ['ravi.jit', '(enabled?: boolean): boolean', 'Turns the JIT on or off.'],
  ['ravi.jitname', '(): string', 'Names the JIT.'],
  ['ravi.limits', '(): table', 'Gives the run-time limits.'],
  ['ravi.listcode', '(f: function): string[]', "Lists a function's instructions."],
  ['ravi.ln', '(x: number): number', 'The natural logarithm.'],
  ['ravi.options', '(): string', 'Describes how the JIT was built.'],
  ['ravi.optlevel', '(level?: integer): integer', "Accepted for Ravi's sake; changes nothing."],
  ['ravi.sizelevel', '(level?: integer): integer', "Accepted for Ravi's sake; changes nothing."],
  ['ravi.tracehook', '(enabled?: boolean): boolean', "Accepted for Ravi's sake; changes nothing."],
  ['ravi.validation', '(enabled?: boolean): boolean', "Accepted for Ravi's sake; changes nothing."],
  ['ravi.verbosity', '(level?: integer): integer', 'Sets how much the JIT reports on standard error.'],
];
