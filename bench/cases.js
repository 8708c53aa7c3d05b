import { range } from '@golomb-codes/core';

const b3 = (lift) => `qc:1,2,3:0,2,11,26,42,45:${lift}`;

/** Every case runs for at most 50 iterations, with errors counted on information bits. */
export const CASES = [
  ...[1.5, 2.5, 3.5].map((ebn0) => ({ id: `b3-${ebn0}`, label: 'B3, n = 1086', code: b3(181), ebn0 })),
  { id: 'bg2', label: 'Punctured BG2, n = 1120', code: 'nr-bg2:12x22:56:2', ebn0: 1.5 },
  { id: 'heavy', label: 'Row weight 32, n = 2144', code: `qc:${range(0, 6)}:${range(0, 32)}:67`, ebn0: 3.4 },
  { id: 'long', label: 'B3, n = 10860', code: b3(1810), ebn0: 2.5 },
  { id: 'min-sum', label: 'B3, n = 1086, layered min-sum', code: b3(181), ebn0: 2.5, scale: 0.8125 },
];

export const ITERATIONS = 50;
