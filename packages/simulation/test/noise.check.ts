import { expect, test } from 'vitest';
import { noiseScores } from './noise-statistics.js';

test('10⁹ samples are Gaussian out to 5σ, and uncorrelated', () => {
  const scores = Object.entries(noiseScores(1e9, [1, 2, 3, 4, 5]));
  console.log(scores.map(([name, z]) => `${name}: z = ${z.toFixed(2)}`).join('\n'));
  expect(scores.filter(([, z]) => !(Math.abs(z) < 4))).toEqual([]);
});
