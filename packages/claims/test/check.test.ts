import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseCode } from '@golomb-codes/core';
import { errorRateFigure } from '@golomb-codes/plots';
import { findThreshold, simulate } from '@golomb-codes/simulation';
import { afterAll, describe, expect, test } from 'vitest';
import { countsOf } from '../../../test/counts.js';
import { aboutDecibels, always, checkPaper, clearlyPositive, difference, exactly } from '../src/index.js';

const root = mkdtempSync(join(tmpdir(), 'golomb claims '));
afterAll(() => rmSync(root, { recursive: true }));
const newFolder = () => mkdtempSync(join(root, 'paper-'));
const item = (id, compute) => ({ id, title: `On ${id}`, compute });
const stating = (id, computed) => item(id, () => ({ comparisons: [exactly('Girth', 8, computed)] }));
const paperOf = (...claims) => ({ title: 'A <b>paper</b>', claims });
const read = (...path) => readFileSync(join(...path), 'utf8');

describe('verdicts', () => {
  test('one with nothing pinned is reported as such, and never as known', async () => {
    const out = newFolder();
    const report = await checkPaper(paperOf(stating('a', 8), stating('b', 8)), {
      out,
      verdicts: { a: { verdict: 'reproduced' } },
    });
    expect([report.unchanged, report.claims.map(({ verdict, pinned }) => [verdict, pinned])]).toEqual([
      false,
      [
        ['reproduced', true],
        ['reproduced', false],
      ],
    ]);
    for (const text of [read(out, 'summary.md'), read(out, 'report.html')]) {
      expect(text).toMatch(/No verdict is on record for 1 of them[^]*Not pinned[^]*On b/);
      expect(text).not.toMatch(/same as those on record|Not as known|(?<!\\)<b>paper/);
    }
  });

  test('once pinned, a run fails when a verdict or a known difference moves, either way', async () => {
    const verdicts = join(newFolder(), 'verdicts.json');
    const isUnchanged = async (a, b, options) =>
      (await checkPaper(paperOf(stating('a', a), stating('b', b)), { verdicts, ...options })).unchanged;
    expect([
      await isUnchanged(8, 6),
      await isUnchanged(8, 6, { pin: true }),
      await isUnchanged(8, 6),
    ]).toEqual([false, true, true]);
    expect([await isUnchanged(6, 6), await isUnchanged(8, 8), await isUnchanged(8, 4)]).toEqual([
      false,
      false,
      false,
    ]);
    expect([await isUnchanged(6, 4, { pin: true, only: 'a' }), await isUnchanged(6, 6)]).toEqual([
      true,
      true,
    ]);
  });

  test('a claim that could not be computed is not pinned, and one that is gone is named', async () => {
    const verdicts = join(newFolder(), 'verdicts.json');
    await checkPaper(
      paperOf(
        stating('a', 8),
        item('b', () => parseCode('qc:1')),
      ),
      { verdicts, pin: true },
    );
    expect(JSON.parse(read(verdicts))).toEqual({ a: { verdict: 'reproduced' } });
    expect((await checkPaper(paperOf(stating('constructor', 8)), { verdicts })).warnings).toEqual([
      expect.stringContaining('pinned for a,'),
    ]);
  });
});

test.each([
  [() => undefined, /must return an object/],
  [() => ({ comparison: [] }), /"comparison", which is none of/],
  [
    () => ({ comparisons: [{ label: 'x', printed: 1, computed: 1, agrees: Promise.resolve(false) }] }),
    /a comparison is/,
  ],
  [() => ({ comparisons: [exactly('x', undefined, undefined)] }), /compares undefined/],
  [() => ({ comparisons: [exactly('x', 1, 2), exactly('x', 1, 1)] }), /two comparisons have the label/],
  [() => ({ comparisons: [always('x', [1], async () => false)] }), /not by a promise/],
  [
    () => ({ comparisons: [clearlyPositive('x', { ebn0: null, standardError: null })] }),
    /a simulated value has/,
  ],
  [
    () => ({ comparisons: [aboutDecibels('x', 0, difference({ ebn0: 1, standardError: 0 }, undefined))] }),
    /a simulated value has/,
  ],
  [() => ({ table: { caption: '', columns: ['a'], rows: [[null]] } }), /row 0 of the table has null/],
  [() => ({ figure: Promise.resolve() }), /put `await`/],
  [() => ({ numbers: { b3: 1 } }), /cannot name a macro/],
  [() => ({ numbers: { gain: NaN } }), /the number gain is the number NaN/],
  [({ compare }) => compare({ 50: 'nr:8:16', 36: 'nr:8:24' }), /sorts labels such as 36/],
  [(context) => context.nothing(), /not a function \(check\.test\.ts:\d+\)/],
])('a mistake in an item is a problem, and no verdict: %#', async (compute, message) => {
  const { claims } = await checkPaper(paperOf(item('a', compute)), {
    verdicts: { a: { verdict: 'not-checkable' } },
    out: newFolder(),
  });
  expect(claims[0].problems).toEqual([expect.stringMatching(message)]);
});

test.each([
  [{ claims: [] }, /a paper is/],
  [paperOf(), /no claim/],
  [paperOf(stating('../a', 8)), /names files/],
  [paperOf(stating('a', 8), stating('A', 8)), /two items have the id a/],
  [paperOf({ id: 'a' }), /item 0 of the paper needs/],
])('a paper that is none is refused: %#', (paper, message) =>
  expect(checkPaper(paper)).rejects.toThrow(message),
);

test('numbers become macros, and an item that fails leaves nothing of its last run for the paper to show', async () => {
  const out = newFolder();
  const numbers = { count: 71, loss: -0.5, floor: 2.5e-11, text: '5% ± \\x' };
  const figure = errorRateFigure([{ ebn0: 1, fer: 0.1 }]);
  await checkPaper(paperOf(item('a', () => ({ numbers, figure, comparisons: [exactly('x', 1, 1)] }))), {
    out,
  });
  expect(read(out, 'numbers.tex').split('\n').slice(1, -1)).toEqual([
    String.raw`\newcommand{\count}{71}`,
    String.raw`\newcommand{\loss}{\ensuremath{-0.5}}`,
    String.raw`\newcommand{\floor}{\ensuremath{2.5\cdot 10^{-11}}}`,
    String.raw`\newcommand{\text}{\mbox{5\% $\pm$ \textbackslash{}x}}`,
  ]);
  const files = ['figures/a.tex', 'figures/a.svg', 'tables/a.tex'];
  expect(files.filter((name) => existsSync(join(out, name)))).toEqual(files);
  await checkPaper(paperOf(item('a', () => parseCode('qc:1'))), { out });
  expect([
    files.filter((name) => existsSync(join(out, name))),
    read(out, 'numbers.tex').includes('newcommand'),
  ]).toEqual([[], false]);
});

describe('simulations', () => {
  const CODE = 'nr:16:32';
  const GOAL = { fer: 0.01, errors: 10 };
  const simulating = (id) =>
    item(id, async ({ compare, simulate, progress }) => {
      await compare([CODE], { ...GOAL, onProgress: undefined });
      for (const ebn0 of [1, 2, 3]) {
        await simulate(CODE, { ebn0, errors: 300, onProgress: undefined });
        progress(ebn0 / 3);
      }
      return {};
    });
  const paper = { title: '', claims: [], extensions: [simulating('small')] };
  const countsIn = ({ extensions }, i = 0) => extensions[i].counts;

  function interrupted(options) {
    const controller = new AbortController();
    return checkPaper(paper, {
      ...options,
      signal: controller.signal,
      onProgress: (fraction) => fraction > 0.5 && controller.abort(),
    });
  }

  test("they take the run's seed, are shared between items, and their counts are kept by code", async () => {
    const report = await checkPaper(
      { ...paper, extensions: [simulating('a'), simulating('b')] },
      { seed: 7 },
    );
    const { thresholds, curves } = countsIn(report);
    expect(thresholds[CODE].ebn0).toBe((await findThreshold(parseCode(CODE), { ...GOAL, seed: 7 })).ebn0);
    expect(countsOf(curves[CODE])).toEqual(
      countsOf(await simulate(parseCode(CODE), { ebn0: [1, 2, 3], errors: 300, seed: 7 })),
    );
    // The seconds show that nothing was simulated twice.
    expect(countsIn(report, 1)).toMatchObject({ thresholds, curves });
  });

  test('other settings, and functions that look alike, are never taken for the same', async () => {
    const withNoise =
      (scale) =>
      (symbols, { variance, normals }) => {
        const z = normals();
        return { values: symbols.map((x, i) => x + scale * Math.sqrt(variance) * z[i]), variance };
      };
    const changes = [{}, { iterations: 1 }, { channel: withNoise(1) }, { channel: withNoise(3) }];
    async function compute({ simulate }) {
      for (const change of changes)
        await simulate(CODE, { ebn0: 2, maxFrames: 256, errors: Infinity, ...change });
      return {};
    }
    const { curves } = countsIn(
      await checkPaper({ ...paper, extensions: [item('a', compute)] }, { out: newFolder() }),
    );
    expect(Object.keys(curves)).toEqual([CODE, `${CODE} (2)`, `${CODE} (3)`, `${CODE} (4)`]);
    expect(new Set(Object.values(curves).map(({ points }) => points[0].bitErrors)).size).toBe(4);
  });

  test('a run goes on inside the item where it was interrupted, to the same counts', async () => {
    const out = newFolder();
    const first = await interrupted({ out });
    expect([first.complete, first.extensions]).toEqual([false, []]);
    const folder = join(out, 'unfinished/small');
    const saved = readdirSync(folder).map((name) => JSON.parse(read(folder, name)));

    const resumed = countsIn(await checkPaper(paper, { out }));
    // The seconds show that these are the first run's own frames.
    expect(resumed.thresholds[CODE].result).toEqual(
      saved.find(({ searches }) => searches).searches[0].result,
    );
    const finished = saved.filter(({ complete }) => complete).flatMap(({ points = [] }) => points);
    expect(finished).toHaveLength(2);
    expect(resumed.curves[CODE].points).toEqual(expect.arrayContaining(finished));
    expect(countsOf(resumed.curves[CODE])).toEqual(countsOf(countsIn(await checkPaper(paper)).curves[CODE]));
    expect([existsSync(join(out, 'counts/small.json')), existsSync(join(out, 'unfinished'))]).toEqual([
      true,
      false,
    ]);
  });

  test('the work of another seed is not taken up', async () => {
    const out = newFolder();
    await interrupted({ out });
    const { thresholds, curves } = countsIn(await checkPaper(paper, { out, seed: 2 }));
    expect([thresholds[CODE].result.settings.seed, curves[CODE].settings.seed]).toEqual([2, 2]);
  });

  test('of two runs in one folder, the second does not write what the first is searching for', async () => {
    const out = newFolder();
    const both = await Promise.all([checkPaper(paper, { out }), checkPaper(paper, { out })]);
    expect(
      both
        .flatMap(({ extensions }) => extensions[0].problems)
        .filter((text) => text.includes('is being written by another run')),
    ).toHaveLength(1);
  });
});
