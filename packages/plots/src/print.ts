/** What a figure of curves needs on a printed page: its size, its ranges, the place of its legend, and mathematics. */
import {
  describe,
  option,
  Option,
  requireInteger,
  type Settled,
  type Warnings,
} from '@golomb-codes/core/internal';
import { AXIS_MARGINS } from './axes.js';
import { dataWidth, FIGURE, refuse, type LegendPlace, type Print } from './figure.js';
import { mathToLatex, mathToText } from './math.js';
import { FONT_SIZE } from './style.js';
import { plain } from './typography.js';

/** CSS pixels in a unit. A point is TeX's. */
const UNITS: Record<string, number> = { mm: 96 / 25.4, cm: 96 / 2.54, in: 96, pt: 96 / 72.27 };
/** The widths in IEEE's two-column papers. pgfplots takes those of the document. */
const WIDTHS = new Map([
  ['column', { pixels: 3.5 * UNITS.in, latex: '\\columnwidth' }],
  ['page', { pixels: 7.16 * UNITS.in, latex: '\\textwidth' }],
]);
/** On paper, text has 8 points. So a unit of the drawing is this many pixels. */
const PRINT_SCALE = (8 * UNITS.pt) / FONT_SIZE;
const MAX_MILLIMETRES = 2000;

/** In units of the drawing. A length on paper has its form in LaTeX too. */
export interface Length {
  units: number;
  latex?: string;
}

function length(
  what: string,
  least: number,
  named = new Map<string, { pixels: number; latex: string }>(),
): Option<number | string, Length> {
  return new Option({ kind: 'text' }, (given) => {
    if (typeof given !== 'string') return { units: requireInteger(what, given, least) };
    const [, number, unit] = /^(\d+\.?\d*|\.\d+) ?(mm|cm|in|pt|px)$/.exec(given.trim()) ?? [];
    if (unit === 'px') return { units: requireInteger(`${what} in pixels`, Number(number), least) };
    const { pixels, latex } = named.get(given) ?? {
      pixels: Number(number) * UNITS[unit],
      latex: number + unit,
    };
    if (Number.isNaN(pixels))
      refuse(
        `${what} must be ${[...named.keys(), 'a length with its unit'].join(' or ')}, such as 88mm, 3.5in, 252pt or 600px, not ${describe(given)}`,
      );
    if (pixels < least * PRINT_SCALE || pixels > MAX_MILLIMETRES * UNITS.mm)
      refuse(
        `${what} must be from ${Math.ceil((least * PRINT_SCALE) / UNITS.mm)} to ${MAX_MILLIMETRES} mm, not ${given}`,
      );
    return { units: pixels / PRINT_SCALE, latex };
  });
}

function interval(what: string): Option<readonly number[], [number, number]> {
  return new Option({ kind: 'sizes' }, (ends) => {
    if (Array.isArray(ends) && ends.length === 2 && ends.every(Number.isFinite) && ends[0] < ends[1])
      return [ends[0], ends[1]];
    return refuse(
      `${what} must be two numbers, the lower first, not ${Array.isArray(ends) ? ends.join(', ') : describe(ends)}`,
    );
  });
}

const PLACES: LegendPlace[] = ['below', 'top-right', 'top-left', 'bottom-right', 'bottom-left', 'none'];

export const PRINT = {
  ...FIGURE,
  width: length('the width', 240, WIDTHS)
    .otherwise('what the figure needs')
    .about(
      'column, page or a length such as 88mm, which the figure then has, with text of 8 points; or the most pixels across',
    ),
  height: length('the height', 140)
    .otherwise('in proportion')
    .about('that of the axes with their labels; a title and a legend below add to it'),
  xRange: interval('the range of x').otherwise('that of the points').about('the ends of the horizontal axis'),
  yRange: interval('the range of y').otherwise('that of the points').about('the ends of the vertical axis'),
  legend: option.oneOf('the legend', PLACES).default('below').about('where the legend stands'),
  math: option
    .switch()
    .about('takes what stands between dollar signs in the title and the labels as LaTeX mathematics'),
};

/** The page of one figure. */
export class Sheet {
  /** The size of the data area. */
  readonly width: number;
  readonly height: number;
  readonly title: string;
  private readonly latex: Record<string, string> = {};

  /** `natural` is the size of the data area where none is asked for. */
  constructor(
    private readonly options: Settled<typeof PRINT>,
    natural: { width: number; height: number },
    private readonly warnings: Warnings,
  ) {
    const { width, height, title } = options;
    const isOnPaper = width?.latex !== undefined;
    if (height && isOnPaper !== (height.latex !== undefined))
      refuse(
        'a height on paper goes with a width on paper, and one in pixels with a width in pixels or none',
      );
    this.width = dataWidth(isOnPaper ? Infinity : natural.width, AXIS_MARGINS, width?.units);
    const usual = isOnPaper
      ? Math.min(0.72 * this.width, natural.height)
      : Math.min(natural.height, Math.round(1.15 * this.width));
    this.height = height ? height.units - AXIS_MARGINS.top - AXIS_MARGINS.bottom : usual;
    this.title = options.math ? this.text(title) : title;
  }

  /** A user's text as it is drawn. */
  text(label: string): string {
    if (!this.options.math) return plain(label);
    const drawn = mathToText(label, this.warnings);
    if (drawn !== label) this.latex[drawn] = mathToLatex(label);
    return drawn;
  }

  /** The options of `renderSvg` that follow. */
  canvas(): {
    title: string;
    width: number;
    height: number;
    margins: Record<'top' | 'right' | 'bottom' | 'left', number>;
    maxWidth?: number;
    scale?: number;
    legendPlace: LegendPlace;
  } {
    const { title, width, height, options } = this;
    const scale = options.width?.latex ? PRINT_SCALE : undefined;
    return {
      title,
      width,
      height,
      margins: AXIS_MARGINS,
      maxWidth: options.width?.units,
      scale,
      legendPlace: options.legend,
    };
  }

  /** A layout of plotly.js with the ranges and the legend's place. */
  layout(layout: Record<string, unknown>): Record<string, unknown> {
    const { xRange, legend } = this.options;
    const [yanchor, xanchor] = legend.split('-');
    const inside = {
      x: xanchor === 'left' ? 0.01 : 0.99,
      y: yanchor === 'top' ? 0.99 : 0.01,
      xanchor,
      yanchor,
      tracegroupgap: 0,
    };
    return {
      ...layout,
      ...(xRange && { xaxis: { ...(layout.xaxis as object), range: xRange } }),
      ...(legend !== 'below' && { height: 500, margin: { ...(layout.margin as object), b: 80 } }),
      ...(legend === 'none' && { showlegend: false }),
      ...(xanchor && { legend: inside }),
    };
  }

  /** The field `print` of the figure, where it has anything to say. Call it once all texts are set. */
  print(): { print?: Print } {
    const { width, height, legend } = this.options;
    const { latex } = this;
    if (!width?.latex && legend === 'below' && Object.keys(latex).length === 0) return {};
    return { print: { width: width?.latex, height: height?.latex, legend, latex } };
  }
}
