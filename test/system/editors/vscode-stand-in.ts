/** Enough of the `vscode` module for the real language client to start, send a document and show its diagnostics. */
import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { compileFunction } from 'node:vm';
import { URI } from 'vscode-uri';

/** Whatever is not given is a function that does nothing, and serves as a class or a subscription too. */
function withDefaults<Given extends object>(given: Given): Given {
  return new Proxy(given, { get: (target, key) => (key in target ? Reflect.get(target, key) : inert) });
}

function inert() {
  return new.target ? undefined : { dispose() {} };
}

const ANY_ACTION_KIND = { append: (): object => ANY_ACTION_KIND };

class Disposable {
  constructor(readonly dispose: () => void) {}
  static from(...parts: Disposable[]) {
    return new Disposable(() => parts.forEach((part) => part.dispose()));
  }
}

/** The client pulls diagnostics only for a document that has a tab. */
class TabInputText {
  constructor(readonly uri: URI) {}
}

class Emitter {
  private readonly listeners = new Set<(value: unknown) => void>();
  readonly event = (listener: (value: unknown) => void) => {
    this.listeners.add(listener);
    return { dispose: () => this.listeners.delete(listener) };
  };
  fire(value: unknown) {
    this.listeners.forEach((listener) => listener(value));
  }
  dispose() {}
}

interface Debugging {
  resolveDebugConfiguration(folder: undefined, given: object): object | undefined;
  createDebugAdapterDescriptor(): { command: string; args: string[] };
}

/** Loads the extension's bundle into an editor with one open document. Emits `diagnostics` for that document. */
export function editorWith(bundle: string, document: { uri: string; languageId: string; text: string }) {
  const events = new EventEmitter();
  const commands = new Map<string, () => Promise<void>>();
  const settings = new Map<string, string>();
  const errors: string[] = [];
  const debugging = {} as Debugging;
  const open = { ...document, uri: URI.parse(document.uri), version: 1, getText: () => document.text };
  const publish = (_uri: URI, found: unknown[] = []) => found.length > 0 && events.emit('diagnostics', found);

  const vscode = withDefaults({
    version: '1.90.0',
    env: { appName: 'stand-in', language: 'en' },
    Uri: URI,
    EventEmitter: Emitter,
    CodeActionKind: { Empty: ANY_ACTION_KIND },
    Disposable,
    TabInputText,
    Diagnostic: class {
      constructor(
        readonly range: unknown,
        readonly message: string,
      ) {}
    },
    CancellationTokenSource: class {
      token = { isCancellationRequested: false, onCancellationRequested: inert };
      cancel() {}
      dispose() {}
    },
    DebugAdapterExecutable: class {
      constructor(
        readonly command: string,
        readonly args: string[],
      ) {}
    },
    debug: {
      registerDebugConfigurationProvider: (_: string, provider: object) => Object.assign(debugging, provider),
      registerDebugAdapterDescriptorFactory: (_: string, factory: object) =>
        Object.assign(debugging, factory),
    },
    commands: {
      registerCommand(name: string, run: () => Promise<void>) {
        commands.set(name, run);
        return inert();
      },
    },
    languages: withDefaults({
      match: (selector: { language: string; scheme: string }[]) =>
        Number(
          selector.some(({ language, scheme }) => language === open.languageId && scheme === open.uri.scheme),
        ),
      createDiagnosticCollection: () => withDefaults({ set: publish }),
    }),
    window: withDefaults({
      activeTextEditor: { document: open },
      tabGroups: withDefaults({ all: [{ tabs: [{ input: new TabInputText(open.uri) }] }] }),
      createOutputChannel: () => withDefaults({}),
      showErrorMessage: async (message: string) => void errors.push(message),
    }),
    workspace: withDefaults({
      rootPath: undefined,
      workspaceFolders: undefined,
      textDocuments: [open],
      notebookDocuments: [],
      createFileSystemWatcher: () => withDefaults({}),
      getConfiguration: () => ({ get: (key: string, fallback: unknown) => settings.get(key) ?? fallback }),
    }),
  });

  const require = createRequire(bundle);
  const module = { exports: {} as { activate(context: object): Promise<void>; deactivate(): Promise<void> } };
  const evaluate = compileFunction(readFileSync(bundle, 'utf8'), ['module', 'require', '__dirname'], {
    filename: bundle,
  });
  evaluate(module, (name: string) => (name === 'vscode' ? vscode : require(name)), dirname(bundle));
  return { extension: module.exports, events, commands, settings, errors, debugging };
}
