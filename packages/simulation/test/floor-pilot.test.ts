import { expect, test } from 'vitest';
import { emptyTally } from '../src/results/tally.js';
import { runPilot } from '../src/runs/floor/pilot.js';

/** It decodes 1000 frames a second, after a start of five seconds. */
function slowStarter(framesInTime = Infinity) {
  return async (_, { maxFrames }, from = emptyTally()) => {
    const frames = Math.min(maxFrames, framesInTime);
    return { ...from, frames, seconds: frames > 0 ? 5 + frames / 1000 : 0 };
  };
}

test("the start of the threads is no part of plain simulation's speed, and so of the speed-up", async () => {
  const { tally, framesPerSecond } = await runPilot(slowStarter(), 3, 2000, undefined);
  expect(tally).toMatchObject({ frames: 2000, seconds: 7 });
  expect(framesPerSecond).toBeCloseTo(1000, 6);
});

test('a pilot that ends early has the speed that it saw, or none', async () => {
  expect((await runPilot(slowStarter(64), 3, 2000, undefined)).framesPerSecond).toBeCloseTo(64 / 5.064, 6);
  expect((await runPilot(slowStarter(0), 3, 2000, undefined)).framesPerSecond).toBeNull();
});
