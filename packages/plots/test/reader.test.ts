import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { errorRateFigure, parseCurves } from '../src/index.js';
import { figureToCsv, loadCurves } from '../src/node/index.js';
import { AFF3CT, curvesIn, LDPC_TOOLBOX, PLAIN } from './tables.js';

const pointsIn = (text, options) => parseCurves(text, options).curves[0].points;

describe('the saved cases', () => {
  const load = (name, options) =>
    loadCurves(join(import.meta.dirname, 'fixtures/curves', `curve-${name}`), options);
  const ratesIn = (name) => load(name).curves.map(({ points }) => points.map(({ ebn0, fer }) => [ebn0, fer]));

  test.each([
    [
      'percent.csv',
      [
        [
          [1, 0.009],
          [1.5, 0.002],
          [2, 0.0003],
        ],
      ],
    ],
    [
      'scaled.csv',
      [
        [
          [2, 9e-4],
          [2.5, 2e-4],
          [3, 3e-5],
        ],
      ],
    ],
    [
      'two-lengths.csv',
      [
        [
          [1, 0.4],
          [2, 0.05],
        ],
        [
          [1.5, 0.02],
          [2.5, 2e-5],
        ],
      ],
    ],
    [
      'side-by-side.csv',
      [
        [
          [1, 0.3],
          [2, 0.01],
        ],
        [
          [1.25, 0.2],
          [2.25, 0.002],
        ],
      ],
    ],
  ])('%s', (name, expected) => expect([ratesIn(name), load(name).warnings]).toEqual([expected, []]));

  test.each([
    ['blank-cell.txt', 0.21],
    ['nan.csv', 0.2],
  ])('%s lacks a point, and says where', (name, first) => {
    expect(ratesIn(name)).toEqual([
      [
        [1, first],
        [2, 0.003],
      ],
    ]);
    expect(load(name).warnings).toEqual([
      expect.stringContaining(`curve-${name}: line 3: there is no "FER"`),
    ]);
  });

  test('thousands.csv is ambiguous', () => {
    expect(() => load('thousands.csv')).toThrow(
      /thousands.csv: line 2: "500.000" under "frames" may be 500000 or 500/,
    );
  });

  test('no-errors.txt ends in an upper bound, for both rates', () => {
    for (const ber of [false, true]) {
      const { curves } = load('no-errors.txt', { ber });
      expect(curves[0].points[1]).toMatchObject({ ebn0: 3, fer: 0, frames: 100000, frameErrors: 0 });
      const [measured, bound] = errorRateFigure(curves, { ber }).plotly.data;
      expect([measured.x, bound.x, bound.marker.symbol]).toEqual([[2], [3], 'triangle-down-open']);
      expect(bound.y[0] / (1 - 0.025 ** 1e-5)).toBeCloseTo(1, 4);
    }
  });

  test('interim-rows.log is one curve of the last rows', () => {
    const points = [
      { frameErrors: 950, frames: 2000 },
      { frameErrors: 610, frames: 4000 },
    ];
    expect(load('interim-rows.log').curves).toMatchObject([{ label: '5G LDPC', points }]);
  });
});

test.each(Object.entries(PLAIN))('reads %s', (_, text) => {
  expect(curvesIn(text)).toEqual([['theirs', [1, 0.5], [2, 0.01]]]);
  expect(parseCurves(text).warnings).toEqual([]);
});

test('reads logarithms, and Eb/N0 as a ratio', () => {
  expect(curvesIn('Eb/N0 (linear),log10(FER)\n1,-1\n10,-3\n')).toEqual([
    ['theirs', [0, 0.1], [10, expect.closeTo(1e-3, 15)]],
  ]);
});

test("reads AFF3CT's Eb/N0 and not its Es/N0, and takes a point's last line", () => {
  expect(curvesIn(AFF3CT)).toEqual([['Their LDPC code', [1, 0.5], [2, 0.01]]]);
  expect(curvesIn(AFF3CT, 'ber')).toEqual([['Their LDPC code', [1, 0.1], [2, 0.001]]]);
  expect(curvesIn(AFF3CT + AFF3CT.replace('Their', 'My')).map(([label]) => label)).toEqual([
    'Their LDPC code',
    'My LDPC code',
  ]);
});

test("takes each of a simulator's parameters from its own section", () => {
  const stated = { channels: ['awgn'], modulations: ['bpsk'], sizes: [{ n: 128, k: 64 }] };
  expect(parseCurves(AFF3CT.replace('RAND', 'BEC'))).toMatchObject(stated);
  expect(parseCurves(AFF3CT.replace('AWGN', 'RAYLEIGH')).channels).toEqual(['rayleigh']);
  expect(parseCurves(LDPC_TOOLBOX)).toMatchObject({ modulations: ['8psk'], sizes: stated.sizes });
  expect(parseCurves('n,k,modulation,channel,ebn0,fer\n128,64,BPSK,AWGN,1,0.5\n')).toMatchObject(stated);
});

test.each([
  ['ebn0,FER BP,FER MS\n1,0.5,0.6\n2,0.1,\n3,,0.2\n'],
  ['ebn0,BP (FER),BP (BER),MS (FER),MS (BER)\n1,0.5,0.1,0.6,0.1\n2,0.1,0.01,,\n3,,,0.2,0.01\n'],
  [',BP,MS\nebn0,FER,FER\n1,0.5,0.6\n2,0.1,\n3,,0.2\n'],
  ['ebn0,FER,FER\ndB,BP,MS\n1,0.5,0.6\n2,0.1,\n3,,0.2\n'],
  ['BP,,,MS,\nebn0,FER,,ebn0,FER\n1,0.5,,1,0.6\n2,0.1,,3,0.2\n'],
  ['name,ebn0,FER,name,ebn0,FER\nBP,1,0.5,MS,1,0.6\nBP,2,0.1,MS,3,0.2\n'],
  ['decoder,ebn0,fer\nBP,1,0.5\nMS,1,0.6\nBP,2,0.1\nMS,3,0.2\n'],
  ['decoder,ebn0,fer\nBP,1,0.5\n,2,0.1\nMS,1,0.6\n,3,0.2\n'],
  ['variant ebn0 fer\nBP 1 0.5\nBP 2 0.1\nMS 1 0.6\nMS 3 0.2\n'],
  ['ebn0,fer\nBP\n1,0.5\n2,0.1\nMS\n1,0.6\n3,0.2\n'],
  ['# ebn0 fer\n# BP\n1 0.5\n2 0.1\n\n\n# MS\n1 0.6\n3 0.2\n'],
  ['BP\nebn0,fer\n1,0.5\n2,0.1\n\nMS\nebn0;fer\n1;0,6\n3;0,2\n'],
])('tells two curves apart in %j', (text) => {
  expect(curvesIn(text)).toEqual([
    ['BP', [1, 0.5], [2, 0.1]],
    ['MS', [1, 0.6], [3, 0.2]],
  ]);
});

test('blank lines tell curves apart only where the levels repeat', () => {
  const labels = (level) =>
    curvesIn(`# ebn0 fer\n1 0.5\n2 0.1\n\n\n${level} 0.05\n4 0.01\n`).map(([label]) => label);
  expect([labels(2), labels(3)]).toEqual([['theirs', 'from line 6'], ['theirs']]);
});

test('a column of numbers tells curves apart if it is a setting, or the levels start again', () => {
  const labels = (heading, third) =>
    curvesIn(`${heading},ebn0,fer\n5,1,0.5\n5,2,0.1\n9,${third},0.2\n9,4,0.01\n`).map(([label]) => label);
  expect([labels('rate', 3), labels('iter', 1.5), labels('seconds', 1.5)]).toEqual([
    ['rate 5', 'rate 9'],
    ['iter 5', 'iter 9'],
    ['theirs'],
  ]);
});

test.each([
  ['ebn0,fer\n1,< 1e-5\n', 1e-5],
  ['ebn0  fer\n1  ≤10^-5\n', 1e-5],
  ['ebn0,errors,fer\n1,0,1e-5\n', 1e-5],
  ['ebn0,fer,note\n1,1e-5,no errors\n', 1e-5],
  ['ebn0,fer,upper bound\n1,1e-5,yes\n', 1e-5],
  ['ebn0,frames,fer\n1,1000,0\n', 1 - 0.025 ** 0.001],
  ['ebn0,frames,fer\n1,1000000,0.000\n', 5e-4],
  ['ebn0,frames,bit errors,fer\n1,1000,0,1e-3\n', 1 - 0.025 ** 0.001],
  [
    'Eb/N0 (dB)  frames  errors        FER  95% interval  BER\n         1    1000       0  < 3.68e-3  0 to 3.68e-3    -\n',
    1 - 0.025 ** 0.001,
  ],
])('a point without errors is an upper bound in %j', (text, high) => {
  expect(pointsIn(text)).toMatchObject([{ fer: 0, ferHigh: expect.closeTo(high, 9) }]);
});

test('bounds of either side survive a trip through CSV', () => {
  const options = { ber: true };
  const { curves } = parseCurves('ebn0,ber\n1,>0.1\n2,<1e-6\n', options);
  expect(curves[0].points).toEqual([
    { ebn0: 1, ber: 0.1, lowerEstimate: true },
    { ebn0: 2, ber: 0, berHigh: 1e-6 },
  ]);
  expect(pointsIn(figureToCsv(errorRateFigure(curves, options)), options)).toEqual(curves[0].points);
});

test.each([
  ['1 0.5\n2 0.01\n', /no headings/],
  ['ebn0,error rate\n1,0.5\n', /"error rate" is taken as the FER/],
  ['ebn0,FER (pourcent)\n1,0.5\n', /"pourcent" .* is taken as a name/],
  ['ebn0,FER,1-FER\n1,0.4,0.6\n', /"1-FER" is left out/],
  ['ebn0,fer\n1,0.5\n2,0\n', /line 3: a rate of 0 cannot be drawn/],
  ['ebn0,frames,errors,fer\n1,1000,5,0.5\n', /line 2: "0.5" is not 5 errors in 1000 frames/],
  ['ebn0,frames,errors,fer\n1,1000,0,0.5\n', /line 2: "0.5" is not 0 errors/],
  ['ebn0,fer,ebn0,fer\n1,0.5,1,0.6\n2,0.1,2,', /line 3: there is no "fer"/],
  ['ebn0,fer,ber\n1,0.5,0.1\n2,0.01\n', /line 3: it ends at "0.01", with nothing under "ber"/],
  ['ebn0,fer\n1,0.512\n2,0.01', /line 3: the file ends in "0.01" without a line end/],
  ['ebn0,fer\n1,0.5\n2,0.01\n1.5,0.001\n', /line 3: the rate is over 1.5 times/],
  ['ebn0,fer\n1,0.01\n2,0.1\n', /line 3: the rate is over 5 times/],
  ['code,ebn0,fer\nBP,1,0.5\nbp,2,0.1\n', /line 3: "bp" is taken as another curve than "BP"/],
  ['run,ebn0,fer\n#1,1,0.5\n2,2,0.1\n', /line 2: it starts like a comment/],
  ['ebn0,fer\n1,0.5\nrestarted\n2,0.01\n', /line 3: "restarted" is no row/],
  ['iter,ebn0,fer\n5,1,0.5\n5,2,0.1\n9,3,0.02\n9,4,0.01\n', /"iter" changes within a curve/],
])('warns of %j', (text, message) =>
  expect(parseCurves(text).warnings).toEqual([expect.stringMatching(message)]),
);

test.each([
  ['', /empty/],
  ['snr,fer\n1,0.5\n', /line 1: "snr" may differ from Eb\/N0/],
  ['Es/N0,fer\n1,0.5\n', /line 1: "Es\/N0" is not Eb\/N0, which is .* less\. --axis esn0/],
  ['x,fer\n1,0.5\n', /line 1: "x,fer" has no heading Eb\/N0/],
  ['Eb/N0,1,2\nFER,0.5,0.1\n', /line 1: /],
  ['ebn0,fer\n', /line 1: "ebn0,fer" has no rows/],
  ['ebn0,fer\n1,0.5\n2,1.5\n', /line 3: "1.5" under "fer" is not a rate/],
  ['ebn0,fer\n1,0.5\n2,0.9e-0\n', /line 3: "0.9e-0"/],
  ['ebn0,fer\n1,1.5e-10\n2,1.2e-1', /line 3: .* may have been cut/],
  ['ebn0,fer\n1,0.9%\n2,0.2\n', /line 3: "0.2" .* lacks the %/],
  ['ebn0,fer\n1,0,5\n', /line 2: it has 3 cells for 2 headings/],
  ['ebn0,fer\n1,0.5\n1,0.4\n', /line 3: it is at "1", as line 2 is/],
  ['ebn0,fer\n#REF!,0.5\n2,0.1\n', /line 2: "#REF!"/],
  ['ebn0,frames,errors\n1,100,5\nTotal,100,5\n', /line 3: "Total"/],
  ['code,ebn0,frames,errors\nA,1,100,5\nA,2,100,1\nTotal,3,200,6\n', /line 4: "Total" marks/],
  ['# linear Eb/N0\nebn0,fer\n1,0.5\n', /line 1: "linear" may change/],
  ['# scale: 1e-3\nebn0,fer\n1,0.5\n', /line 1: "scale: 1e-3" may change/],
  ['   1.0e-03 *\nebn0 fer\n1 0.5\n', /line 1: "1.0e-03 \*" may change/],
  ['ebn0,frames,errors\n1,10k,5\n', /line 2: "10k" under "frames" is not a count/],
  ['ebn0,frames,errors\n1,5,10\n', /line 2: it has 10 errors in 5 frames/],
  ['ebn0,fer,unit\n1,0.5,%\n', /line 2: "%" may scale/],
  ['ebn0 fer ber\n1 0.5 0.1\n2 0.01\n', /line 3: "2 0.01" does not give one cell/],
  ['ebn0  fer\n1  0.5\n...  ...\n9  0.01\n', /line 3: "..."/],
  ['# rows: 3\n# columns: 2\n 1 0.5\n 2 0.1\n', /line 1: "rows: 3" promises 3 rows, and there are 2/],
  ['# against SNR\n1 0.5\n', /line 1: "SNR" may say what the columns are/],
  ['ebn0,fer\n1,0.5\nAll rates are in percent.\n', /line 3: "percent" may change/],
  ['ebn0,ber\n1,0.5\n', /no frame error rates. .* with --ber/],
  ['ebn0,frames,errors,ber\n1,100,50,0.005\n', /--ber/],
  ['ebn0,ber\n1,7\n', /no frame error rates$/],
  ['ebn0,fer\n' + '1,0.5\n'.repeat(20_000), /over 20000 lines/],
])('refuses %#', (text, message) => expect(() => parseCurves(text)).toThrow(message));
