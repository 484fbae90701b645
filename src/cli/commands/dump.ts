import { disassemble } from '../../../runtime/bytecode/disassemble.ts';
import { shortSource } from '../../../runtime/bytecode/prototype.ts';
import { createNodeHost } from '../../../runtime/node/node-host.ts';
import { loadChunk } from '../../../runtime/vm/load.ts';
import { createVm } from '../../engine/create-vm.ts';
import { listJavaScript } from '../../jit/listing.ts';
import { parse } from '../../syntax/parse.ts';
import { printTree } from '../../syntax/print-tree.ts';
import { Source } from '../../syntax/source.ts';
import { readInputFile, type InputFile } from '../input-file.ts';
import { ExitStatus, type Invocation } from '../invocation.ts';
import { printOutput, printProblem } from '../terminal.ts';

export function execute({ options: [stage], operands: [path] }: Invocation): number {
  const file = readInputFile(path);
  if (file === undefined) return ExitStatus.WrongCall;
  return stage.name === '--tree' ? dumpTree(file) : dumpCode(file, stage.name === '--js');
}

/** Broken text has a tree too, which shows how the parser recovered. */
function dumpTree({ text, chunkName }: InputFile): ExitStatus {
  const source = new Source(text);
  const { chunk, diagnostics } = parse(source);
  printOutput(printTree(chunk, source));
  if (diagnostics.length === 0) return ExitStatus.Success;
  const { line, message } = diagnostics[0].loadError;
  printProblem(`${shortSource(chunkName)}:${line}: ${message}`);
  return ExitStatus.Failure;
}

function dumpCode({ text, chunkName }: InputFile, asJavaScript: boolean): ExitStatus {
  const vm = createVm({ host: createNodeHost(), jit: 'auto' });
  const main = loadChunk(vm, text, chunkName, 'bt', vm.globals);
  if (typeof main === 'string') {
    printProblem(main);
    return ExitStatus.Failure;
  }
  printOutput(asJavaScript ? listJavaScript(main.routine) : disassemble(main.routine.prototype));
  return ExitStatus.Success;
}
