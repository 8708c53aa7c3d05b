/** The end of an irregular search: the floors of its finalists, and the comparison of its winner with 5G. */
import { range, type Code } from '@golomb-codes/core';
import type { Run } from '@golomb-codes/core/internal';
import type { Search } from '../search.js';
import type { ErrorCount } from '../shortlist.js';
import { byFloor, estimateOf, type FloorEstimate } from './floors.js';
import type { IRREGULAR, IrregularOptions } from './options.js';
import { ratioOf, type IrregularDesign } from './outcome.js';
import type { Individual } from './population.js';

const FINALISTS = 5;
const FLOOR_ROUNDS = 9;

type Judged = { individual: Individual; floor: FloorEstimate | null };

/** The codes that hold the best places, and those that have led, the latest first. */
interface Field {
  holders: Individual[];
  leaders: Individual[];
}

/** The holders and some earlier leaders, in the order that their floors at this Eb/N0 give them. */
export async function judgeFinalists(
  search: Search<IrregularOptions, typeof IRREGULAR>,
  { holders, leaders }: Field,
  ebn0: number,
  time: Run,
): Promise<Judged[]> {
  const { rounds, seed, options } = search;
  const stage = 'estimating the floors of the finalists';
  const earlier = range(1, FINALISTS).map((i) => leaders[Math.floor((i * leaders.length) / FINALISTS / 2)]);
  const field = [...holders, ...earlier].filter(
    ({ code }, i, all) => all.findIndex((other) => other.code === code) === i,
  );
  const judged: Judged[] = [];
  for (const individual of field.slice(0, FINALISTS)) {
    if (!options.floor || rounds < 2 || !(await search.goesOn(stage, time))) break;
    const asked = {
      ebn0,
      seed,
      // A short search gets a short look at its floors.
      rounds: Math.min(FLOOR_ROUNDS, 2 + Math.floor(rounds / 8)),
      maxSeconds: time.secondsLeft / Math.min(2, FINALISTS - judged.length),
    };
    judged.push({ individual, floor: estimateOf(await options.floor(individual.code, asked)) });
  }
  const unjudged = field.slice(judged.length, Math.max(judged.length, holders.length));
  return byFloor([...judged, ...unjudged.map((individual) => ({ individual, floor: null }))]);
}

/** Simulates both codes on the same fresh noise, at each Eb/N0 for which there is time. */
export async function compareWithStandard<Count extends ErrorCount>(
  search: Search<IrregularOptions<Count>, typeof IRREGULAR>,
  codes: { designed: Code; standard: Code },
  levels: readonly number[],
): Promise<IrregularDesign<Count>['comparison']> {
  const { measure, errors } = search.options;
  const comparison: IrregularDesign<Count>['comparison'] = [];
  for (const ebn0 of levels) {
    if (!(await search.goesOn(`comparing with ${codes.standard.name} at ${ebn0} dB`, search.run))) break;
    const request = search.confirmation(ebn0, errors);
    const [designed, standard] = await Promise.all([
      measure(codes.designed, request),
      measure(codes.standard, request),
    ]);
    if (designed.frames > 0 && standard.frames > 0)
      comparison.push({ ebn0, seed: request.seed, designed, standard, ratio: ratioOf(designed, standard) });
  }
  return comparison;
}
