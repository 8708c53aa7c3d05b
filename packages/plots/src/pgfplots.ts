import { rgba } from './document.js';
import { refuse, requireFigure, type Figure, type Print } from './figure.js';
import { textToLatex } from './latex.js';
import { pgfMarkOf } from './markers.js';
import type { TraceAxis } from './plotly/axis.js';
import type { Annotation, Shape } from './plotly/notes.js';
import { readTraces, requireTraces, type Trace } from './plotly/traces.js';

const LINES = {
  solid: 'solid',
  dash: 'dashed',
  longdash: 'dash pattern=on 8pt off 2.5pt',
  dashdot: 'dashdotted',
  dot: 'densely dotted',
};
const CORNERS: Record<string, string> = { top: 'north', bottom: 'south', left: 'west', right: 'east' };

/** Gives the LaTeX of a text in the figure. */
type Lettering = (text: string) => string;

/** Without pgfplots loaded, the file takes itself for a whole document. */
const OPENING = String.raw`% \input this file in a document that has \usepackage{pgfplots}, or run pdflatex on it to see it alone.
\ifdefined\pgfplotsset\else
  \documentclass{article}\usepackage{pgfplots}\pgfplotsset{compat=1.13}
  \pagestyle{empty}\def\golombEnd{\end{document}}\begin{document}\noindent
\fi`;
const CLOSING = String.raw`\csname golombEnd\endcsname`;

const short = (value: number): number => Number(value.toPrecision(6));

/** Six digits are enough for a value of its own, but not for two that are close, such as 1000001 and 1000002. */
const exact = (value: number): number => Number(value.toPrecision(12));

const POINTS_PER_PIXEL = 0.6;

function axisOptions(
  name: 'x' | 'y',
  { label, log, domain, ticks }: TraceAxis,
  isFixed: boolean,
  set: Lettering,
): string[] {
  return [
    `${name}label={${set(label)}}`,
    ...(log ? [`${name}mode=log`] : []),
    ...(isFixed
      ? [`${name}min=${exact(Math.min(...domain))}, ${name}max=${exact(Math.max(...domain))}`]
      : []),
    ...(domain[0] > domain[1] ? [`${name} dir=reverse`] : []),
    ...(ticks
      ? [
          `${name}tick={${ticks.map(([place]) => place)}}, ${name}ticklabels={${ticks.map(([, text]) => `{${textToLatex(text)}}`)}}`,
          `scaled ${name} ticks=false`,
        ]
      : []),
  ];
}

/** The options of TikZ that paint with a colour of CSS. */
function paint(kind: 'draw' | 'fill' | 'text', color: string, opacity = 1): string {
  const [red, green, blue, alpha] = rgba(color);
  return `${kind}={rgb,255:red,${red};green,${green};blue,${blue}}, ${kind} opacity=${short((opacity * alpha) / 255)}`;
}

/** TeX cannot hold a place far outside the axes, so a rectangle or a level line is cut at their ends. */
function shapeOf({ type, line, fill, opacity, ...ends }: Shape, x: TraceAxis, y: TraceAxis): string {
  const isCut = type === 'rect' || ends.x[0] === ends.x[1] || ends.y[0] === ends.y[1];
  const within = (value: number, { domain: [from, to], log }: TraceAxis): number => {
    const beyond = log ? [from ** 2 / to, to ** 2 / from] : [2 * from - to, 2 * to - from];
    return exact(isCut ? Math.min(Math.max(value, Math.min(...beyond)), Math.max(...beyond)) : value);
  };
  const [start, end] = [0, 1].map((i) => `(axis cs:${within(ends.x[i], x)}, ${within(ends.y[i], y)})`);
  const style = [
    ...(line
      ? [
          paint('draw', line.color, opacity),
          `line width=${short(line.width * POINTS_PER_PIXEL)}pt`,
          LINES[line.dash],
        ]
      : []),
    ...(fill ? [paint('fill', fill, opacity)] : []),
  ];
  return `\\path[${style.join(', ')}] ${start} ${type === 'rect' ? 'rectangle' : '--'} ${end};`;
}

/** The place is noted inside the axis, and the text set after it, where nothing is clipped. */
function annotationOf({ text, color, tip, offset, xanchor, yanchor }: Annotation, index: number): string[] {
  const at = ([right, down]: [number, number]): string =>
    `([shift={(${short(right * POINTS_PER_PIXEL)}pt, ${short(-down * POINTS_PER_PIXEL)}pt)}]place${index})`;
  const sides = [
    { top: 'north', middle: '', bottom: 'south' }[yanchor],
    { left: 'west', center: '', right: 'east' }[xanchor],
  ];
  const anchor = sides.join(' ').trim() || 'center';
  return [
    `\\node[anchor=${anchor}, inner sep=1.5pt, font=\\footnotesize, ${paint('text', color)}] (note${index}) at ${at(offset)} {${textToLatex(text)}};`,
    ...(tip ? [`\\path[->, ${paint('draw', color)}] (note${index}) -- ${at(tip)};`] : []),
  ];
}

function plotOf(
  { name, inLegend, dash, marker, barWidth, points }: Trace,
  index: number,
  set: Lettering,
): string[] {
  const style = [`color=curve${index}`];
  if (barWidth) style.push(`ybar, bar width=${short(barWidth)}, fill=curve${index}, area legend`);
  else style.push(dash ? `thick, ${LINES[dash]}` : 'only marks');
  if (marker) {
    const { mark } = pgfMarkOf(marker.shape, marker.open);
    style.push(`mark=${mark}, mark size=${short(marker.size / 4)}pt, mark options={solid, thin}`);
  }
  const entry = inLegend ? [`\\addlegendentry{${set(name)}}`] : [];
  if (points.length === 0) return inLegend ? [`\\addlegendimage{${style.join(', ')}}`, ...entry] : [];
  const hasBars = points.some(({ low, high }) => low < high);
  if (points.some(({ followsGap }) => followsGap)) style.push('unbounded coords=jump');
  if (!inLegend) style.push('forget plot');
  if (hasBars) style.push('error bars/.cd, y dir=both, y explicit, error bar style={solid, thin}');
  const rows = points.map(
    ({ x, y, low, high, followsGap }) =>
      `${followsGap ? '  (nan, nan)\n' : ''}  (${exact(x)}, ${exact(y)})${hasBars ? ` += (0, ${short(high - y)}) -= (0, ${short(y - low)})` : ''}`,
  );
  return [`\\addplot[${style.join(', ')}] coordinates {`, ...rows, '};', ...entry];
}

/** The lengths that are taken off are those of the axes' labels. A figure with a size has smaller letters. */
function sizeOptions({ width, height }: Partial<Print>): string {
  if (!width) return 'width=\\linewidth-5.5em, height=0.66\\linewidth';
  const down = height ? `${height}-3em` : `min(0.58*\\dimexpr${width}\\relax, 7.5cm)`;
  return `width=\\dimexpr${width}-4.5em\\relax, height={${down}}, font=\\footnotesize`;
}

function legendOptions({ legend = 'below' }: Partial<Print>): string {
  const corner = legend
    .split('-')
    .map((side) => CORNERS[side])
    .join(' ');
  const place = legend.includes('-')
    ? `legend pos=${corner}, legend style={draw=black!30`
    : 'legend style={at={(0, 0)}, xshift=-3.5em, yshift=-3.6em, anchor=north west, draw=none';
  return `legend cell align=left, ${place}, font=\\footnotesize}`;
}

export const hasPgfplots = ({ plotly }: Figure): boolean =>
  plotly !== undefined && typeof readTraces(plotly) !== 'string';

/** A figure of curves as a pgfplots picture, which takes the fonts of the paper around it. */
export function figureToPgfplots(figure: Figure): string {
  const { plotly, print = {} as Partial<Print> } = requireFigure(figure, 'figureToPgfplots');
  const formulas = new Map(Object.entries(print.latex ?? {}));
  const set: Lettering = (text) => formulas.get(text) ?? textToLatex(text);
  if (!plotly) refuse('only a figure of curves or bars can be written for pgfplots; save this one as a PDF');
  const { title, x, y, traces, shapes, annotations } = requireTraces(plotly);
  // Shapes and annotations were placed for these very ends.
  const isFixed = (axis: TraceAxis): boolean => axis.isFixed || shapes.length + annotations.length > 0;
  const hasBars = traces.some(({ barWidth }) => barWidth);
  const shapesOf = (below: boolean): string[] =>
    shapes.filter(({ isBelow }) => isBelow === below).map((shape) => shapeOf(shape, x, y));
  const isGrounded =
    !y.log && !isFixed(y) && traces.every(({ points }) => points.every(({ low }) => low >= 0));
  const options = [
    `scale only axis, ${sizeOptions(print)}, max space between ticks=24`,
    ...(title ? [`title={${set(title)}}`] : []),
    ...axisOptions('x', x, isFixed(x), set),
    ...axisOptions('y', y, isFixed(y), set),
    ...(hasBars && !isFixed(x) ? ['enlarge x limits=0.25'] : []),
    ...(hasBars && isGrounded ? ['ymin=0'] : []),
    ...(hasBars && y.log ? ['log origin=infty'] : []),
    'grid=both, major grid style={black!20}, minor grid style={black!6}',
    legendOptions(print),
  ];
  return [
    OPENING,
    '\\begin{tikzpicture}',
    '\\pgfplotsset{compat=1.13}',
    ...traces.map(({ color }, i) => `\\definecolor{curve${i}}{RGB}{${rgba(color).slice(0, 3)}}`),
    ...new Set(
      traces.flatMap(({ marker }) => (marker && pgfMarkOf(marker.shape, marker.open).declaration) ?? []),
    ),
    `\\begin{axis}[\n  ${options.join(',\n  ')}\n]`,
    ...shapesOf(true),
    ...traces.flatMap((trace, i) => plotOf(trace, i, set)),
    ...shapesOf(false),
    ...annotations.map(
      (note, i) => `\\coordinate (place${i}) at (axis cs:${exact(note.x)}, ${exact(note.y)});`,
    ),
    '\\end{axis}',
    ...annotations.flatMap(annotationOf),
    '\\end{tikzpicture}%',
    `${CLOSING}\n`,
  ].join('\n');
}
