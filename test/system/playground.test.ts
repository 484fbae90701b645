/** Uses the playground in Chromium. With `SCREENSHOT=docs/playground.png`, it also renews the README's picture. */
import assert from 'node:assert/strict';
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { after, before, test } from 'node:test';
import type { Browser, Page } from 'playwright-core';
import { launchBrowser } from '../support/browser.ts';
import { ROOT } from '../support/repository.ts';

let server: ChildProcess;
let browser: Browser;
let page: Page;
const pageErrors: Error[] = [];

before(async () => {
  server = spawn(process.execPath, ['--import=tsx', 'playground/serve.ts', '--port=0'], {
    cwd: ROOT,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [greeting] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
  browser = await launchBrowser();
  page = await browser.newPage({ viewport: { width: 1200, height: 900 } });
  page.setDefaultTimeout(20_000);
  page.on('pageerror', (error) => pageErrors.push(error));
  await page.goto(/http:\S+/.exec(String(greeting))[0]);
});

after(async () => {
  server.kill();
  await browser?.close();
  assert.deepEqual(pageErrors, []);
});

const waitFor = (selector: string, hasText: RegExp) => page.locator(selector, { hasText }).first().waitFor();

async function write(source: string) {
  await page.click('.cm-content');
  await page.keyboard.press('ControlOrMeta+A');
  await page.keyboard.insertText(source);
}

async function runToEnd() {
  await page.click('#run');
  await waitFor('#status', /(Finished in|Failed after) [\d.]+ m?s/);
  return page.textContent('#output');
}

test('it opens on an example, with its bytecode and JavaScript side by side', async () => {
  await waitFor('#bytecode', /return/i);
  await waitFor('#javascript', /function/);
  const [left, right] = await Promise.all(
    ['#bytecode', '#javascript'].map((id) => page.locator(id).boundingBox()),
  );
  assert.ok(left.y === right.y && left.x < right.x);
  assert.match(await runToEnd(), /@@@@/);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
});

test('the examples run', async () => {
  for (const title of await page.locator('option').allTextContents()) {
    if (/endless|Mistakes/.test(title)) continue;
    await page.selectOption('#examples', title);
    const output = await runToEnd();
    assert.match(await page.textContent('#status'), /Finished/, `${title}: ${output}`);
  }
});

test('diagnostics follow the typing', async () => {
  await write('print("😀") local count: integer = "three" print(count)');
  await waitFor('.cm-lintRange-error', /^"three"$/);
  await waitFor('#problems', /expected integer/);
  await write('print(1)');
  await waitFor('#problem-count', /No problems/);
});

test('output and errors are shown as text', async () => {
  await write('print("<b>é</b>") error("<i>no</i>")');
  assert.match(await runToEnd(), /^<b>é<\/b>\nmain\.ravi:1: <i>no<\/i>/);
  assert.equal(await page.locator('#output b, #output i').count(), 0);
});

test('a flood of output is cut short, and Stop ends the program', async () => {
  await write('while true do print("again") end');
  await page.keyboard.press('Control+Enter');
  await waitFor('#output .notice', /not shown/);
  await page.click('#stop');
  await waitFor('#status', /Stopped/);
  await write('print(1 + 1)');
  assert.equal(await runToEnd(), '2\n');
});
