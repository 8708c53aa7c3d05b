/** The bounds from their definitions, by methods that share nothing with the library's, and the error rates of real codes. */
import { seededRandom } from '@golomb-codes/core/internal';
import erfcx from '@stdlib/math-base-special-erfcx';
import { range } from '@golomb-codes/core';

export const tail = (x) => (x < 0 ? 1 - tail(-x) : (erfcx(x / Math.SQRT2) * Math.exp((-x * x) / 2)) / 2);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const softplus = (x) => (x > 30 ? x : Math.log1p(Math.exp(x)));

/** The LLRs of a fine grid of outputs, with their probabilities. */
function outputs(n, k, ebn0, count = 4000) {
  const amplitude = Math.sqrt(((2 * k) / n) * 10 ** (ebn0 / 10));
  const step = (2 * amplitude + 20) / count;
  return range(0, count).map((i) => {
    const y = -amplitude - 10 + (i + 0.5) * step;
    return {
      llr: 2 * amplitude * y,
      p: (step * Math.exp(-((y - amplitude) ** 2) / 2)) / Math.sqrt(2 * Math.PI),
    };
  });
}

/** The law of a sum of two variables on 0, 1, 2, …, whose last place holds all that lies beyond. */
function convolve(a, b) {
  const last = a.length - 1;
  const result = new Float64Array(a.length);
  let beyond = 0;
  for (let i = 0; i <= last; i++) {
    beyond += b[last - i];
    result[last] += a[i] * beyond;
    for (let j = 0; i + j < last; j++) result[i + j] += a[i] * b[j];
  }
  return result;
}

/** The least FER by the Neyman–Pearson lemma for one s, from the n-fold convolution of the statistic on a lattice. */
export function convolvedConverse(n, k, ebn0, s, bins = 1500) {
  const grid = outputs(n, k, ebn0).map(({ llr, p }) => ({ p, x: softplus(-s * llr) / s }));
  const logScale = Math.log(sum(grid.map(({ p, x }) => Math.exp(Math.log(p) + x))));
  for (let reach = (n - k) / s; reach < (20 * (n - k)) / s; reach *= 1.5) {
    const step = reach / bins;
    const one = new Float64Array(bins + 2);
    for (const { p, x } of grid) {
      const place = Math.min(x / step, bins + 0.999999);
      const i = Math.floor(place);
      one[i] += p * (i + 1 - place);
      one[i + 1] += p * (place - i);
    }
    let law = one;
    for (const digit of n.toString(2).slice(1)) {
      law = convolve(law, law);
      if (digit === '1') law = convolve(law, one);
    }
    // Rounding to the lattice moves the statistic, so Q is normalised with the same rounding.
    const rounding = sum(
      grid.map(({ p, x }) => {
        const share = (x / step) % 1;
        const moved = (1 - share) * Math.exp(-share * step) + share * Math.exp((1 - share) * step);
        return Math.exp(Math.log(p) + x - logScale) * moved;
      }),
    );
    let left = 1;
    for (let i = 0; i <= bins; i++) {
      const underQ = Math.exp(
        Math.log(law[i]) + i * step - n * (logScale + Math.log(rounding)) + k * Math.LN2,
      );
      if (underQ >= left) return sum(law.slice(i + 1)) + law[i] * (1 - left / underQ);
      left -= underQ;
    }
  }
  // So poor an s bounds nothing.
  return 0;
}

/** ln of the number of words that are at least as likely as the one sent: the subsets whose LLRs sum to 0 or less. */
function logRivals(llrs) {
  const bins = 300;
  const budget = -sum(llrs.filter((llr) => llr < 0));
  if (budget === 0) return 0;
  const counts = new Float64Array(bins + 1);
  counts[0] = 1;
  let logScale = 0;
  llrs.forEach((llr, index) => {
    const place = (Math.abs(llr) / budget) * (bins + 0.5);
    const whole = Math.floor(place);
    const share = place - whole;
    for (let i = bins; i >= whole; i--)
      counts[i] += (1 - share) * counts[i - whole] + (i > whole ? share * counts[i - whole - 1] : 0);
    if (index % 500 < 499) return;
    const total = sum(counts);
    counts.forEach((count, i) => (counts[i] = count / total));
    logScale += Math.log(total);
  });
  // The word that was sent lies on the boundary, where the lattice counts it by half.
  return logScale + Math.log(sum(counts) + Math.exp(-logScale) / 2);
}

/** The RCU bound itself, with its relative standard error. Outputs are sampled with Gallager's tilt, and rivals are counted. */
export function sampledRcu(n, k, ebn0, samples) {
  const grid = outputs(n, k, ebn0);
  const laws = range(0, 51).map((i) => {
    const rho = i / 50;
    const xs = grid.map(({ llr }) => rho * softplus(-llr / (1 + rho)));
    const weights = grid.map(({ p }, j) => Math.exp(Math.log(p) + xs[j]));
    return {
      xs,
      weights,
      total: sum(weights),
      exponent: n * Math.log(sum(weights)) - rho * (n - k) * Math.LN2,
    };
  });
  const { xs, weights, total } = laws.reduce((best, law) => (law.exponent < best.exponent ? law : best));
  let running = 0;
  const cumulative = weights.map((weight) => (running += weight / total));
  const random = seededRandom(1);
  function draw() {
    const u = random.uniform();
    let low = 0;
    for (let step = 2048; step >= 1; step /= 2) if (cumulative[low + step - 1] < u) low += step;
    return Math.min(low, grid.length - 1);
  }
  const terms = range(0, samples).map(() => {
    const picks = range(0, n).map(draw);
    const logUnion = logRivals(picks.map((j) => grid[j].llr)) + (k - n) * Math.LN2 + Math.log1p(-(2 ** -k));
    return Math.exp(Math.min(0, logUnion) + n * Math.log(total) - sum(picks.map((j) => xs[j])));
  });
  const fer = sum(terms) / samples;
  return { fer, error: Math.sqrt(sum(terms.map((term) => (term / fer - 1) ** 2))) / samples };
}

/** The union bound on the FER of a code under maximum-likelihood decoding, from its `[weight, count]` pairs. */
export const unionBound = (n, k, spectrum, ebn0) =>
  sum(spectrum.map(([weight, count]) => count * tail(Math.sqrt(((2 * weight * k) / n) * 10 ** (ebn0 / 10)))));

const choose = (n, w) => range(0, w).reduce((product, i) => (product * (n - i)) / (i + 1), 1);
const parityCheck = (n) => range(1, Math.min(n >> 1, 20) + 1).map((i) => [2 * i, choose(n, 2 * i)]);

// The name, n, k and the weights. Past weight 40, a parity check's words add nothing to the sum where it is below 1.
export const CODES = [
  ...[2, 7, 1000].map((n) => ['repetition', n, 1, [[n, 1]]]),
  ...[3, 8, 128, 1000, 1e7].map((n) => ['single parity check', n, n - 1, parityCheck(n)]),
  ['uncoded, with an idle symbol', 65, 64, [[1, 64]]],
  [
    'Hamming',
    7,
    4,
    [
      [3, 7],
      [4, 7],
      [7, 1],
    ],
  ],
  [
    'extended Hamming',
    16,
    11,
    [
      [4, 140],
      [6, 448],
      [8, 870],
      [10, 448],
      [12, 140],
      [16, 1],
    ],
  ],
  [
    'Golay',
    24,
    12,
    [
      [8, 759],
      [12, 2576],
      [16, 759],
      [24, 1],
    ],
  ],
  [
    'Reed–Muller',
    32,
    16,
    [
      [8, 620],
      [12, 13888],
      [16, 36518],
      [20, 13888],
      [24, 620],
      [32, 1],
    ],
  ],
  ...[3, 5, 10].map((m) => [
    'Reed–Muller',
    2 ** m,
    m + 1,
    [
      [2 ** (m - 1), 2 ** (m + 1) - 2],
      [2 ** m, 1],
    ],
  ]),
];
