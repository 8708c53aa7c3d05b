import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { renderPage } from '../src/node/manual/markdown.js';
import { hostSite, launchChromium, visit } from './browser.js';

let site;
let chromium;
beforeAll(async () => {
  [site, chromium] = await Promise.all([hostSite(['manual']), launchChromium()]);
}, 120_000);
afterAll(async () => {
  await chromium?.close();
  site?.close();
});

const pagesOf = (folder, ending) =>
  readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(ending));

test('every page is there, and each link leads to a page and an anchor that exist, or to another part of the site', async () => {
  const folder = join(site.folder, 'manual');
  const pages = pagesOf(folder, '.html');
  const root = join(import.meta.dirname, '../../..');
  expect(pages).toHaveLength(pagesOf(join(root, 'docs'), '.md').length);
  const notebooks = pagesOf(join(root, 'notebooks'), '.ipynb').map(
    (name) => `notebooks/lab/index.html?path=notebooks/${name}`,
  );
  const otherParts = ['index.html', 'report/report.html', ...notebooks];

  const broken = [];
  for (const page of pages) {
    for (const link of readFileSync(join(folder, page), 'utf8').match(
      /(?<= (?:href|src)=")(?!https:)[^"]*/g,
    )) {
      const [path, anchor] = new URL(link, `${site.url}manual/${page}`).href
        .slice(site.url.length)
        .split('#');
      if (otherParts.includes(path)) continue;
      const target = readFileSync(join(site.folder, path), 'utf8');
      if (anchor && !target.includes(` id="${decodeURIComponent(anchor)}"`)) broken.push(`${page}: ${link}`);
    }
  }
  expect(broken).toEqual([]);
});

test.each([
  ['saturation', 'glossary.html'],
  ['Clopper', 'methods.html'],
  ['boseChowlaRuler', 'reference/core.html'],
])(
  'from a guide under a sub-path, a search for %s leads to %s, with no request to another host',
  async (word, expected) => {
    const { page, strays, close } = await visit(chromium, site, 'manual/guides/write-a-paper.html');
    onTestFinished(close);
    await page.getByPlaceholder('Search the manual').fill(word);
    await page.locator(`#search a[href*="/manual/${expected}"]`).first().click();
    await page.waitForURL(`${site.url}manual/${expected}**`);
    expect(await page.textContent('article')).toContain(word);
    expect(strays).toEqual([]);
  },
);

test.each(['tutorial.html', 'performance.html', 'reference/commands.html'])(
  '%s fits a phone, with all its pictures',
  async (name) => {
    const { page, strays, close } = await visit(chromium, site, `manual/${name}`, {
      viewport: { width: 360, height: 700 },
    });
    onTestFinished(close);
    expect(await page.locator('html').evaluate((html) => html.scrollWidth)).toBeLessThanOrEqual(360);
    expect(
      await page
        .locator('img')
        .evaluateAll((images) => images.filter((image) => image.naturalWidth === 0).length),
    ).toBe(0);
    expect(strays).toEqual([]);
  },
);

test('a link to a file that the site does not have fails the build', () => {
  expect(() => renderPage('# A\n[b](../../data/x.json)', 'guides/a.md')).toThrow(
    /guides\/a.md links to .*x.json/,
  );
});
