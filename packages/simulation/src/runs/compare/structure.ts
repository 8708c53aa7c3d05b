/** What a comparison says of a code without simulating it. It runs on a worker thread, beside the decoders. */
import { countCycles, girth, limits, minimumDistance } from '@golomb-codes/analysis';
import { InputError, type Code } from '@golomb-codes/core';
import { orRefusal } from '@golomb-codes/core/internal';

/** A value is null if it does not exist, or is out of reach. */
export interface Structure {
  /** The length of the shortest cycles. */
  girth: number | null;
  /** Their number. */
  cycles: number | null;
  /** The least weight, as sent, among the codewords that a short search found. The minimum distance is at most this. */
  lightest: number | null;
  /** No code of this size reaches the error rate with less Eb/N0, by the meta-converse. It is for BPSK and QPSK over AWGN. */
  limit: number | null;
}

/**
 * The search for light codewords is limited by its work, so that it is repeatable. It tries one information set for so many
 * frames of the simulation, which keeps it to a tenth of the time. One set costs about k²n operations.
 */
const INFORMATION_SETS = { frames: 15_000, least: 3, most: 100, operations: 5e10 };
/** Only a very large code meets this limit. */
const SECONDS = 60;

function orNull<T>(work: () => T): T | null {
  const value = orRefusal(work);
  return value instanceof InputError ? null : value;
}

/** The codes of a family have few sizes. */
const knownLimits = new Map<string, number | null>();
const MAX_KNOWN_LIMITS = 1000;

function limitFor(size: { n: number; k: number; fer: number }): number | null {
  const key = JSON.stringify(size);
  if (knownLimits.size > MAX_KNOWN_LIMITS) knownLimits.clear();
  if (!knownLimits.has(key))
    knownLimits.set(
      key,
      orNull(() => limits(size).metaConverse),
    );
  return knownLimits.get(key)!;
}

export interface StructureRequest {
  k: number;
  fer: number;
  errors: number;
  /** The rate with which the run converts Eb/N0. It is absent if the link has no limit. */
  rate?: number;
}

function lightestOf(code: Code, { k, fer, errors }: StructureRequest): number | null {
  const { frames, least, most, operations } = INFORMATION_SETS;
  const wanted = Math.max(least, Math.min(errors / fer / frames, most));
  const iterations = Math.ceil(Math.min(wanted, operations / (k * k * code.h.columns)));
  return minimumDistance(code, { iterations, steps: 0, margin: 0, seconds: SECONDS }).asSent.upperBound;
}

export function structureJobs(code: Code): { describe(request: StructureRequest): Structure } {
  const n = code.transmitted.length;
  return {
    describe(request) {
      const { k, fer, rate } = request;
      const length = orNull(() => girth(code, { seconds: SECONDS }));
      const bound = rate === undefined ? null : limitFor({ n, k, fer });
      return {
        girth: length,
        cycles: length && orNull(() => countCycles(code, length, { seconds: SECONDS })[length]),
        lightest: orNull(() => lightestOf(code, request)),
        // The same noise has another Eb/N0 under another rate.
        limit: bound === null ? null : bound + 10 * Math.log10(k / n / rate!),
      };
    },
  };
}
