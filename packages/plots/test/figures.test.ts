import { lrcMatrix, parseCode, repairSchedule } from '@golomb-codes/core';
import * as Plot from '@observablehq/plot';
import { DOMParser } from 'linkedom';
import { describe, expect, test, vi } from 'vitest';
import {
  chartFigure,
  cycleFigure,
  errorRateFigure,
  exitFigure,
  limitCurves,
  llrFigure,
  matrixFigure,
  plotlyFigure,
  rulerFigure,
  sweepFigure,
  tannerFigure,
  uncodedCurve,
} from '../src/index.js';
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
  tanner: (title) => tannerFigure(square, { title, cycle: { bits: [0, 3], checks: [0, 1] } }),
  chart: (title) =>
    chartFigure({
      title,
      color: { legend: true },
      marks: [Plot.dot(sweep, { x: 'x', y: 'ebn0', fill: 'group', ariaLabel: () => title })],
    }),
  exit: (title) => {
    const line = (...pairs) => pairs.map(([toBits, toChecks]) => ({ toBits, toChecks }));
    const [bits, checks] = [line([0, 0.6], [1, 1]), line([0, 0], [0.2, 0.6], [1, 1])];
    return exitFigure({ bits, checks, trajectory: line([0, 0], [0, 0.6], [0.2, 0.6]) }, { title });
  },
  llr: (title) => llrFigure([3, -1, 0, Infinity], { title, sent: [0, 0, 0, 1] }),
  protograph: (title) => tannerFigure(parseCode('ccsds:128'), { title }),
  ruler: (title) => rulerFigure([0, 1, 2, 6], { title }),
};

const parse = ({ svg }) => new DOMParser().parseFromString(svg, 'image/svg+xml');
const texts = (figure) => [...parse(figure).querySelectorAll('text')].map((text) => text.textContent);

describe.each(Object.entries(EXAMPLES))('the %s figure', (name, draw) => {
  test('matches its snapshot', () =>
    expect(draw('An example').svg).toMatchFileSnapshot(`fixtures/${name}.svg`));

  test('does not depend on what was drawn before', () => expect(draw('A').svg).toBe(draw('A').svg));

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
    { name: 'No errors seen: upper bound' },
  ]);
});

test.each([
  [
    () => errorRateFigure([{ ebn0: 1, frames: 5, frameErrors: 6 }]),
    /frameErrors of the point of Curve 1 at 1/,
  ],
  [() => errorRateFigure([curve], { width: 100 }), /the width must be/],
  [() => llrFigure([1, NaN]), /LLR of bit 1 is NaN/],
  [() => llrFigure([1, 2], { sent: [0] }), /for each of the 2 LLRs/],
  [() => errorRateFigure([{ label: 'x', points: [{ ebn0: 1, fer: NaN }] }]), /curve x has a point at 1/],
  [
    () => errorRateFigure([curve, { label: 'x', points: [{ probability: 0.1, fer: 0.1 }] }]),
    /cannot share an axis/,
  ],
  [() => cycleFigure(square, { bits: [0, 1], checks: [0, 1] }), /no one in row 0, column 1/],
  [() => matrixFigure(square, { lift: 3 }), /no blocks of size 3/],
  [() => rulerFigure([1, 1]), /distinct marks/],
  [() => rulerFigure('0,1,4'), /a list of marks.*not the string/],
  [() => errorRateFigure([{ x: 1, y: 0.1 }]), /\[\{ label, points \}\], but entry 0 is an object \{ x/],
  [() => errorRateFigure(Promise.resolve()), /await/],
  [() => errorRateFigure([{ points: [{ snr: 1, fer: 0.1 }] }]), /need an ebn0 or a probability.*snr/],
  [() => errorRateFigure([{ ...curve, style: 'dotted' }]), /style of A code must be one of/],
  [() => errorRateFigure([curve], { ber: true }), /A code has no bit error rates/],
  [() => errorRateFigure([curve], 'A title'), /options as an object/],
  [() => matrixFigure([[1, 0]]), /takes a code or a parity-check matrix.*fromDense/],
  [() => cycleFigure(square, [{ bits: [0, 3], checks: [0, 1] }]), /a cycle is \{ bits, checks \}/],
  [() => sweepFigure(curve.points), /point 0 needs finite numbers x/],
  [() => tannerFigure(square, { set: [4] }), /no bit 4/],
  [() => tannerFigure(square, { layout: 'lines' }), /bit 1 has 0/],
  [() => tannerFigure(parseCode('nr:100:400'), { layout: 'rows' }), /at most 120 bits/],
  [() => tannerFigure(parseCode('dvb-s2:16200:7200')), /at most 120 block rows and columns/],
  [() => tannerFigure(parseCode('nr:100:400'), { set: [0], depth: 6 }), /at most 100 bits.*lower the depth/],
  [() => tannerFigure(square, { depth: 2 }), /a depth is for the layout spread/],
  [() => chartFigure([1, 2]), /takes a chart or a mark/],
  [() => plotlyFigure([{ x: [1], y: [1] }]), /takes \{ data, layout \}/],
  [() => figureToPng(curve), /takes a figure/],
])('data that cannot be drawn is refused: %#', (draw, message) => expect(draw).toThrow(message));

test('an unknown option is reported once, and a result or a code needs no unpacking', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const result = { code: { name: 'mine' }, settings: {}, points: curve.points };
  for (let i = 0; i < 2; i++) expect(texts(errorRateFigure(result, { ylabel: 'x' }))).toContain('mine');
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/no option "ylabel".*"yLabel"/)]]);
  expect(matrixFigure({ h: square }).svg).toBe(matrixFigure(square).svg);
  expect([[0, 1, 3]].map(rulerFigure)).toEqual([
    { ...rulerFigure([0, 1, 3]), warnings: [expect.stringContaining('ignores a number')] },
  ]);
  warn.mockRestore();
});

test('bit error rates are drawn without intervals, alone or beside the frame error rates', () => {
  const both = { label: 'A', points: curve.points.map((p) => ({ ...p, ber: p.fer / 10 })) };
  const [line, bound] = errorRateFigure(both, { ber: true }).plotly.data;
  expect([line.y, line.error_y.array, bound.y]).toEqual([[0.05, 0.001, 2e-6], [0, 0, 0], [3e-6]]);
  expect(texts(errorRateFigure(both, { ber: true, fer: true }))).toEqual(
    expect.arrayContaining(['A, FER', 'A, BER', 'Error rate']),
  );
});

test('a limit ends on the axis, and an estimate has a line and a key of its own', () => {
  const limit = {
    label: 'Limit',
    style: 'bound',
    points: [
      { ebn0: 0, fer: 1e-2 },
      { ebn0: 2, fer: 1e-18 },
    ],
  };
  const floor = {
    label: 'Floor',
    style: 'estimate',
    points: [point(4, 1e-7), { ...point(5, 2e-10), lowerEstimate: true }],
  };
  const figure = errorRateFigure([curve, limit, floor]);
  const traces = (name) => figure.plotly.data.filter((trace) => trace.name === name);
  expect(traces('Limit')).toMatchObject([{ x: [0, expect.closeTo(1)], y: [1e-2, 1e-10] }]);
  expect(traces('Floor')).toMatchObject([{ x: [4, 5], line: { dash: 'dashdot' } }, { x: [5] }]);
  expect(texts(figure)).toContain('Lower estimate: the rate may be higher');
});

test('estimates are never joined to counts, and results of one code are told apart', () => {
  const lines = (curves) =>
    errorRateFigure(curves).plotly.data.map(({ name, x, line }) => [name, x, line.dash]);
  const mixed = [
    point(1, 0.1),
    { ...point(2, 1e-3), method: 'monte-carlo' },
    { ...point(4, 1e-9), method: 'importance-sampling' },
  ];
  expect(lines(mixed)).toEqual([
    ['Curve 1', [1, 2], 'solid'],
    ['Curve 1, estimated', [4], 'dashdot'],
  ]);
  const run = (iterations) => ({
    code: { name: 'mine' },
    settings: { seed: 1, iterations },
    points: [point(1, 0.1)],
  });
  expect(lines([run(5), run(50)]).map(([name]) => name)).toEqual([
    'mine, iterations 5',
    'mine, iterations 50',
  ]);
});

test('a vague estimate is drawn, and the line passes it by', () => {
  const points = [point(4, 1e-7), { ebn0: 5, fer: 1e-7, ferLow: 1e-9, ferHigh: 1e-6 }, point(6, 1e-9)];
  expect(errorRateFigure({ points, style: 'estimate' }).plotly.data).toMatchObject([
    { x: [4, 6], mode: 'lines+markers' },
    { x: [5], mode: 'markers', showlegend: false },
  ]);
});

test('uncoded BPSK has the textbook rates, and a limit is left out where it does not exist', () => {
  const { points } = uncodedCurve(0, 12);
  const relative = [points[0].ber / 7.865e-2, points[12].ber / 2.388e-3, points[24].ber / 9.006e-9];
  expect(relative).toEqual(Array(3).fill(expect.closeTo(1, 3)));
  const at = (fer) => ({ capacity: 0, normal: 1, metaConverse: 1, rcu: fer < 1e-2 ? null : 2 });
  const lowest = limitCurves(at, { lowest: 1e-4 }).map(({ points }) => points.at(-1).fer);
  expect(lowest).toEqual([1e-4, 1e-4, 1e-4, 1e-2]);
});

test('the curve of a limit crosses no gap, and says where it is left out and why', () => {
  const at = (fer) => ({
    normal: fer === 0.7 || fer < 1e-2 ? null : 1,
    reasons: { normal: 'it is too rough' },
  });
  const [{ points, warnings }] = limitCurves(at, { lowest: 1e-3, only: ['normal'] });
  expect(points.map(({ fer }) => fer)).toEqual([0.5, 0.3, 0.1, 0.03, 0.01]);
  expect(warnings).toEqual([
    'Normal approximation is left out at FER 9e-1: a line would have to cross a gap',
    'Normal approximation is left out at FER 7e-1, 1e-3: it is too rough',
  ]);
});

test('a Tanner graph names what is marked on it', () => {
  const code = { h: lrcMatrix([0, 1, 4], 5, { c: 3, shift: 'down' }) };
  const legend = (options) => texts(tannerFigure(code, options)).filter((text) => /\s/.test(text));
  expect(legend({ set: [0] })).toEqual([
    'A (1, 2) set of bits',
    'Checks that meet it an odd number of times',
  ]);
  expect(texts(tannerFigure(square, { set: [0, 3] }))).toContain('A (2, 0) set of bits: a codeword');
  const repair = repairSchedule(code.h, [0, 1, 2, 5, 12]);
  expect(legend({ repair, layout: 'lines' })).toEqual(['Repaired in round 1', 'Repaired in round 2']);
  expect(legend({ repair, round: 1, layout: 'spread' })).toEqual(['Repaired in round 1', 'Still lost']);
});

test('a chart may have a colour ramp or a raster, which Plot paints on a canvas', () => {
  const { svg } = chartFigure({
    color: { legend: true },
    marks: [Plot.raster([1, 2, 3, 4], { width: 2, height: 2 })],
  });
  expect(svg.match(/ href="data:image\/png/g)).toHaveLength(2);
});

test('a plotly figure has a static form only where that would mean the same', () => {
  const trace = { x: new Int8Array([1, 2]), y: [0.1, 1e-3], name: 'a<sub>1</sub>' };
  const figure = plotlyFigure({ data: [trace, trace], layout: { yaxis: { type: 'log' } } });
  expect(figure.plotly.data[0].x).toEqual([1, 2]);
  expect(texts(figure)).toEqual(expect.arrayContaining(['10−3', 'a1']));
  for (const other of [
    { type: 'heatmap', z: [[1]] },
    { ...trace, yaxis: 'y2' },
    { ...trace, stackgroup: 'a' },
  ]) {
    expect(() => figureToPng(plotlyFigure({ data: [other] }))).toThrow(/only plotly.js/);
  }
});

test('clip paths and markers share a name only if they are equal', () => {
  const line = (stroke) => Plot.lineY([1, 3, 2], { stroke, marker: 'circle', clip: true });
  const draw = (width) => chartFigure({ width, marks: [line('red'), line('blue'), line('red')] });
  const [narrow, wide] = [300, 600].map((width) => {
    const figure = draw(width);
    expect(draw(width).svg).toBe(figure.svg);
    const names = [...parse(figure).querySelectorAll('[id]')].map(({ id }) => id);
    const used = [...figure.svg.matchAll(/url\(#(.*?)\)/g)].map(([, name]) => name);
    expect(names.toSorted()).toEqual([...new Set(used)].sort());
    return names;
  });
  // Each has one frame and two markers, and only the frames differ.
  expect([narrow.length, wide.length, new Set([...narrow, ...wide]).size]).toEqual([3, 3, 4]);
});
