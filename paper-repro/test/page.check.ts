// Needs Chromium.
import { mkdtempSync, rmSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, preview } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../../scripts/browsers.js';
import { readPrinted } from '../dist/data.js';
import { reproduce } from '../dist/index.js';
import { withoutFiles } from './browser/without-files.js';

test('the widest tables are whole at 1,100 px, and on a phone they scroll and the page does not', async () => {
  const out = mkdtempSync(join(tmpdir(), 'golomb page '));
  const browser = await launchChromium();
  onTestFinished(() => browser.close().then(() => rmSync(out, { recursive: true })));
  await reproduce({ only: 'lrc-table-1,lrc-table-2,lrc-table-3,lrc-example-1', out });
  const page = await browser.newPage();
  await page.goto(pathToFileURL(join(out, 'report.html')).href);
  const scrolling = (selector) =>
    page
      .locator(selector)
      .evaluateAll((all) => all.filter((box) => box.scrollWidth > box.clientWidth).length);

  await page.setViewportSize({ width: 1100, height: 800 });
  expect(await scrolling('html, .scroll')).toBe(0);
  await page.setViewportSize({ width: 400, height: 800 });
  expect(await scrolling('html')).toBe(0);
  expect(await scrolling('.scroll')).toBeGreaterThan(0);
});

test('on a phone and on a desk, each figure shows once, its text can be read, and no backtick is printed', async () => {
  const out = mkdtempSync(join(tmpdir(), 'golomb page '));
  const browser = await launchChromium();
  onTestFinished(() => browser.close().then(() => rmSync(out, { recursive: true })));
  await reproduce({ only: 'lrc-example-1,lrc-example-2,qc-figure-2,own-figure-3-floors', out });
  const page = await browser.newPage();
  await page.goto(pathToFileURL(join(out, 'report.html')).href);
  for (const width of [390, 1400]) {
    await page.setViewportSize({ width, height: 800 });
    const sizes = await page
      .locator('figure text:visible')
      .evaluateAll((texts) =>
        texts.map(
          (text) => parseFloat(globalThis.getComputedStyle(text).fontSize) * text.getScreenCTM().a || 99,
        ),
      );
    expect(Math.min(...sizes)).toBeGreaterThanOrEqual(10);
    expect(await page.locator('figure:visible').count()).toBe(4);
    expect(await page.locator('html').evaluate((html) => html.scrollWidth)).toBe(width);
    const curves = page.locator('#own-figure-3-floors figure:visible');
    expect(await curves.evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
    const boxes = (selector) =>
      page.locator(selector).evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));
    for (const { right } of await boxes('caption, td.differs')) expect(right).toBeLessThanOrEqual(width);
    for (const { height } of await boxes('caption ~ tbody tr')) expect(height).toBeLessThan(80);
  }
  expect(await page.locator('body').innerText()).not.toContain('`');
  expect(await page.locator('code').allInnerTexts()).toContain('golomb floor');
});

test('a bundle for browsers imports nothing of Node, computes and simulates as Node does, and refuses files', async () => {
  const outDir = mkdtempSync(join(tmpdir(), 'golomb bundle '));
  onTestFinished(() => rmSync(outDir, { recursive: true }));
  const config = { root: join(import.meta.dirname, 'browser'), configFile: false, build: { outDir } };
  // Vite would put an empty module in the place of one of Node's.
  const fromNode = [];
  const resolveId = (id, importer) => void (isBuiltin(id) && fromNode.push(`${id} in ${importer}`));
  await build({ ...config, logLevel: 'error', plugins: [{ name: 'from-node', enforce: 'pre', resolveId }] });
  expect(fromNode).toEqual([]);

  const server = await preview({ ...config, preview: { host: '127.0.0.1', port: 0 } });
  onTestFinished(() => server.close());
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(server.resolvedUrls.local[0]);
  const printed = readPrinted(join(import.meta.dirname, '../../data'));
  const computed = await page.evaluate((values) => globalThis.withoutFiles(values), printed);
  expect(computed).toEqual(await withoutFiles(printed));
  expect(computed.csv).toContain('\n12,255572,102989\n');
  expect(await page.evaluate(() => globalThis.refusals())).toEqual(
    Array(4).fill(expect.stringMatching(/Error: .* files need Node/)),
  );
});
