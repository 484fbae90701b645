/** The reports of `ravic test`, read by the programs that they are for. */
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { launchBrowser } from '../support/browser.ts';
import { ENTRY_POINT, execute, folderWith, ravic } from '../support/command.ts';
import { AWKWARD_SUITE, MIXED_SUITE } from '../support/test-suites.ts';

const BOTH_SUITES = { ...MIXED_SUITE, ...AWKWARD_SUITE };

test('prove reads the TAP', () => {
  const cwd = folderWith(BOTH_SUITES);
  ravic(['test', '--output=run.tap'], { cwd });
  const { stdout } = execute('prove', ['--exec', 'cat', 'run.tap'], { cwd });
  assert.match(stdout, /Tests: 8 Failed: 3\)\n +Failed tests: +2, 5-6\n/);
  assert.match(stdout, /less 2 skipped subtests/);
  assert.doesNotMatch(stdout, /Parse errors|TODO passed|Bailout/);

  const command = `${process.execPath} ${ENTRY_POINT} test --reporter=tap --filter=adds --filter=refunds`;
  assert.match(execute('prove', ['--exec', command, 'spec/cart_spec.lua'], { cwd }).stdout, /Result: PASS/);
});

test('xmllint reads the JUnit file, whose counts agree with its cases', () => {
  const cwd = folderWith(BOTH_SUITES);
  ravic(['test', '--output=run.xml'], { cwd });
  const query = (path: string) => execute('xmllint', ['--xpath', path, 'run.xml'], { cwd }).stdout.trim();
  for (const [element, attribute, count] of [
    ['testcase', 'tests', '8'],
    ['failure', 'failures', '2'],
    ['error', 'errors', '1'],
    ['skipped', 'skipped', '3'],
  ]) {
    assert.deepEqual([query(`count(//${element})`), query(`sum(//testsuite/@${attribute})`)], [count, count]);
  }
  assert.equal(query('string(//testcase[@name="a cart adds"]/system-out)'), 'adding');
  assert.match(query('string(//testcase/@name)'), /^<script>alert\(1\)<\/script> ]]> &amp; "q"/);
});

test('Chromium shows the HTML report, with names as text', async (context) => {
  const cwd = folderWith(BOTH_SUITES);
  ravic(['test', '--output=run.html'], { cwd });
  const browser = await launchBrowser();
  context.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(pathToFileURL(join(cwd, 'run.html')).href);
  assert.deepEqual(await page.locator('header .chip').allTextContents(), [
    '2 passed',
    '2 failed',
    '1 error',
    '2 skipped',
    '1 expected failure',
  ]);
  assert.equal(await page.locator('script, b').count(), 0);
  assert.match(await page.locator('h3').first().innerText(), /^<script>alert\(1\)<\/script>/);
  await page.getByRole('link', { name: 'is free' }).click();
  assert.equal(
    await page.locator(':target .marked').textContent(),
    '  return items[1].price + items[2].price',
  );
});
