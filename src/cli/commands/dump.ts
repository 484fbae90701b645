import { disassemble } from '../../../runtime/bytecode/disassemble.ts';
import { shortSource } from '../../../runtime/bytecode/prototype.ts';
import { createNodeHost } from '../../../runtime/node/node-host.ts';
import { loadChunk } from '../../../runtime/vm/load.ts';
import { listTypes } from '../../check/inference/listing.ts';
import { Project } from '../../check/project/project.ts';
import { createVm } from '../../engine/create-vm.ts';
import { listJavaScript } from '../../jit/listing.ts';
import type { Diagnostic } from '../../syntax/diagnostic.ts';
import { parse } from '../../syntax/parse.ts';
import { printTree } from '../../syntax/print-tree.ts';
import { Source } from '../../syntax/source.ts';
import { DISK, kindOnDisk, projectPath } from '../check/disk.ts';
import { SETTINGS_HOST } from '../check/settings-host.ts';
import { readInputFile, type InputFile } from '../input-file.ts';
import { ExitStatus, type Invocation } from '../invocation.ts';
import { printOutput, printProblem } from '../terminal.ts';

export function execute({ options: [stage], operands: [path] }: Invocation): number {
  const file = readInputFile(path);
  if (file === undefined) return ExitStatus.WrongCall;
  if (stage.name === '--types') return dumpTypes(path, file);
  return stage.name === '--tree' ? dumpTree(file) : dumpCode(file, stage.name === '--js');
}

function reportSyntax([first]: readonly Diagnostic[], chunkName: string): ExitStatus {
  if (first === undefined) return ExitStatus.Success;
  printProblem(`${shortSource(chunkName)}:${first.loadError.line}: ${first.loadError.message}`);
  return ExitStatus.Failure;
}

/** Broken text has a tree too, which shows how the parser recovered. */
function dumpTree({ text, chunkName }: InputFile): ExitStatus {
  const source = new Source(text);
  const { chunk, diagnostics } = parse(source);
  printOutput(printTree(chunk, source));
  return reportSyntax(diagnostics, chunkName);
}

/** The file is read as a part of its project, as `ravic check` reads it. */
function dumpTypes(operand: string, { text, chunkName }: InputFile): ExitStatus {
  const project = new Project(DISK, { host: SETTINGS_HOST, isSingleRun: true });
  const isOnDisk = kindOnDisk(operand) === 'file';
  const path = projectPath(isOnDisk ? operand : '<stream>');
  if (!isOnDisk) project.setOverlay(path, text);
  const analysis = project.analyse(path);
  if (analysis === undefined) return ExitStatus.WrongCall;
  printOutput(listTypes(analysis));
  const isBroken =
    analysis.file.hasSyntaxErrors || analysis.findings.some(({ code }) => code === 'binary-file');
  return reportSyntax(isBroken ? parse(new Source(text)).diagnostics : [], chunkName);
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
