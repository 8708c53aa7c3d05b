// What plotly.js shows is kept in the other formats, or refused by name.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseCode } from '@golomb-codes/core';
import * as Plot from '@observablehq/plot';
import fc from 'fast-check';
import { DOMParser } from 'linkedom';
import { expect, onTestFinished, test } from 'vitest';
import { chartDocument, figureToPgfplots, plotlyFigure } from '../src/index.js';
import { figureToCsv, figureToPng, saveFigure } from '../src/node/index.js';

const line = { x: [1, 2, 3], y: [4, 5, 7] };
const all = ({ svg }, selector) => [
  ...new DOMParser().parseFromString(svg, 'image/svg+xml').querySelectorAll(selector),
];
const tickTexts = (figure, axis) =>
  all(figure, `[aria-label="${axis}-axis tick label"] text`)
    .map((text) => [
      Number(/\((.*),(.*)\)/.exec(text.getAttribute('transform'))[axis === 'x' ? 1 : 2]),
      text.textContent,
    ])
    .sort(([a], [b]) => a - b)
    .map(([, text]) => text);

test('a line is in as many pieces as its values have runs, unless gaps are to be joined', () => {
  const values = fc.array(fc.option(fc.integer({ min: 1, max: 9 }), { freq: 3 }), {
    minLength: 1,
    maxLength: 9,
  });
  fc.assert(
    fc.property(values, fc.boolean(), (y, connectgaps) => {
      const runs = y.filter((value, i) => value && !y[i - 1]).length;
      fc.pre(runs > 0);
      const figure = plotlyFigure({ data: [{ y, connectgaps }] });
      const pieces = connectgaps ? 1 : runs;
      expect(all(figure, '[aria-label="line"] path')[0].getAttribute('d').match(/M/g)).toHaveLength(pieces);
      expect(figureToPgfplots(figure).split('(nan, nan)')).toHaveLength(pieces);
    }),
    { numRuns: 20 },
  );
});

test.each([
  [{ autorange: 'reversed', tickvals: [1, 3] }, [1, 2, 3], ['3', '1']],
  [{ range: [4, 0], tickvals: [1, 3], ticktext: ['a', 'b'] }, [1, 2, 3], ['b', 'a']],
  [{ type: 'category' }, [822, 155, 1086], ['822', '155', '1086']],
  [{ type: 'category', categoryorder: 'category ascending' }, [822, 155, 1086], ['155', '822', '1086']],
  [{ categoryarray: ['z', 'c'] }, ['a', 'b', 'c'], ['z', 'c', 'a', 'b']],
])('the axis %j is kept, across and upwards', (axis, places, expected) => {
  const across = plotlyFigure({ data: [{ ...line, x: places }], layout: { xaxis: axis } });
  const up = plotlyFigure({ data: [{ ...line, y: places }], layout: { yaxis: axis } });
  expect([tickTexts(across, 'x'), tickTexts(up, 'y').reverse()]).toEqual([expected, expected]);
});

test('a shape widens the axis, and one on the frame spans it', () => {
  const shapes = [{ type: 'line', xref: 'paper', x0: 0, x1: 1, y0: 100, y1: 100 }];
  const figure = plotlyFigure({ data: [line], layout: { shapes, xaxis: { range: [0, 8] } } });
  expect(tickTexts(figure, 'y')[0]).toBe('100');
  expect(all(figure, '[aria-label="link"] path')).toHaveLength(1);
  expect(figureToPgfplots(figure)).toContain('(axis cs:0, 100) -- (axis cs:8, 100)');
});

test.each([
  [{ type: 'heatmap' }, {}, 'data[0].type "heatmap"'],
  [{ mode: 'markers+text', text: ['a'] }, {}, 'data[0].mode "markers+text"'],
  [{ marker: { color: [1, 2, 3] } }, {}, 'data[0].marker.color'],
  [{ line: { shape: 'hv' } }, {}, 'data[0].line.shape "hv"'],
  [{ error_y: { type: 'percent', value: 10 } }, {}, 'data[0].error_y.type "percent"'],
  [{ type: 'bar', text: ['a'] }, {}, 'data[0].text'],
  [{ constructor: 1 }, {}, 'data[0].constructor'],
  [{ x: ['2026-01-01', '2026-03-01', '2027-01-01'] }, {}, 'dates on the x axis'],
  [{ x: [1, 2, 'many'] }, {}, 'words among numbers'],
  [{}, { yaxis: { tickformat: '%' } }, 'layout.yaxis.tickformat'],
  [{}, { xaxis: { range: [0, null] } }, 'layout.xaxis.range'],
  [{}, { images: [] }, 'layout.images'],
  [{}, { shapes: [{ type: 'circle' }] }, 'layout.shapes[0].type "circle"'],
  [{}, { shapes: [{ type: 'line', x0: 1 }] }, 'layout.shapes[0].x1 without a place'],
  [{}, { annotations: [{ xref: 'paper', x: 1.2, y: 5 }] }, 'layout.annotations[0].x outside the frame'],
])('%j with %j is refused by name', (trace, layout, name) => {
  const figure = plotlyFigure({ data: [{ ...line, ...trace }], layout });
  for (const write of [figureToPng, figureToPgfplots])
    expect(() => write(figure)).toThrow(`only plotly.js can draw ${name}`);
});

test('the numbers of a figure that only plotly.js can draw are still written as CSV', () => {
  expect(figureToCsv(plotlyFigure({ data: [{ ...line, fill: 'tozeroy' }] }))).toContain('trace 0,3,7');
});

test('saveFigure takes all that show draws', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'golomb figures '));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, 'figure.svg');
  const mark = () => Plot.lineY([1, 4, 9], { marker: true });
  const points = [1, 2].map((ebn0) => ({ ebn0, fer: 10 ** -ebn0 }));
  const values = [
    [mark(), 'aria-label="line"'],
    [{ marks: [mark()], title: 'Squares' }, 'Squares'],
    [Plot.plot({ marks: [mark()], document: chartDocument() }), 'stroke="white"'],
    [{ data: [line], layout: { title: 'Mine' } }, 'Mine'],
    [parseCode('lrc:0,1,3:7').h, '<path'],
    [{ code: { name: 'a result' }, settings: {}, points }, 'a result'],
  ];
  for (const [value, text] of values) {
    await saveFigure(path, value);
    expect(readFileSync(path, 'utf8')).toContain(text);
  }
  await expect(saveFigure(path, { marks: [0, 1, 3] })).rejects.toThrow(/^saveFigure takes a figure, a chart/);
});
