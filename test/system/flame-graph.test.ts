/** Uses the flame graph in Chromium. */
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import type { Place } from '../../runtime/tools/places.ts';
import { flameGraphPage } from '../../src/profile/flame-graph/page.ts';
import { timeReport } from '../../src/profile/report.ts';
import { builtin, lua, madeUpProfile } from '../profile/made-up-profile.ts';
import { launchBrowser } from '../support/browser.ts';
import { folderWith, ravic } from '../support/command.ts';
import { ROOT } from '../support/repository.ts';

const MARKUP = '</script><img src=x>';
const [main, update] = [lua('(main chunk)', 0, 9), lua('update', 1, 2)];
const GAME: [number, Place[]][] = [
  [50, [main, update, update]],
  [20, [main, update]],
  [30, [main, lua('draw', 5, 6), builtin(MARKUP)]],
];

let browser: Browser;
let page: Page;
const pageErrors: Error[] = [];

before(async () => {
  browser = await launchBrowser();
  page = await browser.newPage({ viewport: { width: 1200, height: 800 } });
  page.on('pageerror', (error) => pageErrors.push(error));
});

after(async () => {
  await browser?.close();
  assert.deepEqual(pageErrors, []);
});

async function show(runs: [number, Place[]][]) {
  const profile = madeUpProfile(runs);
  const html = flameGraphPage(
    'game.lua',
    profile.root,
    timeReport(profile, () => '', 10),
  );
  await page.goto(pathToFileURL(join(folderWith({ 'page.html': html }), 'page.html')).href);
}

const boxes = () => page.locator('#rows div');
const tip = () => page.locator('#tip > *').allTextContents();
const layout = () =>
  boxes().evaluateAll((all) =>
    all.map(({ textContent, style }) => `${textContent} ${style.left} ${style.width}`),
  );

async function press(...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

test('boxes are as wide as their time, and a click zooms', async () => {
  await show(GAME);
  const callers = ['all 0% 100%', '(main chunk) 0% 100%'];
  const whole = [...callers, 'update 0% 70%', 'update 0% 50%', 'draw 70% 30%', `${MARKUP} 70% 30%`];
  assert.deepEqual(await layout(), whole);
  await boxes().getByText('draw').click();
  assert.deepEqual(await layout(), [...callers, 'draw 0% 100%', `${MARKUP} 0% 100%`]);
  await page.click('#reset');
  assert.deepEqual(await layout(), whole);
});

test('a tooltip gives the place and the times', async () => {
  await show(GAME);
  await boxes().getByText('update').first().hover();
  assert.deepEqual(await tip(), ['update', 'game.lua:1', 'Total 70 ms (70.0%)', 'Self 20 ms (20.0%)']);
});

test('a search counts recursion once', async () => {
  await show(GAME);
  await page.keyboard.type('/UPD');
  assert.equal(await page.textContent('#found'), '70 ms (70.0%) in matches');
  assert.equal(await page.locator('.match').count(), 2);
  await page.keyboard.type('(\n');
  assert.equal(await page.textContent('#found'), 'No match');
});

test('the keyboard moves and zooms', async () => {
  await show(GAME);
  await page.focus('#graph');
  await press('ArrowUp', 'ArrowDown', 'ArrowDown', 'ArrowLeft', 'ArrowRight', 'ArrowRight');
  assert.equal((await tip())[0], 'draw');
  await press('Enter');
  assert.equal(await boxes().count(), 4);
  await press('Escape');
  assert.equal(await boxes().count(), 6);
});

test('of a huge tree the widest calls are drawn, and a search reaches the others', async () => {
  const chain = (index: number, depth: number) => [main, ...Array(depth).fill(lua(`f${index}`, 1, 2))];
  await show([
    ...Array.from({ length: 500 }, (_, index): [number, Place[]] => [10, chain(index, 250)]),
    [1, [...chain(500, 1000), builtin('needle')]],
  ]);
  assert.equal(await boxes().count(), 4000);
  await page.keyboard.type('/needle\n');
  assert.equal((await layout()).at(-1), 'needle 0% 100%');
  assert.equal(await page.evaluate('document.documentElement.scrollWidth <= innerWidth'), true);
});

test('the page that the built command writes works too', async () => {
  const cwd = folderWith();
  ravic(['profile', join(ROOT, 'test/profile/split.lua')], { cwd });
  await page.goto(pathToFileURL(join(cwd, 'ravic-profile.html')).href);
  await page.keyboard.type('/heavy\n');
  assert.equal((await tip())[0], 'heavy');
});
