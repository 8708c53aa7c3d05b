// Frames a second of each program on each case, noise included.
import { availableParallelism } from 'node:os';
import { parseCode } from '@golomb-codes/core';
import { binomialInterval } from '@golomb-codes/simulation';
import { ITERATIONS } from './cases.js';
import { aff3ct } from './programs/aff3ct.js';
import { reference, simd } from './programs/golomb.js';
import { itpp } from './programs/itpp.js';
import { ldpcToolbox } from './programs/ldpc-toolbox.js';

const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const whole = (value) => Math.round(value).toLocaleString('en-US');

function errorRate({ frames, frameErrors }) {
  const { high } = binomialInterval(frameErrors, frames);
  return `${frameErrors > 0 ? (frameErrors / frames).toExponential(1) : `< ${high.toExponential(1)}`} (${frameErrors})`;
}

/** Whether two error rates are so far apart that one of the decoders must be wrong. */
function disagree(a, b) {
  const [x, y] = [a, b].map(({ frames, frameErrors }) => binomialInterval(frameErrors, frames, 0.999));
  return x.low > 1.15 * y.high || y.low > 1.15 * x.high;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const speedOf = (runs) => median(runs.map(({ framesPerSecond }) => framesPerSecond));
/** Runs of one round are seconds apart, so their ratio is little touched by a machine whose speed drifts. */
const ratioOf = (runs, others) =>
  median(runs.map((run, i) => run.framesPerSecond / others[i].framesPerSecond));
const pooled = (runs) => ({
  frames: runs.reduce((sum, run) => sum + run.frames, 0),
  frameErrors: runs.reduce((sum, run) => sum + run.frameErrors, 0),
});

/** The programs take turns, each round with new noise. For each it gives the runs on one core and on all. */
async function race(programs, job, rounds, cores) {
  const runs = programs.map(() => [[], []]);
  for (let round = 0; round < rounds; round++) {
    for (const [i, threads] of [1, cores].entries()) {
      for (const [p, program] of programs.entries()) {
        runs[p][i].push(await program.run({ ...job, threads, seed: 1 + round * cores }));
      }
    }
  }
  return runs;
}

export async function compareSimulators(cases, { seconds, rounds, folder }) {
  const peers = [aff3ct, ldpcToolbox, itpp].filter((peer) => {
    const reason = peer.missing(folder);
    if (reason) console.log(`${peer.name} is absent: ${reason}.`);
    return !reason;
  });
  const cores = availableParallelism();
  const notes = [];
  console.log(
    `\nMedians of ${rounds} rounds of ${seconds} s. "Lead" is golomb's speed over the program's.\n`,
  );
  row('Case', 'Program', 'Frames/s, 1 core', 'Lead', `${cores} cores`, 'Lead', 'FER (errors)');
  row('---', '---', '--:', '--:', '--:', '--:', '---');
  for (const { id, label, ...settings } of cases) {
    const job = { ...settings, code: parseCode(settings.code), iterations: ITERATIONS, seconds, folder };
    const programs = [
      simd,
      ...peers.filter((peer) => !(job.scale && peer.sumProductOnly)),
      ...(id === 'b3-2.5' ? [reference] : []),
    ];
    const all = await race(programs, job, rounds, cores);
    const [ours] = all;
    all.forEach((theirs, p) => {
      const speeds = theirs.flatMap((runs, i) => [
        whole(speedOf(runs)),
        p === 0 ? '' : `${ratioOf(ours[i], runs).toFixed(1)}×`,
      ]);
      const rate =
        errorRate(pooled(theirs[1])) + (disagree(pooled(theirs[1]), pooled(ours[1])) ? ' DISAGREES' : '');
      row(p === 0 ? `${label}, ${job.ebn0} dB` : '', programs[p].name, ...speeds, rate);
    });
    const nanoseconds = 1e9 / (speedOf(ours[0]) * ours[0][0].meanIterations * job.code.h.columnIndex.length);
    const scaling = ratioOf(ours[1], ours[0]).toFixed(2);
    notes.push(
      `${id}: ${cores} threads give ${scaling} times one; ${nanoseconds.toFixed(2)} ns for each edge and iteration.`,
    );
  }
  console.log(`\n${notes.join('\n')}`);
}
