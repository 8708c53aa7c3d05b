/**
 * An estimate of the error floor. `estimator/` is all that its being unbiased depends on. `adaptation/` chooses the
 * proposal distribution, which decides only how soon the estimate settles. `checks/` looks for signs that it has not.
 */
import { rotationsOf } from '@golomb-codes/analysis/internal';
import type { Code, SparseMatrix } from '@golomb-codes/core';
import { asCode, inOneObject, Run, warnOnce } from '@golomb-codes/core/internal';
import { cpuBackend } from '@golomb-codes/decoder/internal';
import { headerOf, requireSameRun } from '../../results/result.js';
import { withStore, type Store } from '../../results/store.js';
import { emptyTally } from '../../results/tally.js';
import { noEstimateWarning, without } from '../../results/warnings.js';
import { createEngine, ENGINE, threadsOf, type Engine } from '../engine.js';
import { runPoint } from '../monte-carlo.js';
import { readRunOptions } from '../options.js';
import { AdaptiveSampler } from './adaptation/rounds.js';
import { crossCheck, disagrees, type PlainSimulation } from './checks/cross-check.js';
import { FLOOR_FORMAT, FLOOR_VERSION, readFloor, type FloorResult } from './file.js';
import { FLOOR, floorRequest, type FloorOptions, type FloorRequest } from './options.js';
import { PILOT_ERRORS, runPilot } from './pilot.js';
import { countPoint, isFinished, samplePoint, type PointRun } from './point-run.js';
import { floorPointOf, type FloorPoint } from './point.js';
import { floorWorkers } from './workers.js';

/** A point is in the waterfall if frames with so many edges in all, about a second's worth, give `PILOT_ERRORS`. */
const PILOT_EDGES = 1.2e8;
/** With less time than this for each point, the pilots are shorter. */
const FULL_PILOT_SECONDS = 30;
/** The shares of the time left that a point's pilot, and the cross-check, may take. */
const PILOT_SHARE = 0.15;
const CROSS_CHECK_SHARE = 0.35;

/** The result with this point in place of the one at its Eb/N0, and likewise its warning if it has one. */
function withPoint(result: FloorResult, point: FloorPoint, warning?: string): FloorResult {
  const others = result.points.filter(({ ebn0 }) => ebn0 !== point.ebn0);
  const points = [...others, point].sort((x, y) => x.ebn0 - y.ebn0);
  if (warning === undefined) return { ...result, points };
  const kept = without(result.warnings ?? [], 'saturation', `${point.ebn0} dB`);
  return { ...result, warnings: [...kept, warning], points };
}

/** The estimates of one call, from the lowest Eb/N0 up, on top of those that its file held. */
class FloorCurve {
  private result: FloorResult;
  private readonly open: number[];
  private done = 0;
  private owesCrossCheck: boolean;
  private readonly pilotFrames: number;

  constructor(
    private readonly request: FloorRequest,
    private readonly run: Run,
    private readonly engine: Engine,
    private readonly sampler: AdaptiveSampler,
    private readonly store: Store<FloorResult>,
  ) {
    const { experiment, levels, precision } = request;
    const { earlier } = store;
    const header = headerOf(experiment, engine.identity);
    if (earlier) requireSameRun(request.out!, earlier, header);
    const { sets = [], points = [], crossCheck: check } = earlier ?? {};
    const format = { format: FLOOR_FORMAT, version: FLOOR_VERSION } as const;
    this.result = { ...earlier, ...header, ...format, complete: false, sets, points };
    delete this.result.warnings;
    this.warn([...without(earlier?.warnings ?? [], 'noEstimate'), ...request.warnings]);
    sampler.adopt(sets);

    const settled = points.filter((point) => isFinished(point, precision) && !point.lowerEstimate);
    this.open = levels.filter((level) => !settled.some(({ ebn0 }) => ebn0 === level));
    // A check that was not finished, or was too rough, is made again. One that showed a difference stands.
    this.owesCrossCheck = request.crossCheck !== false && !(check && (check.agrees || disagrees(check)));
    const pilotEdges = PILOT_EDGES * Math.min(1, run.seconds / levels.length / FULL_PILOT_SECONDS);
    this.pilotFrames = Math.ceil(pilotEdges / experiment.code.h.columnIndex.length);
  }

  private readonly plain: PlainSimulation = (level, { time, ...stop }, from = emptyTally()) =>
    runPoint(this.engine, level, from, {
      stop: { ...stop, maxSeconds: from.seconds + time.secondsLeft },
      signal: time.signal,
    });

  private warn(more: string[]): void {
    const warnings = [...new Set([...(this.result.warnings ?? []), ...more])];
    if (warnings.length > 0) this.result = { ...this.result, warnings };
  }

  /** Every point gets the doubts of the cross-check here. */
  private save(stage: string): void {
    const { run } = this;
    const points = this.result.points.map((point) => floorPointOf(point, this.result.crossCheck));
    this.result = { ...this.result, sets: this.sampler.worstSets(), points };
    this.store.save(this.result);
    const fraction = Math.max(this.done / this.open.length || 0, run.elapsed / run.seconds);
    run.report(fraction, stage, { result: this.result });
  }

  private async estimatePoint(ebn0: number): Promise<void> {
    const { run, plain, sampler, pilotFrames } = this;
    const pointsLeft = this.open.length - this.done;
    const frames = 4 * pilotFrames;
    const earlier = this.result.points.find((point) => point.ebn0 === ebn0);
    const time = run.part(PILOT_SHARE / pointsLeft);
    const pilot = await runPilot(plain, ebn0, pilotFrames, time);
    const isWaterfall = earlier ? earlier.method === 'monte-carlo' : pilot.tally.frameErrors >= PILOT_ERRORS;
    if (!isWaterfall && this.owesCrossCheck) {
      this.owesCrossCheck = false;
      this.save('checking the method against plain simulation');
      const check = await crossCheck(sampler, plain, {
        highest: ebn0,
        frames,
        time: run.part(CROSS_CHECK_SHARE),
      });
      this.result = { ...this.result, crossCheck: check ?? this.result.crossCheck ?? null };
    }
    const { experiment, precision, rounds } = this.request;
    const work: PointRun = {
      experiment,
      header: this.result,
      ebn0,
      earlier,
      pilot,
      precision,
      rounds,
      time: run.part(1 / pointsLeft),
      onRound: (point, warning) => {
        this.result = withPoint(this.result, point, warning);
        const failures = Math.round(point.effectiveFailures);
        this.save(`${ebn0} dB: FER ${point.fer.toExponential(1)} from ${failures} effective failures`);
      },
    };
    if (isWaterfall || (await samplePoint(work, sampler))) await countPoint(work, plain, frames);
  }

  async estimate(): Promise<FloorResult> {
    const { signal, seconds } = this.run;
    for (; this.done < this.open.length && !signal?.aborted; this.done++)
      await this.estimatePoint(this.open[this.done]);
    const missing = this.request.levels.filter(
      (level) => !this.result.points.some(({ ebn0 }) => ebn0 === level),
    );
    if (!signal?.aborted) this.warn(missing.map((level) => noEstimateWarning(`${level} dB`, seconds)));
    this.result = { ...this.result, complete: missing.length === 0 && !signal?.aborted };
    this.save('done');
    this.result.warnings?.forEach(warnOnce);
    return this.result;
  }
}

/**
 * Estimates frame error rates that plain simulation cannot reach, for the decoder with these settings on BPSK/AWGN.
 * It finds the sets of bits on which the decoder fails and samples around them. A point in the waterfall is simulated
 * plainly. Look at each point's `lowerEstimate`, and at the `warnings`, before quoting it.
 */
export async function estimateFloor(source: Code | SparseMatrix, given: FloorOptions): Promise<FloorResult> {
  const started = performance.now();
  const code = asCode(source, 'estimateFloor');
  const { options, warnings } = readRunOptions('estimateFloor', given, { ...FLOOR, ...ENGINE }, code);
  const request = floorRequest(code, options, warnings.list);
  const { experiment, seconds, signal } = request;
  const run = new Run({ seconds, signal, onProgress: inOneObject(request.onProgress), started });
  const backend = cpuBackend(options.backend);
  const threads = threadsOf(options);
  const engine = await createEngine(experiment, { backend, threads });
  const rotations = rotationsOf(code.h);
  const workers = floorWorkers({ experiment, backend, rotations }, threads);
  const sampler = new AdaptiveSampler(experiment, rotations, workers);
  try {
    return run.end(
      await withStore(options.out, readFloor, (store) =>
        new FloorCurve(request, run, engine, sampler, store).estimate(),
      ),
    );
  } finally {
    workers.close();
    engine.workers.close();
  }
}
