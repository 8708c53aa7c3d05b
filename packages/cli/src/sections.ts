/** The parts of what `golomb analyze` prints. */
import {
  availability,
  countCycles,
  girth,
  locality,
  minimumDistance,
  proveSequentialRecovery,
  stoppingDistance,
  trappingSetClasses,
  weightSpectrum,
  type Distance,
  type DistanceSearch,
} from '@golomb-codes/analysis';
import {
  circulantSize,
  codeRate,
  InputError,
  rank,
  type Code,
  type SearchLimits,
  type SparseMatrix,
} from '@golomb-codes/core';
import { interruptSignal } from './interrupt.js';
import { warn } from './output.js';
import type { ShowProgress } from './progress.js';

/** A part of the result, as JSON fields and as lines for people. */
interface Section {
  fields: object;
  lines: (string | number)[][];
}

export function size(code: Code): Section {
  const { h } = code;
  const fields = {
    code: code.name,
    n: h.columns,
    k: h.columns - rank(h),
    transmitted: code.transmitted.length,
    checks: h.rows,
    rank: rank(h),
    rate: codeRate(code),
    circulantSize: circulantSize(h),
  };
  const lines = [
    ['code', code.name],
    ['(n, k)', `(${fields.n}, ${fields.k})`],
    ['checks', `${h.rows}, of rank ${fields.rank}`],
    ['rate', `${fields.k}/${fields.transmitted} transmitted = ${fields.rate.toFixed(5)}`],
    ['circulant size', fields.circulantSize > 1 ? fields.circulantSize : 'none'],
  ];
  return { fields, lines };
}

/** Nobody asked for this count, so it must not hold up or fail the rest. */
function shortestCycles(h: SparseMatrix, length: number, limits: SearchLimits): Record<number, number> {
  try {
    return { [length]: countCycles(h, length, { ...limits, seconds: limits.seconds ?? 10 })[length] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(`the ${length}-cycles are not counted: ${error.message}`);
    return {};
  }
}

export function cycles({ h }: Code, maxLength: number | undefined, limits: SearchLimits): Section {
  const shortest = girth(h);
  let counts: Record<number, number> = {};
  if (maxLength !== undefined) counts = countCycles(h, maxLength - (maxLength % 2), limits);
  else if (shortest !== null) counts = shortestCycles(h, shortest, limits);
  const lines = Object.entries(counts).map(([length, count]) => [`${length}-cycles`, count]);
  return {
    fields: { girth: shortest, cycles: counts },
    lines: [['girth', shortest ?? 'no cycles'], ...lines],
  };
}

export function recovery({ h }: Code, u: number, limits: SearchLimits): Section {
  const { recovers, failingPattern } = proveSequentialRecovery(h, u, limits);
  const fields = {
    locality: locality(h),
    availability: availability(h),
    recovery: { u, recovers, failingPattern },
  };
  const lines = [
    ['locality', fields.locality ?? 'none: a symbol is in no check'],
    ['availability', fields.availability],
    [
      `${u}-sequential`,
      failingPattern ? `no: repair is stuck on ${failingPattern.join(', ')}` : 'yes, proved',
    ],
  ];
  return { fields, lines };
}

function describeBounds(what: string, found: Distance): Section['lines'] {
  const { lowerBound, upperBound, exact, witness, multiplicity, multiplicityExact } = found;
  if (!witness) return [[what, exact ? 'none: there is no such set of bits' : `at least ${lowerBound}`]];
  return [
    [what, exact ? `${upperBound}, exact` : `at most ${upperBound}, and proved to be at least ${lowerBound}`],
    ['  of that size', `${multiplicityExact ? 'exactly' : 'at least'} ${multiplicity}`],
    ['  witness', witness.join(' ')],
  ];
}

export function distance(code: Code, search: DistanceSearch): Section {
  const found = minimumDistance(code.h, search);
  const { orbits, ...bounds } = found;
  const spectrum = weightSpectrum(code, orbits);
  const lines = describeBounds(
    code.transmitted.length === code.h.columns ? 'distance' : 'distance of H',
    found,
  );
  const sent = spectrum.map(({ weight, count }) => `${count} of weight ${weight}`);
  if (sent.length > 0) lines.push(['  found, as sent', sent.join(', ')]);
  return { fields: { distance: { ...bounds, spectrum } }, lines };
}

export function stoppingSets({ h }: Code, search: DistanceSearch): Section {
  const found = stoppingDistance(h, search);
  return {
    fields: { stoppingDistance: { ...found, orbits: undefined } },
    lines: describeBounds('stopping distance', found),
  };
}

/** Simulates until enough frames have failed, decodes those again, and sorts them by their wrong bits. */
export async function failures(
  code: Code,
  ebn0: number,
  options: { errors: number; seed: number; seconds?: number },
  show: ShowProgress,
): Promise<Section> {
  const { replayFrame, simulate } = await import('@golomb-codes/simulation');
  const { errors, seed, seconds: maxSeconds } = options;
  const result = await simulate(code, {
    ebn0: [ebn0],
    errors,
    seed,
    maxSeconds,
    count: 'codeword',
    signal: interruptSignal(),
    onProgress: ({ fraction, tally }) => show(fraction, `${tally.frameErrors} failed frames`, 1),
  });
  const { frames = 0, frameErrors = 0, failures: failed = [] } = result.points.at(0) ?? {};
  const patterns = failed.map((frame) => replayFrame(code, result, result.points[0], frame).errors);
  const classes = trappingSetClasses(code.h, patterns).map(({ a, b, members, example }) => ({
    a,
    b,
    frames: members.map((i) => failed[i]),
    example: example.bits,
  }));
  const lines = [
    [
      'failed frames',
      `${frameErrors} of ${frames} at ${ebn0} dB; ${failed.length} sorted into ${classes.length} classes`,
    ],
    ...classes
      .slice(0, 10)
      .map(({ a, b, frames }) => [`  (${a}, ${b})`, `${frames.length}${b === 0 ? ', undetected' : ''}`]),
  ];
  return { fields: { failures: { ebn0, frames, frameErrors, classes } }, lines };
}
