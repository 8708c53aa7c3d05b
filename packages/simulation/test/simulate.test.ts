import {
  codeOf,
  fromRows,
  liftQc,
  multiplicationTable,
  parseCode,
  range,
  repairSchedule,
} from '@golomb-codes/core';
import { describe, expect, test } from 'vitest';
import { findThreshold, replayFrame, simulate } from '../src/index.js';
import { countsOf, gaussianTail, zScore } from './helpers.js';

const code = parseCode('qc:1,2,3:0,1,8,12,14,17:37');
const repetition = codeOf(
  fromRows(
    [
      [0, 1],
      [1, 2],
    ],
    3,
  ),
);
const DECODERS = ['reference', 'wasm'].flatMap((backend) =>
  ['sum-product', 'min-sum'].flatMap((algorithm) =>
    ['flooding', 'layered'].map((schedule) => ({ backend, algorithm, schedule })),
  ),
);

const expectRate = ({ points: [point] }, p) =>
  expect(Math.abs(zScore(point.frameErrors, point.frames, p))).toBeLessThan(4);

describe.each(['zero', 'random'])('with the %s source', (source) => {
  const options = { source, errors: 3000, threads: 1 };
  const uncodedBpsk = gaussianTail(Math.sqrt(2 * 10 ** 0.2));

  test.each([
    ['repetition', repetition],
    ['a punctured repetition', codeOf(repetition.h, { punctured: [1] })],
    ['repetition by rate matching', { ...repetition, transmitted: [1, 2, 1, 2, 1] }],
  ])('%s gains nothing over uncoded BPSK', async (_, repeated) => {
    expectRate(await simulate(repeated, { ...options, ebn0: [2] }), uncodedBpsk);
  });

  test('a given rate shifts Eb/N0', async () => {
    expectRate(
      await simulate(repetition, { ...options, rate: 1, ebn0: [2 - 10 * Math.log10(3)] }),
      uncodedBpsk,
    );
  });

  test('repetition fails on two flips, or on three erasures', async () => {
    expectRate(await simulate(repetition, { ...options, channel: 'bsc', probability: [0.1] }), 0.028);
    expectRate(await simulate(repetition, { ...options, channel: 'bec', probability: [0.4] }), 0.064);
  });

  test.each(DECODERS)('no information gives FER 1 on $backend $schedule $algorithm', async (decoder) => {
    const channels = [
      { ebn0: [-300, -60] },
      { channel: 'bsc', probability: [0.5] },
      { channel: 'bec', probability: [1] },
    ];
    for (const channel of channels) {
      const { points } = await simulate(code, {
        ...options,
        ...decoder,
        ...channel,
        maxFrames: 20,
        iterations: 5,
      });
      expect(points.map(({ fer }) => fer)).toEqual(points.map(() => 1));
    }
  });

  test.each(DECODERS)(
    'erasures are decoded exactly as by peeling on $backend $schedule $algorithm',
    async (decoder) => {
      const bg2 = parseCode('nr-bg2:42x52:2');
      const result = await simulate(bg2, {
        ...options,
        ...decoder,
        channel: 'bec',
        probability: [0.72],
        count: 'codeword',
        maxFrames: 40,
      });
      const [point] = result.points;
      const stuck = range(0, 40).map((index) => {
        const { llr } = replayFrame(bg2, result, point, index);
        return repairSchedule(
          bg2.h,
          range(0, llr.length).filter((bit) => llr[bit] === 0),
        ).unrepaired.length;
      });
      expect(point.failures).toEqual(range(0, 40).filter((index) => stuck[index] > 0));
      expect(point.bitErrors).toBe(stuck.reduce((a, b) => a + b));
      expect(point.frameErrors).toBeGreaterThan(3);
    },
  );
});

test.each(DECODERS)('heavy rows and 15 dB leave $backend $schedule $algorithm sound', async (decoder) => {
  const heavy = codeOf(liftQc(multiplicationTable(range(0, 6), range(0, 32)), 37));
  const { points } = await simulate(heavy, {
    ...decoder,
    ebn0: [6, 15, 300],
    maxFrames: 20,
    source: 'random',
    threads: 1,
  });
  for (const point of points)
    expect(point).toMatchObject({ frameErrors: 0, fer: 0, ferLow: 0, ferHigh: expect.closeTo(0.1684, 4) });
});

describe('the counts', () => {
  const options = { ebn0: [2, 3.5], errors: 60, source: 'random' };

  test('are the same on 1, 2 and 3 threads, and differ by seed', async () => {
    const [one, ...others] = await Promise.all(
      [1, 2, 3].map((threads) => simulate(code, { ...options, threads })),
    );
    for (const other of others) expect(countsOf(other)).toEqual(countsOf(one));
    expect((await simulate(code, { ...options, seed: 2 })).points[1].failures).not.toEqual(
      one.points[1].failures,
    );
  });

  test('do not depend on the other points', async () => {
    const [alone, among] = await Promise.all(
      [[3.3], [1, 1.1 + 2.2]].map((ebn0) => simulate(code, { ...options, ebn0 })),
    );
    expect(countsOf(among)[1]).toEqual(countsOf(alone)[0]);
  });

  test('stop after the chunk that holds the last error needed', async () => {
    const [{ frames, failures }] = (await simulate(code, { ebn0: [3.5], errors: 30 })).points;
    expect(frames).toBe(64 * Math.ceil((failures[29] + 1) / 64));
  });

  test('add up from the replayed frames', async () => {
    const weak = parseCode('qc:1,2,3:0,1,5,12:20');
    const result = await simulate(weak, { ...options, ebn0: [3], count: 'codeword' });
    const [point] = result.points;
    const frames = point.failures.map((index) => replayFrame(weak, result, point, index));
    expect(frames.reduce((sum, { errors }) => sum + errors.length, 0)).toBe(point.bitErrors);
    expect(frames.filter(({ converged }) => converged).length).toBe(point.undetected);
    expect(point.undetected).toBeGreaterThan(0);
    expect(point.ber).toBeCloseTo(point.bitErrors / point.frames / 80, 12);
    expect(() => replayFrame(code, result, point, 0)).toThrow(/not the code/);
  });

  test('stop on time', async () => {
    expect(await simulate(code, { ebn0: [20], maxSeconds: 0.2 })).toMatchObject({
      complete: true,
      points: [{ frameErrors: 0 }],
    });
  });
});

test('cancelled batches do not stall a run that shares their threads', async () => {
  const controller = new AbortController();
  const endless = simulate(code, {
    ebn0: [20],
    threads: 2,
    signal: controller.signal,
    onProgress: () => controller.abort(),
  });
  const other = simulate(code, { ebn0: [4], threads: 2, errors: 30 });
  expect((await Promise.all([endless, other])).map(({ complete }) => complete)).toEqual([false, true]);
});

test('the threshold of uncoded BPSK at 10⁻³ is 6.79 dB, on any number of threads', async () => {
  const [one, two] = await Promise.all(
    [1, 2].map((threads) => findThreshold(repetition, { errors: 400, threads })),
  );
  expect(Math.abs(one.ebn0 - 6.7895)).toBeLessThan(3 * one.standardError);
  expect(one.high - one.low).toBeLessThan(0.2);
  expect(countsOf(two.result)).toEqual(countsOf(one.result));
});

test.each([
  [{}, /takes a list of ebn0/],
  [{ ebn0: [] }, /number of points/],
  [{ ebn0: [NaN] }, /Eb\/N0 must be/],
  [{ ebn0: [1], channel: 'bsc' }, /takes a list of probability/],
  [{ probability: [0.6], channel: 'bsc' }, /to 0.5, not 0.6/],
  [{ ebn0: [1], rate: 2 }, /rate must be/],
  [{ ebn0: [1], errors: 0 }, /number of errors/],
  [{ ebn0: [1], threads: 0 }, /number of threads/],
  [{ ebn0: [1], seed: -1 }, /seed/],
])('the options %j are refused', (options, message) =>
  expect(simulate(code, options)).rejects.toThrow(message),
);

describe('a result that is resumed without a file', () => {
  const options = { errors: 40, seed: 5, threads: 1 };

  test('reaches the counts of one run, and is itself left as it was', async () => {
    const early = await simulate(code, { ...options, ebn0: [2], maxFrames: 64 });
    const before = structuredClone(early);
    const resumed = await simulate(code, { ...options, ebn0: [2, 3], resume: early });
    expect(countsOf(resumed)).toEqual(countsOf(await simulate(code, { ...options, ebn0: [2, 3] })));
    expect(early).toEqual(before);
    const idle = await simulate(code, { ...options, ebn0: [2, 3], resume: resumed });
    expect(idle.points).toEqual(resumed.points);
  });

  test.each([
    [{ seed: 6 }, /the result to resume holds a different run \(seed 5 against 6\)/],
    [{ out: 'run.json' }, /resume is for a run without a file/],
    [{ resume: 'run.json' }, /resume takes the result of a simulation.*readResult/],
  ])('is refused with %j', async (change, message) => {
    const resume = await simulate(code, { ...options, ebn0: [2], maxFrames: 64 });
    await expect(simulate(code, { ...options, ebn0: [2], resume, ...change })).rejects.toThrow(message);
  });
});
