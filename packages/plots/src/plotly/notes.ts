/** The shapes and annotations of a plotly.js figure, in the coordinates of its data. */
import { DASHES } from '../style.js';
import { textOf, type AxisReader, type TraceAxis } from './axis.js';
import { shownIn, Unsupported, type Attributes } from './support.js';

type Name = 'x' | 'y';

export interface Shape {
  type: 'line' | 'rect';
  x: [number, number];
  y: [number, number];
  /** Without it there is no outline. */
  line?: { color: string; width: number; dash: keyof typeof DASHES };
  fill?: string;
  opacity: number;
  isBelow: boolean;
}

export interface Annotation {
  text: string;
  color: string;
  x: number;
  y: number;
  /** From the place to the tip of the arrow and to the text, in pixels to the right and downwards. */
  tip?: [number, number];
  offset: [number, number];
  xanchor: 'left' | 'center' | 'right';
  yanchor: 'top' | 'middle' | 'bottom';
}

/** What plotly.js draws them in. */
const GREY = '#444444';

export const dashOf = (dash = 'solid'): keyof typeof DASHES =>
  dash.replace('longdashdot', 'dashdot') as keyof typeof DASHES;

const isOnFrame = (item: Attributes, name: Name): boolean => (item[`${name}ref`] ?? name) !== name;

/** Where a shape or an annotation is: a place on the axis, or a share of the frame. */
function coordinate(item: Attributes, key: string, path: string, axis: AxisReader): number {
  const name = key[0] as Name;
  const value = item[key];
  // An annotation gives its place on a logarithmic axis as an exponent, and a shape does not.
  const onAxis = axis.log && key === name ? 10 ** (value ?? NaN) : axis.placeOfNote(value);
  const found = isOnFrame(item, name) ? Number(value ?? NaN) : onAxis;
  if (!Number.isFinite(found)) throw new Unsupported(`${path}.${key} without a place on its axis`);
  if (isOnFrame(item, name) && (found < 0 || found > 1))
    throw new Unsupported(`${path}.${key} outside the frame`);
  return found;
}

const shapesIn = (layout: Attributes): ReturnType<typeof shownIn> => shownIn(layout.shapes, 'layout.shapes');
const annotationsIn = (layout: Attributes): ReturnType<typeof shownIn> =>
  shownIn(layout.annotations, 'layout.annotations');

/** The places that an axis must show for their sake. */
export function placesOfNotes(layout: Attributes, name: Name, axis: AxisReader): number[] {
  const placesIn = (notes: ReturnType<typeof shownIn>, keys: string[]): number[] =>
    notes.flatMap(({ item, path }) =>
      isOnFrame(item, name) ? [] : keys.map((key) => coordinate(item, key, path, axis)),
    );
  return [
    ...placesIn(shapesIn(layout), [`${name}0`, `${name}1`]),
    ...placesIn(annotationsIn(layout), [name]),
  ];
}

/** An anchor that is not given lies in the middle, or towards the frame's edge for a bare text near it. */
function anchorOf<Anchor>(item: Attributes, name: Name, sides: [Anchor, Anchor, Anchor]): Anchor {
  const given = item[`${name}anchor`];
  if (sides.includes(given)) return given;
  const share = isOnFrame(item, name) && item.showarrow === false ? item[name] : 0.5;
  return sides[Math.min(2, Math.floor(3 * share))];
}

export function readNotes(
  layout: Attributes,
  readers: Record<Name, AxisReader>,
  axes: Record<Name, TraceAxis>,
): { shapes: Shape[]; annotations: Annotation[] } {
  function placeOf(item: Attributes, key: string, path: string): number {
    const name = key[0] as Name;
    const value = coordinate(item, key, path, readers[name]);
    if (!isOnFrame(item, name)) return value;
    const [from, to] = axes[name].domain;
    return axes[name].log ? from * (to / from) ** value : from + value * (to - from);
  }
  const isInside = (name: Name, place: number): boolean =>
    (place - axes[name].domain[0]) / (axes[name].domain[1] - place) > -1e-9 || place === axes[name].domain[1];

  const shapes = shapesIn(layout).map(({ item, path }): Shape => {
    const { color = GREY, width = 2, dash } = item.line ?? {};
    const [x0, x1, y0, y1] = ['x0', 'x1', 'y0', 'y1'].map((key) => placeOf(item, key, path));
    return {
      type: item.type ?? 'rect',
      x: [x0, x1],
      y: [y0, y1],
      line: width > 0 ? { color, width, dash: dashOf(dash) } : undefined,
      fill: item.type === 'line' ? undefined : item.fillcolor,
      opacity: item.opacity ?? 1,
      isBelow: (item.layer ?? 'above') !== 'above',
    };
  });
  const annotations = annotationsIn(layout).flatMap(({ item, path }): Annotation[] => {
    const { showarrow = true, ax = -10, ay = -30, xshift = 0, yshift = 0 } = item;
    const [x, y] = ['x', 'y'].map((key) => placeOf(item, key, path));
    // plotly.js hides one whose place is out of view.
    if (!(isOnFrame(item, 'x') || isInside('x', x)) || !(isOnFrame(item, 'y') || isInside('y', y))) return [];
    return [
      {
        text: textOf(item.text),
        color: item.font?.color ?? GREY,
        x,
        y,
        tip: showarrow ? [xshift, -yshift] : undefined,
        offset: showarrow ? [xshift + ax, ay - yshift] : [xshift, -yshift],
        xanchor: anchorOf(item, 'x', ['left', 'center', 'right'] as const),
        yanchor: anchorOf(item, 'y', ['bottom', 'middle', 'top'] as const),
      },
    ];
  });
  return { shapes, annotations };
}
