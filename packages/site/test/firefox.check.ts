// The site in Firefox, which this needs, with Python.
/* global document, jupyterapp */
import { parseCode } from '@golomb-codes/core';
import { simulate } from '@golomb-codes/simulation';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchFirefox } from '../../../scripts/browsers.js';
import { hostSite } from './browser.js';
import { cellsOf, command, runCell, textOf } from './lite.js';

let site;
let firefox;
beforeAll(async () => {
  [site, firefox] = await Promise.all([hostSite(['live', 'notebooks']), launchFirefox()]);
});
afterAll(() => firefox?.close().then(() => site.close()));

async function open(path) {
  const page = await firefox.newPage();
  onTestFinished(() => page.close());
  await page.setViewport({ width: 1400, height: 900 });
  await page.goto(site.url + path);
  return page;
}

const textIn = (page, selector) =>
  expect.poll(() => page.evaluate((one) => document.querySelector(one)?.innerText ?? '', selector), {
    timeout: 120_000,
  });
const press = (page, name) => page.locator(`button::-p-text(${name})`).click();

test('the live page builds, decodes and repairs', async () => {
  const page = await open('');
  await textIn(page, '.facts').toMatch(/n\s+822\s+k\s+413[^]*girth\s+8\s/);
  await textIn(page, '#curves').toMatch(/nr:411:822[^]*Meta-converse/);
  await page.locator('input[placeholder^="such as"]').fill('0 1 2 6');
  await textIn(page, '#code').toMatch(/no Golomb ruler: 1 − 0 = 2 − 1[^]*6-cycle/);
  await press(page, 'Next iteration');
  await textIn(page, '#decode [role=status]').toMatch(/^After iteration 1,/);
  await press(page, 'Next round');
  await textIn(page, '.rounds').toMatch(/^c1 = /);
});

test("its race has Node's counts, and its file is the result", async () => {
  const page = await open('#race.ebn0=1:1:3&race.errors=40&race.seed=9&1.code=nr:64:128');
  await textIn(page, '#race [role=status]').toBe('Finished.');
  const text = await page.evaluate(() => {
    const saved = new Promise(
      (resolve) => (URL.createObjectURL = (blob) => (resolve(blob.text()), '#saved')),
    );
    globalThis.HTMLAnchorElement.prototype.click = () => {};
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
  const page = await open('notebooks/lab/index.html?path=notebooks/01-start.ipynb');
  await textIn(page, '#jp-main-statusbar').toContain('TypeScript | Idle');
  await command(page, 'notebook:clear-all-cell-outputs');
  await command(page, 'notebook:run-all-cells');
  expect(textOf((await cellsOf(page)).findLast(({ outputs }) => outputs).outputs)).toMatch(
    /qc-table-2 +reproduced/,
  );
  expect(textOf(await runCell(page, '\nrulerFigure([1])'))).toMatch(/distinct marks.*line 2\)$/);
  const ending = runCell(page, "console.log('began'); for (;;);");
  await page.waitForFunction(
    () => jupyterapp.shell.currentWidget.model.toJSON().cells.at(-1).outputs.length > 0,
  );
  await command(page, 'notebook:interrupt-kernel');
  expect(textOf(await ending)).toMatch(/Interrupted$/);
  expect(textOf(await runCell(page, 'ruler'))).toBe('[ 0, 1, 4, 6 ]');
});
