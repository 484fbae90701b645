/** The packed extension, unpacked away from the repository and its `node_modules`. */
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test, type TestContext } from 'node:test';
import { pathToFileURL } from 'node:url';
import { Session } from '../dap/session.ts';
import { ENTRY_POINT, execute, folderWith } from '../support/command.ts';
import { ROOT } from '../support/repository.ts';
import { editorWith } from './editors/vscode-stand-in.ts';

const TEXT = 'local count: integer = "three"\nprint(count)\n';
const LIMIT = { timeout: 30_000 };

function unpackedExtension() {
  const folder = folderWith();
  const vsix = join(folder, 'ravic.vsix');
  const packing = execute('npx', ['tsx', 'scripts/pack-vscode.ts', vsix], { cwd: ROOT });
  assert.equal(packing.status, 0, packing.stderr);
  assert.equal(execute('unzip', ['-q', vsix, '-d', folder]).status, 0);
  return join(folder, 'extension');
}

const installed = unpackedExtension();
const inExtension = (path: string) => join(installed, path);
const manifest = JSON.parse(readFileSync(inExtension('package.json'), 'utf8'));

function openEditor(context: TestContext, uri: string, languageId: string) {
  const editor = editorWith(inExtension(manifest.main), { uri, languageId, text: TEXT });
  context.after(() => editor.extension.deactivate());
  const activate = () => editor.extension.activate({ subscriptions: [], asAbsolutePath: inExtension });

  async function assertDiagnosticsAfter(action: () => Promise<void>) {
    const published = once(editor.events, 'diagnostics');
    await action();
    assert.deepEqual(editor.errors, []);
    const [found] = await published;
    assert.equal(found.length, 1);
    assert.match(found[0].message, /expected integer/);
  }
  return { ...editor, activate, assertDiagnosticsAfter };
}

test('the package holds every file that its manifest names', () => {
  const { languages, grammars, jsonValidation } = manifest.contributes;
  for (const path of [manifest.main, languages[0].configuration, grammars[0].path, jsonValidation[0].url]) {
    assert.ok(existsSync(inExtension(path)), path);
  }
});

test('the bundled server checks a file, and again after the restart command', LIMIT, async (context) => {
  const uri = pathToFileURL(join(folderWith({ 'order.lua': TEXT }), 'order.lua')).href;
  const editor = openEditor(context, uri, 'lua');
  await editor.assertDiagnosticsAfter(editor.activate);
  await editor.assertDiagnosticsAfter(editor.commands.get(manifest.contributes.commands[0].command)!);
});

test(
  'a wrong server path is reported, and a corrected one checks an untitled buffer',
  LIMIT,
  async (context) => {
    const editor = openEditor(context, 'untitled:Untitled-1', 'ravi');
    editor.settings.set('ravic.server.path', inExtension('absent'));
    await editor.activate();
    assert.notDeepEqual(editor.errors.splice(0), []);

    editor.settings.set('ravic.server.path', ENTRY_POINT);
    await editor.assertDiagnosticsAfter(editor.commands.get('ravic.restart')!);
  },
);

test('F5 without a launch.json debugs the active file with the bundled adapter', LIMIT, async (context) => {
  const cwd = folderWith({ 'main.lua': 'print("hi") -- @first' });
  const program = join(cwd, 'main.lua');
  const { debugging, activate } = openEditor(context, pathToFileURL(program).href, 'lua');
  await activate();
  const configuration = debugging.resolveDebugConfiguration(undefined, {});
  assert.deepEqual(configuration, { type: 'ravic', request: 'launch', name: 'main.lua', program, cwd });
  const { args } = debugging.createDebugAdapterDescriptor();
  assert.deepEqual(args, [inExtension('ravic.cjs'), 'dap']);

  const session = new Session(context, {}, args[0]);
  await session.launch({ ...configuration, stopOnEntry: true });
  assert.equal(await session.halt(), 'first');
  assert.equal(await session.go(), 'exit 0');
  assert.equal(session.printed(), 'hi\n');
});

test('the package holds the licences of what it bundles', () => {
  const notices = readFileSync(inExtension('THIRD-PARTY-NOTICES.txt'), 'utf8');
  for (const name of ['@vscode/debugadapter', 'vscode-languageclient', 'vscode-languageserver', 'ignore'])
    assert.ok(notices.includes(`=== ${name} `), name);
});
