// ldpc-toolbox 0.12.0, from `cargo install ldpc-toolbox`.
import { join } from 'node:path';
import {
  codeOf,
  exponentsOf,
  fromRows,
  range,
  systematicEncoder,
  toRows,
  transpose,
} from '@golomb-codes/core';
import { saveCode } from '@golomb-codes/core/node';
import { isOnPath, lastRow, output } from './tools.js';

/** It needs an H whose last columns are invertible. This is the same code, reordered and without dependent checks. */
function invertibleAtTheEnd(h) {
  const information = systematicEncoder(h).informationPositions;
  const isInformation = new Set(information);
  const order = [...information, ...range(0, h.columns).filter((column) => !isInformation.has(column))];
  const place = new Map(order.map((column, i) => [column, i]));
  const dependent = new Set(systematicEncoder(transpose(h)).informationPositions);
  const rows = toRows(h).filter((_, r) => !dependent.has(r));
  return fromRows(
    rows.map((row) => row.map((column) => place.get(column))),
    h.columns,
  );
}

function puncturing({ h, transmitted }) {
  if (transmitted.length === h.columns) return [];
  const { exponents, lift } = exponentsOf(h);
  return ['--puncturing', exponents[0].map((_, j) => Number(transmitted.includes(j * lift))).join()];
}

/** It always encodes random messages, which the others are spared. Tanhf32 is sum-product in float32. */
export const ldpcToolbox = {
  name: 'ldpc-toolbox',
  missing: () => (isOnPath('ldpc-toolbox') ? null : 'run `cargo install ldpc-toolbox`'),
  async run({ code, ebn0, iterations, seconds, threads, folder }) {
    const h = invertibleAtTheEnd(code.h);
    const file = join(folder, 'toolbox.alist');
    saveCode(file, codeOf(h));
    const table = await output('ldpc-toolbox', [
      ...['ber', file, '--decoder', 'Tanhf32', '--max-iter', iterations, ...puncturing(code)],
      ...['--min-ebn0', ebn0, '--max-ebn0', ebn0, '--step-ebn0', 1],
      ...['--num-threads', threads, '--frame-errors', 1e9, '--max-time', `${seconds}s`],
    ]);
    const [, frames, , frameErrors, , , , , , megabits] = lastRow(table).map(Number);
    return { frames, frameErrors, framesPerSecond: (megabits * 1e6) / (h.columns - h.rows) };
  },
};
