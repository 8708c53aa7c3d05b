import { mkdtempSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { crossingOf } from '../src/floors.js';
import { reproduce, storedFloors } from '../src/index.js';

const DATA = join(import.meta.dirname, '../../data');
const IDS = ['own-figure-3-floors', 'own-figure-4-floors'];

test('a crossing is exact on an exponential, and is never extrapolated', () => {
  const points = [6, 4, 5].map((ebn0) => {
    const fer = 100 ** -ebn0;
    return { ebn0, fer, ferLow: fer / 1.1, ferHigh: fer * 1.1, lowerEstimate: ebn0 === 6 };
  });
  // Two independent errors of ln 1.1 are averaged, on a slope of ln 100 per dB.
  const standardError = Math.log(1.1) / 1.96 / Math.SQRT2 / Math.log(100);
  expect(crossingOf(points, 1e-9)).toEqual({
    ebn0: expect.closeTo(4.5, 9),
    standardError: expect.closeTo(standardError, 9),
    lowerEstimate: false,
    leftOut: [],
  });
  expect(crossingOf(points, 1e-11).lowerEstimate).toBe(true);
  expect([1e-7, 1e-13].map((fer) => crossingOf(points, fer))).toEqual([undefined, undefined]);
});

test('a crossing names the wide points that it passes over, if they could have moved it', () => {
  const point = (ebn0, fer, spread) => ({
    ebn0,
    fer,
    ferLow: fer / spread,
    ferHigh: fer * spread,
    lowerEstimate: false,
  });
  const sharp = [point(5, 1e-9, 1.1), point(7, 1e-11, 1.1)];
  const [before, between, rising, after] = [
    point(4, 1e-7, 9),
    point(6, 3e-9, 9),
    point(8, 1e-9, 9),
    point(9, 1e-13, 9),
  ];
  expect(crossingOf([...sharp, before, between, rising, after], 1e-10).leftOut).toEqual([between, rising]);
});

test('the report discloses a point that it leaves out of the gain', async () => {
  const data = mkdtempSync(join(tmpdir(), 'golomb data '));
  onTestFinished(() => rmSync(data, { recursive: true }));
  cpSync(DATA, data, { recursive: true });
  const path = join(data, 'floors/b3-137.json');
  const run = JSON.parse(readFileSync(path, 'utf8'));
  const sums = { ...run.points[0].sums, samples: 1e6, weight: 4e-3, squares: 1.5e-5, heaviest: 3.8e-3 };
  run.points.push({ ...run.points[0], ebn0: 5.9, sums });
  writeFileSync(path, JSON.stringify(run));
  const [{ finding, table }] = (await reproduce({ only: IDS[0], data })).extensions;
  expect(finding).toMatch(/nothing is read off .*4\.0e-9 at 5\.9 dB/);
  expect(table.rows[1][2]).toMatch(/without .*4\.0e-9 at 5\.9 dB/);
});

test('Figures 3 and 4 reach 1e-10 with every stored estimate, to the right of the limit', async () => {
  const { extensions, unchanged } = await reproduce({ only: IDS });
  expect(unchanged).toBe(true);
  for (const { finding, table } of extensions) {
    expect(finding).toMatch(/gain of the B₃ sequence .* At 10⁻¹⁰/);
    const [golomb, b3, ...others] = table.rows.map((row) => parseFloat(row[2]));
    expect(Math.min(golomb, b3)).toBeGreaterThan(others.at(-1));
  }
  const drawn = extensions
    .flatMap(({ figure }) => figure.records)
    .filter(({ style }) => style === 'estimate');
  const stored = [storedFloors(), storedFloors('none')]
    .flatMap(Object.values)
    .flatMap(({ points }) => points);
  expect(drawn.map(({ fer }) => fer).sort()).toEqual(stored.map(({ fer }) => fer).sort());
});

test('a data folder without floors still gives a report, which says so', async () => {
  const data = mkdtempSync(join(tmpdir(), 'golomb data '));
  onTestFinished(() => rmSync(data, { recursive: true }));
  for (const name of ['printed', 'verdicts.json'])
    cpSync(join(DATA, name), join(data, name), { recursive: true });
  const { extensions, unchanged } = await reproduce({ only: IDS[0], data });
  expect([unchanged, extensions[0].notes]).toEqual([true, [expect.stringContaining('no stored runs')]]);
});
