/** A page of the manual as HTML. Its headings get the anchors that GitHub gives them, so one link serves both. */
import { posix } from 'node:path';
import { slug } from 'github-slugger';
import highlighter from 'highlight.js';
import MarkdownIt from 'markdown-it';
import anchors from 'markdown-it-anchor';

/** Where a Markdown file lies on the site. */
export const htmlPathOf = (path: string): string =>
  path.replace(/README\.md$/, 'index.md').replace(/\.md$/, '.html');

/** The way up from a page to the manual's own folder. */
export const topOf = (page: string): string => '../'.repeat(page.split('/').length - 1);

/** A link to another page follows it to its HTML, and one to a notebook opens that in JupyterLite. */
function siteLink(href: string, page: string): string {
  if (/^([a-z]+:|#)/.test(href)) return href;
  const [path, anchor] = href.split('#');
  const target = posix.join(posix.dirname(page), path);
  if (target.startsWith('../notebooks/'))
    return `${topOf(page)}../notebooks/lab/index.html?path=${target.slice(3)}`;
  if (target.startsWith('../')) throw new Error(`docs/${page} links to ${href}, which is not on the site`);
  return htmlPathOf(path) + (anchor ? `#${anchor}` : '');
}

function highlight(code: string, language: string): string {
  return highlighter.getLanguage(language) ? highlighter.highlight(code, { language }).value : '';
}

const markdown = new MarkdownIt({ html: true, highlight }).use(anchors, {
  slugify: slug,
  permalink: anchors.permalink.headerLink(),
  tabIndex: false,
});
markdown.renderer.rules.link_open = (tokens, i, options, { page }, renderer) => {
  tokens[i].attrSet('href', siteLink(tokens[i].attrGet('href')!, page));
  return renderer.renderToken(tokens, i, options);
};
// A wide table scrolls by itself, and a keyboard can reach it to do so.
markdown.renderer.rules.table_open = () => '<div class="table" tabindex="0"><table>';
markdown.renderer.rules.table_close = () => '</table></div>';

export const { escapeHtml } = markdown.utils;

/** `page` is the file's path below docs/. */
export function renderPage(text: string, page: string): { title: string; html: string } {
  const [, title] = /^# (.*)/m.exec(text) ?? [];
  if (!title) throw new Error(`docs/${page} has no title`);
  return { title, html: markdown.render(text, { page }) };
}
