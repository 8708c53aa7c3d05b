import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { countCycles, girth, limits, minimumDistance } from '@golomb-codes/analysis';
import { codeOf, fromDense, parseCode, range } from '@golomb-codes/core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { countsOf, rowsAndCounts } from '../../../test/counts.js';
import {
  compareCodes,
  findThreshold,
  mergeResults,
  readComparison,
  readResult,
  simulate,
} from '../src/index.js';

const folder = mkdtempSync(join(tmpdir(), 'golomb compare '));
afterAll(() => rmSync(folder, { recursive: true }));
const CODES = ['lrc:0,1,3:7', 'qc:1,2,3:0,1,4,9,11:19', 'nr:24:48'].map((name) => parseCode(name));
const GOAL = { fer: 0.02, errors: 40 };
let whole;
beforeAll(async () => void (whole = await compareCodes(CODES, { ...GOAL, baseline: 'nr:24:48' })));

test('each row has what the single measurements give', async () => {
  for (const [i, code] of CODES.entries()) {
    const { ebn0, low, high, result } = await findThreshold(code, GOAL);
    const { k, n, transmitted } = result.code;
    const { metaConverse } = limits({ n: transmitted, k, fer: GOAL.fer });
    const length = girth(code);
    expect(whole.rows[i]).toMatchObject({
      code: code.name,
      n,
      k,
      transmitted,
      ebn0,
      low,
      high,
      girth: length,
      cycles: countCycles(code, length)[length],
    });
    expect(whole.rows[i].gapToLimit).toBeCloseTo(ebn0 - metaConverse, 12);
    expect(whole.rows[i].difference).toBe(ebn0 - whole.rows[2].ebn0);
    const { asSent } = minimumDistance(code, { steps: 1e7 });
    expect([asSent.exact, whole.rows[i].lightest]).toEqual([true, asSent.upperBound]);
  }
  expect(whole.warnings).toEqual([
    expect.stringMatching(/differ in rate, from 0\.38095 to 0\.5, and in length, from 21 to 95\./),
  ]);
});

test('the gap does not depend on the rate that converts Eb/N0, and a link without a limit has none', async () => {
  const fine = { ...GOAL, errors: 2000 };
  const [own, halved] = await Promise.all(
    [0.5, 0.25].map(async (rate) => (await compareCodes([CODES[2]], { ...fine, rate })).rows[0]),
  );
  expect(halved.limit - own.limit).toBeCloseTo(10 * Math.log10(2), 12);
  expect(Math.abs(halved.gapToLimit - own.gapToLimit)).toBeLessThan(4 * Math.SQRT2 * own.standardError);
  const faded = await compareCodes([CODES[2]], { ...GOAL, channel: 'rayleigh' });
  expect([faded.rows[0].limit, faded.rows[0].gapToLimit, faded.warnings]).toEqual([null, null, undefined]);
});

// Every repetition code has the error rate of uncoded BPSK. With a fixed rate, twice the length gains exactly 3.01 dB.
test('the interval of a difference holds the true one at least 19 times in 20, and is not much wider than it must be', async () => {
  const repetition = (n) =>
    fromDense(range(1, n).map((i) => range(0, n).map((j) => Number(j === i || j === i - 1))));
  const truth = -10 * Math.log10(2);
  const found = [];
  for (const seed of range(0, 120)) {
    const { rows } = await compareCodes([repetition(2), repetition(4)], {
      fer: 0.05,
      rate: 0.5,
      seed,
      threads: 1,
    });
    found.push(rows[1]);
  }
  const mean = (term) => found.reduce((sum, row) => sum + term(row), 0) / found.length;
  const needed = 2 * 1.96 * Math.sqrt(mean(({ difference }) => (difference - truth) ** 2));
  expect(mean((row) => row.differenceLow < truth && truth < row.differenceHigh)).toBeGreaterThan(0.91);
  expect(mean((row) => row.differenceHigh - row.differenceLow) / needed).toBeLessThan(1.5);
});

test('interrupted again and again, a run ends with the rows and counts of one that was not', async () => {
  const out = join(folder, 'interrupted.json');
  const options = { ...GOAL, baseline: 2, out };
  let runs = 0;
  for (let comparison; !comparison?.complete; runs++) {
    const controller = new AbortController();
    let reports = 0;
    // A resumed search reports each step that it replays, so every run is allowed one more.
    const onProgress = () => ++reports > runs && controller.abort();
    comparison = await compareCodes(CODES, {
      ...options,
      threads: 1 + (runs % 2),
      signal: controller.signal,
      onProgress,
    });
    expect(readComparison(out)).toEqual(comparison);
  }
  expect(runs).toBeGreaterThan(4);
  expect(rowsAndCounts(readComparison(out))).toEqual(rowsAndCounts(whole));
});

test('a file serves other codes and a single threshold, and loses no search', async () => {
  const out = join(folder, 'growing.json');
  const threshold = await findThreshold(CODES[0], { ...GOAL, out });
  const second = await compareCodes([CODES[1]], { ...GOAL, out });
  expect([second.rows.length, second.searches.length]).toEqual([1, 2]);
  const all = await compareCodes(CODES, { ...GOAL, out, baseline: 2 });
  expect(all.rows).toEqual(whole.rows);
  // The seconds show that these are the first run's own frames.
  expect(all.searches[0].result.points).toEqual(threshold.result.points);
});

test.each([
  [{ errors: 41 }, /errors 40 against 41/],
  [{ fer: 0.03 }, /fer 0.02 against 0.03/],
  [{ precision: 0.1 }, /precision any against 0.1/],
  [{ seed: 2 }, /seed 1 against 2/],
  [{ iterations: 9 }, /iterations 50 against 9/],
  [{ rate: 0.3 }, /rate 0.38\d* against 0.3/],
])('a file is not continued with %j', async (change, message) => {
  const out = join(folder, 'other.json');
  await compareCodes([CODES[0]], { ...GOAL, out });
  const before = readFileSync(out, 'utf8');
  await expect(compareCodes(CODES, { ...GOAL, ...change, out })).rejects.toThrow(message);
  await expect(compareCodes(CODES, { ...GOAL, ...change, resume: whole })).rejects.toThrow(message);
  expect(readFileSync(out, 'utf8')).toBe(before);
});

test('a file of version 1, left in mid-search, goes on to the rows that it would have had', async () => {
  const out = join(folder, 'v1.json');
  cpSync(join(import.meta.dirname, 'fixtures/comparison-v1.json'), out);
  const stored = readComparison(out);
  expect(stored).toEqual(JSON.parse(readFileSync(out, 'utf8')));
  expect(stored.searches.map(({ crossing, steps }) => [Boolean(crossing), steps.length > 0])).toEqual(
    expect.arrayContaining([
      [true, true],
      [false, true],
    ]),
  );
  expect(rowsAndCounts(await compareCodes(CODES, { ...GOAL, baseline: 2, out }))).toEqual(
    rowsAndCounts(whole),
  );
});

test('a search that took other steps is refused', async () => {
  const out = join(folder, 'edited.json');
  const stored = JSON.parse(readFileSync(join(import.meta.dirname, 'fixtures/comparison-v1.json'), 'utf8'));
  stored.searches.find(({ crossing, steps }) => !crossing && steps.length > 0).steps[0][0] += 1;
  writeFileSync(out, JSON.stringify(stored));
  await expect(compareCodes(CODES, { ...GOAL, out })).rejects.toThrow(/took other steps/);
});

test('a code that never reaches the rate has its reason, and the others their rows', async () => {
  const blind = codeOf(CODES[0], { name: 'blind', punctured: range(0, 15) });
  const { rows, complete, warnings } = await compareCodes([CODES[0], blind], GOAL);
  expect([complete, rows[0].ebn0]).toEqual([true, whole.rows[0].ebn0]);
  expect(rows[1]).toMatchObject({
    ebn0: null,
    difference: null,
    lightest: 0,
    failure: expect.stringMatching(/does not cross/),
  });
  expect(warnings).toContainEqual(expect.stringMatching(/^blind: .*does not cross/));
});

test('one code under two names is simulated once, and one name for two codes is refused', async () => {
  const { rows, searches } = await compareCodes([CODES[0], CODES[0]], {
    ...GOAL,
    labels: ['a', 'b'],
    baseline: 'b',
  });
  expect([searches.length, rows.map(({ label, difference }) => [label, difference])]).toEqual([
    1,
    [
      ['a', 0],
      ['b', 0],
    ],
  ]);
  await expect(compareCodes([CODES[0], codeOf(CODES[0], { punctured: [0] })])).rejects.toThrow(
    /two codes are called/,
  );
  await expect(compareCodes(CODES, { baseline: 'nr:1:2' })).rejects.toThrow(/not among the codes/);
  await expect(compareCodes(CODES, { labels: ['a'] })).rejects.toThrow(/1 labels for 3 codes/);
  await expect(compareCodes(CODES[0])).rejects.toThrow(/a list of codes/);
});

test.each([
  ['bpsk', 1],
  ['qpsk', 2],
  ['16qam', 4],
  ['64qam', 6],
  ['256qam', 8],
])('Es/N0 on %s is Eb/N0 times the rate times %i', async (modulation, bits) => {
  const options = { modulation, maxFrames: 256 };
  const bySymbol = await simulate(CODES[2], { ...options, esn0: [1.5] });
  const byBit = await simulate(CODES[2], { ...options, ebn0: [1.5 - 10 * Math.log10(bits / 2)] });
  expect(countsOf(bySymbol)).toEqual([{ ...countsOf(byBit)[0], esn0: 1.5 }]);
});

test('levels of Es/N0 are kept through a file, a resumption and a merge', async () => {
  const out = join(folder, 'esn0.json');
  await simulate(CODES[0], { esn0: [-2], maxFrames: 64, out });
  const resumed = await simulate(CODES[0], { esn0: [-2, 0.1], maxFrames: 128, out });
  const merged = mergeResults([
    readResult(out),
    await simulate(CODES[0], { esn0: [-2], maxFrames: 64, seed: 2 }),
  ]);
  expect([resumed, merged].map(({ points }) => points.map(({ esn0, frames }) => [esn0, frames]))).toEqual([
    [
      [-2, 128],
      [0.1, 128],
    ],
    [
      [-2, 192],
      [0.1, 128],
    ],
  ]);
  await expect(simulate(CODES[0], { esn0: 1, ebn0: 1 })).rejects.toThrow(/not both/);
  await expect(simulate(CODES[0], { esn0: 1, channel: 'bsc' })).rejects.toThrow(/has no Es\/N0/);
});
