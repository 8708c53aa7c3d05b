import { option, readOptions, type Given } from '@golomb-codes/core/internal';
import * as Plot from '@observablehq/plot';
import { dataWidth, FITTED, listOf, refuse, type Figure, type MatrixData } from './figure.js';
import { matrixData, type MatrixOrCode } from './matrix-data.js';
import { renderSvg } from './render.js';
import { FAINT, seriesStyle } from './style.js';

export const MATRIX = {
  ...FITTED,
  lift: option
    .of<number>('integer')
    .default(1)
    .about('the circulant size, at whose multiples the blocks are outlined'),
  highlight: option
    .of<readonly number[]>('value')
    .about('columns to shade, such as an erasure pattern or a codeword'),
};

/** The options of `matrixFigure`. */
export interface MatrixOptions extends Given<typeof MATRIX> {}

const MARGINS = { top: 26, right: 24, bottom: 48, left: 72 };
const MAX_WIDTH = 680;
const MAX_HEIGHT = 460;
const MAX_CELL = 20;
const MAX_SEPARATE_ONES = 20_000;

/** The ones as one path, in units of `bin` entries. Ones that share a bin are drawn once. */
function onesPath(h: MatrixData, bin: number): string {
  const width = Math.ceil(h.columns / bin);
  const filled = new Set<number>();
  for (let r = 0; r < h.rows; r++) {
    for (let e = h.rowStart[r]; e < h.rowStart[r + 1]; e++) {
      filled.add(Math.floor(r / bin) * width + Math.floor(h.columnIndex[e] / bin));
    }
  }
  return [...filled].map((cell) => `M${cell % width} ${Math.floor(cell / width)}h0`).join('');
}

/** Round indices below `count`, at block boundaries where those are far enough apart. */
function indexTicks(count: number, cell: number, lift: number): number[] {
  const unit = lift * cell > 8 ? lift : 1;
  const factors = [1, 10, 100, 1e3, 1e4, 1e5].flatMap((power) => [power, 2 * power, 5 * power]);
  const step = unit * (factors.find((factor) => factor * unit * cell >= 56) ?? count);
  return Array.from({ length: Math.ceil(count / step) }, (_, i) => i * step);
}

/** The sparsity pattern of a parity-check matrix. */
export function matrixFigure(code: MatrixOrCode, options?: MatrixOptions): Figure {
  const h = matrixData(code, 'matrixFigure');
  const { options: read, warnings } = readOptions('matrixFigure', options, MATRIX);
  const { title, lift } = read;
  const highlight = listOf(read.highlight ?? [], 'highlight is a list of columns');
  if (!Number.isInteger(lift) || lift < 1 || h.rows % lift || h.columns % lift) {
    refuse(`a ${h.rows} × ${h.columns} matrix has no blocks of size ${lift}`);
  }
  const outside = highlight.find((column) => !(column >= 0 && column < h.columns));
  if (outside !== undefined) refuse(`the matrix has no column ${outside}`);
  const cell = Math.min(MAX_CELL, dataWidth(MAX_WIDTH, MARGINS, read.width) / h.columns, MAX_HEIGHT / h.rows);
  const bin = h.columnIndex.length > MAX_SEPARATE_ONES ? Math.ceil(1.2 / cell) : 1;
  const boundaries = (count: number): number[] =>
    lift > 1 && lift * cell > 4
      ? Array.from({ length: count / lift - 1 }, (_, i) => (i + 1) * lift - 0.5)
      : [];

  const ones: Plot.RenderFunction = (_index, { x, y }, _values, _dimensions, { document }) => {
    const path = document.createElementNS('http://www.w3.org/2000/svg', 'path');
    const centre = (bin - 1) / 2;
    const attributes = {
      d: onesPath(h, bin),
      // The exponent form keeps the scale's digits, which the rounding of coordinates would cut.
      transform: `translate(${x!(centre)} ${y!(centre)}) scale(${Math.round(cell * bin * 1e5)}e-5)`,
      stroke: seriesStyle(0).color,
      'stroke-width': String(cell > 4 ? 0.8 : Math.max(1, 1.2 / (cell * bin))),
      'stroke-linecap': 'square',
    };
    for (const [name, value] of Object.entries(attributes)) path.setAttribute(name, value);
    return path;
  };
  const axis = { labelAnchor: 'center', labelArrow: 'none', tickFormat: 'd', tickSize: 4 } as const;
  const svg = renderSvg({
    title,
    width: h.columns * cell,
    height: h.rows * cell,
    maxWidth: read.width,
    margins: MARGINS,
    x: { domain: [-0.5, h.columns - 0.5] },
    y: { domain: [h.rows - 0.5, -0.5] },
    marks: [
      Plot.ruleX(highlight, {
        stroke: seriesStyle(4).color,
        strokeOpacity: 0.45,
        strokeWidth: Math.max(cell, 1),
      }),
      Plot.ruleX(boundaries(h.columns), { stroke: FAINT }),
      Plot.ruleY(boundaries(h.rows), { stroke: FAINT }),
      ones,
      Plot.axisX(indexTicks(h.columns, cell, lift), { ...axis, label: 'Column (bit)', labelOffset: 40 }),
      Plot.axisY(indexTicks(h.rows, cell, lift), { ...axis, label: 'Row (check)', labelOffset: 64 }),
      Plot.frame(),
    ],
  });
  return warnings.on({ title, svg });
}
