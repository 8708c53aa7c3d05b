/**
 * Simulated annealing of an exponent matrix (Kirkpatrick, Gelatt and Vecchi, "Optimization by simulated annealing",
 * Science 220, 1983). No move is proposed and then accepted. The sum of every closed walk is linear in each variable,
 * so one pass over the walks prices all P values of a variable, and the new value is drawn from their Boltzmann
 * distribution.
 */
import { gcd, mod, range } from '@golomb-codes/core';
import type { Random } from '@golomb-codes/core/internal';
import { closedWalks, type ClosedWalks } from './closed-walks.js';
import { inverses } from './girth/equations.js';

/** `table`: e(i, j) = aᵢ·bⱼ. `free`: every entry is a variable of its own. */
export type Family = 'table' | 'free';

/** A full exponent matrix that a search has found. */
export interface Annealed {
  /** Whether it is a multiplication table. */
  family: Family;
  /** The first row and the first column are 0, as they can be made in any such code. */
  exponents: number[][];
  /** The sequences of a multiplication table. */
  table?: { a: number[]; b: number[] };
}

/** The moves of one run visit about this many walks. */
const WORK = 6e6;
const HOT = 30;
const COLD = 3;

/** Changes of the entries, each by a multiple of one step. */
type Direction = [entry: number, by: number][];

/** Keeps the sum of every closed walk, and draws moves from the Boltzmann distribution. */
interface HeatBath {
  reset(entries: number[]): void;
  /** Takes a random step in this direction. Returns it, and what it adds to the cost. */
  move(direction: Direction, temperature: number): { step: number; change: number };
}

function heatBath({ cost, through }: ClosedWalks, lift: number, random: Random): HeatBath {
  const inverse = inverses(lift);
  const divisor = new Int32Array(lift).map((_, c) => gcd(c, lift));
  const sum = new Int32Array(cost.length);
  const slope = new Int32Array(cost.length);
  const price = new Float64Array(lift);

  /** Adds to `slope` the change in each sum when this entry grows by `by`. */
  function lean(entry: number, by: number): void {
    const { walks, coefficients } = through[entry];
    for (let i = 0; i < walks.length; i++) slope[walks[i]] += coefficients[i] * by;
  }

  /** Prices each step d along `slope`: walk w closes when slope[w]·d + sum[w] ≡ 0. */
  function priceSteps(): void {
    price.fill(0);
    for (let w = 0; w < cost.length; w++) {
      if (slope[w] === 0) continue;
      const c = (slope[w] + 12 * through.length * lift) % lift;
      slope[w] = c;
      const g = divisor[c];
      if (g === 1) price[((lift - sum[w]) * inverse[c]) % lift] += cost[w];
      else if (c !== 0 && sum[w] % g === 0) {
        const period = lift / g;
        for (let d = (((lift - sum[w]) / g) * inverse[c]) % period; d < lift; d += period)
          price[d] += cost[w];
      }
    }
  }

  const reset: HeatBath['reset'] = (entries) => {
    entries.forEach((value, entry) => lean(entry, value));
    sum.set(slope.map((value) => mod(value, lift)));
    slope.fill(0);
  };

  const move: HeatBath['move'] = (direction, temperature) => {
    for (const [entry, by] of direction) lean(entry, by);
    priceSteps();
    const least = price.reduce((a, b) => Math.min(a, b));
    const odds = price.map((p) => Math.exp((least - p) / temperature));
    let left = random.uniform() * odds.reduce((a, b) => a + b);
    let step = 0;
    for (; step < lift - 1 && left > odds[step]; step++) left -= odds[step];
    if (step > 0) for (let w = 0; w < cost.length; w++) sum[w] = (sum[w] + slope[w] * step) % lift;
    slope.fill(0);
    return { step, change: price[step] - price[0] };
  };

  return { reset, move };
}

/** Returns the function that makes one run from a random start, and gives the cheapest matrix that it passed. */
export function annealer(
  rows: number,
  columns: number,
  lift: number,
  random: Random,
): (family: Family) => Annealed {
  const walks = closedWalks(rows, columns);
  const bath = heatBath(walks, lift, random);
  const moves = Math.ceil(WORK / (walks.cost.length + 10 * lift + 1000));

  return (family) => {
    const [a, b] = [rows, columns].map((size) =>
      range(0, size).map((i) => (i === 0 ? 0 : random.below(lift))),
    );
    a[1] = 1;
    const entries = a.flatMap((x, i) =>
      b.map((y, j) => (family === 'table' || i * j === 0 ? (x * y) % lift : random.below(lift))),
    );
    bath.reset(entries);

    const snapshot = (): Annealed => ({
      family,
      exponents: range(0, rows).map((i) => entries.slice(i * columns, (i + 1) * columns)),
      ...(family === 'table' && { table: { a: [...a], b: [...b] } }),
    });
    let best = snapshot();
    for (let done = 0, excess = 0; done < moves; done++) {
      // Moving an entry of the first row or column too reaches more neighbours. It is normalised below.
      const i = random.below(rows);
      const j = random.below(columns);
      const alongRow = family === 'table' && i > 1 && random.below(2) === 0;
      let direction: Direction = [[i * columns + j, 1]];
      if (alongRow) direction = b.map((y, c) => [i * columns + c, y]);
      else if (family === 'table') direction = a.map((x, r) => [r * columns + j, x]);
      const { step, change } = bath.move(direction, HOT * (COLD / HOT) ** (done / moves));
      for (const [entry, by] of direction) entries[entry] = (entries[entry] + by * step) % lift;
      if (alongRow) a[i] = (a[i] + step) % lift;
      else b[j] = (b[j] + step) % lift;
      excess += change;
      if (excess < 0) {
        best = snapshot();
        excess = 0;
      }
    }
    return normalised(best, lift);
  };
}

/** The same code with a zero first row and column, and with its columns in ascending order. */
function normalised({ family, exponents: e, table }: Annealed, lift: number): Annealed {
  const shifted = e.map((row) => row.map((x, j) => (x - row[0] - e[0][j] + e[0][0] + 2 * lift) % lift));
  const order = range(0, e[0].length).sort((x, y) => shifted[1][x] - shifted[1][y]);
  const exponents = shifted.map((row) => order.map((j) => row[j]));
  return { family, exponents, ...(table && { table: { a: table.a, b: exponents[1] } }) };
}
