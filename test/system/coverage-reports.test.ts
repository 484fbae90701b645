import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { launchBrowser } from '../support/browser.ts';
import { execute, folderWith, ravic } from '../support/command.ts';

const NAME = '<img src=x>&.lua';
const cwd = folderWith({
  [NAME]:
    'local t = { ["a,b"] = function() end, f = function() end }\nif t.f() then\n  print("</td><script>")\nend\n',
});
ravic(['run', '--coverage', NAME], { cwd });

test('lcov reads the tracefile, and finds the same figures', () => {
  const { status, stdout, stderr } = execute(
    'lcov',
    ['--summary', 'coverage/lcov.info', '--rc', 'lcov_branch_coverage=1'],
    { cwd },
  );
  assert.equal(status, 0, stderr);
  assert.deepEqual((stdout + stderr).match(/\d+ of \d+ \w+/g), [
    '2 of 3 lines',
    '1 of 2 functions',
    '1 of 2 branches',
  ]);
});

test('the page shows a listing when its link is followed, with markup as text', async () => {
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    await page.goto(pathToFileURL(join(cwd, 'coverage', 'index.html')).href);
    assert.equal(await page.locator('.listing').isVisible(), false);
    await page.getByRole('link', { name: NAME }).click();
    assert.match(await page.locator('.missed').innerText(), /print\("<\/td><script>"\)/);
    assert.equal(await page.locator('img, script').count(), 0);
  } finally {
    await browser.close();
  }
});
