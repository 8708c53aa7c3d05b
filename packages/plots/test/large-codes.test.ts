// The figures that serve a live page: counts as they come, parts of a long code, and narrow screens.
import { liftQc, nrBaseGraph, nrCornerCode, parseCode, repairSchedule, toRows } from '@golomb-codes/core';
import fc from 'fast-check';
import { DOMParser } from 'linkedom';
import { expect, test, vi } from 'vitest';
import { errorRateFigure, llrFigure, matrixFigure, rulerFigure, tannerFigure } from '../src/index.js';
import { neighbourhood, protographOf } from '../src/subgraphs.js';

const parse = ({ svg }) => new DOMParser().parseFromString(svg, 'image/svg+xml');
const texts = (figure) => [...parse(figure).querySelectorAll('text')].map((text) => text.textContent);
const b3 = parseCode('qc:1,2,3:0,2,11,26,42,45:181');

test('plain counts get the exact interval, and no errors the upper bound', () => {
  const figure = errorRateFigure([
    { ebn0: 1, frames: 20, frameErrors: 1 },
    { ebn0: 2, frames: 1000, frameErrors: 0, fer: 0 },
  ]);
  const [one, none] = figure.records;
  // The binomial tails at the two ends are 2.5%.
  expect(1 - (1 - one.ferLow) ** 20).toBeCloseTo(0.025, 10);
  expect((1 - one.ferHigh) ** 20 + 20 * one.ferHigh * (1 - one.ferHigh) ** 19).toBeCloseTo(0.025, 10);
  expect((1 - none.ferHigh) ** 1000).toBeCloseTo(0.025, 10);
  expect(one.fer).toBe(0.05);
  expect(texts(figure)).toContain('No errors seen: upper bound');
});

test('no interval is made up for weighted samples, or for a rate that its counts contradict', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const counts = { frames: 100, frameErrors: 50, fer: 1e-9 };
  const { records, warnings } = errorRateFigure([
    { ebn0: 1, ...counts },
    { ebn0: 2, ...counts, method: 'importance-sampling' },
    { ebn0: 3, fer: 0 },
    { ebn0: 4, frames: 0, frameErrors: 0 },
  ]);
  warn.mockRestore();
  expect(records.map(({ ferHigh }) => ferHigh)).toEqual(Array(4).fill(undefined));
  expect(warnings).toEqual([
    expect.stringMatching(/at 1 has the rate 1e-9, which is not 50 errors in 100 frames/),
    expect.stringMatching(/at 3 is left out: a rate of 0 needs/),
    expect.stringMatching(/at 4 is left out, since it has no frames/),
  ]);
});

test('no points give empty axes, with the legend', () => {
  expect(texts(errorRateFigure([]))).toEqual(
    expect.arrayContaining(['Eb/N0 (dB)', 'Frame error rate', '10−4']),
  );
  expect(texts(errorRateFigure([{ label: 'Soon', points: [] }]))).toContain('Soon');
});

test("a protograph is the base graph, with parallel edges for sums and the standard's punctured columns", () => {
  const corner = nrCornerCode(2, { rows: 10, columns: 20, lift: 44, punctured: 2 });
  const base = nrBaseGraph(2, 44).slice(0, 10);
  const edges = base.flatMap((row, check) =>
    row.slice(0, 20).flatMap((e, bit) => (e < 0 ? [] : [{ bit, check }])),
  );
  expect(protographOf(corner, corner.h, 120)).toMatchObject({
    lift: 44,
    edges,
    punctured: [0, 1],
    partlyPunctured: [],
  });
  expect(texts(tannerFigure(corner))).toEqual(expect.arrayContaining(['44 bits', '44 checks', 'Punctured']));

  const sums = liftQc([[[0, 1, 3], 2]], 100);
  const lines = [
    ...parse(tannerFigure(sums)).querySelectorAll('[aria-label=link] path, [aria-label=arrow] path'),
  ];
  expect(new Set(lines.map((line) => line.getAttribute('d'))).size).toBe(4);
});

test('a neighbourhood holds exactly the nodes within its depth', () => {
  const { h } = parseCode('qc:1,2,3:0,1,4,6:13');
  const rows = toRows(h);
  fc.assert(
    fc.property(
      fc.uniqueArray(fc.nat(h.columns - 1), { minLength: 1, maxLength: 3 }),
      fc.integer({ min: 1, max: 5 }),
      (set, depth) => {
        const near = new Set(set.map((bit) => `b${bit}`));
        const pairs = rows.flatMap((bits, check) => bits.map((bit) => [`b${bit}`, `c${check}`]));
        for (let step = 0; step < depth; step++)
          for (const node of pairs.filter((pair) => pair.some((end) => near.has(end))).flat()) near.add(node);
        const { bits, checks, edges } = neighbourhood(h, set, depth, 100);
        expect(new Set([...bits.map((bit) => `b${bit}`), ...checks.map((check) => `c${check}`)])).toEqual(
          near,
        );
        expect(edges).toHaveLength(pairs.filter((pair) => pair.every((end) => near.has(end))).length);
      },
    ),
  );
  // Three checks of six bits, and no 4-cycle.
  expect(texts(tannerFigure(b3, { set: [7], depth: 2 })).filter((text) => /^\d+$/.test(text))).toHaveLength(
    16 + 3 + 4,
  );
});

test('the legend counts the wrong and the tied bits of the word that was sent', () => {
  expect(texts(llrFigure([2, -2, 2, 0, -Infinity], { sent: [0, 1, 1, 0, 1] }))).toEqual(
    expect.arrayContaining(['3 right', '1 undecided', '1 wrong']),
  );
});

test.each([240, 340, 600])('a figure keeps within a width of %i', (width) => {
  const lrc = parseCode('lrc:0,1,4,6:13');
  const options = { width, title: 'A title that is much longer than the screen of any phone is wide' };
  for (const figure of [
    errorRateFigure([{ label: `qc:1,2,3:${Array(30).fill(10)}`, points: [{ ebn0: 1, fer: 0.1 }] }], options),
    rulerFigure([0, 2, 11, 26, 42, 45], options),
    matrixFigure(b3, options),
    llrFigure([1, -1], options),
    tannerFigure(parseCode('wifi:648:1/2'), options),
    tannerFigure(b3, { ...options, set: [0, 500, 1000], depth: 2 }),
    tannerFigure(lrc, { ...options, layout: 'lines', repair: repairSchedule(lrc, [0, 13]) }),
  ])
    expect(Number(parse(figure).documentElement.getAttribute('width'))).toBeLessThanOrEqual(width + 1);
});

test('a stated rate is drawn beside numbers that are no counts, without an interval', () => {
  const { records } = errorRateFigure([
    { ebn0: 1, fer: 0.1, frames: 100.5, frameErrors: 10.05 },
    { ebn0: 2, fer: 0.01, frames: 0, frameErrors: 0 },
  ]);
  expect(records.map(({ fer, ferHigh }) => [fer, ferHigh])).toEqual([
    [0.1, undefined],
    [0.01, undefined],
  ]);
});
