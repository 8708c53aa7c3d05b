import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { aboutDecibels, always, exactly } from '@golomb-codes/claims';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { checkClaims, reproduce, writeReport } from '../src/index.js';
import { CLAIMS } from '../src/items.js';
import { toThreeDecimals } from '../src/printed-forms.js';

// A claim is computed again for each changed value, but a long search is run only once for the same arguments.
const remembering = vi.hoisted(() => (search) => {
  const results = new Map();
  return (...args) => {
    const key = JSON.stringify(args);
    if (!results.has(key)) results.set(key, search(...args));
    return structuredClone(results.get(key));
  };
});
vi.mock('@golomb-codes/core', async (original) => {
  const core = await original();
  return { ...core, optimalRulers: remembering(core.optimalRulers) };
});
vi.mock('@golomb-codes/analysis', async (original) => {
  const analysis = await original();
  return { ...analysis, repairCensus: remembering(analysis.repairCensus) };
});

const DATA = join(import.meta.dirname, '../../data');
const exact = await reproduce({ only: CLAIMS.filter(({ simulates }) => !simulates).map(({ id }) => id) });
const claim = (id) => exact.claims.find((result) => result.id === id);

test('every claim has a known verdict, and the exact ones come out as known', () => {
  const known = JSON.parse(readFileSync(join(DATA, 'verdicts.json'), 'utf8'));
  expect(CLAIMS.map(({ id }) => id).sort()).toEqual(Object.keys(known).sort());
  expect(exact.claims.flatMap(({ problems }) => problems)).toEqual([]);
  const differing = exact.claims.filter(({ verdict }) => verdict !== 'reproduced');
  expect(differing.map(({ id }) => id)).toEqual(['lrc-table-1-optimality', 'lrc-example-1', 'lrc-example-2']);
  for (const { comparisons } of differing)
    expect(comparisons.filter(({ agrees, why }) => !agrees && !why)).toEqual([]);
});

test('the values that the papers do not print are those of independent programs', () => {
  expect(claim('lrc-theorem-1').table.rows).toEqual([
    ['1', 207435],
    ['2', 42060],
    ['3', 405],
    ['never repaired', 0],
  ]);
  expect(claim('lrc-table-1-optimality').comparisons[4].why).toMatch(
    /246\/343 = 0.71720 is below .* 0.71761/,
  );
  expect(claim('lrc-example-2').notes[0]).toContain('{1, 2, 6, 12}');
  expect(claim('lrc-theorem-2').notes[1]).toMatch(/m = 22 has girth 8/);
  expect(claim('qc-theorem-2').table.rows).toEqual([
    [5, '{0, 1, 16, 66, 72}', 361, 10],
    [6, '{0, 3, 21, 100, 110}', 661, 12],
  ]);
});

describe('a changed printed value is noticed', () => {
  const data = mkdtempSync(join(tmpdir(), 'golomb data '));
  cpSync(DATA, data, { recursive: true });
  afterAll(() => rmSync(data, { recursive: true }));

  const leaves = (value, path) =>
    typeof value === 'object'
      ? Object.entries(value).flatMap(([key, child]) => leaves(child, [...path, key]))
      : [path];
  const changed = (value) =>
    typeof value === 'boolean'
      ? !value
      : typeof value === 'string'
        ? value.replace('1', '0')
        : Number.isInteger(value)
          ? value + 1
          : value + 0.002;

  test.each([
    ['lrc', 'table1.4', 'lrc-table-1'],
    ['lrc', 'table2.2', 'lrc-table-2'],
    ['lrc', 'table3.7', 'lrc-table-3'],
    ['lrc', 'example1', 'lrc-example-1'],
    ['lrc', 'example2.sums', 'lrc-example-2'],
    ['lrc', 'example2.unrepairable', 'lrc-example-2'],
    ['lrc', 'theorem1.availability', 'lrc-theorem-1'],
    ['lrc', 'theorem2.impossibleM', 'lrc-theorem-2'],
    ['lrc', 'remark1', 'lrc-remark-1'],
    ['qc-ldpc', 'table1.0', 'qc-table-1'],
    ['qc-ldpc', 'table2', 'qc-table-2'],
    ['qc-ldpc', 'table3', 'qc-table-3'],
    ['qc-ldpc', 'figure2', 'qc-figure-2'],
    ['qc-ldpc', 'lemma3.conditions.2', 'qc-lemma-3'],
    ['qc-ldpc', 'theorem1', 'qc-theorem-1'],
    ['qc-ldpc', 'theorem2.girthOfB5', 'qc-theorem-2'],
  ])('in every entry of %s %s', async (paper, part, id) => {
    const file = join(data, 'printed', `${paper}.json`);
    const original = readFileSync(file, 'utf8');
    const at = (root, path) => path.reduce((node, key) => node[key], root);
    for (const path of leaves(at(JSON.parse(original), part.split('.')), part.split('.'))) {
      const printed = JSON.parse(original);
      at(printed, path.slice(0, -1))[path.at(-1)] = changed(at(printed, path));
      writeFileSync(file, JSON.stringify(printed));
      await expect(checkClaims([id], { data }), path.join('.')).rejects.toThrow(id);
    }
    writeFileSync(file, original);
  });

  test('when it makes a known difference go away', async () => {
    const file = join(data, 'printed/lrc.json');
    writeFileSync(file, readFileSync(file, 'utf8').replace('"n": 27', '"n": 21'));
    await expect(checkClaims(['lrc-example-1'], { data })).rejects.toThrow(/n: the known difference is gone/);
  });
});

test('each kind of comparison can fail', () => {
  const rate = { numerator: 806, denominator: 1035, value: 806 / 1035 };
  expect([0.777, 0.778, 0.779, 0.78].map((printed) => toThreeDecimals('', printed, rate).agrees)).toEqual([
    false,
    true,
    true,
    false,
  ]);
  expect(
    [0.4, 0.5, 0.6, 0.7].map(
      (printed) => aboutDecibels('', printed, { ebn0: 0.55, standardError: 0.01 }).agrees,
    ),
  ).toEqual([false, true, true, false]);
  expect(always('', [1, 2], (x) => x < 2)).toMatchObject({ agrees: false, computed: 'in 1 of 2 cases' });
  expect(() => always('', [], () => true)).toThrow(/no case/);
});

/** Writes a report, and returns the function that reads its files. */
function written(reproduction) {
  const folder = mkdtempSync(join(tmpdir(), 'golomb report '));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeReport(reproduction, folder);
  return (name) => readFileSync(join(folder, name), 'utf8');
}

test('tables are quoted for CSV, and are plain ASCII for LaTeX', () => {
  const read = written(exact);
  expect(read('tables/lrc-table-1.csv')).toContain('\n4,"{0, 1, 4, 6}",13,52,27,0.51923,27/52,');
  for (const { id } of exact.claims) expect(read(`tables/${id}.tex`)).toMatch(/^[ -~\n]+$/);
});

test('a claim that a program has added is in the report, and is not called known', () => {
  const { pinned: _, ...own } = { ...claim('lrc-example-1'), id: 'mine' };
  const [page, summary] = ['report.html', 'summary.md'].map(written({ ...exact, claims: [own] }));
  expect(page).toContain('<section id="mine">');
  for (const text of [page, summary])
    expect([text.includes('Not pinned'), text.includes('same as those on record')]).toEqual([true, false]);
});

test('the page and the summary open with the same findings, and say what is proved', () => {
  const [page, summary] = ['report.html', 'summary.md'].map(written(exact));
  for (const text of [page.slice(0, page.indexOf('<table')), summary]) {
    expect(text).toContain('has (n, k) = (21, 8). The paper prints (27, 10).');
    expect(text).toMatch(/Proved here.*QC-LDPC Lemma 3.*QC-LDPC Theorem 1.*QC-LDPC Theorem 2/);
    expect(text).toMatch(/not proved here.*LRC Theorem 1/);
  }
  for (const [, id] of `${page}${summary}`.matchAll(/(?:href="|report\.html)#([\w-]+)/g))
    expect(page).toContain(`<section id="${id}">`);
});

test('a claim with a problem loses its finding, and an assumed value is not counted as evidence', () => {
  const changed = { ...claim('lrc-example-1'), problems: ['<b>k</b> moved.'] };
  const summary = written({ ...exact, claims: [changed], unchanged: false })('summary.md');
  expect(summary).toContain('\\<b\\>k');
  expect(summary).not.toMatch(/21, 8|on record/);
  const comparisons = [false, true].map((assumed) => ({ ...exactly(`${assumed}`, 1, 1), assumed }));
  const page = written({ ...exact, claims: [{ ...claim('qc-lemma-3'), comparisons }] })('report.html');
  expect(page).toContain('1 of 1, and 1 assumed');
});

test('an unknown option is named, and a wrong argument is told what was expected', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  expect(await checkClaims('lrc-example-1', { efort: 'full' })).toHaveLength(1);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/"efort".*"effort"/)]]);
  await expect(reproduce('full')).rejects.toThrow(/options as an object/);
  await expect(checkClaims({ only: ['lrc-example-1'] })).rejects.toThrow(/a list of ids/);
  expect(() => writeReport('report', exact)).toThrow(/takes what `await reproduce\(\)` gives/);
});

test('an interrupted run returns what it finished', async () => {
  const controller = new AbortController();
  const onProgress = (_, id) => id === 'qc-figure-1' && controller.abort();
  const { claims, complete } = await reproduce({
    only: ['qc-table-2', 'qc-figure-1'],
    signal: controller.signal,
    onProgress,
  });
  expect([claims.map(({ id }) => id), complete]).toEqual([['qc-table-2'], false]);
});
