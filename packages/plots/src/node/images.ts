/** Figures as PNG and PDF. Both bring their own font, so they are the same anywhere. */
import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import { option, readOptions, warnOnce, type Given } from '@golomb-codes/core/internal';
import { parseSvg } from '../document.js';
import type { Figure } from '../figure.js';
import { staticSvg } from '../static-svg.js';

const require = createRequire(import.meta.url);

const fontFile = (name: string): string => require.resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);

/** The SVG, with a warning if it has letters that our font lacks. */
function svgForOurFont(figure: Figure, caller: string): string {
  const svg = staticSvg(figure, caller);
  const letter = /[\u0900-\u0e7f\u1100-\u11ff\u2e80-\ua4cf\uac00-\ud7af]/.exec(svg)?.[0];
  if (letter)
    warnOnce(
      `the font of PDF and PNG figures has no ${letter}; SVG, HTML and pgfplots under XeLaTeX use your fonts`,
    );
  return svg;
}

export const PNG = {
  scale: option
    .number('the scale', 'from 0.1 to 16', (x) => x >= 0.1 && x <= 16)
    .orText()
    .default(2)
    .about("the pixels to the SVG's one"),
};

/** The figure as a PNG image. */
export function figureToPng(figure: Figure, options?: Given<typeof PNG>): Uint8Array {
  const { scale } = readOptions('figureToPng', options, PNG).options;
  const { Resvg } = require('@resvg/resvg-js') as typeof import('@resvg/resvg-js');
  const fontFiles = ['DejaVuSans', 'DejaVuSans-Bold'].map(fontFile);
  const font = { fontFiles, loadSystemFonts: false, defaultFontFamily: 'DejaVu Sans' };
  return new Resvg(svgForOurFont(figure, 'figureToPng'), { font, fitTo: { mode: 'zoom', value: scale } })
    .render()
    .asPng();
}

const POINTS_PER_PIXEL = 0.75;

/** The figure as a PDF of one page of its own size, in vectors, with the fonts embedded. */
export async function figureToPdf(figure: Figure): Promise<Uint8Array> {
  const root = parseSvg(svgForOurFont(figure, 'figureToPdf'));
  // The converter would paint the halo of a text over it.
  for (const element of root.querySelectorAll('[paint-order]')) element.setAttribute('stroke', 'none');
  const [width, height] = ['width', 'height'].map(
    (side) => Number(root.getAttribute(side)) * POINTS_PER_PIXEL,
  );
  const [{ default: PdfDocument }, { default: drawSvg }] = await Promise.all([
    import('pdfkit'),
    import('svg-to-pdfkit'),
  ]);
  // Publishers refuse a PDF that names a font without embedding it, so even the default font is ours.
  const pdf = new PdfDocument({
    size: [width, height],
    margin: 0,
    font: fontFile('DejaVuSansCondensed'),
    info: { Title: figure.title },
  });
  const fontCallback = (_: string, bold: boolean): string =>
    fontFile(`DejaVuSansCondensed${bold ? '-Bold' : ''}`);
  drawSvg(pdf, root.outerHTML, 0, 0, { width, height, fontCallback });
  pdf.end();
  return buffer(pdf);
}
