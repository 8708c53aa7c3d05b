/** The shapes of markers, by their names in plotly.js, and how the other formats draw them. */

/** A marker of Observable Plot. Its own types need those of d3, which a user's project should not have to install. */
export interface Marker {
  draw(path: CanvasPath, size: number): void;
}

/** A marker through these points, in pixels from its centre. */
export function outlineSymbol(...points: [number, number][]): Marker {
  return {
    draw: (path: CanvasPath) =>
      points.forEach(([x, y], i) => (i === 0 ? path.moveTo(x, y) : path.lineTo(x, y))),
  };
}

/** A horizontal stroke as a marker. */
export const dashSymbol = (halfWidth: number): Marker => outlineSymbol([-halfWidth, 0], [halfWidth, 0]);

/** Corners with y upwards, in radii of the circle that the marker stands in for. */
type Polygon = [number, number][];

const turned = (polygon: Polygon): Polygon => polygon.map(([x, y]) => [-y, x]);
const fourTimes = (quarter: Polygon): Polygon =>
  [quarter, turned(quarter), turned(turned(quarter)), turned(turned(turned(quarter)))].flat();
const TRIANGLE: Polygon = [
  [0, 1.55],
  [-1.35, -0.78],
  [1.35, -0.78],
];
const HOURGLASS: Polygon = [
  [-1.15, 1.25],
  [1.15, 1.25],
  [-1.15, -1.25],
  [1.15, -1.25],
];
const STAR: Polygon = Array.from({ length: 10 }, (_, i) => {
  const radius = i % 2 === 0 ? 1.6 : 0.61;
  return [radius * Math.sin((i * Math.PI) / 5), radius * Math.cos((i * Math.PI) / 5)];
});

interface Shape {
  /** Its name in Observable Plot, if it is there. */
  plot?: 'circle' | 'square' | 'triangle' | 'diamond' | 'cross' | 'star';
  /** The filled and the open mark of pgfplots. Its other marks are too small or thin to be told apart beside an error bar. */
  pgf?: [string, string];
  /** For a format that lacks it. */
  polygon?: Polygon;
}

const SHAPES = {
  circle: { plot: 'circle', pgf: ['*', 'o'] },
  square: { plot: 'square', pgf: ['square*', 'square'] },
  'triangle-up': { plot: 'triangle', polygon: TRIANGLE },
  diamond: { plot: 'diamond', polygon: fourTimes([[0, 1.5]]).map(([x, y]) => [0.68 * x, 1.1 * y]) },
  cross: {
    plot: 'cross',
    polygon: fourTimes([
      [1.3, -0.4],
      [1.3, 0.4],
      [0.4, 0.4],
    ]),
  },
  star: { plot: 'star', polygon: STAR },
  'triangle-down': { polygon: turned(turned(TRIANGLE)) },
  x: {
    polygon: fourTimes([
      [0.35, 0],
      [1.35, 1],
      [1, 1.35],
    ]),
  },
  'triangle-left': { polygon: turned(TRIANGLE) },
  hourglass: { polygon: HOURGLASS },
  'triangle-right': { polygon: turned(turned(turned(TRIANGLE))) },
  bowtie: { polygon: turned(HOURGLASS) },
} satisfies Record<string, Shape>;

/** The shape of a marker. */
export type MarkerName = keyof typeof SHAPES;
export type PlotSymbol = NonNullable<Shape['plot']> | Marker;

export const MARKER_NAMES = Object.keys(SHAPES) as MarkerName[];

/** The marker for Observable Plot. */
export function symbolOf(name: MarkerName): PlotSymbol {
  const { plot, polygon = [] }: Shape = SHAPES[name];
  return (
    plot ?? {
      draw(path, size) {
        const radius = Math.sqrt(size / Math.PI);
        outlineSymbol(...polygon.map(([x, y]): [number, number] => [radius * x, -radius * y])).draw(
          path,
          size,
        );
        path.closePath();
      },
    }
  );
}

/** The mark for pgfplots, and the TeX that declares it where pgfplots has none. */
export function pgfMarkOf(name: MarkerName, isOpen: boolean): { mark: string; declaration?: string } {
  const { pgf, polygon = [] }: Shape = SHAPES[name];
  if (pgf) return { mark: pgf[Number(isOpen)] };
  const mark = `golomb-${name}${isOpen ? '' : '*'}`;
  const length = (radii: number): string => `${radii.toFixed(2)}\\pgfplotmarksize`;
  const path = polygon.map(
    ([x, y], i) => `\\pgfpath${i === 0 ? 'move' : 'line'}to{\\pgfqpoint{${length(x)}}{${length(y)}}}`,
  );
  return {
    mark,
    declaration: `\\pgfdeclareplotmark{${mark}}{${path.join('')}\\pgfpathclose\\pgfusepathq${isOpen ? '' : 'fill'}stroke}`,
  };
}
