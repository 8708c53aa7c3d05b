import { Resvg } from '@resvg/resvg-js';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  comparisonFigure,
  comparisonTable,
  errorRateFigure,
  figureToPgfplots,
  formatTable,
  limitCurves,
  parseCurves,
  sweepFigure,
  uncodedCurve,
} from '../src/index.js';
import { parseSvg } from '../src/internal.js';
import { figureToCsv } from '../src/node/index.js';

const points = [1, 2, 3, 4].map((ebn0) => ({ ebn0, fer: 10 ** -ebn0 }));
const curve = (label, more) => ({ label, points, ...more });
const textsOf = ({ svg }) =>
  [...parseSvg(svg).querySelectorAll('text')].map(({ textContent }) => textContent);
const sizeOf = ({ svg }) => ['width', 'height'].map((side) => Number(parseSvg(svg).getAttribute(side)));

describe('the page', () => {
  test.each([
    ['88mm', 88 / 25.4],
    ['8.8 cm', 88 / 25.4],
    ['3.2in', 3.2],
    ['252pt', 252 / 72.27],
    ['column', 3.5],
    ['page', 7.16],
  ])('a figure of the width %s has it, whatever its texts, and letters of 8 points', (width, inches) => {
    const long = 'a long text '.repeat(9);
    for (const figure of [
      errorRateFigure([curve(long)], { width, title: long }),
      sweepFigure([{ x: 1, ebn0: 2, low: 1, high: 3, group: long }], { width }),
    ]) {
      const svg = parseSvg(figure.svg);
      const scale = sizeOf(figure)[0] / svg.getAttribute('viewBox').split(' ')[2];
      expect(sizeOf(figure)[0]).toBeCloseTo(96 * inches, 1);
      expect((svg.getAttribute('font-size') * scale * 72.27) / 96).toBeCloseTo(8, 2);
    }
  });

  test('the height is that of a figure whose legend is inside, or absent', () => {
    for (const legend of ['none', 'top-right', 'bottom-left']) {
      const figure = errorRateFigure([curve('ours')], { width: 'column', height: '2.5in', legend });
      expect(sizeOf(figure)[1]).toBeCloseTo(240, 1);
      expect([textsOf(figure).includes('ours'), figureToPgfplots(figure).includes('{ours}')]).toEqual([
        legend !== 'none',
        legend !== 'none',
      ]);
    }
    expect(figureToPgfplots(errorRateFigure([curve('a')], { legend: 'bottom-left' }))).toContain(
      'legend pos=south west',
    );
  });

  test('ranges reach every format, keep the records, and a curve outside them is named', () => {
    const far = curve('far', { points: [{ ebn0: 9, fer: 0.1 }] });
    const figure = errorRateFigure([curve('near'), far], { xRange: [1.5, 3.5], yRange: [3e-4, 0.05] });
    expect(figureToPgfplots(figure)).toMatch(/xmin=1\.5, xmax=3\.5,[^]*ymin=0\.0003, ymax=0\.05,/);
    expect([figure.records.length, figure.warnings]).toEqual([5, ['no point of far lies within the ranges']]);
    const markers = parseSvg(figure.svg).querySelectorAll('circle');
    expect(markers).toHaveLength(2 + 1); // and the legend's
    expect(errorRateFigure([curve('a')], { xRange: [1.5, 3.5] }).plotly.layout.yaxis.range).toEqual([-3, -2]);
  });

  test.each([
    [{ width: '88' }, /a length with its unit/],
    [{ width: '2cm' }, /from 52 to 2000 mm/],
    [{ width: '\\input{x}' }, /a length with its unit/],
    [{ height: '5cm' }, /goes with a width on paper/],
    [{ xRange: [3, 1] }, /the lower first/],
    [{ yRange: [0, 1] }, /above 0/],
    [{ legend: 'inside' }, /one of below/],
    [{ width: 'column', height: '31mm', legend: 'top-left' }, /does not fit/],
  ])('%j is refused', (options, message) =>
    expect(() =>
      errorRateFigure(
        [...'abcdef'].map((label) => curve(label)),
        options,
      ),
    ).toThrow(message),
  );
});

describe('the curves', () => {
  test('a dozen differ in shape, in black as well', () => {
    const shapes = Array.from({ length: 12 }, (_, series) => {
      const figure = errorRateFigure([curve('a', { series, color: 'black' })]);
      const { pixels } = new Resvg(figure.svg, { font: { loadSystemFonts: false } }).render();
      return {
        pixels,
        mark: /mark=([^,]*)/.exec(figureToPgfplots(figure))[1],
        symbol: figure.plotly.data[0].marker.symbol,
      };
    });
    for (const key of ['mark', 'symbol']) expect(new Set(shapes.map((shape) => shape[key])).size).toBe(12);
    // Five markers are drawn, and each should differ in some pixels by more than a shade.
    const unlike = (a, b) =>
      a.pixels.reduce(
        (count, value, i) => count + Number(i % 4 === 0 && Math.abs(value - b.pixels[i]) > 100),
        0,
      );
    expect(
      Math.min(...shapes.flatMap((a, i) => shapes.slice(0, i).map((b) => unlike(a, b)))),
    ).toBeGreaterThanOrEqual(5 * 4);
  });

  test('the limits differ in their lines', () => {
    const bounds = limitCurves((fer) => ({
      capacity: 0,
      metaConverse: 1 - fer,
      normal: 2 - fer,
      rcu: 3 - fer,
    }));
    const { data } = errorRateFigure([...bounds, uncodedCurve(0, 3)]).plotly;
    expect(new Set(data.map(({ line }) => line.dash)).size).toBe(5);
  });

  test('colour, marker and dash reach every format', () => {
    const figure = errorRateFigure([
      curve('a', { color: 'teal', marker: 'square-open', dash: 'dotted' }),
      curve('b', { marker: 'none' }),
    ]);
    expect(figure.plotly.data).toMatchObject([
      { line: { color: '#008080', dash: 'dot' }, marker: { symbol: 'square-open' } },
      { mode: 'lines' },
    ]);
    expect(figure.svg).toMatch(/<g(?=[^>]*stroke="#008080")[^>]*stroke-dasharray="2 3"/);
    expect(figureToPgfplots(figure)).toMatch(
      /\{RGB\}\{0,128,128\}[^]*densely dotted, mark=square,[^]*color=curve1, thick, solid\]/,
    );
  });

  test.each([
    [{ color: 'blurple' }, /colour of a/],
    [{ color: 'rgb(300, 0, 0)' }, /colour of a/],
    [{ color: '"/><script>' }, /colour of a/],
    [{ color: 'rgba(1, 2, 3, 0.5)' }, /opaque/],
    [{ marker: 'o' }, /one of circle/],
    [{ dash: '--' }, /one of solid/],
    [{ marker: 'none', dash: 'none' }, /neither markers nor a line/],
  ])('%j is refused', (style, message) =>
    expect(() => errorRateFigure([curve('a', style)])).toThrow(message),
  );
});

describe('mathematics', () => {
  const label = String.raw`50% of $R_{\mathrm{c}} \le \frac{1}{2}$, $\sigma^2$ for \$3`;

  test('reaches pgfplots as typed when it is asked for, and the other formats as letters', () => {
    const figure = errorRateFigure([curve(label)], { math: true, title: '$B_3$', yLabel: '$P_e$' });
    const latex = figureToPgfplots(JSON.parse(JSON.stringify(figure)));
    for (const text of [
      String.raw`{50\% of $R_{\mathrm{c}} \le \frac{1}{2}$, $\sigma^2$ for \$3}`,
      'title={$B_3$}',
      'ylabel={$P_e$}',
    ])
      expect(latex).toContain(text);
    expect(textsOf(figure)).toContain('50% of Rc ≤ 1/2, σ2 for $3');
    expect(figure.plotly.data[0].name).toBe('50% of R<sub>c</sub> ≤ 1/2, σ<sup>2</sup> for $3');
  });

  test('stays text otherwise', () =>
    expect(figureToPgfplots(errorRateFigure([curve(label)]))).not.toMatch(/\\(frac|sigma|le)\b/));

  test('a command that only LaTeX knows gets a warning', () =>
    expect(errorRateFigure([curve('$\\hat{x}$')], { math: true }).warnings).toEqual([
      expect.stringContaining('only pgfplots can set \\hat'),
    ]));

  test('is refused unless its dollars and braces pair up', () => {
    const text = fc
      .array(fc.constantFrom('$', '{', '}', '\\', '_', '^', 'x', ' ', '%'), { maxLength: 8 })
      .map((letters) => letters.join(''));
    fc.assert(
      fc.property(text, (typed) => {
        let latex;
        try {
          latex = figureToPgfplots(errorRateFigure([curve(`a${typed}`)], { math: true }));
        } catch (error) {
          return void expect(error.name).toBe('InputError');
        }
        const bare = /addlegendentry(.*)/.exec(latex)[1].replace(/\\./g, '');
        expect([
          bare.split('{').length - bare.split('}').length,
          bare.split('$').length % 2,
          bare.includes('%'),
        ]).toEqual([0, 1, false]);
      }),
      { numRuns: 150 },
    );
  });
});

describe('Es/N0', () => {
  test('each curve moves by its own rate and modulation, and its CSV reads back on both axes', () => {
    const figure = errorRateFigure(
      [
        curve('a', { settings: { rate: 0.5 } }),
        curve('b', { settings: { rate: 0.75, modulation: '16qam' } }),
      ],
      { axis: 'esn0' },
    );
    expect(figure.plotly.data.map(({ x }) => x[0])).toEqual(
      [1 - 3.0103, 1 + 4.7712].map((x) => expect.closeTo(x, 4)),
    );
    expect(textsOf(figure)).toContain('Es/N0 (dB)');
    const again = errorRateFigure(parseCurves(figureToCsv(figure), { esn0: true }).curves, { axis: 'esn0' });
    expect(again.plotly.data.map(({ x }) => x)).toEqual(figure.plotly.data.map(({ x }) => x));
    expect(parseCurves(figureToCsv(figure)).curves[1].points).toMatchObject(points);
  });

  test('is never guessed', () => {
    expect(() => errorRateFigure([curve('a')], { axis: 'esn0' })).toThrow(/Es\/N0 of a is not known/);
    expect(() => errorRateFigure(parseCurves('Es/N0,FER\n1,0.1\n', { esn0: true }).curves)).toThrow(
      /has only Es\/N0/,
    );
    expect(() => parseCurves('SNR,FER\n1,0.1\n', { esn0: true })).toThrow(/may differ/);
  });
});

describe('tables', () => {
  test('a cell stays text in every format', () => {
    const table = {
      caption: '5% & more',
      columns: ['[a]', 'b|c'],
      rows: [
        ['=A1', -2],
        ['\\input{x}', '<b>"x",y'],
      ],
    };
    expect(parse(formatTable(table, 'csv'))).toEqual([
      ['[a]', 'b|c'],
      ["'=A1", '-2'],
      ['\\input{x}', '<b>"x",y'],
    ]);
    expect(formatTable(table, 'tex')).toMatch(/5\\% \\& more[^]*\n\{\}\[a\][^]*\\textbackslash\{\}input/);
    expect(formatTable(table, 'md')).toMatch(/b\\\|c[^]*\\<b\\>/);
    expect(() => formatTable({ ...table, rows: [[1]] }, 'md')).toThrow(/2 columns, but row 0/);
  });

  const row = (code, ebn0) => ({
    code,
    ebn0,
    low: ebn0 - 0.0101,
    high: ebn0 + 0.0101,
    difference: ebn0 - 2,
    differenceLow: ebn0 - 2.1,
    differenceHigh: ebn0 - 1.9,
  });

  test('a comparison has its intervals rounded outwards, and only columns that say something', () => {
    const table = comparisonTable({
      fer: 2e-4,
      rows: [row('a', 2), row('b', 1.999), { code: 'c', ebn0: null, low: null, high: null }],
      complete: false,
    });
    expect(table).toMatchObject({
      caption: expect.stringContaining('2·10⁻⁴'),
      columns: ['Code', 'Eb/N0', 'Difference'],
      rows: [
        ['a', '2.00 (1.98, 2.02)', '0'],
        ['b', '2.00 (1.98, 2.01)', '0.00 (−0.11, +0.10)'],
        ['c', '–', '–'],
      ],
      notes: [expect.stringContaining('interrupted'), expect.stringContaining('is from a,')],
    });
  });

  test('a family is drawn against its number, with the others as levels, and any other codes by their rows', () => {
    const family = [7, 5, 11].map((last) => row(`qc:1,2:0,1,${last}:31`, last));
    const { data } = comparisonFigure({ fer: 1e-3, rows: [row('qc:1,2:0,2,9:37', 3), ...family] }).plotly;
    expect(data).toMatchObject([
      { name: 'qc:1,2:0,1,x:31', x: [5, 7, 11], y: [5, 7, 11] },
      { mode: 'lines', y: [3, 3] },
    ]);
    const figure = comparisonFigure({
      fer: 1e-3,
      rows: [row('a', 3), { code: 'b', ebn0: null }, row('c', 4)],
    });
    expect([figure.plotly.data.map(({ name, x }) => [name, ...x]), figure.warnings]).toEqual([
      [
        ['a', 1],
        ['c', 3],
      ],
      [expect.stringContaining('1 of the 3')],
    ]);
  });
});
