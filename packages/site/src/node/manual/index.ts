/** The manual as pages of the site. Pagefind makes the index of the search, which then runs in the reader's browser. */
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as pagefind from 'pagefind';
import { PACKAGE } from '../bundles.js';
import { escapeHtml, htmlPathOf, renderPage, topOf } from './markdown.js';

interface Section {
  heading: string;
  links: { label: string; page: string }[];
}

/** The menu is the sections of the first page, with their links. */
function menuOf(contents: string): Section[] {
  return contents
    .split(/^## /m)
    .slice(1)
    .map((section) => ({
      heading: section.split('\n')[0],
      links: [...section.matchAll(/^- \[(.*?)\]\((.*?)\)/gm)].map(([, label, page]) => ({ label, page })),
    }));
}

function menuHtml(menu: Section[], current: string): string {
  const item = ({ label, page }: Section['links'][number]): string =>
    `<li><a href="${topOf(current)}${htmlPathOf(page)}"${page === current ? ' aria-current="page"' : ''}>${escapeHtml(label)}</a></li>`;
  return menu
    .map(({ heading, links }) => `<p>${escapeHtml(heading)}</p><ul>${links.map(item).join('')}</ul>`)
    .join('\n');
}

async function writeSearchIndex(folder: string): Promise<void> {
  try {
    const { index, errors } = await pagefind.createIndex();
    if (index) {
      errors.push(...(await index.addDirectory({ path: folder })).errors);
      errors.push(...(await index.writeFiles({ outputPath: join(folder, 'pagefind') })).errors);
    }
    if (errors.length > 0) throw new Error(`the manual could not be indexed: ${errors.join('; ')}`);
  } finally {
    await pagefind.close();
  }
  const licence = new URL('../LICENSE/LICENSE', import.meta.resolve('pagefind'));
  cpSync(licence, join(folder, 'pagefind', 'licence.txt'));
}

export async function buildManual(docs: string, folder: string): Promise<void> {
  const read = (path: string): string => readFileSync(path, 'utf8');
  const template = read(join(PACKAGE, 'manual', 'page.html'));
  const menu = menuOf(read(join(docs, 'README.md')));
  const pages = readdirSync(docs, { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => path.endsWith('.md'));
  for (const page of pages) {
    const { title, html } = renderPage(read(join(docs, page)), page);
    const parts: Record<string, string> = {
      title: escapeHtml(title),
      top: `./${topOf(page)}`,
      menu: menuHtml(menu, page),
      contents: html,
      // The generated pages repeat each word often, and would otherwise come first in every search.
      weight: page.startsWith('reference/') ? '0.3' : '1',
    };
    const path = join(folder, htmlPathOf(page));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(
      path,
      template.replace(/\{\{(\w+)\}\}/g, (_, name: string) => parts[name]),
    );
  }
  cpSync(join(docs, 'images'), join(folder, 'images'), { recursive: true });
  for (const name of ['style.css', 'search.js']) cpSync(join(PACKAGE, 'manual', name), join(folder, name));
  for (const name of ['colours.css', 'icon.svg']) cpSync(join(PACKAGE, 'page', name), join(folder, name));
  await writeSearchIndex(folder);
}
