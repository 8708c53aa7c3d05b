/** Figures as PNG images and as HTML pages. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { escape } from 'html-escaper';
import type { Figure } from '../figure.js';

const require = createRequire(import.meta.url);

/** The figure as a PNG image, `scale` pixels to the SVG's one. It brings its own font, so it is the same anywhere. */
export function figureToPng(figure: Figure, { scale = 2 }: { scale?: number } = {}): Uint8Array {
  const { Resvg } = require('@resvg/resvg-js') as typeof import('@resvg/resvg-js');
  const fontFiles = ['', '-Bold'].map((weight) =>
    require.resolve(`dejavu-fonts-ttf/ttf/DejaVuSans${weight}.ttf`),
  );
  const font = { fontFiles, loadSystemFonts: false, defaultFontFamily: 'DejaVu Sans' };
  return new Resvg(figure.svg, { font, fitTo: { mode: 'zoom', value: scale } }).render().asPng();
}

function interactive(plotly: NonNullable<Figure['plotly']>): string {
  const library = readFileSync(require.resolve('plotly.js-dist-min'), 'utf8').replaceAll(
    '</script',
    '<\\/script',
  );
  const json = JSON.stringify({ ...plotly, config: { displaylogo: false, responsive: true } }).replaceAll(
    '<',
    '\\u003c',
  );
  return `<script>${library}</script>
<script>document.getElementById('figure').replaceChildren(); Plotly.newPlot('figure', ${json});</script>`;
}

/** A page that needs no network. It is interactive if the figure has a plotly.js form, and shows the SVG otherwise. */
export function figureToHtml(figure: Figure): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${escape(figure.title || 'Figure')}</title>
<div id="figure" style="max-width: 900px">${figure.svg}</div>
${figure.plotly ? interactive(figure.plotly) : ''}
</html>
`;
}
