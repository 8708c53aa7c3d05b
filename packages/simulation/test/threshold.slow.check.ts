import { Run, settle } from '@golomb-codes/core/internal';
import { describe, expect, test } from 'vitest';
import { CROSSING, searchCrossing as search } from '../src/runs/crossing-search.js';

const searchCrossing = (measure, options) => search(measure, settle(CROSSING, options), new Run());

describe('the threshold search', () => {
  let state = 1;
  const uniform = () => ((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) + 0.5) / 2 ** 32;

  /** Draws the gaps between errors on a known curve. */
  function channelOf(curve) {
    const points = new Map();
    const measure = async (ebn0, maxFrames, errors) => {
      const point = { ebn0, frames: 0, frameErrors: 0, ...points.get(ebn0) };
      while (point.frames < maxFrames && point.frameErrors < errors) {
        const gap = Math.max(1, Math.ceil(Math.log(uniform()) / Math.log1p(-Math.min(1, curve(ebn0)))));
        point.frameErrors += Number(point.frames + gap <= maxFrames);
        point.frames = Math.min(maxFrames, point.frames + gap);
      }
      return points.set(ebn0, point).get(ebn0);
    };
    return { measure, points };
  }

  const CURVES = [
    ['a waterfall', 2.4, (d) => Math.exp(-6.5 * d - 1.2 * Math.max(d, -2.5) ** 2)],
    ['a cliff below the start', 1.1, (d) => Math.exp(-25 * d)],
    ['a floor', 3.55, (d) => 0.75 * Math.exp(-1.8 * d) + 0.25 * Math.exp(-4 * d)],
  ];

  test.each(CURVES)(
    'covers the crossing of %s 19 times in 20, and works near it',
    async (_, truth, shape) => {
      const runs = 600;
      let [covered, near, all] = [0, 0, 0];
      for (let run = 0; run < runs; run++) {
        const { measure, points } = channelOf((ebn0) => 1e-3 * shape(ebn0 - truth));
        const { low, high } = await searchCrossing(measure, {});
        covered += Number(low <= truth && truth <= high);
        for (const { ebn0, frames } of points.values()) {
          all += frames;
          if (Math.abs(Math.log(shape(ebn0 - truth))) < Math.log(3)) near += frames;
        }
      }
      expect(covered / runs).toBeGreaterThan(0.93);
      expect(covered / runs).toBeLessThan(0.99);
      expect(near / all).toBeGreaterThan(0.7);
    },
  );

  test.each(CURVES)(
    'covers the crossing of %s as often from few errors, and cheaply',
    async (_, truth, shape) => {
      const runs = 1500;
      let [covered, frames] = [0, 0];
      for (let run = 0; run < runs; run++) {
        const shifted = truth + 0.25 * uniform();
        const { measure, points } = channelOf((ebn0) => 1e-3 * shape(ebn0 - shifted));
        const { low, high } = await searchCrossing(measure, { errors: 12 });
        covered += Number(low <= shifted && shifted <= high);
        for (const point of points.values()) frames += point.frames;
      }
      expect(covered / runs).toBeGreaterThan(0.93);
      // The 12 errors at the crossing take 12,000 frames. The rest finds it, and the slope.
      expect(frames / runs).toBeLessThan(55_000);
    },
  );

  test('reaches a requested precision', async () => {
    const { ebn0, low, high } = await searchCrossing(channelOf((x) => Math.exp(-2 * x)).measure, {
      precision: 0.03,
    });
    expect(Math.max(high - ebn0, ebn0 - low)).toBeLessThan(0.03);
  });

  test('says so when the curve never crosses', async () => {
    await expect(searchCrossing(channelOf(() => 0.5).measure, {})).rejects.toThrow(/does not cross 0.001/);
  });
});
