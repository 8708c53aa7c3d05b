import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { fromRows, rank } from '../src/index.js';
import { nextTurn, Run } from '../src/internal.js';

const HOST = Symbol.for('golomb-codes.interrupt');
let now;
beforeEach(() => {
  now = 5000;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
});
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

test('a part has its share of the time that is left, and its end is remembered by the whole', () => {
  const run = new Run({ seconds: 10 });
  now += 2000;
  const part = run.part(1 / 4);
  now += 1999;
  expect([part.goesOn(0, ''), run.wasCutShort]).toEqual([true, false]);
  now += 1;
  expect([part.goesOn(0, ''), run.goesOn(0, ''), run.wasCutShort]).toEqual([false, true, true]);
  expect(run.limits(1 / 2).seconds).toBe(3);
  now += 60_000;
  expect([run.secondsLeft, run.part(1).isOver, new Run(run.limits()).isOver]).toEqual([0, true, false]);
});

test.each([0, -1, NaN])('a time limit of %s is refused', (seconds) => {
  expect(() => rank(fromRows([[0, 1]], 2), { seconds })).toThrow(
    `the time limit must be above 0 seconds, not ${seconds}`,
  );
});

test('progress is reported ten times a second, and never above 1', () => {
  const heard = [];
  const run = new Run({ onProgress: (...report) => heard.push(report) });
  for (let step = 0; step < 25; step++, now += 10) run.goesOn(step / 16, `step ${step}`);
  expect(heard).toEqual([
    [0, 'step 0'],
    [0.625, 'step 10'],
    [1, 'step 20'],
  ]);
});

test("the caller's signal leaves the result to the caller, and a notebook's interrupt throws it", () => {
  const host = new AbortController();
  const own = new AbortController();
  vi.stubGlobal(HOST, host.signal);
  const following = new Run();
  const apart = new Run({ signal: own.signal });
  const both = new Run({ signal: new AbortController().signal });
  own.abort();
  expect([apart.isOver, apart.end('so far'), following.end('whole')]).toEqual([true, 'so far', 'whole']);
  expect(both.isOver).toBe(false);
  host.abort();
  expect([following.part(1 / 2).isOver, both.isOver, both.end('so far')]).toEqual([true, true, 'so far']);
  expect(() => following.end('so far')).toThrow(
    expect.objectContaining({ name: 'AbortError', result: 'so far' }),
  );
});

test('a run that is ending after an interrupt can still have a rank', () => {
  vi.stubGlobal(HOST, AbortSignal.abort());
  expect(rank(fromRows([[0, 1]], 2))).toBe(1);
});

/** The rounds that begin, if this is done in each. */
async function played(rounds, step = (_) => {}) {
  const begun = [];
  for await (const round of rounds) {
    begun.push(round);
    step(round);
  }
  return begun;
}

test('rounds end at their number, their time or their signal, but not before the least', async () => {
  expect(await played(new Run().rounds(3))).toEqual([0, 1, 2]);
  const timed = new Run({ seconds: 1 });
  expect(await played(timed.rounds(), () => (now += 600))).toEqual([0, 1]);
  expect([await played(timed.rounds()), await played(timed.rounds(5, 1))]).toEqual([[], [0]]);
  expect(await played(timed.rounds(0, 1))).toEqual([]);
});

test('an event that waits is heard before the next round, though no round awaits anything', async () => {
  const controller = new AbortController();
  const step = (round) => round === 2 && setImmediate(() => controller.abort());
  expect(await played(new Run({ signal: controller.signal }).rounds(100), step)).toEqual([0, 1, 2]);
});

test.each([setImmediate, undefined])(
  'work that takes turns lets a timer in, with setImmediate %s',
  async (immediate) => {
    vi.stubGlobal('setImmediate', immediate);
    const signal = AbortSignal.timeout(1);
    let turns = 0;
    for (; !signal.aborted && turns < 1e6; turns++) await nextTurn();
    expect(turns).toBeLessThan(1e6);
  },
);
