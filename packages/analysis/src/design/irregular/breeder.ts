/** The candidates of an irregular search: base matrices to start from, and their children. */
import type { Random } from '@golomb-codes/core/internal';
import { thresholdOf, type Lifting } from './lifting.js';
import { neighbourOf, type Sketch } from './moves.js';
import { individualOf, type Individual } from './population.js';
import { lifted, reshifted } from './shifts.js';

/** A child whose threshold is this many dB worse than its parent's is not simulated. */
const PRUNING = 0.1;
/** The moves that a start tries, if it climbs. */
const CLIMB = 60;
/** A start's threshold is sought between these, in dB. */
const LOWEST = -1.6;
const HIGHEST = 9;

export class Breeder {
  /** The moves that were given up for their threshold. */
  pruned = 0;

  /** Thresholds are those of so many iterations. */
  constructor(
    private readonly random: Random,
    private readonly iterations: number,
  ) {}

  /** A neighbour with its threshold, unless that is above `worst`. */
  private stepFrom(sketch: Sketch, worst: number): (Sketch & { threshold: number }) | null {
    const { random } = this;
    let next = neighbourOf(sketch, random);
    while (next && random.uniform() < 0.3) next = neighbourOf(next, random);
    if (!next) return null;
    const threshold = thresholdOf(next.lifting, this.iterations, worst - 0.3, worst);
    if (threshold < worst) return { ...next, threshold };
    this.pruned++;
    return null;
  }

  childOf({ lifting, way, threshold }: Individual): Individual | null {
    const { random } = this;
    let next = this.stepFrom({ lifting, loose: [] }, threshold + PRUNING);
    // In a large base matrix one edge changes less than a race can tell, so some children go on towards a better threshold.
    for (let steps = random.below(2) * Math.floor(lifting.edges.length / 16); next && steps > 0; steps--)
      next = this.stepFrom(next, Math.min(threshold, next.threshold) - 0.005) ?? next;
    return next && individualOf(reshifted(next.lifting, next.loose, random), way, next.threshold);
  }

  /** Half of the starts first climb towards a better threshold. */
  enter(lifting: Lifting, way: Individual['way']): Individual | null {
    const { random } = this;
    let best = { lifting, threshold: thresholdOf(lifting, this.iterations, LOWEST, HIGHEST) };
    if (way === 'given') return individualOf(lifting, way, best.threshold);
    for (let steps = random.below(2) * CLIMB; steps > 0; steps--)
      best = this.stepFrom({ lifting: best.lifting, loose: [] }, best.threshold - 0.02) ?? best;
    return individualOf(lifted(best.lifting, random), way, best.threshold);
  }
}
