import { parseCode } from '@golomb-codes/core';
import { simulate } from '@golomb-codes/simulation';
import { parse } from 'shell-quote';
import { expect, test, vi } from 'vitest';
import { commandFor } from '../src/live/command.js';
import { Race } from '../src/live/race.js';
import { playTurn } from '../src/live/workers/turn.js';

const CODE = 'qc:1,2,3:0,1,8,12,14,17:37';
const race = { ebn0: '3,1:0.5:2', errors: '30', seed: '7' };
const entry = (code, decoder = {}, shared = race) => ({
  source: { fields: { code } },
  decoder,
  race: shared,
});
const countsOf = ({ points }) => points.map(({ seconds: _, ...counts }) => counts);
const track = { play: playTurn, stop() {} };

test('however often a race is stopped, its counts are those of one simulation', async () => {
  let heard = 0;
  const stops = new Set([2, 5, 6, 9]);
  const interrupting = {
    stop() {},
    play: (turn, onCounts) =>
      playTurn(turn, (counts) => {
        onCounts(counts);
        if (stops.delete(++heard)) running.stop();
      }),
  };
  const running = new Race(interrupting, () => {});
  running.enter([entry(CODE), entry(CODE, { algorithm: 'min-sum', scale: '0.8' })]);
  await running.start();
  expect(running.lanes.some(({ result }) => result?.complete)).toBe(false);
  while (!running.isFinished) await running.start();
  expect(stops.size).toBe(0);
  for (const [i, decoder] of [{}, { algorithm: 'min-sum', scale: 0.8 }].entries()) {
    const whole = await simulate(parseCode(CODE), { ebn0: [3, 1, 1.5, 2], errors: 30, seed: 7, ...decoder });
    expect(countsOf(running.lanes[i].result)).toEqual(countsOf(whole));
    expect(running.lanes[i].result).toMatchObject({ complete: true, stop: whole.stop });
  }
});

test('an entrant that stays or comes back keeps its counts, and a bad one fails alone', async () => {
  const running = new Race(track, () => {});
  running.enter([entry(CODE)]);
  await running.start();
  const { result } = running.lanes[0];
  expect(running.enter([entry(CODE)])).toBe(false);
  running.enter([
    entry('lrc:0,1,2'),
    entry(CODE, { scale: '0.5' }),
    entry(CODE, {}, { ebn0: '0:0.1:9' }),
    entry('qc:1,2:0,1:60000'),
  ]);
  await running.start();
  expect(running.lanes.map(({ error }) => error)).toEqual(
    [/not a Golomb ruler/, /min-sum only/, /at most 50 points of a curve, not 91/, /up to 100000 bits/].map(
      (text) => expect.stringMatching(text),
    ),
  );
  running.enter([entry(CODE)]);
  expect(running.lanes[0].result).toBe(result);
});

test('a race with a time limit ends its turn when that is up', () => {
  vi.useFakeTimers();
  const endless = { play: () => new Promise(() => {}), stop: vi.fn() };
  const running = new Race(endless, () => {});
  running.enter([entry(CODE)]);
  running.start(30);
  vi.advanceTimersByTime(30_000);
  vi.useRealTimers();
  expect([endless.stop.mock.calls.length, running.isOutOfTime, running.playing]).toEqual([
    1,
    true,
    undefined,
  ]);
});

test("the command keeps a reader's text as words", () => {
  const code = "-a b'; $(x) *.txt";
  const command = commandFor(
    { code, transpose: 'false', generator: 'true', algorithm: 'min-sum' },
    { ebn0: '-1, 2', device: 'webgl2' },
    'r.json',
  );
  expect(parse(command)).toEqual([
    ...['golomb', 'simulate', `./${code}`, '--no-transpose', '--generator', '--decoder', 'min-sum'],
    ...['--ebn0=-1, 2', '--backend', 'gpu', '--out', 'r.json'],
  ]);
});

test('the speed leaves out the time before the first counts', async () => {
  const counts = (frames, seconds) => ({
    complete: true,
    points: [
      { ebn0: 1, frames: 5, seconds: 9 },
      { ebn0: 2, frames, seconds },
    ],
  });
  async function play(_, onCounts) {
    onCounts(counts(64, 3));
    onCounts(counts(1064, 3.5));
    return counts(1064, 3.5);
  }
  const running = new Race({ play, stop() {} }, () => {});
  running.enter([entry(CODE)]);
  await running.start();
  expect(running.lanes[0].speed).toEqual({ level: 2, frames: 1000, seconds: 0.5 });
});

test('an entrant whose device has failed keeps its counts, and goes on when it is resumed', async () => {
  let turns = 0;
  const play = (turn, onCounts) =>
    ++turns === 2 ? Promise.reject(new Error('the device was lost')) : playTurn(turn, onCounts);
  const running = new Race({ play, stop() {} }, () => {});
  running.enter([entry(CODE)]);
  await running.start();
  expect(running.lanes[0]).toMatchObject({
    error: 'the device was lost',
    result: { complete: false, points: { length: 1 } },
  });
  await running.resume();
  expect(running.lanes[0]).toMatchObject({
    error: undefined,
    result: { complete: true, points: { length: 4 } },
  });
});
