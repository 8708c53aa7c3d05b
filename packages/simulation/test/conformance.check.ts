// Checks against other people's files, which are not in this repository. Their folder has matrices/, a SOURCES.txt with a
// line "note: n=… checks=… rank=…" for each, nr-generators/ with files kK_nN_G.txt, and the published counts in curves.csv,
// qam.csv, uncoded.csv and maximum-likelihood.csv.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as core from '@golomb-codes/core';
import { loadCode } from '@golomb-codes/core/node';
import { decode } from '@golomb-codes/decoder';
import { describe, expect, test } from 'vitest';
import { compareCodes, simulate } from '../src/index.js';
import { rateGap } from './helpers.js';

const folder = process.env.GOLOMB_CONFORMANCE;
if (!folder) throw new Error('Usage: npm run test:conformance -- FOLDER');
const read = (...path) => readFileSync(join(folder, ...path), 'utf8');
const rowsOf = (name) => read(name).trim().split(/\r?\n/).slice(1);
const matrix = (name) => loadCode(join(folder, 'matrices', name));

describe.each(readdirSync(join(folder, 'matrices')))('%s', (name) => {
  const code = matrix(name);
  const { h } = code;

  test('has the n, checks and rank on record', () => {
    const record = read('SOURCES.txt').split(`matrices/${name}\n`)[1];
    const [note, ...sizes] = /note: n=(\d+) checks=(\d+) rank=(\d+).*/.exec(record);
    expect([h.columns, h.rows, core.rank(h)]).toEqual(sizes.map(Number));
    expect(code.warnings.length > 0).toBe(/TRANSPOSED|a generator matrix by its name/.test(note));
  });

  const holdsIt = h.rows * h.columns <= 5e7 ? ['alist', 'qc', 'mtx', 'txt', 'csv'] : ['alist', 'qc', 'mtx'];
  test(`survives ${holdsIt.join(', ')}`, () => {
    for (const format of holdsIt) {
      const back = core.parseMatrixFile(core.formatMatrixFile(code, format), { name: `h.${format}` });
      expect(back.h, format).toEqual(h);
      if (format === 'qc') expect(back.transmitted).toEqual(code.transmitted);
    }
  });
});

test.each(readdirSync(join(folder, 'nr-generators')))('%s is the generator of the 5G code', (name) => {
  const [k, n] = name.match(/\d+/g).map(Number);
  const { h, transmitted } = core.nrCode(k, n);
  const { encode } = core.systematicEncoder(h);
  const rows = core.range(0, k).map((i) => {
    const word = encode(new Uint8Array(k).fill(1, i, i + 1));
    return transmitted.map((position) => word[position]).join('');
  });
  expect(rows).toEqual(read('nr-generators', name).trim().split(/\s+/));
});

test.each(rowsOf('curves.csv'))('agrees with %s', async (row) => {
  const [, source, algorithm, schedule, scale, iterations, ebn0, frameErrors, frames] = row.split(',');
  const code = loadCode(source.includes(':') ? source : join(folder, source));
  const settings = { algorithm, schedule, scale: Number(scale || 1), iterations: Number(iterations) };
  const [point] = (await simulate(code, { ...settings, ebn0: [Number(ebn0)], errors: 400 })).points;
  expectAgreement(point, { frameErrors: Number(frameErrors), frames: Number(frames) }, 3);
});

function expectAgreement(ours, theirs, standardErrors = 3.5) {
  const [gap, rate] = [
    rateGap(ours, theirs),
    ({ frameErrors, frames }) => (frameErrors / frames).toExponential(2),
  ];
  console.log(`${rate(ours)} against ${rate(theirs)}, z = ${gap.toFixed(2)}`);
  expect(Math.abs(gap)).toBeLessThan(standardErrors);
}

test.each(rowsOf('qam.csv'))('agrees with %s', async (row) => {
  const [code, modulation, interleaver, , ebn0, frameErrors, frames] = row.split(',');
  const link = { modulation: modulation.toLowerCase(), interleaver: interleaver === 'none' ? 'none' : 'nr' };
  const options = { ...link, ebn0: Number(ebn0), iterations: 20, errors: 400, maxFrames: 50_000 };
  const [point] = (await simulate(core.parseCode(code), options)).points;
  expectAgreement(point, { frameErrors: Number(frameErrors), frames: Number(frames) });
});

test.each(rowsOf('uncoded.csv'))('agrees with %s', async (row) => {
  const [channel, , ...numbers] = row.split(',');
  const [bits, n, ebn0, frames, bitErrors] = numbers.map(Number);
  const modulation = { 1: 'bpsk', 2: 'qpsk' }[bits] ?? `${2 ** bits}qam`;
  // The published decisions are those of the nearest symbol. Under fading, the exact demapper makes 1% fewer errors.
  const options = {
    channel: channel.toLowerCase(),
    modulation,
    demapper: 'max-log',
    ebn0,
    iterations: 0,
    errors: Infinity,
  };
  const uncoded = core.codeOf(core.fromRows([[]], n));
  const [point] = (await simulate(uncoded, { ...options, maxFrames: Math.min(frames, 4000) })).points;
  expectAgreement(
    { frameErrors: point.bitErrors, frames: n * point.frames },
    { frameErrors: bitErrors, frames: n * frames },
  );
});

const ML_CODES = { 128: 'aff3ct-CCSDS_64_128.alist', 155: 'lcrypto-tanner.qc' };

test.each(rowsOf('maximum-likelihood.csv').filter((row) => row.split(',')[3] === '2'))(
  'OSD of order 4 agrees with %s',
  async (row) => {
    const [, n, , ebn0, frameErrors, frames] = row.split(',').map(Number);
    const [point] = (await simulate(matrix(ML_CODES[n]), { ebn0, osd: 4, errors: 60, count: 'codeword' }))
      .points;
    expectAgreement(point, { frameErrors, frames });
    expectAgreement({ ...point, frameErrors: point.mlErrors }, { frameErrors, frames });
  },
);

// At ±1 each bit is wrong with probability 0.27, and three checks of 2 atanh(tanh⁵ ½) = 0.04 cannot outvote one.
test("at ±1, the flipped bit of MacKay's code is beyond exact sum-product too, but not min-sum", () => {
  const [code, llr] = [matrix('aff3ct-MACKAY_504_1008.alist'), new Float32Array(1008).fill(1).fill(-1, 5, 6)];
  const decoders = [{}, { backend: 'reference', maxLlr: 'none' }, { algorithm: 'min-sum' }];
  expect(decoders.map((options) => decode(code, llr, options).converged)).toEqual([false, false, true]);
});

test.each([3, 17, 40, 52, 127, 1e4, 1e30, Infinity])(
  "one flipped bit of MacKay's code is corrected at ±%d",
  (size) => {
    const code = matrix('aff3ct-MACKAY_504_1008.alist');
    const llr = new Float32Array(1008).fill(size).fill(-size, 5, 6);
    expect(decode(code, llr)).toMatchObject({ converged: true, bits: new Uint8Array(1008) });
  },
);

test("the PEG code is no worse than MacKay's of its size", async () => {
  const { rows } = await compareCodes(
    [matrix('aff3ct-MACKAY_504_1008.alist'), core.parseCode('peg:1008:504:3')],
    { errors: 200 },
  );
  expect(rows[1].differenceLow).toBeLessThan(0);
  expect(rows[1].differenceHigh).toBeLessThan(0.05);
});

test('the AR4JA code is within 0.1 dB of another lifting of its protograph', async () => {
  const codes = [matrix('aff3ct-AR4JA_4096_8192.qc'), core.parseCode('ar4ja:4096:1/2')];
  const { rows, warnings } = await compareCodes(codes, { fer: 0.02, errors: 30, start: 1.2 });
  expect([rows[1].differenceLow > -0.1, rows[1].differenceHigh < 0.1, warnings]).toEqual([
    true,
    true,
    undefined,
  ]);
});
