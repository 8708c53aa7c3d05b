/**
 * Random full arrays of circulants without 4-cycles. There is none exactly if, for any two block rows, the differences of
 * their exponents are distinct modulo P.
 */
import { mod, range } from '../arithmetic.js';
import { codeOf, type Code } from '../code.js';
import { InputError, requireInteger } from '../errors.js';
import { liftQc } from '../matrix/quasi-cyclic.js';
import { requireSize } from '../matrix/sparse.js';
import { seededRandom, type Random } from '../random.js';

/** The shifts that may be tested in all, and the tries at one column before the array is begun again. */
const TRIES = { shifts: 3e7, column: 200 };
const MAX_ROWS = 64;

class Draw {
  private tested = 0;

  constructor(
    private readonly rows: number,
    private readonly lift: number,
    private readonly random: Random,
  ) {}

  get isSpent(): boolean {
    return this.tested > TRIES.shifts;
  }

  /** Uniform among the shifts that fit, if any does. */
  private shift(fits: (shift: number) => boolean): number | undefined {
    const first = this.random.below(this.lift);
    if (fits(first)) return first;
    this.tested += this.lift;
    const fitting = range(0, this.lift).filter(fits);
    return fitting[this.random.below(fitting.length)];
  }

  /** `used[i][j]` holds the differences between rows i and j so far, for j < i. */
  private column(used: Set<number>[][]): number[] | undefined {
    const column: number[] = [];
    for (const above of used) {
      const shift = this.shift((e) => column.every((other, j) => !above[j].has(mod(e - other, this.lift))));
      if (shift === undefined) return undefined;
      column.push(shift);
    }
    return column;
  }

  /** The exponents, unless the draw comes to a dead end. */
  array(width: number): number[][] | undefined {
    const used = range(0, this.rows).map((i) => range(0, i).map(() => new Set<number>()));
    const exponents = used.map((): number[] => []);
    while (exponents[0].length < width) {
      let column: number[] | undefined;
      for (let tries = 0; !column && tries < TRIES.column && !this.isSpent; tries++)
        column = this.column(used);
      if (!column) return undefined;
      for (const [i, shift] of column.entries()) {
        exponents[i].push(shift);
        for (let j = 0; j < i; j++) used[i][j].add(mod(shift - column[j], this.lift));
      }
    }
    return exponents;
  }
}

/** J × L circulant permutations of size P. */
export function randomQcCode(rows: number, columns: number, lift: number, seed?: number): Code {
  requireInteger('the number of block rows J', rows, 1, MAX_ROWS);
  requireInteger(`with ${rows} block rows, the number of block columns L`, columns, rows + 1);
  requireInteger('without 4-cycles, the circulant size P', lift, rows > 1 ? columns : 1);
  requireSize(rows * lift, columns * lift, rows * columns * lift);
  const draw = new Draw(rows, lift, seededRandom(seed ?? 1));
  while (!draw.isSpent) {
    const exponents = draw.array(columns);
    const name = `random-qc:${rows}:${columns}:${lift}${seed === undefined ? '' : `:${seed}`}`;
    if (exponents) return codeOf(liftQc(exponents, lift), { name });
  }
  throw new InputError(`random draws found no array without 4-cycles at P = ${lift}; take a larger P`);
}
