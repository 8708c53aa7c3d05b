/* global document */
import { girth } from '@golomb-codes/analysis';
import { dimension, liftQc, multiplicationTable, range } from '@golomb-codes/core';
import { decode } from '@golomb-codes/decoder';
import { matrixFigure } from '@golomb-codes/plots';
import { manyDecoders, refusals, searches, simulations } from './simulations.js';

Object.assign(globalThis, { manyDecoders, refusals, searches, simulations });

const h = liftQc(multiplicationTable([1, 2, 3], [0, 2, 11, 26, 42, 45]), 181);
const { bits, converged } = decode(
  h,
  range(0, h.columns).map((i) => (i % 25 === 0 ? -2 : 3)),
);

document.querySelector('figure').innerHTML = matrixFigure(h, { lift: 181 }).svg;
document.querySelector('output').textContent = JSON.stringify({
  girth: girth(h),
  k: dimension(h),
  converged,
  wrongBits: bits.filter(Boolean).length,
});
