/** Builds with the installed command, and runs the results where no package is installed. */
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { before, test } from 'node:test';
import { launchBrowser } from '../support/browser.ts';
import { execute, folderWith, success } from '../support/command.ts';
import { freshCopy, outputOf, pack } from '../support/installation.ts';

const project = folderWith({
  'package.json': '{ "private": true }',
  'main.ravi': 'print(require("series").sum(1000), ...)',
  'series.ravi': `return { sum = function(n: integer): integer
    local total: integer = 0
    for i = 1, n do total = total + i end
    return total
  end }`,
});
const elsewhere = folderWith();
const build = (...args: string[]) =>
  outputOf(project, join(project, 'node_modules/.bin/ravic'), 'build', ...args);

before(() => void outputOf(project, 'npm', 'install', '--no-audit', '--no-fund', pack(freshCopy())));

test('a built program runs by itself, without eval', () => {
  build('main.ravi', '-o', join(elsewhere, 'main.mjs'));
  const args = ['--disallow-code-generation-from-strings', 'main.mjs', 'done'];
  assert.deepEqual(execute(process.execPath, args, { cwd: elsewhere }), success('500500\tdone\n'));
});

test('a built library runs in Chromium, under a policy that forbids eval', { timeout: 120_000 }, async () => {
  const path = join(elsewhere, 'series.mjs');
  build('--lib', 'series.ravi', '-o', path);
  const responses: Record<string, object> = {
    '/': {
      contentType: 'text/html',
      headers: { 'Content-Security-Policy': "script-src 'self'" },
      body: '<script type="module" src="page.mjs"></script>',
    },
    '/page.mjs': {
      contentType: 'text/javascript',
      body: `import { sum } from './series.mjs'; console.log(sum(1000));`,
    },
    '/series.mjs': { contentType: 'text/javascript', path },
  };
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    // Every request is answered here, so nothing listens at the address.
    await page.route('**', (route) =>
      route.fulfill(responses[new URL(route.request().url()).pathname] ?? {}),
    );
    const logged = page.waitForEvent('console', (message) => message.type() === 'log');
    await page.goto('http://localhost/');
    assert.equal((await logged).text(), '500500');
  } finally {
    await browser.close();
  }
});
