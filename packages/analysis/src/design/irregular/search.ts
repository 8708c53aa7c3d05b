/** The search for an irregular quasi-cyclic code of a given length and dimension. */
import { InputError, nrCode, range, type Code } from '@golomb-codes/core';
import { asCode, type Run, type Settled } from '@golomb-codes/core/internal';
import { normalApproximation } from '../../limits/finite-length.js';
import { Search, type Steps } from '../search.js';
import type { ErrorCount } from '../shortlist.js';
import { liftingOf } from './lifting.js';
import { Breeder } from './breeder.js';
import { byFloor, estimateOf, type FloorEstimate } from './floors.js';
import { IRREGULAR, validate, type IrregularOptions } from './options.js';
import { finalistOf, ratioOf, type IrregularDesign } from './outcome.js';
import { byMerit, race, RATES, type Individual, type Track } from './population.js';
import { startOf, WAYS } from './starts.js';

const STARTS = 48;
const CHILDREN = 24;
/** So many of the best codes are parents. */
const HOLDERS = 3;
const FINALISTS = 5;
const FLOOR_ROUNDS = 9;
/** The shares of the time by which the starts are made, the rounds are played, and the finalists' floors are known. */
const ENDS = { starts: 0.18, rounds: 0.72, floors: 0.88 };

/** The errors of a first heat. They grow with the rounds, as the differences that are left become smaller. */
const firstHeat = (round: number): number => Math.min(80, 20 + round / 5);
const rounded = (ebn0: number): number => Math.round(20 * ebn0) / 20;

type Judged = { individual: Individual; floor: FloorEstimate | null };

class IrregularSearch<Count extends ErrorCount> implements Steps<IrregularDesign<Count>>, Track {
  private readonly options: IrregularOptions<Count> & Settled<typeof IRREGULAR>;
  private readonly breeder: Breeder;
  private readonly standard: Code;
  private readonly timeForStarts: Run;
  private readonly timeForFloors: Run;
  /** The Eb/N0 that the normal approximation needs for the rate of the races, for 10⁻³, and for that of the floors. */
  private readonly needed: { racing: number; middle: number; floor: number };
  readonly seed: number;
  private stage = 'making the starts';
  private rankingEbn0 = NaN;
  /** The leader's frame error rate there. */
  private rate = RATES.racing;
  private simulated = 0;
  private bestStarts: Individual[] = [];
  private holders: Individual[] = [];
  private children: Individual[] = [];
  /** The codes that have led, the latest first. */
  private leaders: Individual[] = [];

  constructor(private readonly search: Search<IrregularOptions<Count>, typeof IRREGULAR>) {
    this.options = search.options;
    this.seed = search.seed;
    const { n, k, iterations } = search.options;
    this.timeForStarts = search.run.part(ENDS.starts);
    this.timeForFloors = search.run.part(ENDS.floors);
    this.breeder = new Breeder(search.random, Math.max(4, Math.min(30, Math.round(0.7 * iterations))));
    this.standard = nrCode(k, n);
    this.needed = {
      racing: normalApproximation(n, k, RATES.racing),
      middle: normalApproximation(n, k, 1e-3),
      floor: normalApproximation(n, k, RATES.floor),
    };
  }

  private goesOn(time?: Run): Promise<boolean> {
    return this.search.goesOn(this.stage, time);
  }

  get floorEbn0(): number {
    return rounded(this.rankingEbn0 + this.needed.floor - this.needed.racing);
  }

  async heat(codes: Code[], errors: number): Promise<ErrorCount[] | null> {
    const { measure, rank = measure } = this.options;
    const trial = this.search.trial(this.rankingEbn0, Math.ceil(2 * errors), Math.ceil(errors / this.rate));
    const counts = await Promise.all(codes.map((code) => rank(code, trial)));
    return (await this.goesOn()) ? counts : null;
  }

  private async makeStarts(): Promise<Individual[]> {
    const { n, k, from, ways = WAYS } = this.options;
    if (from) return [this.breeder.enter(liftingOf(asCode(from, 'from')), 'given')!];
    const starts: Individual[] = [];
    for (let tries = 0; starts.length < STARTS && tries < 20 * STARTS; tries++) {
      const way = ways[tries % ways.length];
      const lifting = startOf(way, n, k, this.search.random);
      const start = lifting && this.breeder.enter(lifting, way);
      if (start) starts.push(start);
      if (!(await this.goesOn(this.timeForStarts)) && starts.length > 0) break;
    }
    if (starts.length === 0)
      throw new InputError(`no base matrix of the way ${ways.join(' or ')} fits n = ${n} and k = ${k}`);
    return starts;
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

  /** Races the starts of each way among themselves. */
  async begin(): Promise<void> {
    const starts = await this.makeStarts();
    this.options.onBest?.(starts[0].code);
    this.rankingEbn0 = await this.racingEbn0(this.options.from ? starts[0].code : this.standard);
    this.stage = 'racing the starts';
    for (const way of new Set(starts.map((start) => start.way))) {
      const alike = starts.filter((start) => start.way === way);
      const ranked = await race(alike, [], 40, this);
      if (ranked) this.bestStarts.push(ranked[0]);
    }
    this.simulated += starts.length;
    this.hold(this.bestStarts.length > 0 ? [...this.bestStarts].sort(byMerit) : [starts[0]]);
  }

  /** The breeder screens each child by its threshold as it makes it. */
  async propose(): Promise<boolean> {
    if (!(await this.goesOn())) return false;
    const { search, holders } = this;
    const [{ ranking, codewordFloor }] = holders;
    this.rate = Math.max(RATES.racing / 4, ranking.frameErrors / ranking.frames);
    const standing = `FER ${this.rate.toExponential(2)} at ${this.rankingEbn0} dB`;
    this.stage = `round ${search.rounds + 1}: ${standing}, codewords ${codewordFloor?.toExponential(0)}`;
    this.children = [];
    for (
      let tries = 0;
      this.children.length < CHILDREN && tries < 50 * CHILDREN && !search.time.isOver;
      tries++
    ) {
      const parent = holders[Math.floor(holders.length * search.random.uniform() ** 2)];
      const child = this.breeder.childOf(parent);
      if (child) this.children.push(child);
    }
    return true;
  }

  async race(): Promise<boolean> {
    const ranked = await race(this.children, this.holders, firstHeat(this.search.rounds), this);
    if (!ranked) return false;
    this.simulated += this.children.length;
    this.hold(ranked);
    return true;
  }

  /** The holders and some earlier leaders, in the order that their floors give them. */
  private async finalists(): Promise<Judged[]> {
    const { holders, leaders, timeForFloors } = this;
    const { rounds, seed } = this.search;
    this.stage = 'estimating the floors of the finalists';
    const earlier = range(1, FINALISTS).map((i) => leaders[Math.floor((i * leaders.length) / FINALISTS / 2)]);
    const field = [...holders, ...earlier].filter(
      ({ code }, i, all) => all.findIndex((other) => other.code === code) === i,
    );
    const judged: Judged[] = [];
    for (const individual of field.slice(0, FINALISTS)) {
      if (!this.options.floor || rounds < 2 || !(await this.goesOn(timeForFloors))) break;
      const asked = {
        ebn0: this.floorEbn0,
        seed,
        // A short search gets a short look at its floors.
        rounds: Math.min(FLOOR_ROUNDS, 2 + Math.floor(rounds / 8)),
        maxSeconds: timeForFloors.secondsLeft / Math.min(2, FINALISTS - judged.length),
      };
      judged.push({ individual, floor: estimateOf(await this.options.floor(individual.code, asked)) });
    }
    const unjudged = field.slice(judged.length, Math.max(judged.length, holders.length));
    return byFloor([...judged, ...unjudged.map((individual) => ({ individual, floor: null }))]);
  }

  private async compare(winner: Code): Promise<IrregularDesign<Count>['comparison']> {
    const { search, rankingEbn0, needed } = this;
    const { measure, errors } = this.options;
    const comparison: IrregularDesign<Count>['comparison'] = [];
    for (const ebn0 of this.options.ebn0 ?? [
      rankingEbn0,
      rounded(rankingEbn0 + needed.middle - needed.racing),
    ]) {
      this.stage = `comparing with ${this.standard.name} at ${ebn0} dB`;
      if (!(await this.goesOn(search.run))) break;
      const request = search.confirmation(ebn0, errors);
      const [designed, standard] = await Promise.all([
        measure(winner, request),
        measure(this.standard, request),
      ]);
      if (designed.frames > 0 && standard.frames > 0)
        comparison.push({ ebn0, seed: request.seed, designed, standard, ratio: ratioOf(designed, standard) });
    }
    return comparison;
  }

  async confirm(): Promise<IrregularDesign<Count>> {
    const judged = await this.finalists();
    const { code } = judged[0].individual;
    this.options.onBest?.(code);
    const finalists = judged.map(({ individual, floor }) => finalistOf(individual, floor));
    return {
      ...finalists[0],
      code,
      seed: this.seed,
      rounds: this.search.rounds,
      rankingEbn0: this.rankingEbn0,
      floorEbn0: this.floorEbn0,
      finalists,
      starts: this.bestStarts.map(({ way, ranking }) => ({ way, ranking })),
      candidates: { pruned: this.breeder.pruned, simulated: this.simulated },
      comparison: await this.compare(code),
      standard: this.standard.name,
    };
  }
}

/**
 * Searches irregular quasi-cyclic codes that send exactly n bits for k. The first round races base matrices of several
 * kinds. Each later one changes an edge or two of the best codes, prunes the children by their thresholds, and races
 * the rest by simulation and light codewords. The rounds follow from the seed alone.
 */
export async function designIrregularCode<Count extends ErrorCount>(
  given: IrregularOptions<Count>,
): Promise<IrregularDesign<Count>> {
  const search = new Search(
    {
      caller: 'designIrregularCode',
      table: IRREGULAR,
      hooks: ['measure', 'rank', 'floor'],
      share: ENDS.rounds,
    },
    given,
  );
  const { options } = search;
  validate(options);
  if (options.from && options.ways)
    search.warnings.add('designIrregularCode begins with "from" alone, and ignores "ways".');
  return search.play(new IrregularSearch(search));
}
