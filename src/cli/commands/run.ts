import { ExitRequest } from '../../../runtime/host.ts';
import { createNodeHost } from '../../../runtime/node/node-host.ts';
import { encodeText } from '../../../runtime/values/bytes.ts';
import type { Value } from '../../../runtime/values/value.ts';
import { callFromHost, closeVm } from '../../../runtime/vm/host-calls.ts';
import { loadChunk } from '../../../runtime/vm/load.ts';
import type { Vm } from '../../../runtime/vm/vm.ts';
import { createVm } from '../../engine/create-vm.ts';
import { JIT_MODES } from '../command-table.ts';
import { readInputFile } from '../input-file.ts';
import { ExitStatus, type Invocation } from '../invocation.ts';
import { printProblem } from '../terminal.ts';

export function execute(invocation: Invocation): number {
  const chosenMode = invocation.options.findLast(({ name }) => name === '--jit')?.value;
  const host = createNodeHost();
  const vm = createVm({ host, jit: JIT_MODES.find((mode) => mode === chosenMode) ?? 'auto' });
  try {
    const { code, closeState } = runToEnd(vm, invocation);
    if (closeState) closeVm(vm);
    return code;
  } catch (thrown) {
    // A finalizer called `os.exit`.
    return asExitRequest(thrown).code;
  } finally {
    host.flush();
  }
}

function runToEnd(vm: Vm, invocation: Invocation): ExitRequest {
  try {
    return new ExitRequest(runInOrder(vm, invocation), true);
  } catch (thrown) {
    return asExitRequest(thrown);
  }
}

function asExitRequest(thrown: unknown): ExitRequest {
  if (thrown instanceof ExitRequest) return thrown;
  throw thrown;
}

/** Each `-e` and `-l` as it comes, then the file. The first failure ends the run. */
function runInOrder(vm: Vm, invocation: Invocation): ExitStatus {
  defineArg(vm, invocation);
  for (const { name, value } of invocation.options) {
    if (name === '-e' && !runChunk(vm, encodeText(value), '=(command line)', [])) return ExitStatus.Failure;
    if (name === '-l' && !requireAsGlobal(vm, encodeText(value))) return ExitStatus.Failure;
  }
  if (invocation.operands.length === 0) return ExitStatus.Success;

  const [path, ...args] = invocation.operands;
  vm.host.flush?.();
  const file = readInputFile(path);
  if (file === undefined) return ExitStatus.WrongCall;
  return runChunk(vm, file.text, file.chunkName, args.map(encodeText))
    ? ExitStatus.Success
    : ExitStatus.Failure;
}

/** As in `lua`: the file is at index 0, or the program itself when there is no file. */
function defineArg(vm: Vm, { words, operands }: Invocation): void {
  const origin = operands.length === 0 ? 0 : words.length - operands.length;
  const arg = vm.heap.newTable();
  words.forEach((word, position) => arg.setNumeric(position - origin, encodeText(word)));
  vm.globals.setField('arg', arg);
}

function runChunk(vm: Vm, text: string, chunkName: string, args: Value[]): boolean {
  const main = loadChunk(vm, text, chunkName, 'bt', vm.globals);
  if (typeof main !== 'string') return callReporting(vm, main, args) !== undefined;
  report(vm, main);
  return false;
}

function requireAsGlobal(vm: Vm, name: string): boolean {
  const results = callReporting(vm, vm.globals.getField('require'), [name]);
  if (results !== undefined) vm.globals.setField(name, results[0]);
  return results !== undefined;
}

/** The results of the call, or nothing once its error is printed. */
function callReporting(vm: Vm, callee: Value, args: Value[]): Value[] | undefined {
  const outcome = callFromHost(vm, callee, args);
  if (outcome.ok) return outcome.values;
  const { message, traceback } = outcome;
  report(vm, traceback === '' ? message : `${message}\n${traceback}`);
  return undefined;
}

function report(vm: Vm, message: string): void {
  vm.host.flush?.();
  printProblem(message);
}
