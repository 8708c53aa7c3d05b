// Every sample in the manual is run, and every link is followed. manual.ts explains the marks on the code blocks.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseCode } from '@golomb-codes/core';
import { errorRateFigure } from '@golomb-codes/plots';
import { simulate } from '@golomb-codes/simulation';
import GithubSlugger from 'github-slugger';
import { preview } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../scripts/browsers.js';
import { readManifest, root } from '../scripts/workspace.js';
import { compilePrograms, followPage, needsSlurm, PAGES, readersFolder, samplesOf } from './manual.js';
import { succeed } from './samples.js';

// The programs are compiled inside the checkout, where they find the packages.
mkdirSync(join(root, 'node_modules/.cache'), { recursive: true });
const compiled = mkdtempSync(join(root, 'node_modules/.cache/docs-'));
beforeAll(() => compilePrograms(compiled, PAGES));
afterAll(() => rmSync(compiled, { recursive: true }));

const read = (...path) => readFileSync(join(...path), 'utf8');

/** What a page promises besides its commands, given the folder in which its reader ends. */
const OUTCOMES = {
  'docs/tutorial.md'(cwd) {
    const pictures = read(root, 'docs/tutorial.md').match(/(?<=\]\(images\/)[^)]*/g);
    for (const name of pictures) expect(read(root, 'docs/images', name), name).toBe(read(cwd, name));
  },

  async 'docs/guides/write-a-paper.md'(cwd) {
    const { numbers } = JSON.parse(read(cwd, 'report/report.json')).claims[0];
    const text = await succeed('pdftotext', ['paper.pdf', '-'], { cwd });
    expect(text.replace(/\s+/g, ' ')).toContain(`gains ${numbers.gain} over`);
  },

  async 'docs/guides/put-a-simulation-in-a-page.md'(cwd) {
    const server = await preview({
      root: cwd,
      configFile: false,
      logLevel: 'error',
      preview: { host: '127.0.0.1', port: 0 },
    });
    onTestFinished(() => server.close());
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(server.resolvedUrls.local[0]);
    await page.click('button');
    expect(await page.textContent('output:not(:empty)', { timeout: 60_000 })).toBe('Done.');
    const { svg } = errorRateFigure([await simulate(parseCode('nr:64:128'), { ebn0: [1, 2, 3, 4] })]);
    const curves = (text) => text.match(/(?<= d=")[^"]*/g);
    expect(curves(await page.innerHTML('figure'))).toEqual(curves(svg));

    await page.fill('input', 'nr:64');
    await page.click('button');
    expect(await page.textContent('output:not(:empty)')).toMatch(/nr:64/);
  },
};

test.each(PAGES.filter((page) => samplesOf(page).length > 0 && !needsSlurm(page)))(
  '%s can be followed',
  async (page) => {
    const { cwd, remove } = readersFolder();
    onTestFinished(remove);
    const end = await followPage(page, cwd, compiled);
    await OUTCOMES[page]?.(end);
  },
);

function anchorsOf(file) {
  const text = read(file).replace(/^```[^]*?^```/gm, '');
  const slugger = new GithubSlugger();
  const headings = text.match(/(?<=^#+ ).*/gm).map((heading) => slugger.slug(heading.replaceAll('\\', '')));
  return [...headings, ...(text.match(/(?<=<a id=")[^"]*/g) ?? [])];
}

/** A notebook's text is JSON, but its links read the same. */
const WITH_LINKS = [
  ...PAGES,
  ...readdirSync(join(root, 'notebooks'))
    .filter((name) => name.endsWith('.ipynb'))
    .map((name) => `notebooks/${name}`),
];

test.each(WITH_LINKS)('%s links to files and headings that exist', (page) => {
  const text = page.endsWith('.md')
    ? read(root, page).replace(/^```[^]*?^```/gm, '')
    : JSON.parse(read(root, page))
        .cells.filter((cell) => cell.cell_type === 'markdown')
        .flatMap((cell) => cell.source)
        .join('');
  const links = [...text.matchAll(/(?:\]\(|<img src=")(?!https?:)([^)"#\s]*)#?([^)"\s]*)[)"]/g)];
  const broken = links.filter(([, path, anchor]) => {
    const file = path ? join(root, dirname(page), path) : join(root, page);
    return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the first page leads to every other', () => {
  const written = PAGES.filter((page) => /^docs\/(?!reference\/|README)/.test(page));
  const contents = read(root, 'docs/README.md');
  expect(written.filter((page) => !contents.includes(`(${page.slice('docs/'.length)})`))).toEqual([]);
});

test('the scripts and the files of the repository that the text names exist', () => {
  const text = PAGES.filter((page) => !page.startsWith('docs/reference/'))
    .map((page) => read(root, page))
    .join();
  const { scripts } = readManifest(root);
  expect(text.match(/(?<=npm run )[\w:-]+/g).filter((name) => !scripts[name])).toEqual([]);
  const paths = text.match(/(?<=`)(packages|paper-repro|data|docs|test)\/[\w./-]+(?=`)/g);
  expect(paths.filter((path) => !existsSync(join(root, path)))).toEqual([]);
});
