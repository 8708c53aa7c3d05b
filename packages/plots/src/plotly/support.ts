/**
 * The part of plotly.js that can be drawn without it. An attribute that is listed here is either kept or only styling,
 * such as a font. Any other could change what the figure says, and is named.
 */
import type { PlotlyData } from '../figure.js';
import { MARKER_NAMES } from '../markers.js';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- plotly's attributes are JSON of any depth.
export type Attributes = Record<string, any>;

/** The values that an attribute may have, a test of its value, or the rules for the attributes inside it. */
type Rule = readonly unknown[] | ((value: unknown) => boolean) | { [name: string]: Rule };

const any = (): boolean => true;
const anyOf = (names: string): Record<string, Rule> =>
  Object.fromEntries(names.split(/\s+/).map((name) => [name, any]));
const isSingle = (value: unknown): boolean => typeof value !== 'object';
const isFlatList = (value: unknown): boolean =>
  Array.isArray(value) && value.every((item) => item === null || isSingle(item));
const isNumbers = (value: unknown): boolean =>
  Array.isArray(value) && value.every((item) => item === null || Number.isFinite(item));

const LINE = {
  color: isSingle,
  width: isSingle,
  dash: ['solid', 'dash', 'dot', 'dashdot', 'longdash', 'longdashdot'],
};
const TITLE = (title: unknown): boolean => Object(title).subtitle === undefined;

const TRACE: Record<string, Rule> = {
  ...anyOf(`name visible showlegend legendgroup connectgaps cliponaxis opacity uid ids meta customdata
    hoverinfo hoverlabel hovertemplate hovertext xhoverformat yhoverformat textfont`),
  type: ['scatter', 'scattergl', 'bar'],
  x: isFlatList,
  y: isFlatList,
  xaxis: ['x'],
  yaxis: ['y'],
  mode: ['lines', 'markers', 'lines+markers', 'markers+lines'],
  orientation: ['v'],
  fill: ['none'],
  line: { ...LINE, shape: ['linear'], simplify: any },
  marker: {
    ...anyOf('line cornerradius'),
    color: isSingle,
    size: isSingle,
    opacity: isSingle,
    symbol: MARKER_NAMES.flatMap((name) => [name, `${name}-open`]),
  },
  error_y: {
    ...anyOf('visible symmetric color thickness width'),
    type: ['data'],
    array: isNumbers,
    arrayminus: isNumbers,
  },
};
/** Without the mode `text`, a line's text shows only under the pointer. A bar's is printed on it. */
const LINE_TRACE = { ...TRACE, ...anyOf('text textposition') };

const AXIS: Rule = {
  ...anyOf(`automargin color dtick exponentformat fixedrange gridcolor griddash gridwidth hoverformat linecolor linewidth minor
    mirror nticks showexponent showgrid showline showspikes tick0 tickangle tickcolor tickfont ticklen tickmode ticks tickwidth
    zeroline zerolinecolor zerolinewidth`),
  title: any,
  type: ['-', 'linear', 'log', 'category'],
  range: (range) => Array.isArray(range) && range.length === 2 && range.every(Number.isFinite),
  autorange: [true, false, 'reversed'],
  rangemode: ['normal', 'tozero'],
  categoryorder: ['trace', 'array', 'category ascending', 'category descending'],
  categoryarray: isFlatList,
  tickvals: isNumbers,
  ticktext: isFlatList,
};

const REFERENCES = { xref: ['x', 'paper', 'x domain'], yref: ['y', 'paper', 'y domain'] };
const SHAPE: Rule = {
  ...anyOf('x0 x1 y0 y1 fillcolor opacity layer visible name editable'),
  ...REFERENCES,
  type: ['line', 'rect'],
  line: LINE,
};
const ANNOTATION: Rule = {
  ...anyOf(`text x y ax ay xshift yshift xanchor yanchor showarrow visible font align opacity name hovertext
    arrowcolor arrowhead arrowsize arrowwidth standoff bgcolor bordercolor borderpad borderwidth`),
  ...REFERENCES,
  axref: ['pixel'],
  ayref: ['pixel'],
  textangle: [0],
};

const LAYOUT: Rule = {
  ...anyOf(`autosize width height margin font colorway paper_bgcolor plot_bgcolor showlegend legend bargap bargroupgap
    barcornerradius hovermode hoverlabel dragmode clickmode modebar uirevision shapes annotations`),
  title: TITLE,
  barmode: ['group'],
  xaxis: AXIS,
  yaxis: AXIS,
};

function broken(value: unknown, rule: Rule | undefined, path: string): string[] {
  if (value === null || value === undefined) return [];
  if (rule === undefined) return [path];
  if (typeof rule === 'function') return rule(value) ? [] : [path];
  if (Array.isArray(rule))
    return rule.includes(value) ? [] : [isSingle(value) ? `${path} ${JSON.stringify(value)}` : path];
  if (typeof value !== 'object') return [path];
  const rules = new Map(Object.entries(rule as Record<string, Rule>));
  return Object.entries(value).flatMap(([name, inner]) => broken(inner, rules.get(name), `${path}.${name}`));
}

/** The entries of a list of traces, shapes or annotations that are not hidden, each with its path. */
export function shownIn(list: unknown, path: string): { item: Attributes; path: string }[] {
  return (Array.isArray(list) ? list : [])
    .map((item, i) => ({ item: Object(item), path: `${path}[${i}]` }))
    .filter(({ item }) => (item.visible ?? true) === true);
}

/** The attributes of a figure that only plotly.js can draw, such as `data[0].type "heatmap"`. */
export function unsupportedAttributes({ data, layout }: PlotlyData): string[] {
  return [
    ...shownIn(data, 'data').flatMap(({ item, path }) => {
      const wrongType = broken(item.type, TRACE.type, `${path}.type`);
      if (wrongType.length > 0) return wrongType;
      return item.y ? broken(item, item.type === 'bar' ? TRACE : LINE_TRACE, path) : [`${path} without y`];
    }),
    ...broken(layout, LAYOUT, 'layout'),
    ...shownIn(layout.shapes, 'layout.shapes').flatMap(({ item, path }) => broken(item, SHAPE, path)),
    ...shownIn(layout.annotations, 'layout.annotations').flatMap(({ item, path }) =>
      broken(item, ANNOTATION, path),
    ),
  ];
}

/** Thrown while a figure is read, for what cannot be drawn without plotly.js. Its message lists those things. */
export class Unsupported extends Error {}
