// The notebooks on the QC-LDPC paper's codes, with other values.
import { parseCode } from '@golomb-codes/core';
import { findThreshold } from '@golomb-codes/simulation';
import { describe, expect, test } from 'vitest';
import { choose, cycles, gcd, girth, isBh, qc, sizeOf } from './brute-force.js';
import { expectCurve } from './counted.js';
import { readerOf } from './reader.js';

const GOLOMB = [0, 1, 8, 12, 14, 17];
const B3 = [0, 2, 11, 26, 42, 45];

describe('05', () => {
  const { reads, refuses } = readerOf('05', {
    until: 'await showCycles(P)',
    quick: { 'showCycles(137)': 'showCycles(29)' },
  });
  const edit = (a, b, P) => ({
    'a = [1, 2, 3]': `a = [${a}]`,
    'b3 = [0, 2, 11, 26, 42, 45]': `b3 = [${b}]`,
    'P = 181': `P = ${P}`,
  });

  test.each([
    [[1, 2, 3], [0, 1, 15, 18, 23], 71, 'B₃ sequence {0,1,15,18,23}'],
    [[1, 2, 3], [0, 1, 4, 6], 31, 'Golomb ruler {0,1,4,6}'],
    [[1, 2, 4], [0, 1, 11, 15], 67, 'B₄ sequence {0,1,11,15}'],
    [[1, 2, 3], [0, 1, 2, 5], 23, '{0,1,2,5}, not a Golomb ruler'],
  ])('a = %j, the marks %j and P = %i', async (a, b, P, name) => {
    const page = await reads({
      ...edit(a, b, P),
      'golomb = [0, 1, 8, 12, 14, 17]': 'golomb = [0, 1, 11, 15, 50]',
    });
    const h = qc(a, b, P);
    expect(page.text).toContain(`The ones of H: ${name}, P = ${P}`);
    expect(page.table('rank')).toMatchObject([sizeOf(h)]);
    expect(page.table('girth')).toEqual([{ girth: girth(h) }]);
    const sum = page.table('term').reduce((total, { value }) => total + value, 0);
    expect([Math.abs(sum % P), page.text.includes(`The sum is ${sum}`)]).toEqual([0, true]);
    expect(page.table(`B₃ modulo ${P}`)[1]).toMatchObject({ b: name, [`B₃ modulo ${P}`]: isBh(b, 3, P) });

    const counts = page.table('Theorem 1 applies');
    expect(counts.some((row) => row['Theorem 1 applies'])).toBe(a[2] === 3 && isBh(b, 3));
    for (const row of counts.filter((row) => row['Theorem 1 applies']))
      expect(row['8-cycles']).toBe(choose(b.length, 2) * row.P);
    expect(counts[0]['8-cycles']).toBe(cycles(qc(a, b, counts[0].P), 8));
    const table = page.table('second ÷ first');
    expect(table.slice(0, 3).map((row) => row[name])).toEqual([4, 6, 8].map((length) => cycles(h, length)));
    expect(Object.keys(table[0])).toContain(
      `B${isBh([0, 1, 11, 15, 50], 4) ? '₄' : '₃'} sequence {0,1,11,15,50}`,
    );
  });

  test.each([
    [[1, 2, 3], [0, 2, 2, 9], 31, /all different, but one is \{0,2,2,9\}/],
    [[1], B3, 31, /two or more terms/],
    [[1, 2, 3], B3, -5, /P must be .* not -5/],
  ])('a = %j, the marks %j and P = %i are refused', async (a, b, P, reason) => {
    const page = await refuses(edit(a, b, P), reason);
    for (const key of ['rank', 'term', 'second ÷ first']) expect(page.table(key), key).toBeUndefined();
  });
});

describe('06', () => {
  const quick = {
    '[1.5, 2, 2.5, 2.75]': '[1.5, 2]',
    'fer = 1e-3': 'fer = 0.02',
    'range(29, 100)': '[36, 50]',
  };
  const { reads, refuses, step } = readerOf('06', { quick });

  test.each([
    [[0, 1, 8, 12, 14], 199, 'g₆', [36, 50]],
    [[0, 1, 4, 9], 80, 'g₅', [20, 23]],
    [[0, 1, 8, 12, 14], 60, 'g₆', [15, 31]],
  ])('the marks %j and P = %i', async (first, P, g, last) => {
    const page = await reads({
      '[0, 1, 8, 12, 14]': `[${first}]`,
      'P = 200': `P = ${P}`,
      'pair = [36, 50]': `pair = [${last}]`,
      'range(29, 100)': `[${last}]`,
    });
    const rulers = last.map((mark) => [...first, mark]);
    const options = { rate: 1 - 3 / rulers[0].length, count: 'codeword' };
    const name = `qc:1,2,3:${rulers[0]}:${P}`;
    expect(page.table('Golomb').map(({ Golomb }) => Golomb)).toEqual(rulers.map((ruler) => isBh(ruler, 2)));
    expect(page.table('Golomb')[0]).toMatchObject({
      code: name,
      '8-cycles': cycles(qc([1, 2, 3], rulers[0], P), 8),
    });
    await expectCurve(page.curve(`${g} = ${last[0]}, P = ${P}`), name, { ...options, errors: 30 });

    const { ebn0 } = await findThreshold(parseCode(name), { ...options, fer: 0.02, errors: 12 });
    expect(page.curve(isBh(rulers[0], 2) ? 'Simulated here' : 'not a Golomb ruler').y[0]).toBeCloseTo(
      ebn0,
      2,
    );
    expect(page.text).toContain(`Rulers {${first.join(', ')}, ${g}} with P = ${P}`);
    expect(page.figures.at(-1).layout.yaxis.title.text).toContain('2·10<sup>−2');
    const measures = rulers.some((ruler) => ruler.some((mark) => ruler.includes(mark + P / 4)));
    expect(page.text).toContain(measures ? `these measure P/4 = ${P / 4}` : 'None of the 2 rulers');
    expect(page.curve('Stored')).toBeUndefined();
  });

  test("the stored run is drawn for the paper's error rate alone", async () => {
    expect((await reads({})).curve('Stored')).toBeUndefined();
    const page = await reads({
      'fer = 1e-3': 'fer = 1e-3',
      'pair = [36, 50]': 'pair = [36]',
      'range(29, 100)': '[50]',
    });
    expect(page.curve('Stored').x).toEqual([50]);
  });

  test('an interrupted sweep shows the codes that it finished, and says how many', async () => {
    let isSent = false;
    function onMessage({ content }, kernel) {
      if (isSent || !/Thresholds · ([2-9]|\d\d) of/.test(content.data?.['text/plain'] ?? '')) return;
      isSent = true;
      void kernel.interrupt();
    }
    const page = await step({ 'range(29, 100)': 'range(29, 1029)' }, { onMessage });
    expect(page.errors).toEqual([expect.stringMatching(/^Interrupted/)]);
    expect(page.text).toContain(`with P = 200, ${page.curve('Simulated here').x.length} of 1000`);
  });

  test('a last mark that is already there, and too few marks, are refused', async () => {
    await refuses({ 'pair = [36, 50]': 'pair = [14]' }, /14 is already in/);
    expect((await refuses({ '[0, 1, 8, 12, 14]': '[0, 1]' }, /no data in 3 block columns/)).figures).toEqual(
      [],
    );
  });
});

describe('07', () => {
  const quick = {
    'lowest = 2e-3': 'lowest = 0.1',
    'tried = 640': 'tried = 64',
    'errors: 100,': 'errors: 20,',
  };
  const { reads, refuses, step } = readerOf('07', { quick, until: 'compare(shorter)' });
  const edit = (b, P) => ({ 'b3 = [0, 2, 11, 26, 42, 45]': `b3 = [${b}]`, 'P = 137': `P = ${P}` });
  const STOP = { errors: 30, maxFrames: 2000, count: 'codeword' };

  // The sizes of 5G are those of TS 38.212, Table 5.3.2-1.
  test.each([
    [[0, 1, 15, 18, 23], 137, 'B₃ sequence', 'nr-bg2:15x25:28', 700],
    [B3, 61, 'B₃ sequence', 'nr-bg2:10x20:20', 400],
    [[0, 1, 2, 5, 11, 30], 41, 'Not a Golomb ruler', 'nr-bg2:10x20:13', 260],
  ])('the marks %j and P = %i', async (b, P, kind, rival, length) => {
    const page = await reads(edit(b, P));
    const [n, rate] = [b.length * P, 1 - 3 / b.length];
    expect(page.rows('rank')).toMatchObject([
      sizeOf(qc([1, 2, 3], GOLOMB, P)),
      sizeOf(qc([1, 2, 3], b, P)),
      { code: rival },
      { sent: length },
    ]);
    for (const row of page.table('2y/σ²')) expect(row.L).toBeCloseTo(4 * rate * 10 ** 0.2 * row.y, 2);
    for (const row of page.table('r by this formula'))
      expect(row['r in the sum-product decoder']).toBeCloseTo(row['r by this formula'], 3);

    await expectCurve(page.curve(`Golomb ruler {${GOLOMB}}, n = ${6 * P}`), `qc:1,2,3:${GOLOMB}:${P}`, {
      ...STOP,
      rate: 0.5,
    });
    await expectCurve(page.curve(`${kind} {${b}}, n = ${n}`), `qc:1,2,3:${b}:${P}`, {
      ...STOP,
      rate: (n - 3 * P) / n,
    });
    await expectCurve(page.curve(`5G, nothing punctured, n = ${length}`), rival, STOP);
    expect(page.curve(`Meta-converse for (${n}, ${n - 3 * P})`)).toBeDefined();
    const stored = page.figures.at(-1).data.filter(({ name }) => name.includes('stored'));
    expect(new Set(stored.map(({ name }) => name.split(' ')[0]))).toEqual(
      new Set(P === 137 ? ['Golomb'] : []),
    );
    expect(page.text.includes('The rates differ')).toBe(b.length !== 6);
  });

  test('another decoder is named, and is the one that runs', async () => {
    const page = await reads({
      ...edit(B3, 61),
      "'sum-product', iterations: 50": "'min-sum', iterations: 10",
    });
    expect(page.text).toContain('P = 61, min-sum with 10 iterations');
    await expectCurve(page.curve('B₃ sequence'), `qc:1,2,3:${B3}:61`, {
      ...STOP,
      rate: 0.5,
      algorithm: 'min-sum',
      iterations: 10,
    });
  });

  test('an interrupted curve keeps its finished points', async () => {
    let isSent = false;
    function onMessage({ content }, kernel) {
      if (isSent || !/Golomb ruler .* · at (2\.\d+|[3-8])/.test(content.data?.['text/plain'] ?? '')) return;
      isSent = true;
      void kernel.interrupt();
    }
    const page = await step({ 'lowest = 2e-3': 'lowest = 1e-9' }, { onMessage });
    expect(page.errors).toEqual([expect.stringMatching(/^Interrupted/)]);
    const curve = page.curve('n = 822, interrupted');
    expect(curve.x.slice(0, 5)).toEqual([1, 1.25, 1.5, 1.75, 2]);
    await expectCurve(curve, `qc:1,2,3:${GOLOMB}:137`, { errors: 30, rate: 0.5, count: 'codeword' });
    expect(page.table('gain over the first').map((row) => row['gain over the first'])).toEqual(
      Array(4).fill('–'),
    );
  });

  test.each([
    [[0, 1, 4], 137, /no room for data/],
    [[0, 2, 2, 26, 42], 137, /a mark twice/],
    [B3, 13.5, /13\.5/],
  ])('the marks %j with P = %d are refused, and no curve is drawn', async (b, P, reason) => {
    const page = await refuses(edit(b, P), reason);
    expect([page.figures, page.table('2y/σ²'), page.table('FER')]).toEqual([[], undefined, undefined]);
  });
});

describe('11', () => {
  const quick = {
    '[1.5, 2, 2.5, 3, 3.5]': '[1.5, 2]',
    'errors: 60': 'errors: 20',
    'steps: 100_000': 'steps: 10_000',
    'iterations: 100': 'iterations: 20',
  };
  const { reads, refuses } = readerOf('11', { quick, until: 'unionBoundFloor(\n' });

  test.each([
    [[0, 1, 8, 12, 14], 51, 200],
    [[0, 1, 8, 12, 14], 40, 200],
    [[0, 1, 8, 12, 14], 50, 61],
    [[0, 1, 4, 9], 34, 90],
  ])('the marks %j and %i, with P = %i', async (first, g6, P) => {
    const page = await reads({
      'P = 200': `P = ${P}`,
      'g6 = 50': `g6 = ${g6}`,
      '[0, 1, 8, 12, 14, g6]': `[${first}, g6]`,
    });
    const ruler = [...first, g6];
    const name = `qc:1,2,3:${ruler}:${P}`;
    const step = Math.max(...ruler.flatMap((x) => ruler.filter((y) => y < x).map((y) => gcd(x - y, P))));
    expect(page.table('the best two marks')).toMatchObject([{ weight: (2 * P) / step, 'a codeword': true }]);
    // Three full block rows always have a codeword of weight 24 or less.
    expect(page.text).toContain(
      (2 * P) / step > 24 ? 'There are lighter codewords' : 'finds no lighter codeword',
    );
    await expectCurve(page.curve(`Simulated, ${name}`), name, {
      errors: 20,
      rate: 1 - 3 / ruler.length,
      count: 'codeword',
    });
  });

  test('a mark that is there twice is refused, and so is a run without failures', async () => {
    expect((await refuses({ 'g6 = 50': 'g6 = 14' }, /all different/)).figures).toEqual([]);
    const page = await refuses({ '[1.5, 2, 2.5, 3, 3.5]': '[12]', '200_000': '640' }, /no frame has failed/);
    expect(page.table('wrong bits of one')).toBeUndefined();
  });
});
