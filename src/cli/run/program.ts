/** Runs a program as `lua` does, for each command that runs one. */
import { existsSync, statSync } from 'node:fs';
import { version } from '../../../package.json';
import { ExitRequest, type Host } from '../../../runtime/host.ts';
import { ANY_MODE, loadFile } from '../../../runtime/lib/loading.ts';
import { markAsMain } from '../../../runtime/lib/ravi.ts';
import { builtinModule } from '../../../runtime/node/builtin-modules.ts';
import { createNodeHost } from '../../../runtime/node/node-host.ts';
import { encodeText } from '../../../runtime/values/bytes.ts';
import { Native, type Closure } from '../../../runtime/values/functions.ts';
import { Table } from '../../../runtime/values/table.ts';
import type { Value } from '../../../runtime/values/value.ts';
import { closeVm } from '../../../runtime/vm/host-calls.ts';
import { store } from '../../../runtime/vm/indexing.ts';
import { loadChunk } from '../../../runtime/vm/load.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import { createVm } from '../../engine/create-vm.ts';
import { JIT_MODES } from '../command-table.ts';
import { readInputFile } from '../input-file.ts';
import { INTERRUPTED, interruptibly } from '../interruption.ts';
import { ExitStatus, type Invocation } from '../invocation.ts';
import { runRepl } from '../repl/repl.ts';
import { callReporting, report, writeTo } from '../reporting.ts';

/** The first that is set counts. */
const INIT_VARIABLES = ['LUA_INIT_5_3', 'LUA_INIT'];

/** Attaches to an engine. What it gives is called when the program has ended in any way; false fails the run. */
export type Tool = (vm: Vm, host: Required<Host>) => () => boolean | Promise<boolean>;

export async function runProgram(invocation: Invocation, tools: readonly Tool[]): Promise<number> {
  const chosenMode = invocation.options.findLast(({ name }) => name === '--jit')?.value;
  const host = createNodeHost();
  const jit = JIT_MODES.find((mode) => mode === chosenMode) ?? 'auto';
  const vm = createVm({ host, jit, ignoreEnvironment: has(invocation, '-E') });
  const [script = '-'] = invocation.operands;
  // A tool would replace its last report with an empty one.
  const endings = tools.length > 0 && mayStart(vm, script) ? tools.map((tool) => tool(vm, host)) : [];
  let status = await runAndClose(vm, invocation);
  for (const end of endings) if (!(await end())) status ||= ExitStatus.Failure;
  return status;
}

/** A pipe can be read only once, so it is taken on trust. */
function mayStart(vm: Vm, script: string): boolean {
  if (script === '-') return true;
  if (!existsSync(script)) return false;
  const status = statSync(script);
  if (!status.isFile()) return !status.isDirectory();
  return typeof loadFile(vm, encodeText(script), ANY_MODE, vm.globals) !== 'string';
}

async function runAndClose(vm: Vm, invocation: Invocation): Promise<number> {
  try {
    const { code, closeState } = await runToEnd(vm, invocation).catch(asExitRequest);
    return closeState && close(vm) === INTERRUPTED ? ExitStatus.Failure : code;
  } catch (thrown) {
    // A finalizer called `os.exit`.
    return asExitRequest(thrown).code;
  } finally {
    vm.stopTools();
    vm.host.flush?.();
  }
}

/** Watching for Ctrl-C starts a thread, which a program without finalizers is spared. */
function close(vm: Vm): void | typeof INTERRUPTED {
  return vm.collector.isNeeded ? interruptibly(vm, () => closeVm(vm)) : closeVm(vm);
}

function has({ options }: Invocation, option: string): boolean {
  return options.some(({ name }) => name === option);
}

function asExitRequest(thrown: unknown): ExitRequest {
  if (thrown instanceof ExitRequest) return thrown;
  throw thrown;
}

/** With nothing else to do, `lua` turns to standard input: as a REPL on a terminal, and otherwise as a file. */
async function runToEnd(vm: Vm, invocation: Invocation): Promise<ExitRequest> {
  const isIdle =
    invocation.operands.length === 0 && !['-e', '-v', '-i'].some((name) => has(invocation, name));
  const isInteractive = has(invocation, '-i') || (isIdle && builtinModule('node:tty').isatty(0));
  if (isInteractive || has(invocation, '-v')) writeTo(vm.host.stdout, `Lua 5.3 (ravic ${version})\n`);

  const status = interruptibly(vm, () => runInOrder(vm, invocation, isIdle && !isInteractive));
  if (status === INTERRUPTED) report(vm, 'interrupted!');
  if (status === ExitStatus.Success && isInteractive) await runRepl(vm);
  return new ExitRequest(status === INTERRUPTED ? ExitStatus.Failure : status, true);
}

/** `LUA_INIT`, each `-e` and `-l` as it comes, then the file. The first failure ends the run. */
function runInOrder(vm: Vm, invocation: Invocation, runsInput: boolean): ExitStatus {
  defineArg(vm, invocation);
  if (!has(invocation, '-E') && !runInit(vm)) return ExitStatus.Failure;
  for (const { name, value } of invocation.options) {
    if (name === '-e' && !runText(vm, encodeText(value), '=(command line)')) return ExitStatus.Failure;
    if (name === '-l' && !requireAsGlobal(vm, encodeText(value))) return ExitStatus.Failure;
  }
  if (invocation.operands.length > 0) return runScript(vm, invocation.operands[0]);
  return runsInput ? runMain(vm, loadFile(vm, undefined, ANY_MODE, vm.globals), []) : ExitStatus.Success;
}

/** As in `lua`: the file is at index 0, or the program itself when there is no file. */
function defineArg(vm: Vm, { words, operands }: Invocation): void {
  const origin = operands.length === 0 ? 0 : words.length - operands.length;
  const arg = vm.heap.newTable();
  words.forEach((word, position) => arg.setNumeric(position - origin, encodeText(word)));
  vm.globals.setField('arg', arg);
}

function runInit(vm: Vm): boolean {
  for (const name of INIT_VARIABLES) {
    const code = vm.host.environmentVariable?.(name);
    if (code !== undefined)
      return code.startsWith('@') ? runFile(vm, code.slice(1)) : runText(vm, code, `=${name}`);
  }
  return true;
}

/** The arguments come from `arg`, which earlier code may have changed. */
function runScript(vm: Vm, path: string): ExitStatus {
  const arg = vm.globals.getField('arg');
  if (!(arg instanceof Table)) {
    report(vm, "'arg' is not a table");
    return ExitStatus.Failure;
  }
  const args: Value[] = [];
  while (arg.getNumeric(args.length + 1) !== undefined) args.push(arg.getNumeric(args.length + 1));
  // Earlier code may have read ahead in standard input, so the rest must come from the same buffer.
  if (path === '-') return runMain(vm, loadFile(vm, undefined, ANY_MODE, vm.globals), args);

  vm.host.flush?.();
  const file = readInputFile(path);
  if (file === undefined) return ExitStatus.WrongCall;
  return runMain(vm, loadChunk(vm, file.text, file.chunkName, ANY_MODE, vm.globals), args);
}

function runMain(vm: Vm, main: Closure | string, args: Value[]): ExitStatus {
  if (typeof main !== 'string') markAsMain(main);
  return runLoaded(vm, main, args) ? ExitStatus.Success : ExitStatus.Failure;
}

function runFile(vm: Vm, path: string): boolean {
  return runLoaded(vm, loadFile(vm, path, ANY_MODE, vm.globals), []);
}

function runText(vm: Vm, text: string, chunkName: string): boolean {
  return runLoaded(vm, loadChunk(vm, text, chunkName, ANY_MODE, vm.globals), []);
}

function runLoaded(vm: Vm, main: Closure | string, args: Value[]): boolean {
  if (typeof main !== 'string') return callReporting(vm, main, args) !== undefined;
  report(vm, main);
  return false;
}

function requireAsGlobal(vm: Vm, name: string): boolean {
  const results = callReporting(vm, vm.globals.getField('require'), [name]);
  if (results === undefined) return false;
  // Earlier code may have made the globals read-only.
  const define = new Native('host.define', () => store(vm, vm.globals, name, results[0]));
  return callReporting(vm, define, []) !== undefined;
}
