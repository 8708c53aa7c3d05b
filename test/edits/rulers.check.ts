// The notebooks on rulers and LRCs, with other values. Expected values come from brute force and from theory.
import { describe, expect, test } from 'vitest';
import {
  allows,
  choose,
  dimension,
  gcd,
  girth,
  isBh,
  lrc,
  qc,
  sizeOf,
  smallestAllowed,
  sums,
  upTo,
} from './brute-force.js';
import { expectCurve } from './counted.js';
import { readerOf } from './reader.js';

const ratio = (text) =>
  text
    .split(' ')[0]
    .split('/')
    .reduce((top, bottom) => top / bottom);
const bound = (r) => r ** 3 / (r ** 3 + 2 * r ** 2 + 2 * r + 1);

describe('01', () => {
  const { reads, refuses } = readerOf('01', { quick: { '[1, 2, 3, 4, 5, 6]': '[1, 2]' } });
  const edit = (a, ruler, P) => ({
    'a = [1, 2, 3]': `a = [${a}]`,
    'ruler = [0, 1, 4, 6]': `ruler = [${ruler}]`,
    'P = 13': `P = ${P}`,
  });

  test.each([
    [[1, 2, 3], [0, 1, 2, 3], 17],
    [[1, 2, 4], [0, 1, 4, 9, 11], 31],
    [[1, 2], [0, 1, 3], 7],
    [[1, 2, 3], [0, 1, 4, 6], 6],
  ])('a = %j, the ruler %j and P = %i', async (a, ruler, P) => {
    const page = await reads(edit(a, ruler, P));
    const name = `qc:${a}:${ruler}:${P}`;
    expect(page.text).toContain(isBh(ruler, 2) ? 'This is a Golomb ruler' : 'This is not a Golomb ruler');
    expect(page.table('rank')).toMatchObject([{ code: name, ...sizeOf(qc(a, ruler, P)) }]);
    expect(page.table('girth')).toEqual([{ girth: girth(qc(a, ruler, P)) }]);
    const [{ 'wrong bits before': before, 'wrong bits after': after }] = page.table('iterations');
    expect([before, after]).toEqual([3, /decoded +(\d+)/.exec(page.text)[1].replaceAll('0', '').length]);
    await expectCurve(page.curve(name), name, { errors: 50 });
  });

  test.each([
    [[0, 1, 4, 6], 0, /P must be .* not 0/],
    [[0, 1.5, 4], 13, /1\.5/],
  ])('the ruler %j with P = %i is refused, and no code is shown', async (ruler, P, reason) => {
    const page = await refuses(edit([1, 2, 3], ruler, P), reason);
    expect([page.table('rank'), page.table('iterations'), page.figures]).toEqual([undefined, undefined, []]);
  });
});

describe('02', () => {
  const { reads, refuses } = readerOf('02', {
    quick: { '[3, 7],\n': '', '[4, 6],\n': '', 'range(4, 10)': 'range(4, 8)' },
  });

  test.each([[[0, 2, 7, 8, 11]], [[9, 0, 3, 6]]])('the ruler %j', async (ruler) => {
    const page = await reads({ 'ruler = [0, 1, 8, 12, 14, 17]': `ruler = [${ruler}]`, '14, 16]': '14, 29]' });
    const differences = ruler.flatMap((x) => ruler.map((y) => x - y)).filter((d) => d > 0);
    expect(page.table('differences')).toEqual([
      { differences: differences.sort((x, y) => x - y).join(', '), 'a Golomb ruler': isBh(ruler, 2) },
    ]);
    expect(page.text).toContain('No distance repeats.');
  });

  test.each([[[0, 1, 7, 11]], [[0, 10, 40, 60]]])('the sums of three of %j', async (small) => {
    const page = await reads({ 'small = [0, 1, 4, 6]': `small = [${small}]` });
    const repeated = new Set(sums(small, 3).filter((sum, i, all) => all.indexOf(sum) < i));
    expect(new Set(page.rows('sum').map(({ sum }) => sum))).toEqual(repeated);
    expect(page.table('B2')).toMatchObject([{ B2: true, B3: repeated.size === 0 }]);
  });

  test('another order, and another size in the table', async () => {
    const page = await reads({ 'order = 3': 'order = 4', '[5, 5]': '[6, 4]' });
    // The lengths are those of OEIS A227588.
    expect(page.table('B4 sequences').map((row) => [row.L, row['B4 sequences'] === 'none'])).toEqual([
      [12, true],
      [13, true],
      [14, true],
      [15, false],
    ]);
    for (const { marks } of page.table('mirrored')) expect(isBh(marks.split(', ').map(Number), 4)).toBe(true);
    expect(page.table('sequences').at(-1)).toMatchObject({ h: 6, marks: 4, length: 28, proved: true });
  });

  test('a mark that is there twice, an order of 1.5 and a search out of reach are refused', async () => {
    await refuses({ '12, 14, 17]': '12, 12, 17]' }, /distinct marks/);
    expect((await refuses({ 'order = 3': 'order = 1.5' }, /1\.5/)).table('mirrored')).toBeUndefined();
    expect(
      (await refuses({ '[5, 5]': '[3, 12]' }, /reaches 8 marks, not 12/)).table('sequences'),
    ).toBeUndefined();
  });
});

describe('03', () => {
  const { reads, refuses } = readerOf('03');
  const edit = (ruler, m = 'smallest') => ({
    'ruler = [0, 1, 3]': `ruler = [${ruler}]`,
    'm = smallest;': `m = ${m};`,
  });

  test.each([
    [[0, 1, 4, 6], 13, 'patterns', choose(52, 5)],
    [[7, 5, 11], 15, 'patterns', choose(45, 5)],
    [[0, 2, 7, 8, 11], 21, 'patterns that hold symbol 0', choose(104, 4)],
    [[0, 1], 7, 'patterns', choose(14, 5)],
  ])('the ruler %j with m = %i', async (ruler, m, label, patterns) => {
    const page = await reads(edit(ruler, m));
    const h = lrc(ruler, m);
    for (const row of page.table('allowed')) expect(row.allowed, `m = ${row.m}`).toBe(allows(ruler, row.m));
    expect(page.table('rank')).toMatchObject([{ code: `ruler ${ruler}, m = ${m}`, ...sizeOf(h) }]);
    expect(page.table('locality')).toMatchObject([{ locality: ruler.length - 1, girth: girth(h) }]);
    expect(page.table('not repaired')).toMatchObject([{ [label]: patterns, 'not repaired': 0 }]);
    expect(page.text).toMatch(/round 3 (\d+)\nstored +\1 · a codeword: true/);
    expect(page.table('any six are')).toEqual([
      { 'any five are repaired': true, 'any six are': girth(h) > 12 },
    ]);
    expect(page.text.includes('6 losses: a loop')).toBe(girth(h) === 12);
  });

  test('a ruler of 12 marks goes through to the end', async () => {
    const ruler = [0, 2, 6, 24, 29, 40, 43, 55, 68, 75, 76, 85];
    const page = await reads(edit(ruler));
    const [{ n, k }] = page.table('rank');
    expect(k).toBe(dimension(lrc(ruler, n / 12)));
    expect(page.text).toContain(`The ${choose(n, 5).toExponential(1)} patterns are too many`);
    expect(page.table('any six are')).toEqual([{ 'any five are repaired': true, 'any six are': false }]);
  });

  test.each([
    [[0, 1, 2, 5], 'smallest', /\{0,1,2,5\} is not a Golomb ruler, since 1 − 0 = 2 − 1\. Whatever m is/],
    [[0, 1, 4, 6], 12, /m = 12 is not allowed .* 6 and 6 add up to 12/],
    [[0, 1, 4, 6], 5, /5 is not above the length 6/],
  ])('the ruler %j with m = %s is refused, and no earlier code stands in', async (ruler, m, reason) => {
    const page = await refuses(edit(ruler, m), reason);
    for (const key of ['rank', 'locality', 'not repaired', 'any six are'])
      expect(page.table(key), key).toBeUndefined();
    expect(page.text).not.toMatch(/losses: a|a codeword: /);
    // The only other such table is that of Theorem 2, which has the girth too.
    expect(page.rows('allowed').some((row) => !('girth' in row))).toBe(isBh(ruler, 2));
  });

  test('other rulers in the last two sections', async () => {
    const page = await reads({
      'other = [0, 2, 7, 8, 11]': 'other = [0, 1, 4, 9]',
      'ruler: [0, 1, 4], m: 5': 'ruler: [0, 1, 2], m: 9',
    });
    const sizes = page.rows('allowed').filter((row) => 'girth' in row);
    expect(sizes).toMatchObject(
      upTo(21, 14).map((m) => ({ m, allowed: allows([0, 1, 4, 9], m), girth: girth(lrc([0, 1, 4, 9], m)) })),
    );
    expect(page.text).toContain('The ruler {0,1,2} with m = 9');
    expect(page.table('losses').map((row) => row['every pattern is repaired'])).toEqual([
      true,
      true,
      true,
      false,
      false,
    ]);
  });
});

describe('04', () => {
  const { reads, refuses } = readerOf('04');
  const edit = (ruler, m = 'smallestLrcModulus(ruler)') => ({
    'ruler = [0, 1, 4, 6]': `ruler = [${ruler}]`,
    'm = smallestLrcModulus(ruler); //': `m = ${m}; //`,
  });

  test.each([
    [[0, 1, 4, 9, 11], undefined],
    [[0, 2, 8, 12], 26],
    [[10, 4, 5, 8], 20],
  ])('the ruler %j with m = %s', async (ruler, given) => {
    const page = await reads(edit(ruler, given));
    const m = given ?? smallestAllowed(ruler);
    const { n, k } = sizeOf(lrc(ruler, m));
    const [row] = page.table('rank');
    expect(page.table('smallest m')).toMatchObject([{ 'smallest m': smallestAllowed(ruler), m }]);
    expect([row.n, row.k, ratio(row.rate), ratio(row.bound)]).toEqual([n, k, k / n, bound(ruler.length - 1)]);
  });

  test('other rulers in the tables', async () => {
    const page = await reads({
      '  [0, 2, 7, 8, 11],': '  [0, 20, 80, 120],',
      '[9, 17, 25, 27, 43, 45, 65, 83]': '[10, 200]',
    });
    const rows = page.rows('optimal');
    expect(rows).toHaveLength(8 + 2 + 10);
    for (const { ruler, m, n, k, optimal } of rows) {
      const marks = ruler.split(', ').map(Number);
      expect({ n, k }).toEqual({ n: marks.length * m, k: dimension(lrc(marks, m)) });
      expect(optimal).toBe(k / n === bound(marks.length - 1));
    }
    const hasException = rows.some(({ ruler, m }) => ruler.split(', ').map(Number).reduce(gcd, m) > 1);
    expect([hasException, Object.values(page.table('exceptions')[0])[0]]).toEqual([true, false]);
  });

  test.each([
    [[0, 1, 2, 6], undefined, /not a Golomb ruler/],
    [[0, 1, 4, 6], 12, /m = 12 divides the sum of the differences 6 and 6/],
    [[0, 1, 3], undefined, /four marks/],
  ])('the ruler %j with m = %s is refused, and gets no rate', async (ruler, m, reason) => {
    expect((await refuses(edit(ruler, m), reason)).table('rank')).toBeUndefined();
  });
});

describe('10', () => {
  const { reads, refuses } = readerOf('10', { quick: { 'range(4, 21)': 'range(4, 7)' } });

  test.each([
    [[0, 1, 3, 9], 13],
    [[0, 1, 4, 6], 12],
    [[0, 1, 3], 11],
  ])('the ruler %j modulo %i', async (ruler, m) => {
    const page = await reads({ 'ruler = [0, 1, 4, 6]': `ruler = [${ruler}]`, 'm = 13': `m = ${m}` });
    const used = 2 * choose(ruler.length, 2);
    expect(page.text).toContain(
      isBh(ruler, 2, m) ? `It uses ${used} of the ${m - 1} non-zero` : `no Golomb ruler modulo ${m}`,
    );
    expect(page.table('from')[1]['to 0']).toBe(m - 1);
  });

  test.each([4, 9])('q = %i', async (q) => {
    const page = await reads({ 'q = 7': `q = ${q}`, 's = 7': `s = ${q > 4 ? 5 : 6}` });
    const m = q * q + q + 1;
    expect(isBh(page.table('method')[0].marks.split(', ').map(Number), 2, m)).toBe(true);
    expect(page.text).toContain(`Singer for q = ${q}, shortened`);
    const [row] = page.table('girth');
    expect([row.s, row.m, row.n, row.k, ratio(row.bound)]).toEqual([q + 1, m, (q + 1) * m, q ** 3, bound(q)]);
    expect(page.table('proved smallest')).toMatchObject([{ m: q > 4 ? 21 : 31, 'proved smallest': true }]);
  });

  test('a q that is no prime power, and a size that a ruler does not allow, are refused', async () => {
    expect((await refuses({ 'q = 7': 'q = 6' }, /not a prime power/)).table('girth')).toBeUndefined();
    await refuses({ '[[0, 1, 4, 6], 14]': '[[0, 1, 4, 6], 12]' }, /no Golomb ruler modulo 12/);
  });
});

describe('13', () => {
  const { reads, refuses } = readerOf('13', { quick: { '100_000': '2000' } });
  const edit = (ruler, m = 'smallestLrcModulus(ruler)') => ({
    'ruler = [0, 1, 4, 6]': `ruler = [${ruler}]`,
    'm = smallestLrcModulus(ruler);': `m = ${m};`,
  });

  test.each([
    [[0, 1, 3], 7],
    [[0, 1, 4, 10, 12, 17], 31],
    [[0, 2, 6], 14],
  ])('the ruler %j with m = %i', async (ruler, m) => {
    const page = await reads(edit(ruler, m));
    const { n, k } = sizeOf(lrc(ruler, m));
    const survived = girth(lrc(ruler, m)) / 2 - 1;
    expect(page.table('shards')).toMatchObject([{ shards: n }]);
    expect(page.table('XOR of')).toHaveLength(survived);
    expect(page.table('any losses survived').map(Object.values)).toEqual([
      [`lrc:${ruler}:${m}`, survived, ruler.length - 1],
      [`Reed–Solomon (${n}, ${k})`, n - k, k],
    ]);
    expect(page.table('identical to the original')).toEqual([{ 'identical to the original': true }]);
    expect(page.table('restore')).toMatchObject([{ 'a file was written': false }]);
  });

  test.each([
    [[0, 1, 2], undefined, /not a Golomb ruler/],
    [[0, 1, 4, 6], 12, /m = 12 divides/],
    [[0, 1], 5, /only makes copies/],
  ])('the ruler %j with m = %s is refused, and nothing is stored', async (ruler, m, reason) => {
    const page = await refuses(edit(ruler, m), reason);
    for (const key of ['shards', 'any losses survived', 'identical to the original'])
      expect(page.table(key)).toBeUndefined();
  });
});
