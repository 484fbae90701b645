/** Tells VS Code how to start the debug adapter, and what F5 means where there is no `launch.json`. */
import { basename, dirname } from 'node:path';
import {
  debug,
  DebugAdapterExecutable,
  window,
  type DebugConfiguration,
  type Disposable,
  type WorkspaceFolder,
} from 'vscode';
import type { Executable } from 'vscode-languageclient/node';

const DEBUG_TYPE = 'ravic';
const LANGUAGES = ['ravi', 'lua'];

export function registerDebugging(adapterCommand: () => Executable): Disposable[] {
  return [
    debug.registerDebugConfigurationProvider(DEBUG_TYPE, { resolveDebugConfiguration: complete }),
    debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, {
      createDebugAdapterDescriptor(): DebugAdapterExecutable {
        const { command, args, options } = adapterCommand();
        return new DebugAdapterExecutable(command, args, options);
      },
    }),
  ];
}

/** Without a `launch.json`, what is given has at most `noDebug`. Giving nothing back cancels the session. */
function complete(
  folder: WorkspaceFolder | undefined,
  given: DebugConfiguration,
): DebugConfiguration | undefined {
  if (given.request) return { cwd: folder?.uri.fsPath, ...given };
  const document = window.activeTextEditor?.document;
  if (document?.uri.scheme !== 'file' || !LANGUAGES.includes(document.languageId)) {
    void window.showErrorMessage('Open a saved Lua or Ravi file to debug it, or write a launch.json.');
    return undefined;
  }
  const program = document.uri.fsPath;
  const cwd = folder?.uri.fsPath ?? dirname(program);
  return { ...given, type: DEBUG_TYPE, request: 'launch', name: basename(program), program, cwd };
}
