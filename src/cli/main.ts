/** The entry point. It holds no part of the toolchain: each command is a bundle, loaded when it is called. */
import { join } from 'node:path';
import { version } from '../../package.json';
import { encodeText } from '../../runtime/values/bytes.ts';
import { Bundle } from './bundle.ts';
import { parseCommandLine, type Request } from './command-line.ts';
import type { Command } from './command-table.ts';
import { commandHelp, generalHelp } from './help.ts';
import { ExitStatus, type CommandModule, type Invocation } from './invocation.ts';
import { printOutput, printProblem } from './terminal.ts';

async function serve(request: Request): Promise<number> {
  switch (request.kind) {
    case 'execute':
      return execute(request.command, request.invocation);
    case 'help':
      printOutput(request.command ? commandHelp(request.command) : generalHelp());
      return ExitStatus.Success;
    case 'version':
      printOutput(`ravic ${version}\n`);
      return ExitStatus.Success;
    case 'wrong-call': {
      const helpCall = request.command ? `ravic ${request.command.name} --help` : 'ravic --help';
      printProblem(`${encodeText(request.problem)}\nSee '${helpCall}'.`);
      return ExitStatus.WrongCall;
    }
  }
}

async function execute(command: Command, invocation: Invocation): Promise<number> {
  const bundle = new Bundle<CommandModule>(join(__dirname, 'commands', `${command.name}.js`));
  const status = await bundle.evaluate().execute(invocation);
  bundle.mendCache();
  return status;
}

function reportFault(error: unknown): number {
  const details = error instanceof Error ? error.stack : error;
  printProblem(encodeText(`internal error; this is a fault in ravic, not in your program\n${details}`));
  return ExitStatus.InternalError;
}

void serve(parseCommandLine(process.argv.slice(1)))
  .catch(reportFault)
  .then((status) => (process.exitCode = status));
