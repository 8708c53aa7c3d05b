// The site in Firefox, which this needs, with Python.
/* global document */
import { parseCode } from '@golomb-codes/core';
import { simulate } from '@golomb-codes/simulation';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { hostSite } from './browser.js';
import { startFirefox } from './firefox.js';
import { cellsOf, command, runCell, textOf } from './lite.js';

let site;
let page;
beforeAll(async () => {
  site = await hostSite(['live', 'notebooks']);
  page = await startFirefox(site);
});
afterAll(() => page?.close().then(() => site.close()));

const textIn = (selector) =>
  expect.poll(() => page.evaluate((one) => document.querySelector(one)?.innerText ?? '', selector), {
    timeout: 120_000,
  });
const press = (name) =>
  page.evaluate(
    (text) =>
      [...document.querySelectorAll('button')].find((button) => button.textContent.trim() === text).click(),
    name,
  );

test('the live page builds, decodes and repairs', async () => {
  await page.open('');
  await textIn('.facts').toMatch(/n\s+822\s+k\s+413[^]*girth\s+8\s/);
  await textIn('#curves').toMatch(/nr:411:822[^]*Meta-converse/);
  await page.evaluate(() => {
    const ruler = document.querySelector('input[placeholder^="such as"]');
    ruler.value = '0 1 2 6';
    ruler.dispatchEvent(new Event('input'));
  });
  await textIn('#code').toMatch(/no Golomb ruler: 1 − 0 = 2 − 1[^]*No P gives a girth above 6/);
  await press('Next iteration');
  await textIn('#decode [role=status]').toMatch(/^After iteration 1,/);
  await press('Next round');
  await textIn('.rounds').toMatch(/^c1 = /);
});

test("its race has Node's counts, and its file is the result", async () => {
  await page.open('#race.ebn0=1:1:3&race.errors=40&race.seed=9&1.code=nr:64:128');
  await textIn('#race [role=status]').toBe('Finished.');
  const text = await page.evaluate(() => {
    const { URL, HTMLAnchorElement } = document.defaultView;
    const saved = new Promise(
      (resolve) => (URL.createObjectURL = (blob) => (resolve(blob.text()), '#saved')),
    );
    HTMLAnchorElement.prototype.click = () => {};
    document.querySelector('.counts button').click();
    return saved;
  });
  const { points, code, arithmetic } = await simulate(parseCode('nr:64:128'), {
    ebn0: [1, 2, 3],
    errors: 40,
    seed: 9,
  });
  const counts = points.map(({ frames, frameErrors, bitErrors, iterations, failures }) => ({
    frames,
    frameErrors,
    bitErrors,
    iterations,
    failures,
  }));
  expect(JSON.parse(text)).toMatchObject({ code, arithmetic, points: counts });
});

test('a notebook runs, an error names its line, and an interrupt ends a loop', async () => {
  await page.open('notebooks/lab/index.html?path=notebooks/01-start.ipynb');
  await textIn('#jp-main-statusbar').toContain('TypeScript | Idle');
  await command(page, 'notebook:clear-all-cell-outputs');
  await command(page, 'notebook:run-all-cells');
  expect(textOf((await cellsOf(page)).findLast(({ outputs }) => outputs).outputs)).toMatch(
    /qc-table-2 +reproduced/,
  );
  expect(textOf(await runCell(page, '\nrulerFigure([1])'))).toMatch(/distinct marks.*line 2\)$/);
  const ending = runCell(page, "console.log('began'); for (;;);");
  await expect
    .poll(async () => textOf((await cellsOf(page)).at(-1).outputs), { timeout: 60_000 })
    .toBe('began\n');
  await command(page, 'notebook:interrupt-kernel');
  expect(textOf(await ending)).toMatch(/Interrupted$/);
  expect(textOf(await runCell(page, 'ruler'))).toBe('[ 0, 1, 4, 6 ]');
});
