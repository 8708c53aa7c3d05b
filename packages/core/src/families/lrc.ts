/**
 * The codes of Choi and Song, "Some new binary locally repairable codes with availability based on Golomb rulers": two
 * block rows, of which the second is a Golomb ruler. By default the circulants shift the other way than theirs.
 */
import { requireList } from '../arguments.js';
import { mod } from '../arithmetic.js';
import { requireInteger } from '../errors.js';
import { liftQc } from '../matrix/quasi-cyclic.js';
import type { SparseMatrix } from '../matrix/sparse.js';
import { option, type Given } from '../option.js';
import { readOptions } from '../options.js';
import { differences, requireGolombRuler } from '../sequences/ruler.js';

/** The 2 × s exponent matrix with the constant c above the marks. */
export function lrcExponents(ruler: readonly number[], c = 0): number[][] {
  requireInteger('the constant c', c, 0);
  requireList('a ruler', ruler);
  return [Array.from(ruler, () => c), Array.from(ruler, (mark) => requireInteger('a mark', mark, 0))];
}

export const LRC_OPTIONS = {
  c: option.of<number>('integer').default(0).about('the constant exponent of the first block row'),
  shift: option
    .oneOf('the shift', ['right', 'down'])
    .default('right')
    .about("`down` follows the paper's printed examples, where column j of a block has its one in row j + e"),
};

/**
 * The 2m × sm parity-check matrix of the construction, for any marks and any m.
 * The two directions of the shift give the same code up to the order of its symbols.
 */
export function lrcMatrix(
  ruler: readonly number[],
  m: number,
  options?: Given<typeof LRC_OPTIONS>,
): SparseMatrix {
  const named = typeof options === 'number' ? { c: options } : options;
  const { c, shift } = readOptions('lrcMatrix', named, LRC_OPTIONS).options;
  requireInteger('the circulant size m', m, 1);
  const exponents = lrcExponents(ruler, c);
  return liftQc(shift === 'down' ? exponents.map((row) => row.map((e) => mod(-e, m))) : exponents, m);
}

/**
 * Two differences of the ruler, not necessarily distinct, with dᵢ + dⱼ ≡ 0 (mod m), or null if there are none.
 * For a Golomb ruler shorter than m, null means that H has no 8-cycle.
 */
export function lrcCollision(ruler: readonly number[], m: number): [number, number] | null {
  requireInteger('the circulant size m', m, 1);
  return collisionAmong(differences(ruler), m);
}

function collisionAmong(all: readonly number[], m: number): [number, number] | null {
  const byResidue = new Map<number, number>();
  for (const d of all) {
    byResidue.set(d % m, d);
    const partner = byResidue.get(mod(-d, m));
    if (partner !== undefined) return [partner, d];
  }
  return null;
}

/** The smallest m above the ruler's length L with no `lrcCollision`. It is at most 2L + 1. */
export function smallestLrcModulus(ruler: readonly number[]): number {
  const all = differences(requireGolombRuler(ruler));
  let m = all[all.length - 1] + 1;
  while (collisionAmong(all, m)) m++;
  return m;
}
