import { bundleAsLua } from '../../build/lua/index.ts';
import { collectProgram } from '../../build/modules.ts';
import { diskFinder, entryFile } from '../build/disk-finder.ts';
import { javaScriptOutputs } from '../build/javascript-outputs.ts';
import { writeOutputs } from '../build/outputs.ts';
import { printProblems } from '../build/problems.ts';
import { readInputFile } from '../input-file.ts';
import { ExitStatus, type Invocation } from '../invocation.ts';
import { printOutput } from '../terminal.ts';

export function execute({ options, operands: [entry] }: Invocation): number {
  const given = new Map(options.map(({ name, value }) => [name, value]));
  const file = readInputFile(entry);
  if (file === undefined) return ExitStatus.WrongCall;

  const program = collectProgram(entryFile(entry, file.text), diskFinder(entry));
  printProblems(program);
  if (program.failures.length > 0) return ExitStatus.Failure;

  const { modules } = program;
  const inputs = modules.map(({ location }) => location);
  const isLibrary = given.has('--lib');
  const path = given.get('-o');
  if (given.get('--target') !== 'lua') {
    return writeOutputs(javaScriptOutputs(modules, path ?? defaultPath(entry), isLibrary), inputs);
  }
  const lua = bundleAsLua(modules, isLibrary);
  if (path !== undefined) return writeOutputs([{ path, contents: Buffer.from(lua, 'latin1') }], inputs);
  printOutput(lua);
  return ExitStatus.Success;
}

function defaultPath(entry: string): string {
  return entry === '-' ? 'stdin.mjs' : `${entry.replace(/\.(lua|ravi)$/, '')}.mjs`;
}
