// Needs pdflatex with pgfplots, and poppler's pdffonts and pdftotext.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { errorRateFigure, plotlyFigure } from '../src/index.js';
import { saveFigure } from '../src/node/index.js';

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
