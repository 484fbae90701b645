/** The picture of `ravic jit-report`, read by the programs that it is for. */
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { compile, exit, HEADER } from '../jit-report/logs.ts';
import { launchBrowser } from '../support/browser.ts';
import { execute, folderWith, ravic, success } from '../support/command.ts';

test('the picture is well-formed, and its names are text that stays within its boxes', async (context) => {
  const name = `</text><script>]]>&\0\uffff${'long'.repeat(40)}`;
  const input = HEADER + compile(1, { name, file: name }) + exit(1, { subject: { kind: 'local', name } });
  const cwd = folderWith();
  ravic(['jit-report', '--svg', 'trees.svg', '-'], { cwd, input });
  assert.deepEqual(execute('xmllint', ['--noout', 'trees.svg'], { cwd }), success(''));

  const browser = await launchBrowser();
  context.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(pathToFileURL(join(cwd, 'trees.svg')).href);
  assert.equal(await page.locator('script').count(), 0);
  assert.match((await page.locator('.code > title').textContent()) ?? '', /^function <\/text><script>]]>&/);
  const boxes = await page.locator('g').all();
  assert.equal(boxes.length, 3);
  for (const box of boxes) assert.deepEqual(await box.boundingBox(), await box.locator('rect').boundingBox());
});
