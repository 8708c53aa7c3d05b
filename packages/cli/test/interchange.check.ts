// NumPy makes the messages and the noise. GOLOMB_PYTHON names a Python that has it.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { rateGap } from '../../../test/counts.js';
import { workbench } from './workbench.js';

const { json, path } = workbench();
const python = (program) =>
  execFileSync(process.env.GOLOMB_PYTHON ?? 'python3', ['-c', `import numpy as np\n${program}`], {
    cwd: path('.'),
    encoding: 'utf8',
  });

test.each([
  ['qc:1,2,3:0,2,11,26,42,45:137', 1.75, 'npy', 'np.save', 'np.load'],
  ['nr:64:128', 2, 'txt', 'np.savetxt', 'np.loadtxt'],
])(
  'frames of %s at %d dB come back through .%s at the error rate that simulate gives',
  (code, ebn0, ending, save, load) => {
    const frames = 8000;
    const { k, transmitted } = json(`analyze ${code}`);
    python(`${save}('messages.${ending}', np.random.default_rng(1).integers(0, 2, (${frames}, ${k})))`);
    json(`encode ${code} messages.${ending} sent.${ending}`);
    python(`
x = 1 - 2.0 * ${load}('sent.${ending}')
variance = ${transmitted} / (2 * ${k} * 10 ** (${ebn0} / 10))
${save}('llr.${ending}', 2 * (x + np.random.default_rng(2).normal(0, variance ** 0.5, x.shape)) / variance)`);
    json(`decode ${code} llr.${ending} decoded.${ending}`);
    const frameErrors = Number(
      python(`print((${load}('messages.${ending}') != ${load}('decoded.${ending}')).any(axis=1).sum())`),
    );
    const [point] = json(`simulate ${code} --ebn0 ${ebn0} --errors 3000`).points;
    expect(frameErrors).toBeGreaterThan(500);
    expect(Math.abs(rateGap({ frames, frameErrors }, point))).toBeLessThan(3);
  },
);
