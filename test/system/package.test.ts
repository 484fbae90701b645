/** Uses the installed package as a library: from Node, from TypeScript, and bundled in Chromium. */
import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { before, test } from 'node:test';
import { launchBrowser } from '../support/browser.ts';
import { folderWith } from '../support/command.ts';
import { freshCopy, outputOf, pack } from '../support/installation.ts';
import { ROOT } from '../support/repository.ts';

const project = folderWith({ 'package.json': '{ "private": true }' });
const node = (...args: string[]) => outputOf(project, process.execPath, ...args);
const tool = (path: string) => join(ROOT, 'node_modules', path);

before(() => {
  cpSync(join(ROOT, 'test/system/package'), project, { recursive: true });
  outputOf(project, 'npm', 'install', '--no-audit', '--no-fund', pack(freshCopy()));
});

/** Serves a folder of the project, and gives what its page reports. */
async function reportOfPage(folder: string, headers: Record<string, string> = {}) {
  const server = createServer(({ url }, response) => {
    if (url === '/favicon.ico') return void response.writeHead(204).end();
    const type = url.endsWith('.html') ? 'text/html' : 'text/javascript';
    response
      .writeHead(200, { 'Content-Type': type, ...headers })
      .end(readFileSync(join(project, folder, url)));
  }).listen(0, '127.0.0.1');
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    const report = new Promise<string>((resolve, reject) => {
      page.on('console', (message) => message.type() === 'log' && resolve(message.text()));
      page.on('pageerror', reject);
    });
    const [text] = await Promise.all([
      report,
      page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/index.html`),
    ]);
    return JSON.parse(text);
  } finally {
    await browser.close();
    server.close();
  }
}

for (const file of ['import.mjs', 'require.cjs']) {
  test(`the API works from ${file}`, () => assert.deepEqual(JSON.parse(node(file)), []));
}

test('the manifest and the schema are exported', () => {
  assert.equal(
    node('-p', 'require("ravic/ravic.schema.json"), require("ravic/package.json").name'),
    'ravic\n',
  );
});

test("the types compile without Node's", () => {
  cpSync(join(project, 'types.mts'), join(project, 'types.cts'));
  const tsc = [
    tool('typescript/bin/tsc'),
    '--noEmit',
    '--strict',
    '--target',
    'es2022',
    '--skipDefaultLibCheck',
  ];
  node(...tsc, '--module', 'node16', '--moduleResolution', 'node16', 'types.mts', 'types.cts');
  node(...tsc, '--module', 'esnext', '--moduleResolution', 'bundler', 'types.mts');
});

test('a bundle from esbuild runs in Chromium, with eval and without', { timeout: 120_000 }, async () => {
  outputOf(project, tool('.bin/esbuild'), 'page.mjs', '--bundle', '--outfile=esbuild/page.mjs');
  writeFileSync(join(project, 'esbuild/index.html'), readFileSync(join(project, 'index.html')));
  assert.deepEqual(await reportOfPage('esbuild'), { canEvaluate: true, failures: [] });
  const policy = { 'Content-Security-Policy': "script-src 'self'" };
  assert.deepEqual(await reportOfPage('esbuild', policy), { canEvaluate: false, failures: [] });
});

test('a bundle from Vite runs in Chromium', { timeout: 120_000 }, async () => {
  node(tool('vite/bin/vite.js'), 'build');
  assert.deepEqual(await reportOfPage('dist'), { canEvaluate: true, failures: [] });
});

test('ravic build writes a program, a library and plain Lua that work without the package', () => {
  const source = 'local function twice(n: integer) return n * 2 end print(twice(2)) return { twice = twice }';
  writeFileSync(join(project, 'twice.ravi'), source);
  const elsewhere = folderWith();
  const build = (output: string, ...options: string[]) =>
    outputOf(
      project,
      'npx',
      '--no',
      '--',
      'ravic',
      'build',
      'twice.ravi',
      '-o',
      join(elsewhere, output),
      ...options,
    );
  build('main.mjs');
  build('library.mjs', '--lib');
  build('main.lua', '--target=lua');
  const useLibrary = 'import("./library.mjs").then(({ twice }) => console.log(twice(21)))';
  assert.equal(outputOf(elsewhere, process.execPath, 'main.mjs'), '4\n');
  assert.equal(outputOf(elsewhere, process.execPath, '-e', useLibrary), '4\n42\n');
  assert.equal(outputOf(elsewhere, 'lua5.3', 'main.lua'), '4\n');
});
