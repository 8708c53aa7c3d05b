/** The native frame loops that this processor can run. */
import { loadAddon } from '#addon';
import { InputError } from '@golomb-codes/core';

export interface InstructionSet {
  name: string;
  /** The bytes of a vector. */
  width: number;
  /** Works on a decoder's memory until it has a status to report. */
  run(memory: Uint8Array): number;
  /** The bytes to skip to reach a cache line. */
  padding(bytes: Uint8Array): number;
}

/** The widest first. native/build.js compiles the same ones. */
const SETS = {
  avx512: { name: 'AVX-512', width: 64 },
  avx2: { name: 'AVX2', width: 32 },
  neon: { name: 'NEON', width: 16 },
};

let found: { sets: InstructionSet[]; missing: string } | undefined;

function find(): NonNullable<typeof found> {
  try {
    const addon = loadAddon();
    const sets = Object.entries(SETS)
      .filter(([key]) => key in addon)
      .map(([key, set]) => ({ ...set, run: addon[key], padding: addon.padding }));
    return { sets, missing: 'this processor has no AVX2' };
  } catch (error) {
    return { sets: [], missing: (error as Error).message };
  }
}

export function instructionSets(): InstructionSet[] {
  found ??= find();
  return found.sets;
}

export function widestSet(): InstructionSet {
  const [widest] = instructionSets();
  if (widest) return widest;
  throw new InputError(
    `the native back end gives the counts of wasm in 0.4 to 0.8 of its time, but ${found!.missing}`,
  );
}
