/** Density evolution on a base matrix, edge by edge, with no Gaussian approximation and no test of stability. */
import { codeOf, liftQc, range } from '@golomb-codes/core';
import { seededRandom } from '@golomb-codes/core/internal';
import normalQuantile from '@stdlib/stats-base-dists-normal-quantile';

function edgesOf(base) {
  const edges = base.flatMap((row, check) =>
    row.flatMap((count, bit) => range(0, count).map(() => ({ check, bit }))),
  );
  const sharing = (end) =>
    edges.map((edge, e) => range(0, edges.length).filter((f) => f !== e && edges[f][end] === edge[end]));
  return { edges, atBit: sharing('bit'), atCheck: sharing('check') };
}

/** Whether the erasure probability of every bit falls below `goal`. */
export function erasuresVanish(base, punctured, probability, goal = 1e-25) {
  const { edges, atBit, atCheck } = edgesOf(base);
  const channel = (bit) => (punctured.includes(bit) ? 1 : Math.min(1, probability));
  let toBits = edges.map(() => 1);
  for (let iteration = 0; iteration < 50_000; iteration++) {
    const toChecks = edges.map(({ bit }, e) => atBit[e].reduce((p, f) => p * toBits[f], channel(bit)));
    const next = atCheck.map((others) => others.reduce((p, f) => p + toChecks[f] - p * toChecks[f], 0));
    const left = base[0].map((_, bit) =>
      edges.reduce((p, edge, e) => (edge.bit === bit ? p * next[e] : p), channel(bit)),
    );
    if (left.every((p) => p < goal)) return true;
    if (next.every((p, e) => p >= toBits[e] * (1 - 1e-12))) return false;
    toBits = next;
  }
  return false;
}

/** Whether sum-product succeeds on AWGN, with each density held as a population of messages. */
export function sampledDecodes(base, punctured, sigma) {
  const size = 30_011;
  const { edges, atBit, atCheck } = edgesOf(base);
  const random = seededRandom(1);
  const silent = new Float64Array(size);
  const received = silent.map(
    (_, i) => (2 * (1 + sigma * normalQuantile((i + 0.5) / size, 0, 1))) / sigma ** 2,
  );
  /** Combines each member of `start` with one of each other population. The size is prime, so a stride visits all. */
  function combined(start, others, combine) {
    const result = start.slice();
    for (const population of others) {
      const stride = 1 + random.below(size - 1);
      for (let i = 0, j = random.below(size); i < size; i++, j = (j + stride) % size)
        result[i] = combine(result[i], population[j]);
    }
    return result;
  }
  const sure = new Float64Array(size).fill(1 - 1e-15);
  let toBits = edges.map(() => silent);
  for (let iteration = 0; iteration < 250; iteration++) {
    const toChecks = edges.map(({ bit }, e) =>
      combined(
        punctured.includes(bit) ? silent : received,
        atBit[e].map((f) => toBits[f]),
        (a, b) => a + b,
      ),
    );
    if (toChecks.every((population) => population.every((llr) => llr > 0))) return true;
    const soft = toChecks.map((population) => population.map((llr) => Math.tanh(llr / 2)));
    toBits = atCheck.map((others) =>
      combined(
        sure,
        others.map((f) => soft[f]),
        (a, b) => a * b,
      ).map((product) => 2 * Math.atanh(product)),
    );
  }
  return false;
}

/** A code with this base matrix, whose entries count parallel edges. */
export function lifted(base, punctured = [], lift = 13) {
  const shifts = base.map((row) => row.map((edges) => (edges === 0 ? -1 : range(0, edges))));
  return codeOf(liftQc(shifts, lift), {
    punctured: punctured.flatMap((j) => range(j * lift, (j + 1) * lift)),
  });
}
