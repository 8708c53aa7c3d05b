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

export async function compareSimulators(cases, { seconds, folder }) {
  const peers = [aff3ct, ldpcToolbox, itpp].filter((peer) => {
    const reason = peer.missing(folder);
    if (reason) console.log(`${peer.name} is absent: ${reason}.`);
    return !reason;
  });
  const cores = availableParallelism();
  const own = new Map();
  console.log(`\nEach program stops after ${seconds} s. "Lead" is golomb's speed over the program's.\n`);
  row('Case', 'Program', 'Frames/s, 1 core', 'Lead', `${cores} cores`, 'Lead', 'FER (errors)');
  row('---', '---', '--:', '--:', '--:', '--:', '---');
  for (const { id, label, ...settings } of cases) {
    const job = { ...settings, code: parseCode(settings.code), iterations: ITERATIONS, seconds, folder };
    const others = [
      ...peers.filter((peer) => !(job.scale && peer.sumProductOnly)),
      ...(id === 'b3-2.5' ? [reference] : []),
    ];
    for (const program of [simd, ...others]) {
      const runs = [await program.run({ ...job, threads: 1 }), await program.run({ ...job, threads: cores })];
      if (program === simd) own.set(id, { runs, edges: job.code.h.columnIndex.length });
      const ours = own.get(id).runs;
      const speeds = runs.flatMap(({ framesPerSecond }, i) => [
        whole(framesPerSecond),
        program === simd ? '' : `${(ours[i].framesPerSecond / framesPerSecond).toFixed(1)}×`,
      ]);
      const rate = errorRate(runs[1]) + (disagree(runs[1], ours[1]) ? ' DISAGREES' : '');
      row(program === simd ? `${label}, ${job.ebn0} dB` : '', program.name, ...speeds, rate);
    }
  }

  console.log();
  for (const [id, { runs, edges }] of own) {
    const [one, all] = runs;
    const nanoseconds = 1e9 / (one.framesPerSecond * one.meanIterations * edges);
    const scaling = (all.framesPerSecond / one.framesPerSecond).toFixed(2);
    console.log(
      `${id}: ${cores} threads give ${scaling} times one; ${nanoseconds.toFixed(2)} ns for each edge and iteration.`,
    );
  }
}
