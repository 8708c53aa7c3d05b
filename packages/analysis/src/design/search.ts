/**
 * What every search for a code has in common. It plays rounds: it proposes candidates, screens them with cheap tests,
 * and races the rest. In the end it confirms the winner. The rounds follow from the seed alone, and the clock only
 * decides how many there are.
 */
import { InputError, type Code, type SearchLimits } from '@golomb-codes/core';
import {
  describe,
  LIMITS,
  namedOptions,
  nextTurn,
  option,
  Run,
  seededRandom,
  settle,
  SIGNAL,
  typedElsewhere,
  Warnings,
  type Given,
  type Option,
  type OptionTable,
  type Random,
  type Settled,
} from '@golomb-codes/core/internal';

const SEEDS_PER_SEARCH = 2 ** 20;

export const SEARCH = {
  rounds: option
    .integer('the number of rounds', 1)
    .orNull()
    .about('stops after this many rounds; without `seconds`, that repeats an earlier search exactly'),
  seed: option
    .integer('the seed', 0, 2 ** 32 - 1)
    .default(1)
    .about('selects the candidates and the noise'),
  signal: SIGNAL.about('ends the search early; the promise still resolves, with the best so far'),
};

/** The time limit of one kind of search. */
export const timeLimit = (seconds: number): Option<number, number, 'default'> =>
  LIMITS.seconds.default(seconds, `${seconds}, or no limit with \`rounds\``);

/** The options of every search for a code. */
export interface CodeSearchOptions extends SearchLimits, Given<typeof SEARCH> {}

/** Simulate until the first of the three limits. The last two may be `Infinity`. */
export interface MeasureRequest {
  /** In dB. */
  ebn0: number;
  /** Selects the noise. */
  seed: number;
  /** The frame errors to wait for. */
  errors: number;
  /** The most frames. */
  maxFrames: number;
  /** The time that the search can spare. */
  maxSeconds: number;
}

export function requireMeasure(
  caller: string,
  measure: (code: Code, request: MeasureRequest) => unknown,
): void {
  if (typeof measure !== 'function')
    throw new InputError(
      `${caller} needs \`measure\`, a function that simulates a code, not ${describe(measure)}`,
    );
}

/** One kind of search. A step of a round returns false if the search must end with that round unfinished. */
export interface Steps<Outcome> {
  begin?(): Promise<void>;
  propose(): Promise<boolean>;
  screen?(): Promise<boolean>;
  race(): Promise<boolean>;
  confirm(): Promise<Outcome>;
}

type SearchTable = OptionTable & { seconds: ReturnType<typeof timeLimit> };

interface Kind<Table> {
  caller: string;
  /** Its own options. The `hooks` are its functions, whose types follow the caller's. `quiet` keys get no warning. */
  table: Table;
  hooks?: string[];
  quiet?: readonly string[];
  /** The share of the time limit that the rounds may take. */
  share: number;
}

export class Search<Options extends CodeSearchOptions, Table extends SearchTable> {
  readonly options: Options & Settled<Table>;
  readonly warnings = new Warnings();
  readonly seed: number;
  readonly random: Random;
  /** The whole search, and the part of it that the rounds may take. */
  readonly run: Run;
  readonly time: Run;
  /** The rounds that are finished. */
  rounds = 0;
  private readonly maxRounds: number;
  private noisesUsed = 0;

  constructor(
    private readonly kind: Kind<Table>,
    given: Options,
  ) {
    const { caller, table, hooks = [], quiet } = kind;
    const all = { ...table, ...SEARCH, ...typedElsewhere(...hooks, 'onBest'), onProgress: LIMITS.onProgress };
    const named = namedOptions(caller, given, all, this.warnings, quiet);
    const { rounds, seed, signal } = settle(SEARCH, named);
    const seconds = named.seconds === undefined && rounds ? Infinity : table.seconds.read(named.seconds);
    this.options = settle(all, { ...named, seconds } as Given<typeof all>) as Options & Settled<Table>;
    this.maxRounds = rounds ?? Infinity;
    this.seed = seed;
    this.random = seededRandom(seed);
    this.run = new Run({ seconds, signal, onProgress: this.options.onProgress });
    this.time = this.run.part(kind.share);
  }

  /** Now and then reports the stage and lets a signal in. Tells whether this part of the time goes on. */
  async goesOn(stage: string, time = this.time): Promise<boolean> {
    const { run, kind } = this;
    if (run.isReportDue()) {
      run.report(Math.max(run.elapsed / run.seconds, (kind.share * this.rounds) / this.maxRounds), stage);
      await nextTurn();
    }
    return !time.isOver;
  }

  /** Takes the steps of some work, and lets a signal in between them. Gives null if the time of the rounds ends first. */
  async finish<T>(steps: Generator<unknown, T>, stage: string): Promise<T | null> {
    let step = steps.next();
    for (; !step.done; step = steps.next()) if (!(await this.goesOn(stage))) return null;
    return step.value;
  }

  /** A simulation for the rounds, on noise that no other has had. */
  trial(ebn0: number, errors: number, maxFrames: number, time = this.time): MeasureRequest {
    const seed = this.seed * SEEDS_PER_SEARCH + ++this.noisesUsed;
    return { ebn0, seed, errors, maxFrames, maxSeconds: time.limits().seconds };
  }

  /** A simulation of the winner, on noise that took no part in choosing it. */
  confirmation(ebn0: number, errors: number): MeasureRequest {
    const seed = this.seed * SEEDS_PER_SEARCH;
    return { ebn0, seed, errors, maxFrames: Infinity, maxSeconds: this.run.limits().seconds };
  }

  /** However late it is, one round begins, so that there is a code to return. */
  async play<Outcome extends object>(steps: Steps<Outcome>): Promise<Outcome> {
    await steps.begin?.();
    for await (const round of this.time.rounds(this.maxRounds, 1)) {
      const isFinished =
        (await steps.propose()) && ((await steps.screen?.()) ?? true) && (await steps.race());
      if (!isFinished) break;
      this.rounds = round + 1;
    }
    return this.run.end(this.warnings.on(await steps.confirm()));
  }
}
