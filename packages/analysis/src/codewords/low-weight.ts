import {
  circulantSize,
  fromRows,
  range,
  rowSupport,
  systematicEncoder,
  type MatrixOrCode,
  type SparseMatrix,
} from '@golomb-codes/core';
import {
  LIMITS,
  matrixOf,
  option,
  readOptions,
  requireInteger,
  Run,
  seededRandom,
  unlessIndex,
  type Given,
  type Settled,
} from '@golomb-codes/core/internal';
import { LightOrbits, type Orbit } from '../graph/orbits.js';
import { InformationSet } from './information-set.js';
import { sternSearch, type Collector } from './stern.js';
import { dimensionWithin, rankWithin } from './timed-rank.js';

/** Past this k·n, the generator matrix is not built. */
const MAX_GENERATOR_BITS = 2.5e8;

export const CODEWORD_SEARCH = {
  seed: option
    .integer('the seed', 0, 2 ** 32 - 1)
    .default(1)
    .about('selects the information sets'),
  iterations: option
    .integer('the number of iterations', 0)
    .default(300)
    .about('how many information sets to try; with 0, a search for the distance is exhaustive only'),
  margin: option
    .integer('the weight margin', 0)
    .default(4)
    .about('codewords up to this much heavier than the lightest are kept too'),
  ...LIMITS,
};

/** The options of the random search for light codewords. */
export interface CodewordSearch extends Given<typeof CODEWORD_SEARCH> {}

/** The checks on the words whose blocks have this period. Such a word is one of the folded code, repeated. */
function fold(h: SparseMatrix, lift: number, period: number): SparseMatrix {
  const supports = range(0, (h.rows / lift) * period).map((r) => {
    const odd = new Set<number>();
    for (const c of rowSupport(h, Math.floor(r / period) * lift + (r % period))) {
      const folded = Math.floor(c / lift) * period + (c % period);
      if (!odd.delete(folded)) odd.add(folded);
    }
    return [...odd];
  });
  return fromRows(supports, (h.columns / lift) * period);
}

const onesOf = (word: Uint8Array): number[] => range(0, word.length).filter((c) => word[c]);

/** For a code too large for anything better: some rows of its systematic generator matrix. */
function sampleGenerator(h: SparseMatrix, count: number, found: Collector, run: Run): void {
  const { k, encode } = systematicEncoder(h);
  for (let sample = 0; sample < count; sample++) {
    const i = Math.floor((sample * k) / count);
    found.offer(onesOf(encode(new Uint8Array(k).fill(1, i, i + 1))));
    if (!run.goesOn(sample / count, 'rows of the generator matrix')) break;
  }
}

/** The search, which yields after each iteration, so that a caller can let events in. */
export function* codewordSteps(
  h: SparseMatrix,
  options: Pick<Settled<typeof CODEWORD_SEARCH>, 'seed' | 'iterations' | 'margin'>,
  run: Run,
): Generator<void, LightOrbits> {
  const { seed, iterations, margin } = options;
  const lift = circulantSize(h);
  const orbits = new LightOrbits(lift, margin);
  if (iterations === 0) return orbits;

  /** Its first step makes the first of `count` iterations. */
  function* search(matrix: SparseMatrix, count: number, found: Collector): Generator<void> {
    const k = dimensionWithin(matrix, run);
    if (!k) return;
    if (k * matrix.columns > MAX_GENERATOR_BITS) {
      yield;
      return sampleGenerator(matrix, Math.min(count, 100), found, run);
    }
    let built = true;
    const set = new InformationSet(matrix, (i, word) => {
      built = i === k - 1 || run.goesOn(i / k, 'the generator matrix');
      if (!built) found.offer(onesOf(word));
      return built;
    });
    if (!built) return;
    const iterate = sternSearch(set, seededRandom(seed), found);
    for (
      let done = 0;
      done === 0 || (done < count && run.goesOn(done / count, 'information-set decoding'));
      done++
    ) {
      iterate();
      yield;
    }
  }

  const whole = search(h, iterations, orbits);
  whole.next();
  // A word with P distinct rotations has P chances in each iteration. Periodic words have fewer, but are found
  // in a shorter code.
  for (let repeats = lift; repeats > 1; repeats--) {
    if (lift % repeats !== 0 || repeats > orbits.limit || !run.goesOn(0, 'periodic codewords')) continue;
    const period = lift / repeats;
    const unfold = (c: number): number[] =>
      range(0, repeats).map((i) => Math.floor(c / period) * lift + (c % period) + i * period);
    yield* search(fold(h, lift, period), Math.ceil(iterations / 4 / repeats), {
      get limit() {
        return Math.floor(orbits.limit / repeats);
      },
      offer: (support) => orbits.offer(support.flatMap(unfold)),
    });
  }
  yield* whole;
  return orbits;
}

/**
 * The search behind `lowWeightCodewords`. The exhaustive searches go on to add to what it found. It finds at
 * least one codeword if there is any, unless the rank of H is out of reach.
 */
export function collectCodewords(
  h: SparseMatrix,
  options: Settled<typeof CODEWORD_SEARCH>,
  run: Run,
): LightOrbits {
  const steps = codewordSteps(h, options, run);
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

/**
 * Light codewords by information-set decoding, the lightest first, one for each class of rotations and at most
 * 2000 classes a weight. It is a random search, so lighter ones may exist: `minimumDistance` also proves a bound.
 */
export function lowWeightCodewords(code: MatrixOrCode, options?: CodewordSearch): Orbit[] {
  const h = matrixOf(code, 'lowWeightCodewords');
  const search = readOptions('lowWeightCodewords', unlessIndex(options), CODEWORD_SEARCH).options;
  requireInteger('the number of iterations', search.iterations, 1);
  const run = new Run(search);
  // An empty list must mean that there is no codeword, so a rank that is out of reach is an error.
  rankWithin(h, run);
  return collectCodewords(h, search, run).list();
}
