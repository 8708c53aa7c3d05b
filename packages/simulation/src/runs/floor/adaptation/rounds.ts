/**
 * Adaptive importance sampling. A round first improves the proposal, by searching, exploring and probing. Then it
 * samples that fixed proposal, and so gives an unbiased estimate whatever came before.
 */
import { trappingSet } from '@golomb-codes/analysis';
import { columnFinder, type Rotations } from '@golomb-codes/analysis/internal';
import { range } from '@golomb-codes/core';
import type { Run } from '@golomb-codes/core/internal';
import type { Experiment } from '../../experiment.js';
import { Captures } from '../checks/captures.js';
import { unsampledShare } from '../checks/coverage.js';
import type { Shift } from '../estimator/proposal.js';
import { addSums, NO_SUMS, type Sums } from '../estimator/sums.js';
import { erasingNoise } from '../frame-tester.js';
import type { Failure, Sampled } from '../sampling-job.js';
import type { Assignment, FloorWorkers } from '../workers.js';
import { Catalogue, type Candidate } from './catalogue.js';
import { ProposalFit } from './fit.js';
import { Harms } from './harm.js';
import { CATALOGUE, DIFFUSE, EXPLORATION, PROBE, ROUNDS } from './tuning.js';

/** A failure that leaves more checks unsatisfied has not settled on a set. This only labels it. */
const MOST_CHECKS = 12;
/** Each round has so many indices of random numbers, and each kind of task starts at its own. */
const INDICES = { perRound: 128, sample: 0, probeSets: 64, explore: 96 };

export interface RoundLimits {
  /** The rounds that earlier runs have played here, whose random numbers are not to be used again. */
  played: number;
  rounds: number;
  time: Run;
}

/** The first third of the rounds only teach. That rule does not look at their outcomes, so it brings no bias. */
function pooled(rounds: readonly Sums[]): Sums {
  const first = Math.floor((rounds.length + 1) / 3);
  const training = addSums(rounds.slice(0, first));
  return {
    ...addSums(rounds.slice(first)),
    trainingSamples: training.samples,
    trainingWeight: training.weight,
  };
}

/** The sampling of one code. What it learns of the code's sets is handed on from each Eb/N0 to the next. */
export class AdaptiveSampler {
  readonly catalogue: Catalogue;
  private readonly captures: Captures;
  /** The greatest effort with which the graph has been searched. */
  searched = 0;
  /** The sets with the largest shares in the last proposal. */
  private worst: Candidate[] = [];

  constructor(
    private readonly experiment: Experiment,
    private readonly rotations: Rotations,
    private readonly workers: FloorWorkers,
  ) {
    this.catalogue = new Catalogue(experiment, rotations);
    this.captures = new Captures(this.catalogue);
  }

  /** Starts from these sets of columns. */
  adopt(sets: readonly number[][]): void {
    const { h } = this.experiment.code;
    this.worst = sets
      .filter((columns) => columns.every((column) => column < h.columns))
      .flatMap((columns) => {
        const { bits, b } = trappingSet(h, columns);
        return this.catalogue.add({ places: bits.map((bit) => this.rotations.placeOf[bit]), b }) ?? [];
      });
  }

  /** The most harmful sets, as columns. */
  worstSets(): number[][] {
    const columnsAt = columnFinder(this.rotations);
    return this.worst.map(({ places }) => columnsAt(places));
  }

  private async search(effort: number, level: number, time: Run): Promise<void> {
    if (effort <= this.searched) return;
    const seed = this.experiment.settings.seed % 2 ** 32;
    const { seconds } = time.limits(1 / 4);
    const [found] = await this.workers.run('search', [{ effort, seed, seconds }], { level, first: 0, time });
    if (!found) return;
    this.catalogue.addFound(found);
    this.searched = effort;
  }

  /**
   * Shifts whose failures end on many different sets: the smallest harmful sets, which lie within many larger ones, on
   * a background that is poor by one to three standard deviations of a frame's mean noise. Only classes that are known
   * in full are used, so that what is found does not depend on what was found before.
   */
  private exploringShifts(harms: Harms, round: number): Shift[] {
    const background = (1 + (round % 3)) / Math.sqrt(this.rotations.whole.columns);
    return [...this.catalogue.classes.values()]
      .filter((each) => each.complete && harms.ofClass(each) > 0)
      .sort((x, y) => x.a - y.a)
      .slice(0, EXPLORATION.classes)
      .flatMap(({ members }) => {
        const stride = Math.ceil(members.length / EXPLORATION.setsOfClass);
        return members.filter((each, i) => i % stride === round % stride && harms.of(each).harm > 0);
      })
      .map((candidate) => {
        const { push } = harms.of(candidate);
        const { places, means } = candidate.direction;
        return { places, means: Array.from(means, (mean) => mean * push), background };
      });
  }

  private async probe(harms: Harms, tasks: number, at: Assignment): Promise<void> {
    const { code, settings } = this.experiment;
    const cost = PROBE.cost * (settings.iterations + 10) * code.h.columnIndex.length;
    const perTask = Math.min(PROBE.mostPerTask, Math.ceil(ROUNDS.taskWork / cost));
    const chosen = harms.choose(tasks * perTask);
    const groups = range(0, Math.ceil(chosen.length / perTask)).map((i) =>
      chosen.slice(i * perTask, (i + 1) * perTask),
    );
    const inputs = groups.map((group) => ({
      directions: group.map(({ direction }) => direction),
      reach: harms.reach,
    }));
    for (const [i, probes] of (await this.workers.run('probeSets', inputs, at)).entries()) {
      for (const [j, probe] of probes.entries()) {
        const candidate = groups[i][j];
        harms.record(candidate, probe);
        if (!probe) continue;
        // The probe of an enumerated set explores too, if its failure grows.
        if (candidate.class.complete && probe.pattern.places.length > candidate.places.length)
          this.captures.add(probe.pattern);
        else this.catalogue.add(probe.pattern);
      }
    }
  }

  /** The sums of one failure. It must be called before the catalogue learns of it. */
  private sumsOf({ weight, saturated, pattern: { places, b } }: Failure): Sums {
    const settled = places.length <= CATALOGUE.mostBits && b <= MOST_CHECKS;
    return {
      ...NO_SUMS,
      failures: 1,
      weight,
      squares: weight * weight,
      heaviest: weight,
      largest: [weight],
      unknown: settled && this.catalogue.lacks(places) ? weight : 0,
      diffuse: settled ? 0 : weight,
      saturated: saturated ? weight : 0,
      classes: settled ? [{ a: places.length, b, weight }] : [],
    };
  }

  /** Plays rounds at one Eb/N0, and gives the pooled sums after each. */
  async *rounds(level: number, { played, rounds, time }: RoundLimits): AsyncGenerator<Sums> {
    const { workers, catalogue } = this;
    const work = ROUNDS.taskWork;
    const erasing = erasingNoise(this.experiment, level);
    const [halfFailing = 0] = await workers.run('probeDiffuse', [null], { level, first: 0, time });
    const harms = new Harms(catalogue, erasing);
    const fit = new ProposalFit(catalogue, harms, {
      mean: DIFFUSE.depth * erasing,
      probabilities: DIFFUSE.multiples.map((multiple) => multiple * halfFailing),
    });
    harms.hurry(this.worst);
    const history: Sums[] = [];
    try {
      for await (const round of time.rounds(rounds)) {
        const tasks = Math.min(ROUNDS.mostTasks, 2 + round);
        const at = (job: keyof typeof INDICES): Assignment => ({
          level,
          first: (played + round + 1) * INDICES.perRound + INDICES[job],
          time,
        });
        await this.search(ROUNDS.searches.get(round) ?? 0, level, time);

        const shifts = this.exploringShifts(harms, round);
        const explorers = range(0, shifts.length > 0 ? Math.ceil(tasks / ROUNDS.tasksPerExploring) : 0);
        const found = await workers.run(
          'explore',
          explorers.map(() => ({ shifts, work })),
          at('explore'),
        );
        for (const pattern of found.flat()) this.captures.add(pattern);
        const probers = Math.max(ROUNDS.leastProbing, Math.ceil(tasks / ROUNDS.tasksPerProbing));
        await this.probe(harms, probers, at('probeSets'));

        const input = { proposal: fit.proposal(), threshold: fit.threshold, work };
        const parts = await workers.run(
          'sample',
          range(0, tasks).map(() => input),
          at('sample'),
        );
        if (parts.length === 0) return;
        const sampled: Sampled = {
          samples: parts.reduce((sum, { samples }) => sum + samples, 0),
          failures: parts.flatMap(({ failures }) => failures),
        };
        const sums = {
          ...addSums(sampled.failures.map((each) => this.sumsOf(each))),
          samples: sampled.samples,
        };
        fit.learn(sampled);
        sums.unsampled = sums.weight * unsampledShare(fit, harms, this.captures, sums.weight / sums.samples);
        history.push(sums);
        this.worst = fit.components.slice(0, CATALOGUE.handedOn).map(({ candidate }) => candidate);
        yield pooled(history);
      }
    } finally {
      fit.keepDirections();
    }
  }
}
