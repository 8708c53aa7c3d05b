import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countsOf, rowsAndCounts, until, workbench } from './workbench.js';

const { json, start, path, saved, framesIn } = workbench();
const CODE = 'qc:1,2,3:0,1,8,12,14,17:37';

test('killed at 20 random moments and resumed, a run ends with the counts of an uninterrupted one', async () => {
  // Each point is saved as it ends, so kills fall between and within many saves. The last point outlasts them all.
  const command = `simulate ${CODE} --ebn0 1:0.02:2.5,4.5 --errors 60`;
  for (const [i, delay] of fc.sample(fc.noBias(fc.nat(40)), 20).entries()) {
    const before = framesIn('killed.json');
    const child = start(`${command} --threads ${1 + (i % 2)} --out killed.json`);
    const exit = once(child, 'exit');
    const atLastPoint = saved('killed.json').points.length >= 76;
    await until(() => atLastPoint || framesIn('killed.json') > before || child.exitCode !== null);
    await setTimeout(delay);
    child.kill('SIGKILL');
    await exit;
    expect(saved('killed.json').complete).toBe(false);
  }
  expect(countsOf(json(`${command} --out killed.json`))).toEqual(countsOf(json(command)));
  expect(readdirSync(path('.')).filter((name) => name.includes('killed'))).toEqual(['killed.json']);
});

test("killed three times, the comparison of Figure 1's codes goes on, and finds the paper's five bad ones", async () => {
  const { figure1 } = JSON.parse(
    readFileSync(new URL('../../../data/printed/qc-ldpc.json', import.meta.url), 'utf8'),
  );
  const options = '--rate 0.5 --count codeword --errors 16';
  const command = `compare qc:1,2,3:${figure1.firstMarks},{${figure1.from}..${figure1.to}}:${figure1.lift} ${options} --out figure.csv`;
  const begun = () => saved('figure.json').searches?.length ?? 0;
  const unfinished = [];
  for (const delay of fc.sample(fc.noBias(fc.nat(300)), 3)) {
    const before = begun();
    const child = start(command);
    const exit = once(child, 'exit');
    while (begun() <= before && child.exitCode === null) await setTimeout(50);
    await setTimeout(delay);
    child.kill('SIGKILL');
    await exit;
    const { complete, searches } = saved('figure.json');
    expect(complete).toBe(false);
    unfinished.push(...searches.filter(({ crossing }) => !crossing).map(({ result }) => result.code.name));
  }
  const comparison = json(command);
  const lastMarks = (rows) =>
    rows.map((row) => figure1.from + comparison.rows.indexOf(row)).sort((a, b) => a - b);
  expect(lastMarks(comparison.rows.toSorted((a, b) => b.ebn0 - a.ebn0).slice(0, 5))).toEqual(
    figure1.degraded,
  );
  expect(lastMarks(comparison.rows.filter(({ lightest }) => lightest <= 8))).toEqual(figure1.degraded);

  // The searches that a kill has cut through are those that could have gone astray.
  const fresh = json(`compare ${[...new Set(unfinished)].join(' ')} ${options}`);
  expect(rowsAndCounts(comparison).searches).toMatchObject(rowsAndCounts(fresh).searches);
  expect(readdirSync(path('.')).filter((name) => name.includes('figure'))).toEqual([
    'figure.csv',
    'figure.json',
  ]);
});
