// What a curve in a notebook must be: the same frames, simulated here from values that are written out.
import { parseCode } from '@golomb-codes/core';
import { simulate } from '@golomb-codes/simulation';
import { expect } from 'vitest';

export async function expectCurve(curve, code, options) {
  const ebn0 = curve.x.slice(0, 2);
  expect(ebn0.length).toBeGreaterThan(0);
  const { points } = await simulate(typeof code === 'string' ? parseCode(code) : code, {
    ebn0,
    threads: 1,
    ...options,
  });
  expect(curve.y.slice(0, 2)).toEqual(points.map(({ fer }) => Number(fer.toPrecision(5))));
}
