import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workbench } from './workbench.js';

const { run, json, path, saved, expectRefused } = workbench();
const QUICK = '--fer 0.05 --errors 20';
const FAMILY = `compare qc:1,2,3:0,1,4,9,{11..15..2}:31 --baseline peg:155:93:3 ${QUICK}`;
const read = (name) => readFileSync(path(name), 'utf8');

test('a family and a baseline give one table, in every format, from one run', () => {
  const comparison = json(`${FAMILY} --out family.csv`);
  expect(comparison.rows.map(({ code }) => code)).toEqual(
    [11, 13, 15].map((last) => `qc:1,2,3:0,1,4,9,${last}:31`).concat('peg:155:93:3'),
  );
  expect([saved('family.json'), comparison.baseline]).toEqual([comparison, 3]);
  const [heading, ...lines] = read('family.csv')
    .trim()
    .replace(/"[^"]*"/g, 'code')
    .split('\n')
    .map((line) => line.split(','));
  for (const field of ['n', 'k', 'girth', 'ebn0', 'low', 'high', 'gapToLimit', 'differenceLow'])
    expect(lines.map((line) => Number(line[heading.indexOf(field)]))).toEqual(
      comparison.rows.map((row) => row[field]),
    );

  // The seconds in the counts show that nothing was simulated again.
  expect(json(`${FAMILY} --out family.tex`)).toEqual(comparison);
  const { stdout } = run(`${FAMILY} --out family.md --columns code,ebn0`);
  for (const text of [read('family.tex'), read('family.md'), stdout]) {
    expect(text).toContain(`${comparison.rows[0].ebn0.toFixed(2)} (`);
    expect(text).toContain('The codes differ in rate');
  }
});

test('plot draws the thresholds from the run and from its CSV alike, and the points on request', () => {
  json(`${FAMILY} --out drawn.csv`);
  for (const file of ['drawn.json', 'drawn.csv'])
    expect(json(`plot ${file} --limits --out ${file}.svg`).curves).toEqual([
      'qc:1,2,3:0,1,4,9,x:31',
      'Meta-converse',
      'peg:155:93:3',
    ]);
  expect(read('drawn.csv.svg')).toBe(read('drawn.json.svg'));
  expect(json('plot drawn.json --curves --axis esn0 --out curves.svg').curves).toHaveLength(4);
  expectRefused('plot drawn.json --axis esn0 --out x.svg', /--curves draws/);
  expectRefused('plot drawn.csv --curves --out x.svg', /holds thresholds and no curves/);
});

test('threshold writes and continues the same kind of file', () => {
  const found = json(`threshold nr:24:48 ${QUICK} --out one.md`);
  expect(read('one.md')).toContain(`| nr:24:48 | 56 | 48 | 24 | 0.500 | ${found.ebn0.toFixed(2)} (`);
  expect(json(`threshold nr:24:48 ${QUICK} --out one.json`)).toEqual(found);
  expect(json('plot one.json --out one.svg').curves).toEqual(['nr:24:48']);
  expect(json(`compare nr:24:48 ${QUICK} --out one.json`).searches[0].result).toEqual(found.result);
});

test('files of one name are told apart, and options for files pass a short form by', () => {
  for (const [folder, shift] of [
    ['a', 3],
    ['b', 4],
  ]) {
    mkdirSync(path(folder));
    writeFileSync(path(`${folder}/h.txt`), `0 0 0 0\n0 1 ${shift} 9\n`);
  }
  const { rows, baseline } = json(
    `compare a/h.txt b/h.txt lrc:0,1,4,6:13 --lift 13 --baseline lrc:0-1-4-6 ${QUICK}`,
  );
  expect([rows.map(({ code }) => code), baseline]).toEqual([['a/h.txt', 'b/h.txt', 'lrc:0,1,4,6:13'], 2]);
});

test('punctured and shortened columns change the code and its name', () => {
  expect(json('analyze ccsds:128 --shorten 0-15 --puncture 120-126,127')).toMatchObject({
    code: 'ccsds:128 punctured 120-127 shortened 0-15',
    n: 112,
    k: 48,
    transmitted: 104,
  });
  expectRefused(
    'analyze ccsds:128 --puncture 100-128',
    /ccsds:128: a punctured position must be .* to 127, not 128/,
  );
});

test('a poor P is explained, and a code without a threshold fails the command and keeps its row', () => {
  const { status, stdout, stderr } = run(
    `compare qc:1,2,3:0,2,11,26,42,45:43 lrc:0,1,3:7 --puncture 0-14 ${QUICK}`,
  );
  expect(status).toBe(1);
  expect(json('analyze qc:1,2,3:0,2,11,26,42,45:43').warnings).toEqual([
    expect.stringContaining('nearest P with girth 8'),
  ]);
  expect(stderr).toMatch(
    /marks 2 and 45 are equal modulo 43[^]*lrc:0,1,3:7 punctured 0-14: .* does not cross/,
  );
  expect(stdout).toMatch(/\nlrc:0,1,3:7 punctured 0-14 .* – /);
});

test.each([
  ['--out x.pdf', /should end in/],
  ['--out nowhere/x.csv', /cannot write nowhere/],
  ['--label a', /1 labels for 2 codes/],
  ['--label a --label $x --math', /not closed/],
  ['--columns code,speed', /a column must be one of/],
  ['nr:24:48', /two codes are called/],
  ['nr:8:{16..9999}', /number of values in/],
  ['--channel bsc', /a threshold is an Eb\/N0/],
])('compare refuses %s before any work', (flags, message) => {
  expectRefused(`compare nr:24:48 ccsds:128 --out never.json ${flags}`, message);
  expect(existsSync(path('never.json'))).toBe(false);
});

test("a result file is not taken for a table's run", () => {
  json('simulate nr:24:48 --ebn0 1 --out taken.json');
  const before = read('taken.json');
  expectRefused('compare nr:24:48 --out taken.csv', /taken\.json is not a usable comparison file/);
  expect(read('taken.json')).toBe(before);
});

test('Es/N0 goes from simulate to the axis, where the limits follow it', () => {
  expect(run('simulate nr:24:48 --esn0 -1,0 --out es.json').stdout).toMatch(
    /Es\/N0 \(dB\) +Eb\/N0 \(dB\).*\n +-1 +2\.0103 /,
  );
  const levelsOf = (flags, column) => {
    json(`plot es.json --limits --out es.csv ${flags}`);
    const [heading, ...lines] = read('es.csv')
      .trim()
      .replace(/"[^"]*"/g, 'name')
      .split('\n')
      .map((line) => line.split(','));
    return lines.map((line) => Number(line[heading.indexOf(column)]));
  };
  const byBit = levelsOf('--no-uncoded', 'ebn0');
  expect(levelsOf('--no-uncoded --axis esn0', 'esn0')).toEqual(
    byBit.map((level) => expect.closeTo(level - 3.0103, 4)),
  );
  expect(levelsOf('--axis ebn0', 'ebn0').length).toBeGreaterThan(byBit.length);
});

test('the flags for print reach the figure', () => {
  json('simulate nr:24:48 --ebn0 1,2 --out p.json');
  json('simulate ccsds:128 --ebn0 1,2 --out q.json');
  json(
    'plot p.json q.json --out p.tex --width 88mm --x-range 0,3 --legend top-right --color black --marker auto,star --dash dotted --dash solid --label $a_1$ --label b --math',
  );
  expect(read('p.tex')).toMatch(
    /curve1\}\{RGB\}\{0,0,0\}[^]*88mm[^]*xmin=0, xmax=3[^]*north east[^]*densely dotted, mark=\*[^]*\{\$a_1\$\}[^]*mark=golomb-star/,
  );
  expectRefused('plot p.json q.json --out p.svg --color red,green,blue', /3 values for 2 curves/);
});
