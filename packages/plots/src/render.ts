import * as Plot from '@observablehq/plot';
import crc32 from 'crc-32';
import { chartDocument } from './document.js';
import { refuse, type LegendPlace } from './figure.js';
import { dashSymbol, type PlotSymbol } from './markers.js';
import { FAINT, FONT, FONT_SIZE, INK, textWidth } from './style.js';
import { plainWithScripts, typeset, unmarked } from './typography.js';

export interface LegendEntry {
  label: string;
  color: string;
  symbol?: PlotSymbol;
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
  /** A long title or legend is broken into lines, where it would otherwise widen the figure beyond this. */
  maxWidth?: number;
  legendPlace?: LegendPlace;
  /** The pixels that a unit of the drawing takes, if not one. */
  scale?: number;
}

const SVG = 'http://www.w3.org/2000/svg';
const LEGEND_ROW = 19;
const LEGEND_INDENT = 38;
const BOX = { gap: 6, padding: 6 };
const TITLE_SIZE = 14;
const TITLE_ROW = 18;
/** Bold letters are this much wider. */
const BOLD = 1.1;
const MAX_LABEL_LENGTH = 110;

const shortened = (text: string): string =>
  [...text].length > MAX_LABEL_LENGTH ? `${[...text].slice(0, MAX_LABEL_LENGTH - 1).join('')}…` : text;

/** Breaks a text into lines of at most this width: at spaces, and within a word that is longer than a line. */
function wrapped(text: string, width: number, fontSize: number): string[] {
  const lines: string[] = [];
  const most = Math.floor(width / textWidth('x', fontSize));
  for (const word of text.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    const letters = [...word];
    if (lines.length > 0 && textWidth(longer, fontSize) <= width) lines[lines.length - 1] = longer;
    else
      do lines.push(letters.splice(0, most).join(''));
      while (letters.length > 0);
  }
  return lines;
}

/** One row of the legend, so far from the lower left corner of the axes. */
function legendMarks(
  { label, color, symbol, hollow, dash }: LegendEntry,
  dx: number,
  dy: number,
): Plot.Markish[] {
  const at = { frameAnchor: 'bottom-left', dy } as const;
  return [
    dash === undefined
      ? null
      : Plot.dot([0], {
          ...at,
          dx: dx + 14,
          symbol: dashSymbol(14),
          stroke: color,
          strokeDasharray: dash || undefined,
        }),
    symbol &&
      Plot.dot([0], { ...at, dx: dx + 14, symbol, r: 3.8, stroke: color, fill: hollow ? 'white' : color }),
    Plot.text([label], { ...at, dx: dx + LEGEND_INDENT, lineAnchor: 'middle' }),
  ];
}

/** The legend in a box, in a corner of the axes. */
function boxedLegend(
  entries: readonly LegendEntry[],
  place: LegendPlace,
  width: number,
  height: number,
): Plot.Markish[] {
  const rows = entries.map((entry) => ({ ...entry, label: shortened(entry.label) }));
  const across =
    LEGEND_INDENT + BOX.padding + Math.max(...rows.map(({ label }) => textWidth(unmarked(label))));
  const down = rows.length * LEGEND_ROW + BOX.padding;
  if (across + BOX.gap > width || down + BOX.gap > height)
    refuse(
      'the legend does not fit inside the axes; set it below them, shorten its labels, or enlarge the figure',
    );
  const left = place.endsWith('left') ? BOX.gap : width - across - BOX.gap;
  const top = place.startsWith('top') ? BOX.gap : height - down - BOX.gap;
  const insets = {
    insetLeft: left,
    insetRight: width - across - left,
    insetTop: top,
    insetBottom: height - down - top,
  };
  return [
    Plot.frame({ ...insets, fill: 'white', stroke: FAINT }),
    rows.map((entry, i) =>
      legendMarks(entry, left + BOX.padding, top + BOX.padding / 2 + (i + 0.5) * LEGEND_ROW - height),
    ),
  ];
}

export function svgElement(document: Document, name: string, attributes: object = {}): Element {
  const element = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  return element;
}

/**
 * Plot numbers its clip paths and markers in the order in which a process draws them. Named after their content instead,
 * they are the same whatever was drawn before, and figures that share a page cannot get each other's.
 */
function nameByContent(svg: Element): void {
  const references = new Map<string, string>();
  for (const definition of svg.querySelectorAll('[id^="plot-"]')) {
    const numbered = definition.getAttribute('id')!;
    if (!/^plot-\w+-\d+$/.test(numbered)) continue;
    definition.removeAttribute('id');
    const name = `plot-${(crc32.str(definition.outerHTML) >>> 0).toString(16)}`;
    if (svg.querySelector(`#${name}`)) definition.remove();
    else definition.setAttribute('id', name);
    references.set(`url(#${numbered})`, `url(#${name})`);
  }
  if (references.size === 0) return;
  for (const element of svg.querySelectorAll('*')) {
    for (const { name, value } of [...element.attributes])
      if (references.has(value)) element.setAttribute(name, references.get(value)!);
  }
}

/** Makes Plot's element a standalone document whose text does not depend on rounding noise. */
export function standalone(svg: Element, title: string): string {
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
  const heading = svgElement(svg.ownerDocument, 'title');
  heading.textContent = unmarked(title);
  const ground = svgElement(svg.ownerDocument, 'rect', { width: '100%', height: '100%', fill: 'white' });
  svg.prepend(heading, ground);
  svg.querySelectorAll('text').forEach(typeset);
  for (const element of svg.querySelectorAll('*')) {
    for (const { name, value } of [...element.attributes]) {
      // Plot links to its images in a form that would need a namespace.
      if (name === 'xlink:href') element.removeAttribute(name);
      const rounded = name.endsWith('opacity')
        ? value
        : value.replace(/-?\d+\.\d{3,}(e-\d+)?/g, (x) => String(Number(Number(x).toFixed(2))));
      // Plot's style sheet, which is gone, had the colour of the ground in a variable.
      const painted = rounded.replace('var(--plot-background)', 'white');
      // linkedom writes attributes as HTML has them, and XML is stricter.
      element.setAttribute(
        name.replace('xlink:', ''),
        painted.replaceAll('&', '&amp;').replaceAll('<', '&lt;'),
      );
    }
  }
  nameByContent(svg);
  // eslint-disable-next-line no-control-regex -- XML forbids these characters.
  return svg.outerHTML.replace(/[\0-\x08\v\f\x0e-\x1f\uFFFE\uFFFF]/g, ' ');
}

/** Draws the marks with Observable Plot, and returns an SVG document. */
export function renderSvg({
  width,
  height,
  margins,
  legend = [],
  legendPlace = 'below',
  scale,
  marks = [],
  x,
  y,
  ...canvas
}: Canvas): string {
  const title = shortened(plainWithScripts(canvas.title));
  const indent = canvas.maxWidth ? 8 - margins.left : 0;
  const room = (canvas.maxWidth ?? Infinity) - margins.left - indent;
  const titleLines = title ? wrapped(title, room / BOLD, TITLE_SIZE) : [];
  const rows = (legendPlace === 'below' ? legend : []).flatMap((entry) =>
    wrapped(shortened(entry.label), room - LEGEND_INDENT, FONT_SIZE).map((label, i) =>
      i === 0 ? { ...entry, label } : { label, color: entry.color },
    ),
  );
  const texts = [
    ...titleLines.map((line) => BOLD * textWidth(line, TITLE_SIZE)),
    ...rows.map(({ label }) => LEGEND_INDENT + textWidth(label)),
  ];
  const marginTop = margins.top + (title ? 10 + titleLines.length * TITLE_ROW : 0);
  const marginBottom = margins.bottom + (rows.length > 0 ? rows.length * LEGEND_ROW + 10 : 0);
  const overhang = scale ? 0 : Math.max(...texts) + indent - width;
  const marginRight = Math.ceil(Math.max(margins.right, overhang));
  const heading = {
    frameAnchor: 'top-left',
    dx: indent,
    fontSize: TITLE_SIZE,
    fontWeight: 'bold',
  } as const;
  const svg = Plot.plot({
    document: chartDocument(),
    width: margins.left + width + marginRight,
    height: marginTop + height + marginBottom,
    marginTop,
    marginRight,
    marginBottom,
    marginLeft: margins.left,
    x: { axis: null, ...x },
    y: { axis: null, ...y },
    marks: [
      ...marks,
      titleLines.map((line, i) => Plot.text([line], { ...heading, dy: 10 - marginTop + i * TITLE_ROW })),
      rows.map((entry, i) => legendMarks(entry, indent, margins.bottom + (i + 0.5) * LEGEND_ROW)),
      legendPlace.includes('-') && legend.length > 0 ? boxedLegend(legend, legendPlace, width, height) : null,
    ],
  });
  for (const side of scale ? ['width', 'height'] : [])
    svg.setAttribute(side, (scale! * Number(svg.getAttribute(side))).toFixed(2));
  return standalone(svg, title);
}
