import { describe, option, readOptions, type Given } from '@golomb-codes/core/internal';
import * as Plot from '@observablehq/plot';
import { FIGURE, refuse, type Figure, type MatrixData } from './figure.js';
import { matrixData, supportOf, type MatrixOrCode } from './matrix-data.js';
import { renderSvg } from './render.js';
import { FAINT, seriesStyle } from './style.js';

/** The closed path bits[0], checks[0], bits[1], checks[1], … in a Tanner graph. */
export interface CycleData {
  /** Columns of H. */
  bits: readonly number[];
  /** Rows of H. */
  checks: readonly number[];
}

const COLUMN_PITCH = 76;
const ROW_PITCH = 44;

/** The ones of H that a cycle visits, in order. */
export function cornersOf(h: MatrixData, cycle: CycleData): { check: number; bit: number }[] {
  const { bits, checks } = cycle ?? {};
  if (!bits || !checks)
    refuse(`a cycle is { bits, checks }, as in the list that findCycles gives, not ${describe(cycle)}`);
  if (bits.length < 2 || bits.length !== checks.length)
    refuse('a cycle has as many checks as bits, and at least two');
  const corners = [...checks].flatMap((check, i) =>
    [bits[i], bits[(i + 1) % bits.length]].map((bit) => ({ check, bit })),
  );
  const zero = corners.find(({ check, bit }) => !supportOf(h, check).includes(bit));
  if (zero) refuse(`this is not a cycle of H, which has no one in row ${zero.check}, column ${zero.bit}`);
  return corners;
}

interface Side {
  place: Map<number, number>;
  blocks: { block: number; from: number; to: number }[];
  length: number;
}

/** Spaces the indices evenly, in order, with a border around those of each block. */
function layOut(indices: readonly number[], lift: number): Side {
  const sorted = [...indices].sort((a, b) => a - b);
  const side: Side = { place: new Map(), blocks: [], length: 0 };
  for (const block of new Set(sorted.map((index) => Math.floor(index / lift)))) {
    const members = sorted.filter((index) => Math.floor(index / lift) === block);
    members.forEach((index, i) => side.place.set(index, side.length + i + 1));
    const to = side.length + members.length + 1;
    side.blocks.push({ block, from: side.length, to });
    side.length = to;
  }
  return side;
}

export const CYCLE = {
  ...FIGURE,
  lift: option
    .integer('the lift', 1)
    .about('the circulant size; the blocks are then outlined and carry their shifts'),
};

/**
 * A cycle as a rook's tour over the ones of H: along a check's row, then along a bit's column. Only the rows and
 * columns that it visits are shown.
 */
export function cycleFigure(code: MatrixOrCode, cycle: CycleData, options?: Given<typeof CYCLE>): Figure {
  const h = matrixData(code, 'cycleFigure');
  const { options: read, warnings } = readOptions('cycleFigure', options, CYCLE);
  const { title, lift } = read;
  const corners = cornersOf(h, cycle);
  const { bits, checks } = cycle;

  const [columns, rows] = [bits, checks].map((indices) => layOut(indices, lift ?? Infinity));
  const tour = corners.map(({ check, bit }) => ({ x: columns.place.get(bit), y: rows.place.get(check) }));
  const blocks = rows.blocks.flatMap((row) =>
    columns.blocks.map((column) => {
      const first = lift
        ? supportOf(h, row.block * lift).filter((bit) => Math.floor(bit / lift) === column.block)
        : [];
      const label = first.length > 0 ? `shift ${first.map((bit) => bit % lift!).join(', ')}` : '';
      return { x1: column.from, x2: column.to, y1: row.from, y2: row.to, label };
    }),
  );
  const { color } = seriesStyle(1);
  const svg = renderSvg({
    title,
    width: columns.length * COLUMN_PITCH,
    height: rows.length * ROW_PITCH,
    margins: { top: 28, right: 20, bottom: 14, left: 96 },
    x: { domain: [0, columns.length] },
    y: { domain: [rows.length, 0] },
    legend: [
      { label: 'Ones of H, numbered along the cycle', color, symbol: 'circle', hollow: true, dash: '' },
    ],
    marks: [
      Plot.rect(blocks, { x1: 'x1', x2: 'x2', y1: 'y1', y2: 'y2', fill: '#f6f6f6', stroke: FAINT }),
      Plot.text(blocks, {
        x: 'x1',
        y: 'y1',
        text: 'label',
        textAnchor: 'start',
        dx: 6,
        dy: 13,
        fontSize: 12,
        fill: '#555',
      }),
      Plot.text(bits, {
        x: (bit) => columns.place.get(bit),
        text: (bit) => `bit ${bit}`,
        frameAnchor: 'top',
        dy: -18,
      }),
      Plot.text(checks, {
        y: (row) => rows.place.get(row),
        text: (row) => `check ${row}`,
        frameAnchor: 'left',
        textAnchor: 'end',
        dx: -8,
      }),
      Plot.line(tour, { x: 'x', y: 'y', curve: 'linear-closed', stroke: color, strokeWidth: 2 }),
      Plot.dot(tour, { x: 'x', y: 'y', r: 10, fill: 'white', stroke: color, strokeWidth: 2 }),
      Plot.text(tour, { x: 'x', y: 'y', text: (_, i) => i + 1, fontSize: 11 }),
    ],
  });
  return warnings.on({ title, svg });
}
