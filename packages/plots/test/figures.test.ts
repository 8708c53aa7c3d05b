import { DOMParser } from 'linkedom';
import { describe, expect, test } from 'vitest';
import { cycleFigure, errorRateFigure, matrixFigure, rulerFigure, sweepFigure } from '../src/index.js';
import { figureToHtml, figureToPng } from '../src/node/index.js';

const point = (ebn0, fer) => ({
  ebn0,
  fer,
  ferLow: 0.8 * fer,
  ferHigh: 1.25 * fer || 3e-6,
  frames: 1e6,
  frameErrors: fer * 1e6,
});
const curve = { label: 'A code', points: [point(1, 0.5), point(2, 0.01), point(3, 2e-5), point(3.5, 0)] };
const square = { rows: 2, columns: 4, rowStart: [0, 2, 4], columnIndex: [0, 3, 0, 3] };
const sweep = [29, 30, 31].map((x) => ({
  x,
  ebn0: x / 10,
  low: x / 10 - 0.1,
  high: x / 10 + 0.1,
  group: x > 30 ? 'Worse' : 'Better',
}));

const EXAMPLES = {
  'error-rate': (title) =>
    errorRateFigure(
      [
        curve,
        {
          label: title,
          style: 'bound',
          points: [
            { ebn0: 1, fer: 1e-3 },
            { ebn0: 3, fer: 1e-5 },
          ],
        },
      ],
      { title },
    ),
  sweep: (title) => sweepFigure(sweep, { title }),
  matrix: (title) => matrixFigure(square, { title, lift: 2, highlight: [3] }),
  cycle: (title) => cycleFigure(square, { bits: [0, 3], checks: [0, 1] }, { title }),
  ruler: (title) => rulerFigure([0, 1, 2, 6], { title }),
};

const parse = ({ svg }) => new DOMParser().parseFromString(svg, 'image/svg+xml');
const texts = (figure) => [...parse(figure).querySelectorAll('text')].map((text) => text.textContent);

describe.each(Object.entries(EXAMPLES))('the %s figure', (name, draw) => {
  test('matches its snapshot', () =>
    expect(draw('An example').svg).toMatchFileSnapshot(`fixtures/${name}.svg`));

  test("keeps a user's text as text", () => {
    const title = '</title><script>"&\'</script>\0';
    const figure = draw(title);
    expect(parse(figure).querySelector('script')).toBeNull();
    expect(texts(figure)).toContain(title.replace('\0', ' '));
    expect(JSON.stringify(figure.plotly ?? {})).not.toContain('<script>');
    expect(figureToHtml(figure)).not.toContain('<script>"&');
    // The rasteriser has a strict XML parser.
    expect([...figureToPng(figure, { scale: 0.5 }).subarray(1, 4)]).toEqual([0x50, 0x4e, 0x47]);
  });
});

test('error rates sit on powers of ten, and a point without errors is an upper bound', () => {
  const figure = errorRateFigure([curve]);
  expect(texts(figure)).toEqual(
    expect.arrayContaining(['10−1', '10−6', 'Eb/N0 (dB)', 'No errors seen: upper bound']),
  );
  const height = (element) => Number(/,([\d.]+)\)/.exec(element.getAttribute('transform'))[1]);
  const tick = [...parse(figure).querySelectorAll('text')].find((text) => text.textContent === '10−2');
  expect(Number(parse(figure).querySelectorAll('circle')[1].getAttribute('cy'))).toBe(height(tick));
  expect(figure.plotly.data).toMatchObject([
    { x: [1, 2, 3], text: expect.arrayContaining(['20 errors in 1000000 frames']) },
    { x: [3.5], y: [3e-6] },
  ]);
});

test.each([
  [() => errorRateFigure([]), /no point/],
  [() => errorRateFigure([{ label: 'x', points: [{ ebn0: 1, fer: NaN }] }]), /curve x has a point at 1/],
  [
    () => errorRateFigure([curve, { label: 'x', points: [{ probability: 0.1, fer: 0.1 }] }]),
    /cannot share an axis/,
  ],
  [() => cycleFigure(square, { bits: [0, 1], checks: [0, 1] }), /no one in row 0, column 1/],
  [() => matrixFigure(square, { lift: 3 }), /no blocks of size 3/],
  [() => rulerFigure([1, 1]), /distinct marks/],
])('data that cannot be drawn is refused: %#', (draw, message) => expect(draw).toThrow(message));
