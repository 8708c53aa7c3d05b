import { codeOf, fromRows, InputError, parseCode, range, rank } from '@golomb-codes/core';
import { expect, test, vi } from 'vitest';
import * as analysis from '../src/index.js';
import { randomRegular } from './small-codes.js';

const code = parseCode('lrc:0,1,4,6:13');
const orbits = analysis.lowWeightCodewords(code.h, { iterations: 5 });

/** The arguments after the code, and whether options follow them. */
const FUNCTIONS = {
  girth: [[], true],
  countCycles: [[12], true],
  findCycles: [[12], true],
  repairGroups: [[0], false],
  locality: [[], false],
  availability: [[3], true],
  proveSequentialRecovery: [[3], true],
  repairCensus: [[2], true],
  lowWeightCodewords: [[], true],
  minimumDistance: [[], true],
  stoppingDistance: [[], true],
  trappingSet: [[[0, 1, 14]], false],
  trappingSetClasses: [[[[0], [1, 2]]], false],
  weightSpectrum: [[orbits], false],
  decodingThresholds: [[], true],
  exitChart: [[3], true],
  unionBoundFloor: [[orbits, [3]], true],
};

test.each(Object.entries(FUNCTIONS))(
  '%s takes a code or a matrix, and checks its options',
  (name, [rest, hasOptions]) => {
    const run = analysis[name];
    const expected = run(code.h, ...rest);
    expect(() => run(code.name, ...rest)).toThrow(`${name} takes a code or a parity-check matrix`);
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const found = run(code, ...rest, ...(hasOptions ? [{ second: 1, rates: 1 }] : []));
    expect(found).toEqual(found?.warnings ? { ...expected, warnings: found.warnings } : expected);
    expect(warn.mock.calls.join()).toMatch(hasOptions ? /no option "second".*no option "rates"/ : /^$/);
    warn.mockRestore();
  },
);

test('values that released programs could pass are still taken', () => {
  const census = (more) => analysis.countTrappingSets(code, { a: 2, b: 2, ...more });
  expect(census({ keep: null, steps: null })).toEqual(census({}));
  expect(census({ keep: '0' })).toEqual(census({ keep: 0 }));
  expect(analysis.stoppingDistance(code, { margin: Infinity })).toEqual(analysis.stoppingDistance(code));
});

test('shortestLrc and designCode name the nearest option', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  analysis.shortestLrc(4, { maxSeconds: 1 });
  await expect(analysis.designCode({ rows: 3, cols: 4, lift: 9 })).rejects.toThrow(/needs `measure`/);
  expect(warn.mock.calls.join()).toMatch(/"maxSeconds".*"seconds".*"cols".*"columns"/);
  warn.mockRestore();
});

test('a function may still be passed to map, which gives it an index', () => {
  expect([code, code].map(analysis.girth)).toEqual([12, 12]);
  expect([3, 4].map(analysis.shortestLrc).map(({ m }) => m)).toEqual([7, 13]);
});

test('other wrong arguments are refused with what was expected', () => {
  const word = range(0, 52).map((c) => Number(c % 13 === 0));
  expect(() => analysis.trappingSet(code, word)).toThrow(/not a word of 52 zeros and ones/);
  expect(() => analysis.trappingSet(code, 3)).toThrow(/list of positions/);
  expect(() => analysis.trappingSetClasses(code, [1, 2])).toThrow(/list of positions/);
  expect(() => analysis.unionBoundFloor(code, orbits, 3)).toThrow(/must be a list/);
  expect(() => analysis.weightSpectrum(code, analysis.minimumDistance(code))).toThrow(/list of orbits/);
  expect(() => analysis.compareFractions(0.5, analysis.fraction(1, 2))).toThrow(InputError);
  expect(() => analysis.lrcParameters(4, 13)).toThrow(/takes a ruler/);
});

test('every stage of a search looks at the clock', () => {
  // Each reading of this clock takes a second, so a search that is given one must stop at its first look.
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 1000));
  const h = randomRegular(6, 12, 6000);
  const stages = new Set();
  const limits = { seconds: 1, onProgress: (_, stage) => stages.add(stage) };
  for (const search of [analysis.minimumDistance, analysis.stoppingDistance])
    expect(search(h, limits)).toMatchObject({ timedOut: true, exact: false, witness: null });
  expect(() => analysis.lowWeightCodewords(h, limits)).toThrow(/rank/);
  expect([...stages].join()).toMatch(/rank/);
  const ring = fromRows(
    range(0, 200_001).map((c) => [c, (c + 1) % 200_001]),
    200_002,
  );
  expect(() => analysis.girth(codeOf(ring), limits)).toThrow(/girth takes more than 1 s/);
  expect(() => rank(ring, limits)).toThrow(/rank .* not found within 1 s/);
  clock.mockRestore();
});
