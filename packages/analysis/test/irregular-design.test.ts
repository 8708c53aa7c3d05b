import { dimension, nrCode, parseCode, range } from '@golomb-codes/core';
import { seededRandom } from '@golomb-codes/core/internal';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { liftingOf, codeOfLifting } from '../src/design/irregular/lifting.js';
import { byFloor } from '../src/design/irregular/floors.js';
import { neighbourOf } from '../src/design/irregular/moves.js';
import { inheriting, lifted } from '../src/design/irregular/shifts.js';
import { startOf, WAYS } from '../src/design/irregular/starts.js';
import { designForGirth, designIrregularCode } from '../src/index.js';

/** A channel on which each code has a made-up error rate, from 0.5% to 1.1%. */
const rateOf = ({ h }) => (5 + (h.columnIndex.reduce((sum, c, i) => sum + c * (i % 11), 0) % 7)) / 1000;
const measure = async (code) => ({ frames: 1e6, frameErrors: Math.round(1e6 * rateOf(code)) });

test('a start and its neighbours send exactly n bits, and are found again from their matrices', () => {
  const sizes = [fc.integer({ min: 60, max: 400 }), fc.double({ min: 0.25, max: 0.8, noNaN: true })];
  fc.assert(
    fc.property(...sizes, fc.constantFrom(...WAYS), fc.nat(), fc.nat(60), (n, rate, way, seed, steps) => {
      const [k, random] = [Math.round(rate * n), seededRandom(seed)];
      const start = startOf(way, n, k, random);
      fc.pre(start !== null);
      const parent = lifted(start, random);
      const base = range(0, steps).reduce((lifting) => neighbourOf(lifting, random) ?? lifting, parent);
      const code = codeOfLifting(inheriting(base, parent, random));
      expect([code.transmitted.length, code.h.columns - code.h.rows]).toEqual([n, k]);
      if (dimension(code.h) === k) expect(codeOfLifting(liftingOf(code))).toEqual(code);
    }),
    { numRuns: 40 },
  );
});

test('a search that is cut short has the finalists of its whole rounds', async () => {
  const options = { n: 48, k: 24, starts: 3, measure };
  const controller = new AbortController();
  const requests = [];
  const whole = await designIrregularCode({
    ...options,
    rounds: 2,
    rank: (code) => (requests.push(code), measure(code)),
  });
  let left = requests.length + 5;
  const rank = (code) => (--left === 0 && controller.abort(), measure(code));
  const cut = await designIrregularCode({ ...options, rank, signal: controller.signal });
  expect([cut.rounds, cut.finalists]).toEqual([2, whole.finalists]);
});

test('a floor rejects the leader, and the comparison has noise of its own', async () => {
  const [seeds, saved] = [[], []];
  const options = { n: 75, k: 37, rounds: 2, from: nrCode(37, 75), measure };
  const plain = await designIrregularCode(options);
  const design = await designIrregularCode({
    ...options,
    rank: (code, { seed }) => (seeds.push(seed), measure(code)),
    floor: async ({ h }) => (String(h.columnIndex) === String(plain.code.h.columnIndex) ? 1e-4 : 1e-5),
    onBest: (code) => saved.push(code),
  });
  expect(design.finalists.at(-1)).toMatchObject({ exponents: plain.exponents, floor: 1e-4 });
  expect([design.floor, design.code.transmitted.length, dimension(design.code)]).toEqual([1e-5, 75, 37]);
  expect(saved.at(-1)).toBe(design.code);
  expect(seeds).not.toContain(design.comparison[0].seed);
  expect(design.comparison[0].ratio.value).toBeCloseTo(rateOf(design.code) / rateOf(nrCode(37, 75)));
});

test.each([0, NaN, null])('a leader whose floor is %s is not measured, and does not win', async (none) => {
  const answers = [none, { fer: 1e-4, lowerEstimate: true }];
  const floor = async () => (answers.length > 0 ? answers.shift() : none);
  const design = await designIrregularCode({ n: 75, k: 37, rounds: 2, from: nrCode(37, 75), measure, floor });
  expect(design).toMatchObject({ floor: 1e-4, floorIsLowerEstimate: true });
  expect(design.finalists[1]).toMatchObject({ floor: null, floorIsLowerEstimate: null });
});

test('a lower estimate rejects no sound one, but may be rejected itself', () => {
  const [sound, tooLow, high] = [
    { fer: 1e-5 },
    { fer: 1e-9, lowerEstimate: true },
    { fer: 1e-4, lowerEstimate: true },
  ];
  const finalists = [null, high, sound, tooLow].map((floor) => ({ floor }));
  expect(byFloor(finalists).map(({ floor }) => floor)).toEqual([sound, tooLow, high, null]);
});

test('an option that a search ignores is in its warnings, unless it came with a spread design', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const shape = { rows: 3, columns: 4, girth: 6, rounds: 1 };
  const design = await designForGirth({ ...shape, lift: 50 });
  expect(design.warnings).toEqual([expect.stringMatching(/no option "lift"/)]);
  expect(await designForGirth({ ...design, ...shape })).not.toHaveProperty('warnings');
  const further = await designIrregularCode({
    n: 75,
    k: 37,
    rounds: 1,
    from: nrCode(37, 75),
    ways: ['5g'],
    starts: 4,
    measure,
  });
  expect(further.warnings).toEqual([
    expect.stringMatching(/ignores "ways"/),
    expect.stringMatching(/ignores "starts"/),
  ]);
  warn.mockRestore();
});

test('a design that is spread into the options repeats its search, without a warning', async () => {
  const options = { n: 48, k: 24, measure };
  const design = await designIrregularCode({ ...options, rounds: 1, seed: 5 });
  const again = await designIrregularCode({ ...design, ...options });
  expect(again.finalists).toEqual(design.finalists);
  expect(again).not.toHaveProperty('warnings');
});

test.each([
  [{ n: 100, k: 99 }, /dimension k/],
  [{ n: 1e6, k: 5e5 }, /length n/],
  [{ n: 100, k: 50, ways: ['best'] }, /a way/],
  [{ n: 100, k: 50, starts: 0 }, /number of starts/],
  [{ n: 100, k: 50, starts: [8] }, /number of starts/],
  [{ n: 100, k: 50, from: nrCode(50, 120) }, /sends 120 bits for 50/],
  [{ n: 155, k: 64, from: parseCode('qc:1,5,25:1,2,4,8,16:31') }, /redundant checks/],
])('refuses request %#', (options, message) =>
  expect(designIrregularCode({ measure, ...options })).rejects.toThrow(message),
);
