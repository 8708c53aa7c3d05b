/** The search for an irregular quasi-cyclic code of a given length and dimension. */
import { InputError, nrCode, type Code } from '@golomb-codes/core';
import { asCode, spreadKeys, type Run, type Settled } from '@golomb-codes/core/internal';
import { exponentsOfBlocks } from '../../graph/blocks.js';
import { normalApproximation } from '../../limits/finite-length.js';
import { Search, type Steps } from '../search.js';
import type { ErrorCount } from '../shortlist.js';
import { liftingOf, type Lifting } from './lifting.js';
import { Breeder } from './breeder.js';
import { compareWithStandard, judgeFinalists } from './finals.js';
import { IRREGULAR, validate, type IrregularOptions } from './options.js';
import { finalistOf, type IrregularDesign } from './outcome.js';
import { individualOf, race, RATES, type Individual, type Lineage, type Track } from './population.js';
import { usualWeights, type Weights } from './predictor.js';
import { lifted } from './shifts.js';
import { startOf, WAYS } from './starts.js';

/** A round anneals so many base matrices, as long as there are starts to make. Then it makes so many children. */
const STARTS_PER_ROUND = 8;
const CHILDREN = 24;
/** After the first round, this share of the starts begins from a seed protograph, and the others from a holder. */
const NEW_SEEDS = 0.4;
const SEED_TRIES = 20;
/** The annealing reaches its full effort in this round, so that a short search has several. */
const FULL_ROUND = 4;
/** So many of the best codes are parents. */
const HOLDERS = 4;
/** From the rate of the races to that of the floors, a good code needs about this many times the dB that the limit does. */
const FLATTENING = 1.75;
/** The shares of the time by which the rounds are played, and the finalists' floors are known. */
const ENDS = { rounds: 0.72, floors: 0.88 };

/** The errors of a first heat. They grow with the rounds, as the differences that are left become smaller. */
const firstHeat = (round: number): number => Math.min(100, 20 + round);
const rounded = (ebn0: number): number => Math.round(20 * ebn0) / 20;

/** The fields of a design that are no options. */
const RESULTS = [
  ...['way', 'lift', 'exponents', 'punctured', 'ranking', 'codewordFloor', 'floorIsLowerEstimate', 'code'],
  ...['rankingEbn0', 'floorEbn0', 'finalists', 'candidates', 'comparison', 'standard'],
];

class IrregularSearch<Count extends ErrorCount> implements Steps<IrregularDesign<Count>>, Track {
  private readonly options: IrregularOptions<Count> & Settled<typeof IRREGULAR>;
  private readonly breeder: Breeder;
  private readonly standard: Code;
  private readonly timeForFloors: Run;
  /** The Eb/N0 that the normal approximation needs for the rate of the races, for 10⁻³, and for that of the floors. */
  private readonly needed: { racing: number; middle: number; floor: number };
  private readonly weights: Weights;
  private stage = 'choosing Eb/N0';
  private rankingEbn0 = NaN;
  /** The leader's frame error rate there. */
  private rate = RATES.racing;
  private simulated = 0;
  private seedsDrawn = 0;
  private areStarts = false;
  private refinements = 0;
  /** The base matrices that are still to be annealed. */
  private startsLeft: number;
  private readonly bestStarts = new Map<Individual['way'], Individual>();
  private holders: Individual[] = [];
  private newcomers: Individual[] = [];
  /** The codes that have led, the latest first. */
  private leaders: Individual[] = [];

  constructor(private readonly search: Search<IrregularOptions<Count>, typeof IRREGULAR>) {
    this.options = search.options;
    const { n, k, iterations } = search.options;
    this.timeForFloors = search.run.part(ENDS.floors);
    this.breeder = new Breeder(search.random);
    this.weights = usualWeights(n, iterations);
    this.startsLeft = search.options.from ? 0 : search.options.starts;
    this.standard = nrCode(k, n);
    this.needed = {
      racing: normalApproximation(n, k, RATES.racing),
      middle: normalApproximation(n, k, 1e-3),
      floor: normalApproximation(n, k, RATES.floor),
    };
  }

  private goesOn(): Promise<boolean> {
    return this.search.goesOn(this.stage);
  }

  get floorEbn0(): number {
    return rounded(this.rankingEbn0 + FLATTENING * (this.needed.floor - this.needed.racing));
  }

  nextSeed(): number {
    return this.search.random.below(2 ** 32);
  }

  finish<T>(steps: Generator<void, T>): Promise<T | null> {
    return this.search.finish(steps, this.stage);
  }

  async heat(codes: Code[], errors: number): Promise<ErrorCount[] | null> {
    const { measure, rank = measure } = this.options;
    const trial = this.search.trial(this.rankingEbn0, Math.ceil(2 * errors), Math.ceil(errors / this.rate));
    const counts = await Promise.all(codes.map((code) => rank(code, trial)));
    return (await this.goesOn()) ? counts : null;
  }

  /** A seed protograph of the next way that has one at this size. */
  private nextSeedProtograph(): [Lifting, Lineage] {
    const { n, k, ways = WAYS } = this.options;
    for (let tries = 0; tries < SEED_TRIES * ways.length; tries++) {
      const way = ways[this.seedsDrawn++ % ways.length];
      const lifting = startOf(way, n, k, this.search.random);
      if (lifting) return [lifting, { way, weights: this.weights }];
    }
    throw new InputError(`no base matrix of the way ${ways.join(' or ')} fits n = ${n} and k = ${k}`);
  }

  /** One of the holders, the better ones more often. */
  private parent(): Individual {
    return this.holders[Math.floor(this.holders.length * this.search.random.uniform() ** 2)];
  }

  /** Any code of the size, to return if no round is finished. */
  private firstCode(): Individual {
    const { from } = this.options;
    if (from) return individualOf(liftingOf(asCode(from, 'from')), { way: 'given', weights: this.weights })!;
    for (let tries = 0; tries < SEED_TRIES * WAYS.length; tries++) {
      const [lifting, lineage] = this.nextSeedProtograph();
      const first = individualOf(lifted(lifting, this.search.random), lineage);
      if (first) return first;
    }
    throw new InputError('no base matrix of these ways gave independent checks');
  }

  /** The first Eb/N0 at which a code's error rate is below `RATES.racing`. */
  private async racingEbn0(code: Code): Promise<number> {
    const { racing, middle } = this.needed;
    for (let ebn0 = rounded(racing); ;) {
      const { frames, frameErrors } = await this.options.measure(
        code,
        this.search.trial(ebn0, 150, 150 / RATES.racing),
      );
      const excess = frameErrors / frames / RATES.racing;
      if (excess < 1.3 || ebn0 > 15 || !(await this.goesOn())) return ebn0;
      ebn0 = rounded(ebn0 + Math.max(0.05, 0.8 * (middle - racing) * Math.log10(excess)));
    }
  }

  /** Takes the outcome of a race, the best first. */
  private hold(ranked: Individual[]): void {
    this.holders = ranked.slice(0, HOLDERS);
    const [leader] = ranked;
    if (leader.code !== this.leaders[0]?.code) this.options.onBest?.(leader.code);
    this.leaders = [leader, ...this.leaders.filter(({ code }) => code !== leader.code)];
  }

  async begin(): Promise<void> {
    const first = this.firstCode();
    this.hold([first]);
    this.rankingEbn0 = await this.racingEbn0(this.options.from ? first.code : this.standard);
  }

  private async makeStarts(): Promise<boolean> {
    const { random, rounds } = this.search;
    const effort = Math.min(1, 2 ** (rounds + 1 - FULL_ROUND));
    for (let made = 0; made < STARTS_PER_ROUND && this.startsLeft > 0; made++, this.startsLeft--) {
      const parent = rounds > 0 && random.uniform() >= NEW_SEEDS && this.parent();
      const [lifting, lineage] = parent ? [parent.lifting, parent] : this.nextSeedProtograph();
      const starts = await this.finish(this.breeder.startsFrom(lifting, lineage, effort));
      if (!starts) return false;
      this.newcomers.push(...starts);
    }
    return true;
  }

  private async makeChildren(): Promise<boolean> {
    const keyOf = ({ lifting }: Individual): string => JSON.stringify(exponentsOfBlocks(lifting));
    const seen = new Set(this.holders.map(keyOf));
    for (let tries = 0; this.newcomers.length < CHILDREN && tries < 20 * CHILDREN; tries++) {
      if (!(await this.goesOn())) return false;
      const child = this.breeder.childOf(this.parent());
      if (!child || seen.has(keyOf(child))) continue;
      seen.add(keyOf(child));
      this.newcomers.push(child);
    }
    return true;
  }

  /** The breeder screens each base matrix by its prediction as it makes it. */
  propose(): Promise<boolean> {
    const [{ ranking, screening }] = this.holders;
    this.stage = `round ${this.search.rounds + 1}`;
    if (screening) {
      const rate = ranking.frameErrors / ranking.frames;
      this.rate = Math.max(RATES.racing / 4, rate);
      this.stage += `: FER ${rate.toExponential(2)} at ${this.rankingEbn0} dB, codewords ${screening.floor.toExponential(0)}`;
    }
    this.newcomers = [];
    this.areStarts = this.startsLeft > 0;
    return this.areStarts ? this.makeStarts() : this.makeChildren();
  }

  async race(): Promise<boolean> {
    const { newcomers, holders, bestStarts } = this;
    const standings = await race(
      newcomers,
      holders,
      firstHeat(this.areStarts ? 0 : this.refinements++),
      this,
    );
    if (!standings) return false;
    this.simulated += newcomers.length;
    const rateOf = ({ ranking }: Individual): number => ranking.frameErrors / ranking.frames;
    for (const start of this.areStarts ? standings.entrants : []) {
      const best = bestStarts.get(start.way);
      if (!best || rateOf(start) < rateOf(best)) bestStarts.set(start.way, start);
    }
    this.hold(standings.ranked);
    return true;
  }

  async confirm(): Promise<IrregularDesign<Count>> {
    const { search, holders, leaders, standard, rankingEbn0, floorEbn0, needed } = this;
    const judged = await judgeFinalists(search, { holders, leaders }, floorEbn0, this.timeForFloors);
    const { code } = judged[0].individual;
    const levels = this.options.ebn0 ?? [rankingEbn0, rounded(rankingEbn0 + needed.middle - needed.racing)];
    this.options.onBest?.(code);
    const finalists = judged.map(({ individual, floor }) => finalistOf(individual, floor));
    return {
      ...finalists[0],
      code,
      seed: search.seed,
      rounds: search.rounds,
      rankingEbn0,
      floorEbn0,
      finalists,
      starts: [...this.bestStarts.values()].map(({ way, ranking }) => ({ way, ranking })),
      candidates: { pruned: this.breeder.pruned, simulated: this.simulated },
      comparison: await compareWithStandard(search, { designed: code, standard }, levels),
      standard: standard.name,
    };
  }
}

/**
 * Searches irregular quasi-cyclic codes that send exactly n bits for k. The first rounds anneal base matrices on a
 * prediction from their threshold and their cycles, and lift them. The later ones change a few edges or shifts of the best
 * codes. Each round races its codes by simulation and light codewords. The rounds follow from the seed alone.
 */
export async function designIrregularCode<Count extends ErrorCount>(
  given: IrregularOptions<Count>,
): Promise<IrregularDesign<Count>> {
  // A design that is spread into the options brings its own `starts`, which is a list of results.
  const isOfDesign = Array.isArray(given?.starts) && 'exponents' in given;
  const asked = isOfDesign ? { ...given, starts: undefined } : given;
  const search = new Search(
    {
      caller: 'designIrregularCode',
      table: IRREGULAR,
      hooks: ['measure', 'rank', 'floor'],
      quiet: spreadKeys(given, 'exponents', RESULTS),
      share: ENDS.rounds,
    },
    asked,
  );
  const { options } = search;
  validate(options);
  for (const name of ['ways', 'starts'] as const) {
    if (options.from && asked[name] !== undefined)
      search.warnings.add(`designIrregularCode begins with "from" alone, and ignores "${name}".`);
  }
  return search.play(new IrregularSearch(search));
}
