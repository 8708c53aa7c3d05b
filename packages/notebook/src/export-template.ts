/** The page that JupyterLab's "Export as HTML" makes. nbconvert's own loads MathJax and require.js from another host. */
import { mkdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { writeFileAtomic } from '@golomb-codes/core/node/internal';

const fromKatex = (name: string): Buffer =>
  readFileSync(createRequire(import.meta.url).resolve(`katex/dist/${name}`));

/** KaTeX's style sheet, with each font in it. */
const styleSheet = (): string =>
  String(fromKatex('katex.min.css')).replace(
    /src:url\((fonts\/[\w-]+\.woff2)\)[^;}]*/g,
    (_, font) => `src:url(data:font/woff2;base64,${fromKatex(font).toString('base64')})`,
  );

const ENVIRONMENTS = ['equation', 'align', 'gather', 'alignat'].flatMap((name) => [name, `${name}*`]);
const RENDERING = {
  delimiters: [
    { left: '$$', right: '$$', display: true },
    { left: '$', right: '$', display: false },
    ...ENVIRONMENTS.map((name) => ({ left: `\\begin{${name}}`, right: `\\end{${name}}`, display: true })),
  ],
  throwOnError: false,
};

const template = (): string => `{%- extends 'lab/index.html.j2' -%}
{%- block html_head_js_requirejs -%}{%- endblock html_head_js_requirejs -%}
{%- block html_head_js_mathjax -%}{% raw %}
<style>${styleSheet()}
.katex { font-size: 1.1em } .katex-display { overflow: auto hidden } .jp-RenderedHTMLCommon .katex svg { max-width: none; height: inherit }</style>
<script>${fromKatex('katex.min.js')}</script>
<script>${fromKatex('contrib/auto-render.min.js')}</script>
<script>addEventListener('DOMContentLoaded', () => {
  for (const text of document.querySelectorAll('.jp-RenderedMarkdown, .jp-RenderedLatex'))
    renderMathInElement(text, ${JSON.stringify(RENDERING)});
});</script>
{% endraw %}{%- endblock html_head_js_mathjax -%}
`;

/** Writes the template `golomb` into a data folder of Jupyter. */
export function writeExportTemplate(dataFolder: string): void {
  const folder = join(dataFolder, 'nbconvert', 'templates', 'golomb');
  mkdirSync(folder, { recursive: true });
  writeFileAtomic(
    join(folder, 'conf.json'),
    JSON.stringify({ base_template: 'lab', mimetypes: { 'text/html': true } }),
  );
  writeFileAtomic(join(folder, 'index.html.j2'), template());
}
