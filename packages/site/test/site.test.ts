import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { serve } from '../src/node/serve.js';
import { buildSite } from '../src/node/site.js';

function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'golomb site '));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const report = join(folder, 'report');
  mkdirSync(report);
  writeFileSync(join(report, 'report.html'), 'The report');
  return { folder, report, site: join(folder, 'site') };
}

test('a site is replaced whole or not at all, and no other folder is', async () => {
  const { folder, report, site } = scratch();
  await buildSite(site, { only: ['report'], report });
  writeFileSync(join(site, 'old.txt'), '');
  const onPart = () => {
    throw new Error('broken off');
  };
  await expect(buildSite(site, { onPart })).rejects.toThrow('broken off');
  expect(existsSync(join(site, 'old.txt'))).toBe(true);
  await buildSite(site, { only: ['report'], report });
  expect(existsSync(join(site, 'old.txt'))).toBe(false);
  await expect(buildSite(report, { only: [] })).rejects.toThrow(/holds something other than a site/);
  await expect(buildSite(site, { report: folder })).rejects.toThrow(/there is no report.html/);
  expect(readdirSync(folder).sort()).toEqual(['report', 'site']);
});

test('the page links to the report and the licences under a sub-path, and the server has nothing else', async () => {
  const { report, site } = scratch();
  await buildSite(site, { only: ['live', 'report'], report });
  const server = await serve(site);
  onTestFinished(server.close);
  const textAt = async (path) => (await fetch(new URL(path, server.url))).text();
  const links = (await textAt('')).match(/(?<=<a href=")[^"]*/g);
  expect(await textAt(links.find((link) => link.includes('report')))).toBe('The report');
  const licences = await textAt(links.find((link) => link.includes('licences')));
  for (const name of ['lit-html', '@observablehq/plot', 'gpu.js', 'special-functions.js'])
    expect(licences).toContain(`==== ${name}\n`);
  expect((await fetch(new URL('/report/report.html', server.url))).status).toBe(404);
  expect(readFileSync(join(site, 'index.html'), 'utf8')).not.toMatch(/(src|href)="(\/|https?:)/);
});
