import { MARKER_NAMES, type MarkerName } from './markers.js';

/** Okabe and Ito's colours, which stay distinct under colour blindness. Their yellow is too faint on white. */
const COLORS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];

export const INK = '#1a1a1a';
export const FAINT = '#b8b8b8';
export const FONT = 'Helvetica, Arial, "Liberation Sans", "DejaVu Sans", sans-serif';
export const FONT_SIZE = 13;

/** SVG's dash patterns, by their names in plotly.js. */
export const DASHES = { solid: '', dash: '6 4', longdash: '14 4', dashdot: '9 3 2 3', dot: '2 3' };

/** CSS that turns the SVG figures dark where the page around them is. It works inside an SVG too. */
export const DARK_THEME = `@media (prefers-color-scheme: dark) { svg[role=img] { color: #e4e4e4 } ${[
  ['white', '#111'],
  ['#f6f6f6', '#222'],
  [FAINT, '#666'],
  ['#555', '#aaa'],
  [INK, '#e4e4e4'],
  ['#000000', '#fff'],
  ['black', '#fff'],
  [COLORS[0], '#3d9be0'],
]
  .flatMap(([light, dark]) =>
    ['fill', 'stroke'].map((paint) => `svg[role=img] [${paint}="${light}"] { ${paint}: ${dark} }`),
  )
  .join(' ')} }`;

export interface SeriesStyle {
  color: string;
  marker: MarkerName;
}

/** A dozen series differ in their markers alone, and so in grey too. With the colours there are 84 pairs. */
export function seriesStyle(index: number): SeriesStyle {
  return { color: COLORS[index % COLORS.length], marker: MARKER_NAMES[index % MARKER_NAMES.length] };
}

/** A generous estimate of a text's width in pixels, since nothing can measure it outside a browser. */
export function textWidth(text: string, fontSize = FONT_SIZE): number {
  return [...text].length * fontSize * 0.58;
}
