/** The search for the smallest circulants with which a full array has a given girth. */
import { InputError, range, type Code, type WithWarnings } from '@golomb-codes/core';
import { option, Option, requireInteger, spreadKeys, type Given } from '@golomb-codes/core/internal';
import { girth as girthOf } from '../../graph/girth.js';
import type { Annealed, Family } from '../annealing.js';
import { codeOfDesign } from '../candidates.js';
import { Search, timeLimit, type CodeSearchOptions, type Steps } from '../search.js';
import { freeProspect } from './free.js';
import { symmetricProspect } from './symmetric.js';
import { tableProspects, type Prospect, type Shape } from './tables.js';

/** The products of two residues must fit 31 bits. */
const MAX_LIFT = 30_000;
const FIRST_EFFORT = 1e5;
const MOST_EFFORT = 6e8;
/** The first round looks at so many values of P below its first success, and each later one at so many prospects. */
const WINDOW = 400;
const PROSPECTS = 24;
const UNSYMMETRIC_UP_TO = 200;

function requireGirth(girth: number): number {
  if (girth > 12)
    throw new InputError(`a full array of circulants always has 12-cycles, so its girth cannot be ${girth}`);
  if (![6, 8, 10, 12].includes(girth)) throw new InputError(`the girth must be 6, 8, 10 or 12, not ${girth}`);
  return girth;
}

export const GIRTH = {
  rows: option.integer('the number of block rows', 2, 6).required().about('block rows: the column weight'),
  columns: option.of<number>('integer').required().about('block columns: the row weight'),
  girth: new Option({ kind: 'integer' }, requireGirth).required().about('the least girth: 6, 8, 10 or 12'),
  family: option
    .choice<Family, Family>('the family', ['table', 'free'])
    .about('searches only multiplication tables, or only free matrices'),
  seconds: timeLimit(60),
};

/** The options of `designForGirth`. */
export interface GirthOptions extends CodeSearchOptions, Given<typeof GIRTH> {
  /** Hears of each new best code. */
  onBest?(code: Code): void;
}

/** The outcome of `designForGirth`. */
export interface GirthDesign extends Annealed, WithWarnings {
  /** The code with the smallest P. */
  code: Code;
  /** The smallest circulant size that was found. */
  lift: number;
  /** Whether a counting bound shows that none is smaller. */
  proved: boolean;
  /** Computed from H. It may be above the one that was asked for. */
  girth: number;
  /** With `rounds`, it repeats the search. */
  seed: number;
  /** The round in which it was found. */
  rounds: number;
}

/**
 * No full array has a smaller P. For girth 8, the differences within two pairs of rows must be distinct. For girth 10,
 * so must the signed sums of all 4-cycles of the base graph within three rows.
 */
export function leastLift({ rows, columns, girth }: Shape): number {
  if (girth <= 6 || (girth === 8 && rows === 2)) return columns;
  if (girth === 8) return 2 * columns - 1;
  return (rows === 2 ? 1 : 3) * columns * (columns - 1) + 1;
}

/** A prospect at one P, with how near it came at the effort that it last had. */
interface Lead {
  lift: number;
  prospect: Prospect;
  reached: number;
  effort: number;
}

const leadOf = (lift: number, prospect: Prospect): Lead => ({ lift, prospect, reached: 0, effort: 0 });

/** More work reaches further by itself, which must not keep the others from their turn. */
const promiseOf = ({ reached, effort }: Lead): number => reached - 0.05 * Math.log(effort);

/** The rows are best when a cube root of 1 permutes them, as it can modulo a prime that is 1 modulo 3. */
const hasCubeRoots = (p: number): boolean =>
  p % 3 === 1 && range(2, Math.floor(Math.sqrt(p)) + 1).every((d) => p % d !== 0);

class GirthSearch implements Steps<GirthDesign> {
  private readonly shape: Shape;
  private readonly tablesAt: ReturnType<typeof tableProspects>;
  private best?: GirthDesign;
  private leads: Lead[] = [];
  /** The smallest P that has been proposed. Starting it at Infinity would make every P a float, and each `% P` slow. */
  private lowest = MAX_LIFT;
  private stopped = false;

  constructor(private readonly search: Search<GirthOptions, typeof GIRTH>) {
    const { rows, columns, girth } = search.options;
    this.shape = { rows, columns, girth };
    this.tablesAt = tableProspects(this.shape);
  }

  private leadsAt(lift: number): Lead[] {
    const { rows, family, girth } = this.search.options;
    const tables = family === 'free' ? [] : this.tablesAt(lift, lift <= UNSYMMETRIC_UP_TO);
    const pairings = family === 'table' || girth > 8 ? [] : [false, true];
    const free = pairings.map((paired) => freeProspect(this.shape, lift, paired));
    if (family !== 'table' && girth === 8 && rows > 2) free.push(symmetricProspect(this.shape, lift));
    return [...tables, ...free].map((prospect) => leadOf(lift, prospect));
  }

  private accept(found: Annealed, lift: number): void {
    const { search, shape } = this;
    const code = codeOfDesign(found, lift);
    const girth = girthOf(code) as number;
    if (girth < shape.girth)
      throw new Error(`${code.name} should have girth ${shape.girth}, and has ${girth}`);
    const proved = lift === leastLift(shape);
    this.best = { ...found, code, lift, proved, girth, seed: search.seed, rounds: search.rounds + 1 };
    search.options.onBest?.(code);
  }

  private async pursue(lead: Lead, effort: number): Promise<void> {
    const { search, best } = this;
    if (this.stopped || lead.lift >= (best?.lift ?? Infinity)) return;
    const stage = `round ${search.rounds + 1}: ${best ? `P = ${best.lift} found, ` : ''}trying ${lead.lift}`;
    const outcome = await search.finish(lead.prospect(effort, search.random), stage);
    this.stopped = !(await search.goesOn(stage));
    if (!outcome) return;
    const { found, reached, exhausted } = outcome;
    lead.reached = exhausted ? -Infinity : reached;
    lead.effort = effort;
    if (found) this.accept(found, lead.lift);
  }

  /** Finds any code of the girth. */
  async begin(): Promise<void> {
    const { run, options } = this.search;
    const wanted = `${options.rows} × ${options.columns} array of girth ${options.girth}`;
    for (let lift = leastLift(this.shape); !this.best && !this.stopped; lift = Math.ceil(1.1 * lift)) {
      if (lift > MAX_LIFT) throw new InputError(`no ${wanted} was found with P up to ${MAX_LIFT}`);
      while (!hasCubeRoots(lift)) lift++;
      for (const lead of this.leadsAt(lift)) await this.pursue(lead, FIRST_EFFORT);
      const unsymmetric = options.family === 'free' ? [] : this.tablesAt(lift, true).slice(-1);
      for (const prospect of unsymmetric) await this.pursue(leadOf(lift, prospect), FIRST_EFFORT);
    }
    if (!this.best) {
      run.signal?.throwIfAborted();
      throw new Error(`no ${wanted} was found in ${run.seconds} s`);
    }
    this.lowest = this.best.lift;
  }

  /** Has a first look at each P in the window below the best, which moves down with every success. */
  async propose(): Promise<boolean> {
    const least = leastLift(this.shape);
    while (!this.stopped && this.lowest > Math.max(least, this.best!.lift - WINDOW, 0.6 * this.best!.lift)) {
      for (const lead of this.leadsAt(--this.lowest)) {
        this.leads.push(lead);
        await this.pursue(lead, FIRST_EFFORT);
      }
    }
    return !this.stopped;
  }

  async screen(): Promise<boolean> {
    this.leads = this.leads.filter(({ lift, reached }) => lift < this.best!.lift && reached > -Infinity);
    return this.leads.length > 0;
  }

  async race(): Promise<boolean> {
    this.leads.sort((x, y) => promiseOf(y) - promiseOf(x) || y.lift - x.lift);
    const effort = Math.min(MOST_EFFORT, 4 * FIRST_EFFORT * 1.5 ** (this.search.rounds + 1));
    for (const [place, lead] of this.leads.slice(0, PROSPECTS).entries())
      await this.pursue(lead, Math.min(8 * lead.effort, Math.max(FIRST_EFFORT, effort / (1 + place))));
    return !this.stopped;
  }

  /** The girth of each code was computed from its H when it was found. */
  async confirm(): Promise<GirthDesign> {
    return this.best!;
  }
}

/**
 * Looks for the smallest circulants with which a full array has this girth. The first round finds any. Each later one
 * ranks the smaller P by how near they came, and gives the nearest the most work, more in every round. Free
 * matrices are searched for girth 6 and 8 only.
 */
export async function designForGirth(given: GirthOptions): Promise<GirthDesign> {
  const quiet = spreadKeys(given, 'exponents', ['code', 'lift', 'proved', 'exponents', 'table']);
  const search = new Search({ caller: 'designForGirth', table: GIRTH, quiet, share: 1 }, given);
  const { rows, columns, girth, family } = search.options;
  requireInteger('the number of block columns', columns, Math.max(3, rows), 32);
  if (family === 'free' && girth > 8)
    throw new InputError(`free matrices are searched for girth 6 and 8 only, not ${girth}`);
  return search.play(new GirthSearch(search));
}
