/** The user's own Observable Plot chart as a figure. Plot sets titles and legends in HTML, and here they become SVG. */
import { describe, readOptions } from '@golomb-codes/core/internal';
import * as Plot from '@observablehq/plot';
import { chartDocument } from './document.js';
import { FIGURE, refuse, type Figure, type FigureOptions } from './figure.js';
import { standalone, svgElement } from './render.js';
import { textWidth } from './style.js';
import { plain } from './typography.js';

/** The options of `Plot.plot`, what it returns, or a mark. Plot's own types would make users install those of d3. */
export type Chart = object;

const ROW = 22;
const SMALL = 11;
const sizeOf = (svg: Element, side: 'width' | 'height'): number => Number(svg.getAttribute(side)) || 0;

function elementOf(chart: Chart): Element {
  const fields = Object(chart);
  if (typeof fields.outerHTML === 'string') return fields.cloneNode(true);
  const options =
    'marks' in fields ? fields : typeof fields.plot === 'function' ? { marks: [chart] } : undefined;
  if (!options)
    refuse(
      `chartFigure takes a chart or a mark of Observable Plot, or { marks: […] }, not ${describe(chart)}`,
    );
  return Plot.plot({ ...options, document: chartDocument() });
}

/** Sets the parts of Plot's figure element below each other. */
function stacked(parts: readonly Element[], document: Document): Element {
  const svgs = parts.filter(({ localName }) => localName === 'svg');
  const width = Math.max(240, ...svgs.map((svg) => sizeOf(svg, 'width')));
  const root = svgElement(document, 'svg');
  let top = 0;
  const write = (text: string, x: number, attributes: object): void => {
    const element = svgElement(document, 'text', { x, y: top + 16, fill: 'currentColor', ...attributes });
    element.textContent = plain(text);
    root.append(element);
  };
  const place = (svg: Element, x: number, y: number): void => {
    svg.querySelector('style')?.remove();
    for (const [name, value] of Object.entries({ x, y, overflow: 'visible' }))
      svg.setAttribute(name, String(value));
    svg.removeAttribute('font-family');
    root.append(svg);
  };
  for (const part of parts) {
    if (part.localName === 'svg') {
      place(part, part.getAttribute('class')?.endsWith('-ramp') ? 10 : 0, top);
      top += sizeOf(part, 'height');
      continue;
    }
    let x = 8;
    const swatches = [...part.querySelectorAll('[class$="-swatch"]')];
    for (const swatch of swatches) {
      const label = swatch.textContent ?? '';
      const room = 32 + textWidth(label, SMALL);
      if (x > 8 && x + room > width) {
        x = 8;
        top += ROW;
      }
      place(swatch.querySelector('svg')!, x, top + 4);
      write(label, x + 20, { 'font-size': SMALL });
      x += room;
    }
    if (swatches.length === 0)
      write(
        part.textContent ?? '',
        x,
        part.localName === 'h2' ? { 'font-size': 14, 'font-weight': 'bold' } : {},
      );
    top += ROW;
  }
  for (const [name, value] of Object.entries({
    width,
    height: top + 6,
    viewBox: `0 0 ${width} ${top + 6}`,
  })) {
    root.setAttribute(name, String(value));
  }
  return root;
}

/** A chart of your own, drawn by Observable Plot with its title and legends. It needs no browser. */
export function chartFigure(chart: Chart, options?: FigureOptions): Figure {
  const { options: read, warnings } = readOptions('chartFigure', options, FIGURE);
  const { title } = read;
  const element = elementOf(chart);
  const parts = element.localName === 'figure' ? [...element.children] : [element];
  if (title) parts.unshift(Object.assign(element.ownerDocument.createElement('h2'), { textContent: title }));
  const heading = plain(parts.find(({ localName }) => localName === 'h2')?.textContent ?? '');
  return warnings.on({ title: heading, svg: standalone(stacked(parts, element.ownerDocument), heading) });
}
