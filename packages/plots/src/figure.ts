import { InputError, type SparseMatrix, type WithWarnings } from '@golomb-codes/core';
import { describe, option, type Given } from '@golomb-codes/core/internal';

/** A figure as plotly.js takes it. */
export interface PlotlyData {
  /** The traces. */
  data: Record<string, unknown>[];
  /** The axes, the title and the legend. */
  layout: Record<string, unknown>;
}

export const FIGURE = {
  title: option.of<string>('text').default('', 'none').about('drawn above the figure'),
};

/** What every figure takes. */
export interface FigureOptions extends Given<typeof FIGURE> {}

export const FITTED = {
  ...FIGURE,
  width: option
    .integer('the width', 240)
    .otherwise('what the figure needs')
    .about(
      'the most pixels across; the text keeps its size, and a long title or legend is broken into lines',
    ),
};

/** The width of the data area: its `natural` one, or what the margins leave of the figure's. */
export function dataWidth(
  natural: number,
  margins: { left: number; right: number },
  width = Infinity,
): number {
  return Math.min(natural, width - margins.left - margins.right);
}

/** Where a legend stands: below the axes, in one of their corners, or nowhere. */
export type LegendPlace = 'below' | 'top-right' | 'top-left' | 'bottom-right' | 'bottom-left' | 'none';

/** What pgfplots needs besides the curves. */
export interface Print {
  /** Of the whole figure, as a length of LaTeX. */
  width?: string;
  /** Of the axes with their labels. */
  height?: string;
  /** The place of the legend. */
  legend: LegendPlace;
  /** The LaTeX of each text that holds mathematics, by the text as it is drawn. */
  latex: Record<string, string>;
}

/** A finished figure. */
export interface Figure extends WithWarnings {
  /** It is empty if there is none. */
  title: string;
  /** A standalone SVG document on a white ground. */
  svg: string;
  /** The same figure for plotly.js, where it gains from zoom and hover. */
  plotly?: PlotlyData;
  /** The numbers that are drawn, unrounded, with one record for each point. */
  records?: Record<string, string | number | boolean | undefined>[];
  /** Present if a size on paper, a place for the legend, or mathematics was asked for. */
  print?: Print;
  /** Set if only plotly.js can draw the figure. The SVG then says so. */
  interactiveOnly?: boolean;
}

/** The shape of core's `SparseMatrix`, with any kind of array. */
export interface MatrixData extends Pick<SparseMatrix, 'rows' | 'columns'> {
  /** Row r has the entries of `columnIndex` from `rowStart[r]` to `rowStart[r + 1]` − 1. */
  readonly rowStart: ArrayLike<number>;
  /** The columns of the ones. */
  readonly columnIndex: ArrayLike<number>;
}

/** Refuses data that cannot be drawn. */
export function refuse(message: string): never {
  throw new InputError(message);
}

/** The entries of an array or a typed array. Anything else is refused with `expected`, which says what is. */
export function listOf<T>(value: ArrayLike<T>, expected: string): T[] {
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value);
  refuse(`${expected}, not ${describe(value)}`);
}

export function requireFigure(figure: Figure, caller: string): Figure {
  if (typeof figure?.svg === 'string') return figure;
  refuse(`${caller} takes a figure, as errorRateFigure or chartFigure gives it, not ${describe(figure)}`);
}
