import { parseCode, repairSchedule } from '@golomb-codes/core';
import { errorRateFigure } from '@golomb-codes/plots';
import { expect, test } from 'vitest';
import { viewOf } from '../src/show.js';

const text = (value) => viewOf(value)['text/plain'];
const small = parseCode('lrc:0,1:3');

test('a small matrix is written out in blocks, and a large one is drawn', () => {
  expect(text(small.h).split('\n').slice(2, 5)).toEqual(['· · 1  · · 1', '', '1 · ·  · 1 ·']);
  expect(viewOf(parseCode('lrc:0,1,4,6:13').h)['image/svg+xml']).toMatch(/^<svg/);
});

test('a code shows its dimension, and its rate over the bits that are sent', () => {
  expect(text(parseCode('lrc:0,1,4,6:13')).split('\n')[1]).toMatch(/ 52 +26 +25 +27 +0.51923 +2 +4$/);
  expect(text(parseCode('nr:100:400')).split('\n')[1]).toMatch(/ 400 .* 100 +0.25 /);
});

test('a schedule shows its rounds and what is stuck', () => {
  expect(text(repairSchedule(small.h, [0]))).toMatch(/\n1 +c0 = c3 +0$/);
  expect(text(repairSchedule(small.h, [0, 1, 2, 3, 4, 5]))).toMatch(/stuck +c0, c1, c2, c3, c4, c5/);
});

test('a curve has a live form and a static one', () => {
  const figure = errorRateFigure([{ label: 'a', points: [{ ebn0: 1, fer: 0.1 }] }]);
  expect(viewOf(figure)).toMatchObject({
    'image/svg+xml': expect.stringMatching(/^<svg.*prefers-color-scheme: dark.*<\/svg>$/s),
    'application/vnd.plotly.v1+json': { data: [{ x: [1], y: [0.1] }] },
  });
});

test('values keep their meaning, and text stays text', () => {
  const row = {
    '<b>': '<script>',
    rate: { numerator: 27, denominator: 52 },
    fer: 1.234e-7,
    n: 1234567,
    girth: null,
  };
  expect(text([row]).split('\n')[1].split(/  +/)).toEqual([
    '<script>',
    '27/52 ≈ 0.51923',
    '1.23e−7',
    '1234567',
    '–',
  ]);
  expect(viewOf([row])['text/html']).not.toMatch(/<script|<b><b>|<th|<tbody/);
  expect(text(Array.from({ length: 205 }, (_, i) => [i]))).toMatch(/199\n… and 5 more rows$/);
});

test('a difference from a paper is never summed away', () => {
  const same = Array.from({ length: 9 }, (_, i) => ({
    label: `v${i}`,
    printed: i,
    computed: i,
    agrees: true,
  }));
  const differing = { label: 'n', printed: 27, computed: 21, agrees: false, why: 'a slip' };
  const table = text([{ id: 'x', verdict: 'differs', comparisons: [...same, differing] }]);
  expect(table).toMatch(/x +differs +n +27 +21 +a slip\n +9 values agree$/);
});

test('a forgotten await is pointed out', () => {
  expect(() => viewOf(Promise.resolve(1))).toThrow('await');
});

test('a distance says what is proved', () => {
  const found = { lowerBound: 8, upperBound: 20, multiplicity: 31, multiplicityExact: false, witness: [1] };
  expect(text({ ...found, exact: false })).toMatch(/at least 8, and at most 20\nof weight 20 +at least 31/);
  expect(text({ ...found, lowerBound: 20, exact: true })).toContain('20, proved');
});

test('wide tables, long lists and records that hold themselves are cut off', () => {
  expect(text([new Float32Array(1000)])).toMatch(/^(0 +){31}0\n… and 968 more columns$/);
  expect(text([{ bits: new Uint8Array(1e6) }])).toMatch(/… 999970 more$/);
  const loop = { name: 'loop' };
  expect(text({ loop: Object.assign(loop, { loop }) }).length).toBeLessThan(300);
});

test('a record with marks or data is no chart', () => {
  expect(text({ marks: [0, 1, 3] })).toBe('marks  0, 1, 3');
  expect(text({ data: [{ y: 1 }] })).toBe('data  y: 1');
});

test('a floor estimate shows its method, its sets and its doubts, and none of its sums', () => {
  const point = {
    ebn0: 5,
    fer: 1e-9,
    ferLow: 5e-10,
    ferHigh: 2e-9,
    method: 'importance-sampling',
    lowerEstimate: true,
  };
  const details = { classes: [{ a: 9, b: 3, share: 0.6 }], doubts: ['few failures'], sums: { weight: 1 } };
  const [heading, row] = viewOf([{ ...point, ...details }])['text/plain'].split('\n');
  expect(heading).not.toContain('sums');
  expect(row).toMatch(/1\.00e−9 .* lower estimate +\(9, 3\) 60% +few failures/);
});

test('a Map, a Set, a Date and their like show their contents, alone and inside a table', () => {
  const values = [
    [new Map([[8, new Set([1, 2])]]), /^8(: | +)1, 2$/],
    [new Set([0, 1, 4]), /^0, 1, 4$/],

    [new Date(0), /^1970-01-01T00:00:00.000Z$/],
    [new Date(NaN), /^Invalid Date$/],
    [/a+/, /^\/a\+\/$/],
    [new RangeError('no'), /^RangeError: no$/],
    [new Map(), /^none$/],
  ];
  for (const [value, pattern] of values) {
    expect(viewOf(value)['text/plain']).toMatch(pattern);
    expect(viewOf({ x: value })['text/plain'].slice(3)).toMatch(pattern);
  }
  expect(viewOf([new Date(0), new Date(0)])['text/plain']).toMatch(/^1970.*, 1970/);
});
