import { readFileSync } from 'node:fs';
import { parseCode } from '@golomb-codes/core';
import { replayFrame, simulate } from '@golomb-codes/simulation';
import { expect, test } from 'vitest';
import { PRESETS } from '../src/live/presets.js';
import { questions } from '../src/live/workers/questions.js';

const about = (code) => ({ source: { fields: { code } }, width: 400 });

test.each(Object.values(PRESETS).flatMap(Object.keys))('%s has its facts and figures', (code) => {
  const { facts, warnings, matrix, protograph } = questions.structure(about(code));
  expect([facts.n, warnings]).toEqual([String(parseCode(code).h.columns), []]);
  expect(matrix.svg).toMatch(/^<svg/);
  // The standard's order of the parity bits hides the circulants of DVB-S2.
  expect(protograph.svg === undefined).toBe(/^(dvb|peg)/.test(code));
  expect(questions.cycles(about(code)).picture.svg).toContain('A cycle of length');
});

test("the cycles are those of the paper's Table II", () => {
  const { table2 } = JSON.parse(
    readFileSync(new URL('../../../data/printed/qc-ldpc.json', import.meta.url), 'utf8'),
  );
  const { facts } = questions.cycles(about(`qc:1,2,3:0,2,11,26,42,45:${table2.lift}`));
  expect(facts['8-cycles']).toBe(table2.b3[8].toLocaleString('en'));
});

test.each([
  ['qc:1,2,3:0,1,4,6:12', /^P = 12 gives girth 4, .* multiple of 12\. The nearest P with girth 8 is \d+\.$/],
  ['qc:1,2,3:0,1,2,6:101', /^No P gives a girth above 6, .* = 0\.$/],
  ['lrc:0,1,4,6:12', /^m = 12 gives girth 8, .* The nearest m with girth 12 is 13\.$/],
])('the cause of the girth of %s is given by an equation that holds', (code, words) => {
  const text = questions.cycles(about(code)).cause?.text ?? questions.structure(about(code)).warnings[0];
  expect(text).toMatch(words);
  const [left, right] = /give (.*) = (−?\d+)/
    .exec(text)
    .slice(1)
    .map((side) => side.replaceAll('−', '-').replaceAll(' ', ''));
  expect(left.match(/[-+]?\d+/g).reduce((sum, term) => sum + Number(term), 0)).toBe(Number(right));
});

test('a ruler is judged with its witness', () => {
  const verdict = (marks) => questions.ruler({ marks, width: 400 }).text;
  expect(verdict('0 1 2 6')).toBe('These marks are no Golomb ruler: 1 − 0 = 2 − 1 = 1.');
  expect(verdict('0,1,3')).toBe('These marks are a Golomb ruler, but no B3 sequence: 1 + 1 + 1 = 0 + 0 + 3.');
});

test('the frames that are stepped through are those of a simulation', async () => {
  const name = 'nr:64:128';
  const code = parseCode(name);
  const result = await simulate(code, { ebn0: 1, maxFrames: 12, backend: 'reference', count: 'codeword' });
  const [point] = result.points;
  expect(point.frameErrors).toBeGreaterThan(0);
  for (let index = 0; index < point.frames; index++) {
    const view = questions.frame({
      ...about(name),
      key: name,
      fields: { ebn0: '1', index: String(index), step: '999' },
    });
    const { errors, iterations, converged } = replayFrame(code, result, point, index);
    expect([view.step, view.wrongBits.at(-1), view.converged]).toEqual([
      iterations,
      errors.length,
      converged,
    ]);
  }
});

test('a limit is drawn for BPSK in Gaussian noise only, in the colour of its code', async () => {
  const run = (name, options) => simulate(parseCode(name), { maxFrames: 64, ...options });
  const results = [await run('ccsds:128', { ebn0: 1 }), null, await run('lrc:0,1,4,6', { ebn0: 1 })];
  const tex = questions.curvesFile({ results, format: 'tex' });
  const colors = [...tex.matchAll(/\\definecolor\{\w+\}\{RGB\}\{(.*)\}/g)].map(([, color]) => color);
  expect(tex).toMatch(/Meta-converse, \(128, 64\)[^]*Meta-converse, \(52, 27\)/);
  expect(colors.slice(2)).toEqual(colors.slice(0, 2));
  for (const link of [
    { ebn0: 1, channel: 'rayleigh' },
    { ebn0: 1, modulation: '16qam' },
    { probability: 0.1, channel: 'bsc' },
  ])
    expect(questions.curvesFile({ results: [await run('ccsds:128', link)], format: 'svg' })).not.toContain(
      'Meta-converse',
    );
});
