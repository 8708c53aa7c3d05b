// The live page in Chromium, which this needs.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { formatMatrixFile, parseCode } from '@golomb-codes/core';
import { replayFrame, simulate } from '@golomb-codes/simulation';
import { parse } from 'shell-quote';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { downloadOf, hostSite, launchChromium, SOFTWARE_GPU, visit } from './browser.js';

const SMALL = 'qc:1,2,3:0,1,8,12,14,17:37';
const QUIET = `race.ebn0=1&race.errors=10&1.code=${SMALL}`;

let site;
let chromium;
beforeAll(async () => {
  [site, chromium] = await Promise.all([hostSite(['live']), launchChromium(SOFTWARE_GPU)]);
});
afterAll(() => chromium?.close().then(() => site.close()));

async function open(fragment, options) {
  const tab = await visit(chromium, site, `#${fragment}`, options);
  onTestFinished(async () => {
    await tab.close();
    expect(tab.strays).toEqual([]);
  });
  return Object.assign(tab.page, { requested: tab.requests });
}

function golomb(...args) {
  const program = join(import.meta.dirname, '../../cli/bin/golomb.js');
  return spawnSync(process.execPath, [program, ...args, '--json'], { cwd: site.scratch, encoding: 'utf8' });
}

const countsOf = ({ points }) => points.map(({ seconds: _, ...counts }) => counts);
const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const textIn = (page, selector) =>
  expect.poll(() => page.locator(selector).first().innerText(), { timeout: 60_000 });
const settled = (page) =>
  page.waitForFunction(
    () =>
      !globalThis.document.querySelector('[aria-busy=true]') && globalThis.document.querySelector('#erase'),
  );

/** An entrant's result file, and the arguments of the command that the page gives for it. */
async function resultOf(page, place = 0) {
  const counts = page.locator('.counts').nth(place);
  await counts.evaluate((details) => (details.open = true));
  const file = await downloadOf(page, site.scratch, () => counts.getByText('Download the result').click());
  return {
    file,
    result: JSON.parse(readFileSync(file, 'utf8')),
    args: parse(await counts.locator('pre').innerText()).slice(1),
  };
}

test('the first visit shows a code, growing curves, a frame and a repair, from under 1 MB', async () => {
  const page = await open('');
  await textIn(page, '.facts').toMatch(/n\s+822\s+k\s+413[^]*girth\s+8\s/);
  await textIn(page, '#curves').toMatch(/nr:411:822[^]*Meta-converse/);
  for (const figure of ['ruler', 'matrix', 'protograph', 'cycle', 'frame', 'repair'])
    await page.locator(`#${figure} svg`).waitFor();
  await textIn(page, '.speed').toMatch(/[\d,]+ frames\/s at [\d.]+ dB, on CPU \(WebAssembly/);
  const files = [
    ...new Set(page.requested.map((url) => url.split('#')[0].slice(site.url.length) || 'index.html')),
  ];
  const bytes = files.map((file) => gzipSync(readFileSync(join(site.folder, file))).length);
  expect(bytes.reduce((a, b) => a + b)).toBeLessThan(1e6);
  await press(page, 'Stop');
  await page.getByText('Stopped. The counts are kept.').waitFor();
});

test('a result has the counts of its command, which also continues and merges the file', async () => {
  const entrants = `1.code=${SMALL}&2.code=nr:64:128&2.algorithm=min-sum&2.schedule=layered&2.bits=6`;
  const page = await open(`race.ebn0=1:1:3&race.errors=40&race.seed=9&race.source=random&${entrants}`);
  await page.getByText('Finished.').waitFor();
  for (const place of [0, 1]) {
    const { file, result, args } = await resultOf(page, place);
    const afresh = args.slice(0, -2);
    expect(args.slice(-2)).toEqual(['--out', basename(file)]);
    expect(countsOf(result)).toEqual(countsOf(JSON.parse(golomb(...afresh).stdout)));
    const resumed = JSON.parse(golomb(...args, '--errors', '90').stdout);
    expect(countsOf(resumed)).toEqual(countsOf(JSON.parse(golomb(...afresh, '--errors', '90').stdout)));
    const other = JSON.parse(golomb(...afresh, '--seed', '10', '--out', `${place}.json`).stdout);
    writeFileSync(file, JSON.stringify(result));
    golomb('merge', file, `${place}.json`, '--out', `${place}-both.json`);
    const merged = JSON.parse(readFileSync(join(site.scratch, `${place}-both.json`), 'utf8'));
    expect(merged.points[0].frames).toBe(result.points[0].frames + other.points[0].frames);
  }
});

test('a ruler is typed, a frame is stepped through, and symbols are erased and repaired by keyboard', async () => {
  const page = await open(QUIET);
  await page.getByLabel('Ruler', { exact: true }).fill('');
  await page.getByLabel('Ruler', { exact: true }).pressSequentially('0 1 2 6');
  await textIn(page, '#code').toMatch(/no Golomb ruler: 1 − 0 = 2 − 1[^]*No P gives a girth above 6/);
  await page.getByLabel('Pick a code').selectOption('ccsds:128');
  await page.locator('#decode').getByLabel('Eb/N0 in dB').fill('4');
  await page.keyboard.press('Enter');
  await settled(page);
  await page.getByRole('button', { name: 'Next iteration' }).press('Enter');
  await textIn(page, '#decode [role=status]').toMatch(/^After iteration 1,/);
  await page.getByRole('slider').press('End');
  await textIn(page, '#decode [role=status]').toMatch(/bits: 0\. Checks that fail: 0\. The frame is decoded/);

  await press(page, 'Clear');
  await page.getByRole('button', { name: 'Symbol 0, intact' }).focus();
  for (const key of ['Space', 'ArrowLeft', 'Space']) await page.keyboard.press(key);
  await page.getByRole('button', { name: 'Symbol 51, lost' }).waitFor();
  await page.locator('#erase').getByRole('button', { name: 'Repair', exact: true }).click();
  await page.getByRole('button', { name: 'Symbol 0, repaired' }).waitFor();
  await textIn(page, '.rounds').toContain('c0 = c13 + c26 + c39');
});

test('a stopped race goes on to the counts of an unbroken one, and its workers end', async () => {
  const page = await open('race.ebn0=1&race.errors=1e9&1.code=ccsds:128');
  const frames = page.locator('.counts td').nth(1);
  await frames.waitFor({ state: 'attached' });
  await press(page, 'Stop');
  await expect
    .poll(() => page.workers().filter((worker) => !worker.url().includes('desk')), { timeout: 20_000 })
    .toEqual([]);
  const first = await resultOf(page);
  expect(first.result.complete).toBe(false);
  const before = await frames.innerText();
  await press(page, 'Continue');
  await expect.poll(() => frames.innerText(), { timeout: 60_000 }).not.toBe(before);
  await press(page, 'Stop');
  const { result, file, args } = await resultOf(page);
  const limit = ['--max-frames', String(result.points[0].frames)];
  expect(result.points[0].frames).toBeGreaterThan(first.result.points[0].frames);
  expect(countsOf(result)).toEqual(countsOf(JSON.parse(golomb(...args.slice(0, -2), ...limit).stdout)));
  writeFileSync(file, JSON.stringify(first.result));
  expect(countsOf(result)).toEqual(countsOf(JSON.parse(golomb(...args, ...limit).stdout)));
  for (const [format, start] of [
    ['SVG', /^<svg/],
    ['pgfplots', /\\begin\{axis\}[^]*ccsds:128/],
  ]) {
    const file = await downloadOf(page, site.scratch, () =>
      page.locator('#curves').getByText(format, { exact: true }).click(),
    );
    expect(readFileSync(file, 'utf8')).toMatch(start);
  }
});

test('a dropped file travels in the link with its options, and its name stays text', async () => {
  const name = `<img src=x onerror=alert(1)> it's "$(mine)".txt`;
  const text = '0 1 8 12 14 17\n0 2 16 24 28 34\n0 3 24 36 5 14\n';
  writeFileSync(join(site.scratch, name), text);
  const page = await open('race.ebn0=2&race.errors=20');
  await page.evaluate(
    ([fileName, contents]) => {
      const dataTransfer = new globalThis.DataTransfer();
      dataTransfer.items.add(new File([contents], fileName));
      globalThis.dispatchEvent(new globalThis.DragEvent('drop', { dataTransfer }));
    },
    [name, text],
  );
  await textIn(page, '#code .problem').toBe(golomb('analyze', name).stderr.replace('golomb: ', '').trim());
  await page.getByLabel('Lift').fill('37');
  await page.keyboard.press('Enter');
  await textIn(page, '.facts').toMatch(/n\s+222\s/);
  await press(page, 'Add to the race');
  await press(page, 'Copy the link');

  const other = await open(page.url().split('#')[1]);
  await other.getByText('Finished.').waitFor();
  await textIn(other, '#curves').toContain('<img src=x');
  const { result, args } = await resultOf(other);
  expect(JSON.parse(golomb(...args.slice(0, -2)).stdout)).toMatchObject({
    code: result.code,
    points: countsOf(result),
  });
  expect(await other.locator('img').count()).toBe(0);

  await other.locator('input[type=file]').setInputFiles({
    name: 'h.mat',
    mimeType: '',
    buffer: Buffer.from(formatMatrixFile(parseCode('wifi:648:1/2'), 'mat')),
  });
  await textIn(other, '.facts').toMatch(/n\s+648\s+k\s+324/);
});

test('bad input gets the words of the command', async () => {
  const page = await open('');
  for (const [fields, args] of [
    ['race.ebn0=1&1.code=lrc:0,1,2', 'lrc:0,1,2 --ebn0 1'],
    [`race.ebn0=3:1:1&1.code=${SMALL}`, `${SMALL} --ebn0 3:1:1`],
    [`race.ebn0=1&race.errors=many&1.code=${SMALL}`, `${SMALL} --ebn0 1 --errors many`],
    [`race.ebn0=1&1.code=${SMALL}&1.algorithm=guess`, `${SMALL} --ebn0 1 --decoder guess`],
    [`race.ebn0=1&1.code=${SMALL}&1.scale=0.5`, `${SMALL} --ebn0 1 --scale 0.5`],
    [`race.channel=bsc&race.probability=2&1.code=${SMALL}`, `${SMALL} --channel bsc --probability 2`],
    ['race.ebn0=1&1.code=qc:1,2,3:0,1,4:99999999', 'qc:1,2,3:0,1,4:99999999 --ebn0 1'],
  ]) {
    await page.goto(`${site.url}#${fields}`);
    await textIn(page, '.lanes .problem').toBe(
      golomb('simulate', ...args.split(' '))
        .stderr.replace('golomb: ', '')
        .trim(),
    );
  }
});

test('a link that asks for endless work is paused', async () => {
  const page = await open(`race.ebn0=30&1.code=${SMALL}`);
  await page.getByText('Paused after 30 s.').waitFor();
  await expect
    .poll(() => page.workers().filter((worker) => !worker.url().includes('desk')), { timeout: 20_000 })
    .toEqual([]);
});

test.each([
  ['webgpu', 'WebGPU'],
  ['webgl2', 'WebGL2'],
])('the GPU decodes its own noise through %s, and agrees with the CPU', async (device, api) => {
  const page = await open(
    `race.ebn0=2&race.errors=1e9&race.maxFrames=3072&race.device=${device}&1.code=${SMALL}&1.iterations=20`,
  );
  await page.getByText(/^(Finished|Paused)/).waitFor();
  if (await page.getByText(/^Paused/).isVisible()) await press(page, 'Continue');
  await page.getByText('Finished.').waitFor({ timeout: 600_000 });
  const { result } = await resultOf(page);
  console.log(
    `${result.device}: ${result.points[0].frameErrors} errors in ${result.points[0].frames} frames`,
  );
  const cpu = await simulate(parseCode(SMALL), { ebn0: 2, errors: Infinity, maxFrames: 1e5, iterations: 20 });
  expect([result.backend, result.device.split(' ')[0], result.noise === cpu.noise]).toEqual([
    'gpu',
    api,
    false,
  ]);
  const [[{ fer, frames }], [{ fer: expected }]] = [result.points, cpu.points];
  expect(Math.abs(fer - expected)).toBeLessThan(4 * Math.sqrt((expected * (1 - expected)) / frames));
  // The CPU decodes the device's frames again, and fails on the same ones.
  const failures = result.points[0].failures.slice(0, 40);
  const again = failures.filter(
    (index) => replayFrame(parseCode(SMALL), result, result.points[0], index).errors.length > 0,
  );
  expect(again.length).toBeGreaterThanOrEqual(failures.length - 1);
  await textIn(page, '.speed').toContain(`on ${result.device}`);
  expect(await page.locator('#device').count()).toBe(Number(result.device.endsWith('(software)')));
});

test('without a GPU the page says so, and the CPU decodes', async () => {
  const browser = await launchChromium(['--disable-gpu', '--disable-software-rasterizer']);
  const { page } = await visit(browser, site, `#${QUIET}&race.device=gpu`);
  onTestFinished(() => browser.close());
  await textIn(page, '#device').toBe('This browser offers no such GPU, so the CPU decodes.');
  await textIn(page, '.speed').toContain('on CPU');
});

test.each([
  [390, 'dark'],
  [1400, 'light'],
])('at %i px in the %s theme nothing sticks out, and the figures can be read', async (width, colorScheme) => {
  const page = await open(QUIET, { viewport: { width, height: 800 }, colorScheme });
  await page.getByText('Finished.').waitFor();
  await settled(page);
  await page.locator('details').evaluateAll((all) => all.forEach((details) => (details.open = true)));
  expect(await page.locator('html').evaluate((html) => html.scrollWidth)).toBeLessThanOrEqual(width);
  const sizes = await page
    .locator('figure text')
    .evaluateAll((texts) =>
      texts.map(
        (text) =>
          parseFloat(globalThis.getComputedStyle(text).fontSize) *
          Math.hypot(text.getScreenCTM().a, text.getScreenCTM().b),
      ),
    );
  expect(Math.min(...sizes)).toBeGreaterThanOrEqual(9.9);
  const [card, ground] = await Promise.all([
    page.locator('#race').evaluate((section) => globalThis.getComputedStyle(section).backgroundColor),
    page
      .locator('#curves svg > rect')
      .first()
      .evaluate((rect) => globalThis.getComputedStyle(rect).fill),
  ]);
  expect([card, ground]).toEqual(
    Array(2).fill(colorScheme === 'dark' ? 'rgb(17, 17, 17)' : 'rgb(255, 255, 255)'),
  );
});
