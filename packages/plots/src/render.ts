import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { dashSymbol, FONT, FONT_SIZE, INK, textWidth, type SeriesStyle } from './style.js';
import { plain, typeset } from './typography.js';

export interface LegendEntry {
  label: string;
  color: string;
  symbol?: SeriesStyle['symbol'] | Plot.SymbolImplementation;
  hollow?: boolean;
  /** The dash pattern of the line sample, '' for a solid one. Without it there is no line. */
  dash?: string;
}

/** The size of the data area, and the room around it for axes. The title and the legend get room of their own. */
export interface Canvas extends Pick<Plot.PlotOptions, 'x' | 'y' | 'marks'> {
  title: string;
  width: number;
  height: number;
  margins: { top: number; right: number; bottom: number; left: number };
  legend?: LegendEntry[];
}

const SVG = 'http://www.w3.org/2000/svg';
const [LEGEND_ROW, LEGEND_INDENT, TITLE_SIZE] = [19, 38, 14];
const MAX_LABEL_LENGTH = 110;

const shortened = (text: string): string =>
  [...text].length > MAX_LABEL_LENGTH ? `${[...text].slice(0, MAX_LABEL_LENGTH - 1).join('')}…` : text;

/** The legend stands below the axes, one entry a row, where it can cover nothing. */
function legendMarks({ label, color, symbol, hollow, dash }: LegendEntry, dy: number): Plot.Markish[] {
  const at = { frameAnchor: 'bottom-left', dy } as const;
  return [
    dash === undefined
      ? null
      : Plot.dot([0], {
          ...at,
          dx: 14,
          symbol: dashSymbol(14),
          stroke: color,
          strokeDasharray: dash || undefined,
        }),
    symbol && Plot.dot([0], { ...at, dx: 14, symbol, r: 3.8, stroke: color, fill: hollow ? 'white' : color }),
    Plot.text([shortened(label)], { ...at, dx: LEGEND_INDENT, lineAnchor: 'middle' }),
  ];
}

/** Makes Plot's element a standalone document whose text does not depend on rounding noise. */
function standalone(svg: Element, title: string): string {
  const create = (name: string): Element => svg.ownerDocument.createElementNS(SVG, name);
  svg.querySelector('style')?.remove();
  svg.removeAttribute('class');
  const attributes = {
    xmlns: SVG,
    role: 'img',
    color: INK,
    'font-family': FONT,
    'font-size': String(FONT_SIZE),
  };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, value);
  const [heading, ground] = [create('title'), create('rect')];
  heading.textContent = title;
  for (const [name, value] of Object.entries({ width: '100%', height: '100%', fill: 'white' }))
    ground.setAttribute(name, value);
  svg.prepend(heading, ground);
  svg.querySelectorAll('text').forEach(typeset);
  for (const element of svg.querySelectorAll('*')) {
    for (const { name, value } of [...element.attributes]) {
      element.setAttribute(
        name,
        value.replace(/-?\d+\.\d{3,}(e-\d+)?/g, (x) => String(Number(Number(x).toFixed(2)))),
      );
    }
  }
  return svg.outerHTML;
}

/** Draws the marks with Observable Plot, and returns an SVG document. */
export function renderSvg({
  width,
  height,
  margins,
  legend = [],
  marks = [],
  x,
  y,
  ...canvas
}: Canvas): string {
  const title = shortened(plain(canvas.title));
  const texts = [
    1.1 * textWidth(title, TITLE_SIZE),
    ...legend.map(({ label }) => LEGEND_INDENT + textWidth(shortened(label))),
  ];
  const marginTop = margins.top + (title ? 28 : 0);
  const marginBottom = margins.bottom + (legend.length > 0 ? legend.length * LEGEND_ROW + 10 : 0);
  const marginRight = Math.ceil(Math.max(margins.right, Math.max(...texts) - width));
  const heading = {
    frameAnchor: 'top-left',
    dy: 10 - marginTop,
    fontSize: TITLE_SIZE,
    fontWeight: 'bold',
  } as const;
  const svg = Plot.plot({
    document: parseHTML('<!doctype html><html><body></body></html>').document,
    width: margins.left + width + marginRight,
    height: marginTop + height + marginBottom,
    ...{ marginTop, marginRight, marginBottom, marginLeft: margins.left },
    x: { axis: null, ...x },
    y: { axis: null, ...y },
    marks: [
      ...marks,
      title ? Plot.text([title], heading) : null,
      legend.map((entry, i) => legendMarks(entry, margins.bottom + (i + 0.5) * LEGEND_ROW)),
    ],
  });
  return standalone(svg, title);
}
