/**
 * Chooses the shifts of a base matrix. A cycle is harmful when its bits have few other checks, so a walk weighs the
 * product over its bits of a factor that falls with their degree. An edge takes the shift that closes the least weight.
 * This is a soft form of the ACE of Tian, Jones, Villasenor and Wesel, "Selective avoidance of cycles in irregular LDPC
 * code construction", IEEE Trans. Commun. 52, 2004: the weight falls geometrically with a walk's ACE, and none is
 * forbidden.
 */
import { range } from '@golomb-codes/core';
import type { Random } from '@golomb-codes/core/internal';
import { shapeOf, type Edge } from '../../graph/blocks.js';
import { columnDegrees, type Lifting } from './lifting.js';

const MOST_BITS = 7;
/** The factor of a bit of degree two that is sent, and of one that is punctured. */
const SENT = 0.2;
const PUNCTURED = 0.35;
/** The factor of each further check. */
const FURTHER_CHECK = 0.7;
/** The costs are blurred by this share of their spread above the least, so that a second try may differ. */
const BLUR = 0.6;

/** For each shift of a new edge, the weight of the walks without backtracking that it would close. */
function closingWeights(lifting: Lifting, from: number, to: number): Float64Array {
  const { lift, edges, punctured } = lifting;
  const { rows, columns } = shapeOf(lifting);
  const factor = columnDegrees(lifting).map(
    (degree, column) => (punctured.includes(column) ? PUNCTURED : SENT) * FURTHER_CHECK ** (degree - 2),
  );
  // Both messages of an edge are indexed by the place of its check within the block.
  const [toBit, toCheck] = [0, 1].map(() => new Float64Array(edges.length * lift));
  const [atCheck, atBit] = [rows, columns].map((blocks) => new Float64Array(blocks * lift));
  const closing = new Float64Array(lift);
  atCheck[from * lift] = 1;
  for (let bits = 0; bits < MOST_BITS; bits++) {
    atBit.fill(0);
    edges.forEach(({ row, column, shift }, e) => {
      for (let r = 0, c = shift; r < lift; r++, c = c + 1 === lift ? 0 : c + 1) {
        const message = atCheck[row * lift + r] - toCheck[e * lift + r];
        toBit[e * lift + r] = message;
        atBit[column * lift + c] += message;
      }
    });
    for (let c = 0; c < lift; c++) closing[c] += atBit[to * lift + c];
    atCheck.fill(0);
    edges.forEach(({ row, column, shift }, e) => {
      for (let r = 0, c = shift; r < lift; r++, c = c + 1 === lift ? 0 : c + 1) {
        const message = factor[column] * (atBit[column * lift + c] - toBit[e * lift + r]);
        toCheck[e * lift + r] = message;
        atCheck[row * lift + r] += message;
      }
    });
  }
  return closing;
}

/** The best shift for an edge that the lifting lacks, other than `barred`. */
function bestShift(
  lifting: Lifting,
  { row, column, shift: present }: Edge,
  random: Random,
  barred?: number,
): number {
  const { lift, edges } = lifting;
  const taken = edges.filter((edge) => edge.row === row && edge.column === column).map(({ shift }) => shift);
  // With s in the block, a shift of s + P/2 closes a 4-cycle that uses the new edge twice.
  const free = range(0, lift).filter(
    (shift) => shift !== barred && taken.every((s) => (2 * (shift - s)) % lift !== 0),
  );
  if (free.length === 0)
    return range(present, present + lift).find((shift) => !taken.includes(shift % lift))! % lift;
  const weights = closingWeights(lifting, row, column);
  const sorted = free.map((shift) => weights[shift]).sort((a, b) => a - b);
  const spread = sorted[sorted.length >> 2] - sorted[0] + 1e-12;
  const costs = free.map((shift) => weights[shift] + BLUR * spread * random.uniform());
  return free[costs.indexOf(Math.min(...costs))];
}

export const without = (lifting: Lifting, edge: Edge): Lifting => ({
  ...lifting,
  edges: lifting.edges.filter((other) => other !== edge),
});

/** Whether the edge joins the last block row and column, which must stay the identity if they are cut short. */
export function isCorner(lifting: Lifting, { row, column }: Omit<Edge, 'shift'>): boolean {
  const { rows, columns } = shapeOf(lifting);
  return lifting.checks % lifting.lift !== 0 && row === rows - 1 && column === columns - 1;
}

/** Chooses the shifts of these edges again, in random order. If there is only one, its shift changes. */
export function reshifted(start: Lifting, loose: readonly Edge[], random: Random): Lifting {
  const order = loose.map((edge) => ({ edge, key: random.uniform() })).sort((x, y) => x.key - y.key);
  return order.reduce((lifting, { edge }) => {
    if (isCorner(lifting, edge) || !lifting.edges.includes(edge)) return lifting;
    const rest = without(lifting, edge);
    const shift = bestShift(rest, edge, random, loose.length === 1 ? edge.shift : undefined);
    return { ...rest, edges: [...rest.edges, { ...edge, shift }] };
  }, start);
}

/** Chooses every shift again, three times over. */
export const lifted = (start: Lifting, random: Random): Lifting =>
  range(0, 3).reduce((lifting) => reshifted(lifting, lifting.edges, random), start);
