import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { parseCode, range, systematicEncoder } from '@golomb-codes/core';
import { writeNpy } from '@golomb-codes/core/node/internal';
import { createLink } from '@golomb-codes/simulation';
import { expect, test } from 'vitest';
import { bin, workbench } from './workbench.js';

const { run, json, path, expectRefused } = workbench();
const write = (name, contents) => writeFileSync(path(name), contents);
const linesOf = (rows, separator = ' ') => rows.map((row) => `${row.join(separator)}\n`).join('');
const rowsIn = (name) =>
  readFileSync(path(name), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number));
const floats = (shape, values) => writeNpy('<f4', shape, new Uint8Array(Float32Array.from(values).buffer));
const MESSAGES = range(0, 40).map((i) => range(0, 8).map((bit) => ((37 * i) >> bit) & 1));

test.each(['lrc:0,1,3:7', 'nr:8:24', 'nr:8:400'])(
  'messages come back through %s, in the order sent',
  (name) => {
    const code = parseCode(name);
    write('m.txt', linesOf(MESSAGES));
    expect(json(`encode ${name} m.txt c.txt`)).toMatchObject({
      frames: 40,
      k: 8,
      transmitted: code.transmitted.length,
    });
    const words = MESSAGES.map(systematicEncoder(code).encode).map((word) =>
      code.transmitted.map((column) => word[column]),
    );
    expect(rowsIn('c.txt')).toEqual(words);
    // One bit of each frame is received wrongly.
    write(
      'l.txt',
      linesOf(words.map((word, frame) => word.map((bit, i) => (1 - 2 * bit) * (i === frame % 21 ? -1 : 4)))),
    );
    expect(json(`decode ${name} l.txt d.txt`)).toMatchObject({ frames: 40, failed: 0 });
    json(`decode ${name} l.txt w.txt --codeword`);
    json(`decode ${name} l.txt s.txt --soft`);
    expect([
      rowsIn('d.txt'),
      rowsIn('w.txt'),
      rowsIn('s.txt').map((row) => row.map((llr) => Number(llr < 0))),
    ]).toEqual([MESSAGES, words, MESSAGES]);
    write('n.txt', linesOf(rowsIn('l.txt').map((row) => row.map((llr) => -llr))));
    json(`decode ${name} n.txt t.txt --soft --positive-is-one`);
    expect(rowsIn('t.txt')).toEqual(rowsIn('s.txt').map((row) => row.map((llr) => -llr)));
  },
);

test('the frames of a simulation fail in decode exactly where they fail there', () => {
  const name = 'ccsds:128';
  const link = createLink(parseCode(name), { ebn0: 2, source: 'random' });
  const frames = range(0, 300).map((i) => {
    const { source, encoder, mapper, channel, demapper } = link.frame(i);
    const message = source();
    return { message: [...message], llr: [...demapper(channel(mapper(encoder(message))))] };
  });
  write(
    'noisy.npy',
    floats(
      [300, 128],
      frames.flatMap(({ llr }) => llr),
    ),
  );
  const options = '--decoder min-sum --scale 0.8 --schedule layered';
  const summary = json(`decode ${name} noisy.npy out.txt --status status.txt ${options}`);
  const [point] = json(
    `simulate ${name} --ebn0 2 --source random --max-frames 300 --errors 1000 ${options}`,
  ).points;
  expect(rowsIn('out.txt').flatMap((row, i) => (row.join() === frames[i].message.join() ? [] : i))).toEqual(
    point.failures,
  );
  const status = rowsIn('status.txt');
  expect(status.flatMap(([converged], i) => (converged ? [] : i))).toEqual(summary.failures);
  expect([summary.failed > 20, summary.meanIterations, status.reduce((sum, row) => sum + row[1], 0)]).toEqual(
    [true, point.meanIterations, point.iterations],
  );
});

test.each([
  ['packed', linesOf(MESSAGES, '')],
  ['CSV with Windows line ends', `\uFEFF${linesOf(MESSAGES, ',').replaceAll('\n', '\r\n')}`],
  ['old Mac line ends', linesOf(MESSAGES, '\t').replaceAll('\n', '\r')],
  ["NumPy's savetxt", `# bits\n${linesOf(MESSAGES.map((row) => row.map((bit) => bit.toExponential(18))))}\n`],
  [
    'quoted cells and empty rows',
    `${linesOf(
      MESSAGES.map((row) => row.map((bit) => `"${bit}"`)),
      ';',
    )};;;\n`,
  ],
  ['printed lists', MESSAGES.map((row) => `[${row.join(', ')}]`).join('\n')],
  ['UTF-16', Buffer.from(`\uFEFF${linesOf(MESSAGES)}`, 'utf16le')],
  ['gzip', gzipSync(linesOf(MESSAGES))],
  ['.npy', floats([40, 8], MESSAGES.flat())],
  ['.npy in gzip', gzipSync(writeNpy('|b1', [40, 8], Uint8Array.from(MESSAGES.flat())))],
])('reads %s', (_, contents) => {
  write('plain.txt', linesOf(MESSAGES));
  write('saved', contents);
  for (const name of ['plain.txt', 'saved']) json(`encode lrc:0,1,3:7 ${name} ${name}.npy`);
  const words = MESSAGES.flatMap((message) => [
    ...systematicEncoder(parseCode('lrc:0,1,3:7')).encode(message),
  ]);
  for (const name of ['plain.txt', 'saved'])
    expect([...readFileSync(path(`${name}.npy`))]).toEqual([
      ...writeNpy('|u1', [40, 21], Uint8Array.from(words)),
    ]);
});

const llrs = (count) => new Array(count).fill('-1.5').join(' ');

test.each([
  [
    'encode',
    `# a comment\n${'0'.repeat(8)}\r\n\n${'0'.repeat(7)}\n`,
    /bad, line 4: the frame has 7 bits, but a message of nr:8:24 has 8/,
  ],
  ['encode', '0 1 0 1 0 1 0 2\n', /line 1: entry 7 is 2, and not 0 or 1/],
  ['encode', '', /bad holds no frame/],
  ['encode', Buffer.from([7, 200, 0, 0, 3]), /neither text nor/],
  [
    'decode',
    `${llrs(24)}\n${llrs(28)}\n`,
    /line 2: the frame has 28 LLRs, but nr:8:24 sends 24 bits for its 28 columns/,
  ],
  ['decode', `${llrs(23)} nan\n`, /line 1: entry 23, "nan", is not a number/],
  ['decode', `${llrs(11)},,${llrs(12)}\n`, /entry 11, "", is not a number/],
  ['decode', `${llrs(24)}\n#DIV/0! ${llrs(23)}\n`, /line 2: entry 0, "#DIV\/0!", is not a number/],
  ['decode', `#### ${llrs(23)}\n`, /line 1: entry 0, "####"/],
  ['decode', llrs(100_000), /line 1: it has over \d+ characters/],
  ['decode', floats([2, 25], range(0, 50)), /the shape \(2, 25\)/],
  ['decode', floats([3, 24], range(0, 60)), /cut off in row 2 of 3/],
  ['decode', floats([1, 24], range(0, 48)), /more follows the array/],
  ['decode', floats([2, 24], range(0, 48).with(30, NaN)), /bad, row 1: entry 6 is NaN/],
  [
    'decode',
    Buffer.from(
      Buffer.from(floats([2, 24], range(0, 48)))
        .toString('latin1')
        .replace('False', 'True '),
      'latin1',
    ),
    /stored by columns/,
  ],
  ['decode', writeNpy('<c8', [1, 24], new Uint8Array(192)), /type "c8" are not read/],
  ['decode', floats([2, 24], range(0, 48)).subarray(0, 40), /cut off/],
  ['decode', gzipSync(`${llrs(24)}\n`).subarray(0, 20), /bad is damaged or cut off/],
])('%s refuses a bad frame by its place, and keeps the old output: %#', (command, contents, message) => {
  write('bad', contents);
  write('old.txt', 'old');
  expectRefused(`${command} nr:8:24 bad old.txt`, message);
  expect([
    readFileSync(path('old.txt'), 'utf8'),
    readdirSync(path('.')).filter((name) => name.endsWith('.partial')),
  ]).toEqual(['old', []]);
});

test('outputs that would be lost or misread are refused', () => {
  write('in.txt', `${llrs(24)}\n`);
  expectRefused('decode nr:8:24 in.txt in.txt', /is an input/);
  expectRefused('decode nr:8:24 in.txt o.txt --status ./o.txt', /two outputs/);
  expectRefused('decode nr:8:24 in.txt - --json', /cannot both go to standard output/);
  expectRefused('decode nr:8:24 in.txt o.mat', /would be written as text/);
  expectRefused('decode nr:8:24 absent.txt o.txt', /cannot read absent.txt/);
  expect(existsSync(path('o.txt'))).toBe(false);
});

test('bits in the place of LLRs get a warning', () => {
  write('bits.txt', `${'0 1 '.repeat(12)}\n`);
  expect(JSON.parse(run('decode nr:8:24 bits.txt o.csv --json').stdout).warnings).toEqual([
    expect.stringContaining('all lie in [0, 1]'),
  ]);
});

test('in a pipe, each frame is answered before the next is sent', async () => {
  const child = spawn(process.execPath, [bin, 'encode', 'nr:8:24', '-', '-']);
  for (const message of MESSAGES.slice(0, 3)) {
    child.stdin.write(linesOf([message], ''));
    expect(String((await once(child.stdout, 'data'))[0])).toMatch(/^([01] ){23}[01]\n$/);
  }
  child.stdin.end();
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test('far more frames pass than the memory could hold', () => {
  // As arrays of numbers these would take over 80 MB.
  const input = `${'-2 '.repeat(1000)}\n`.repeat(10_000);
  const args = [
    '--max-old-space-size=40',
    bin,
    'decode',
    'peg:1000:500:3',
    '-',
    path('many.npy'),
    '--iterations',
    '1',
    '--json',
  ];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { input, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  expect([JSON.parse(stdout).frames, readFileSync(path('many.npy')).length]).toEqual([
    10_000,
    128 + 500 * 10_000,
  ]);
});
