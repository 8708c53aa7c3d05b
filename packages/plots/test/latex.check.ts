// Needs pdflatex with pgfplots, and poppler's pdffonts and pdftotext.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { comparisonFigure, errorRateFigure, plotlyFigure } from '../src/index.js';
import { saveFigure, saveTable } from '../src/node/index.js';

const cwd = mkdtempSync(join(tmpdir(), 'golomb latex '));
afterAll(() => rmSync(cwd, { recursive: true }));
const run = (program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

function compiled(name) {
  run('pdflatex', '-interaction=nonstopmode', '-halt-on-error', '-no-shell-escape', `${name}.tex`);
  expect(readFileSync(join(cwd, `${name}.log`), 'utf8')).not.toMatch(/Overfull|dropped|pgfplots Warning/);
  return run('pdftotext', `${name}.pdf`, '-');
}

const point = (ebn0, fer) => ({ ebn0, fer, ferLow: fer / 2, ferHigh: 2 * fer || 1e-6 });
const curves = errorRateFigure(
  [
    {
      label: 'B₃ at 50% & {a_b}, σ = 1 \\input{x} #^~',
      points: [point(1, 0.1), point(2, 1e-4), point(3, 0)],
    },
    {
      label: 'Floor',
      style: 'estimate',
      points: [point(4, 1e-9), { ...point(5, 1e-12), lowerEstimate: true }],
    },
    {
      label: 'Limit',
      style: 'bound',
      points: [
        { ebn0: 0, fer: 0.5 },
        { ebn0: 2, fer: 1e-40 },
      ],
    },
  ],
  { title: 'Café' },
);

test('the pgfplots file compiles by itself and inside a paper, and labels stay text', async () => {
  await saveFigure(join(cwd, 'curves.tex'), curves);
  expect(compiled('curves')).toMatch(/Frame error rate[^]*50% &[^]*\\input\{x\}[^]*Floor[^]*Limit/);

  await saveFigure(
    join(cwd, 'bars.tex'),
    plotlyFigure({ data: [{ type: 'bar', x: ['one', '한'], y: [2, 3] }] }),
  );
  writeFileSync(
    join(cwd, 'paper.tex'),
    String.raw`\documentclass[twocolumn]{article}\usepackage{pgfplots}\pgfplotsset{compat=newest}\begin{document}
      \begin{figure}\input{curves}\end{figure} \begin{figure}\input{bars}\end{figure} The end.\end{document}`,
  );
  const paper = compiled('paper');
  for (const text of ['Floor', 'one', 'The end.']) expect(paper).toContain(text);
});

test('gaps, reversed and category axes, shapes and annotations compile, and stand where they should', async () => {
  const figure = {
    data: [
      {
        x: ['Golomb', 'Singer', 'Ruzsa', 'Bose'],
        y: [0.1, 0.01, null, 1e-4],
        error_y: { array: [0.2, 0, 0, 0] },
      },
    ],
    layout: {
      xaxis: { autorange: 'reversed' },
      yaxis: { type: 'log' },
      shapes: [
        { type: 'rect', xref: 'paper', x0: 0, x1: 1, y0: 1e-3, y1: 1e-2, fillcolor: 'rgba(0, 128, 0, 0.2)' },
      ],
      annotations: [{ x: 'Singer', y: -2, text: 'aim&50%', ax: 0 }],
    },
  };
  await saveFigure(join(cwd, 'notes.tex'), figure);
  await saveFigure(join(cwd, 'direct.pdf'), figure);
  compiled('notes');
  for (const file of ['notes.pdf', 'direct.pdf']) {
    const words = run('pdftotext', '-bbox', file, '-');
    const centre = (word) => {
      const [, left, right] = new RegExp(`xMin="([\\d.]+)"[^>]*xMax="([\\d.]+)"[^>]*>${word}<`).exec(words);
      return (Number(left) + Number(right)) / 2;
    };
    const places = ['Bose', 'Ruzsa', 'Singer', 'Golomb'].map(centre);
    expect(places).toEqual(places.toSorted((a, b) => a - b));
    expect(Math.abs(centre('aim&amp;50%') - centre('Singer'))).toBeLessThan(1);
  }
});

test('the PDF embeds every font that it names, and its labels are text', async () => {
  await saveFigure(join(cwd, 'figure.pdf'), curves);
  const fonts = run('pdffonts', 'figure.pdf').trim().split('\n').slice(2);
  expect(fonts).toEqual([
    expect.stringMatching(/DejaVu.* yes yes yes/),
    expect.stringMatching(/Bold.* yes yes yes/),
  ]);
  expect(run('pdftotext', 'figure.pdf', '-')).toContain('B₃ at 50% & {a_b}, σ = 1');
});

test('a dozen curves with mathematics, a family and its long table fit a two-column paper', async () => {
  const dozen = Array.from({ length: 12 }, (_, i) => ({
    label: `$\\sigma_{${i}}^2$ at 5%`,
    points: [point(1, 0.1), point(2 + i, 1e-4)],
  }));
  const rows = Array.from({ length: 71 }, (_, i) => {
    const ebn0 = 2.5 + (i % 7) / 10;
    const level = {
      ebn0,
      low: ebn0 - 0.05,
      high: ebn0 + 0.05,
      difference: -0.1,
      differenceLow: -0.2,
      differenceHigh: 0,
    };
    return {
      code: `qc:1,2,3:0,1,8,12,14,${29 + i}:200`,
      n: 1200,
      k: 604,
      rate: 0.5,
      girth: 8,
      cycles: 6200,
      lightest: 16,
      gapToLimit: 1.5,
      ...level,
    };
  });
  const comparison = { fer: 1e-3, rows, warnings: ['The codes differ in rate.'] };
  const narrow = { math: true, width: 'column', xRange: [1.5, 9], yRange: [2e-4, 0.5] };
  await saveFigure(join(cwd, 'dozen.tex'), errorRateFigure(dozen, narrow));
  await saveFigure(
    join(cwd, 'wide.tex'),
    errorRateFigure(dozen, { math: true, width: 'page', legend: 'top-right' }),
  );
  await saveFigure(join(cwd, 'family.tex'), comparisonFigure(comparison, { width: '75mm', height: '50mm' }));
  saveTable(join(cwd, 'all.tex'), comparison);
  saveTable(join(cwd, 'few.tex'), { ...comparison, rows: rows.slice(0, 3) }, { columns: ['code', 'ebn0'] });
  writeFileSync(
    join(cwd, 'print.tex'),
    String.raw`\documentclass[twocolumn]{article}\usepackage{pgfplots}\pgfplotsset{compat=1.13}\begin{document}
      \begin{figure}\input{dozen}\end{figure} \begin{figure*}\input{wide}\end{figure*}
      \setbox0\hbox{\input{family}\unskip}\typeout{SIZE \the\wd0 \the\dimexpr\ht0+\dp0\relax}\noindent\box0
      \input{few}\input{all}\end{document}`,
  );
  const paper = compiled('print');
  expect(paper).toMatch(/σ[^]*at 5%[^]*\(continued\)[^]*14,99:200[^]*The codes differ in rate/);
  const log = readFileSync(join(cwd, 'print.log'), 'utf8');
  expect(log).not.toMatch(/too large/);
  const [, width] = /SIZE ([\d.]+)pt/.exec(log);
  expect((width * 25.4) / 72.27).toSatisfy((millimetres) => millimetres > 70 && millimetres <= 75);
});
