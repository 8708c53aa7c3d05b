/**
 * Sequential recovery from erasures by the rows of H. `repairSchedule` in core shows one pattern's rounds. For stopping
 * sets see Di, Proietti, Telatar, Richardson and Urbanke, "Finite-length analysis of low-density parity-check codes on
 * the binary erasure channel", IEEE Trans. Inf. Theory 48, 2002.
 */
import { InputError, type MatrixOrCode, type SearchLimits, type WithWarnings } from '@golomb-codes/core';
import {
  LIMITS,
  matrixOf,
  option,
  readOptions,
  requireInteger,
  Run,
  type Given,
} from '@golomb-codes/core/internal';
import { searchSupports } from '../graph/support-search.js';
import { tannerGraph, type TannerGraph } from '../graph/tanner-graph.js';

const MAX_ERASURES = 100;
const MAX_PATTERNS = 2e9;

/** The outcome of an exhaustive search for stopping sets. */
export interface RecoveryProof extends WithWarnings {
  /** Whether every pattern of up to u erasures is repaired. */
  recovers: boolean;
  /** A smallest pattern that is not: a stopping set. */
  failingPattern: number[] | null;
  /** The size of the search tree that proves it. */
  steps: number;
}

/**
 * Proves u-sequential recovery or refutes it. Repair gets stuck exactly on the patterns that contain a stopping
 * set, so it searches all of those with up to u symbols. Throws an `InputError` if time runs out.
 */
export function proveSequentialRecovery(
  code: MatrixOrCode,
  u: number,
  options?: SearchLimits,
): RecoveryProof {
  const h = matrixOf(code, 'proveSequentialRecovery');
  const { options: limits, warnings } = readOptions('proveSequentialRecovery', options, LIMITS);
  requireInteger('the number of erasures u', u, 1, MAX_ERASURES);
  const run = new Run(limits);
  let steps = 0;
  for (let maxSize = 1; maxSize <= u; maxSize++) {
    const found: number[][] = [];
    const visit = (support: number[]): boolean => {
      found.push(support);
      return false;
    };
    const search = searchSupports(h, { kind: 'stopping set', maxSize, run, visit });
    steps += search.steps;
    if (found.length > 0) return warnings.on({ recovers: false, failingPattern: found[0], steps });
    if (!search.complete) {
      throw new InputError(
        `${limits.seconds} s were enough to prove recovery from ${maxSize - 1} erasures, not ${u}`,
      );
    }
  }
  return warnings.on({ recovers: true, failingPattern: null, steps });
}

/** How all the erasure patterns of one size fare. */
export interface RepairCensus extends WithWarnings {
  /** How many were tried. */
  patterns: number;
  /** How many patterns are repaired in exactly so many rounds, as `{ 1: 207435, 2: 42060, 3: 405 }`. */
  rounds: Record<number, number>;
  /** The first pattern for each number of rounds. */
  examples: Record<number, number[]>;
  /** How many hold a stopping set, and so are not repaired. */
  failed: number;
  /** The first of those. */
  failingPattern: number[] | null;
}

/** The rounds that a pattern takes, or 0 if repair gets stuck. */
function countRounds({ start, neighbour }: TannerGraph, pattern: Int32Array, erasedOn: Int32Array): number {
  let rounds = 0;
  for (let lost = (1 << pattern.length) - 1; lost !== 0; rounds++) {
    let repaired = 0;
    for (let i = 0; i < pattern.length; i++) {
      for (let e = start[pattern[i]]; e < start[pattern[i] + 1]; e++) {
        if ((erasedOn[neighbour[e]] & lost) === 1 << i) repaired |= 1 << i;
      }
    }
    if (repaired === 0) return 0;
    lost ^= repaired;
  }
  return rounds;
}

export const CENSUS = {
  containing: option.of<number>('integer').about('only the patterns that hold this symbol are tried'),
  ...LIMITS,
};

/**
 * Repairs every pattern of exactly `size` erasures, and counts the rounds.
 * Throws an `InputError` for more than 2·10⁹ patterns, or if time runs out.
 */
export function repairCensus(code: MatrixOrCode, size: number, options?: Given<typeof CENSUS>): RepairCensus {
  const h = matrixOf(code, 'repairCensus');
  const { options: census, warnings } = readOptions('repairCensus', options, CENSUS);
  requireInteger('the number of erasures', size, 1, Math.min(30, h.columns));
  const { containing } = census;
  const fixed = containing === undefined ? [] : [requireInteger('the symbol', containing, 0, h.columns - 1)];
  let total = 1;
  for (let i = 1; i <= size - fixed.length; i++) total = (total * (h.columns - size + i)) / i;
  if (total > MAX_PATTERNS) {
    throw new InputError(`there are ${total.toPrecision(3)} patterns of ${size} erasures; the limit is 2e+9`);
  }
  const run = new Run(census);
  const graph = tannerGraph(h);
  const { nodes, start, neighbour } = graph;
  // Bit i of `erasedOn[check]` is set when the pattern's i-th symbol is in that check.
  const erasedOn = new Int32Array(nodes);
  const pattern = new Int32Array(size);
  const tally = new Float64Array(size + 1);
  const first: number[][] = [];
  let patterns = 0;

  function toggle(i: number, symbol: number): void {
    pattern[i] = symbol;
    for (let e = start[symbol]; e < start[symbol + 1]; e++) erasedOn[neighbour[e]] ^= 1 << i;
  }

  function choose(i: number, from: number): void {
    if (i === size) {
      const rounds = countRounds(graph, pattern, erasedOn);
      if (tally[rounds]++ === 0) first[rounds] = [...pattern].sort((a, b) => a - b);
      if ((++patterns & 0xffff) !== 0 || run.goesOn(patterns / total, `patterns of ${size} erasures`)) return;
      throw new InputError(`the ${total} patterns of ${size} erasures take more than ${census.seconds} s`);
    }
    for (let symbol = from; symbol <= h.columns - (size - i); symbol++) {
      if (symbol === containing) continue;
      toggle(i, symbol);
      choose(i + 1, symbol + 1);
      toggle(i, symbol);
    }
  }

  fixed.forEach((symbol) => toggle(0, symbol));
  choose(fixed.length, 0);
  const seen = [...tally.keys()].filter((rounds) => rounds > 0 && tally[rounds] > 0);
  return warnings.on({
    patterns,
    rounds: Object.fromEntries(seen.map((rounds) => [rounds, tally[rounds]])),
    examples: Object.fromEntries(seen.map((rounds) => [rounds, first[rounds]])),
    failed: tally[0],
    failingPattern: first[0] ?? null,
  });
}
