import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  codeOf,
  codeRate,
  columnWeights,
  dimension,
  fromDense,
  isCodeword,
  parseCode,
  parseRuler,
  range,
  rowWeights,
  structureOf,
  systematicEncoder,
  toRows,
  transpose,
} from '../src/index.js';
import { CODE_OPTIONS, columnsToText, optionFromText } from '../src/internal.js';
import { loadCode } from '../src/node/index.js';

const hashOf = ({ h }) =>
  createHash('sha256').update(`${h.rowStart};${h.columnIndex}`).digest('hex').slice(0, 12);

test('a seed names the same matrix in every release', () => {
  expect(
    ['peg:1008:504:3', 'peg:200:100:4:7', 'peg:7000:3500:3', 'random-qc:3:6:137', 'random-qc:3:12:15:2'].map(
      (name) => hashOf(parseCode(name)),
    ),
  ).toMatchInlineSnapshot(`
    [
      "24f629291b82",
      "a0e0e94aaa46",
      "d7b128f2f609",
      "fbbd690c6703",
      "2d3e1b341a21",
    ]
  `);
  for (const name of ['peg:96:48:3', 'random-qc:3:6:31']) {
    const [plain, first, second] = ['', ':1', ':2'].map((seed) => hashOf(parseCode(name + seed)));
    expect([plain === first, plain === second]).toEqual([true, false]);
  }
});

describe('progressive edge growth', () => {
  /** The distances between checks, in bits passed, by Floyd and Warshall. */
  function distances(columns, checks) {
    const d = range(0, checks).map((a) => range(0, checks).map((b) => (a === b ? 0 : Infinity)));
    for (const column of columns) for (const a of column) for (const b of column) if (a !== b) d[a][b] = 1;
    for (const via of d.keys())
      for (const a of d.keys()) for (const b of d.keys()) d[a][b] = Math.min(d[a][b], d[a][via] + d[via][b]);
    return d;
  }

  test('each edge goes to a farthest check, and among those to one with the fewest edges', () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 4, max: 20 }),
        fc.integer({ min: 1, max: 20 }),
        fc.integer({ min: 1, max: 4 }),
        fc.nat(),
        (m, more, weight, seed) => {
          const columns = toRows(transpose(parseCode(`peg:${m + more}:${m}:${weight}:${seed}`)));
          for (const [bit, column] of columns.entries()) {
            const d = distances(columns.slice(0, bit), m);
            const degreeOf = (check) => columns.slice(0, bit).filter((other) => other.includes(check)).length;
            function canGrow(taken) {
              if (taken.length === weight) return true;
              const distanceOf = (check) => Math.min(...taken.map((own) => d[own][check]));
              const farthest = range(0, m).filter((check) =>
                range(0, m).every((other) => distanceOf(check) >= distanceOf(other)),
              );
              const best = farthest.filter(
                (check) => degreeOf(check) === Math.min(...farthest.map(degreeOf)),
              );
              return best.some(
                (check) => column.includes(check) && !taken.includes(check) && canGrow([...taken, check]),
              );
            }
            expect([column.length, canGrow([])]).toEqual([weight, true]);
          }
        },
      ),
      { numRuns: 40 },
    );
  });
});

test('a random array is full, and no two of its checks share two bits', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 4 }),
      fc.integer({ min: 1, max: 6 }),
      fc.nat(20),
      fc.nat(),
      (rows, more, room, seed) => {
        const [columns, lift] = [rows + more, 2 * (rows + more) + room];
        const code = parseCode(`random-qc:${rows}:${columns}:${lift}:${seed}`);
        expect([new Set(columnWeights(code)), new Set(rowWeights(code)), structureOf(code).lift]).toEqual([
          new Set([rows]),
          new Set([columns]),
          lift,
        ]);
        const pairs = toRows(transpose(code)).flatMap((checks) =>
          checks.flatMap((a, i) => checks.slice(0, i).map((b) => `${a} ${b}`)),
        );
        expect(new Set(pairs).size).toBe(pairs.length);
      },
    ),
  );
});

describe('CCSDS telemetry', () => {
  // The first 64 parity bits of the first row of each generator matrix, as adamgreig/labrador-ldpc has them.
  test.each([
    [1024, '1/2', 'cfa794f49fa5a0d8'],
    [1024, '2/3', '51236781781d416a'],
    [1024, '4/5', '678ecb51fe821d5c'],
    [4096, '1/2', '616db583006db999'],
    [4096, '2/3', '80924f648c014f2c'],
    [4096, '4/5', '473bc533a12c3596'],
  ])('ar4ja:%i:%s encodes as the standard does', (k, rate, parity) => {
    const { informationPositions, encode } = systematicEncoder(parseCode(`ar4ja:${k}:${rate}`));
    expect(informationPositions).toEqual(range(0, k));
    expect(
      BigInt(
        `0b${encode(new Uint8Array(k).fill(1, 0, 1))
          .slice(k, k + 64)
          .join('')}`,
      ),
    ).toBe(BigInt(`0x${parity}`));
  });

  test.each(
    [1024, 4096, 16384].flatMap((k) => [
      [k, 1, 2],
      [k, 2, 3],
      [k, 4, 5],
    ]),
  )('k = %i at rate %i/%i leaves its heaviest columns unsent', (k, top, bottom) => {
    const code = parseCode(`ar4ja:${k}:${top}/${bottom}`);
    expect([dimension(code), code.transmitted]).toEqual([k, range(0, (k * bottom) / top)]);
    expect(new Set(columnWeights(code).slice(code.transmitted.length))).toEqual(new Set([6]));
  });

  test('C2 is a regular (8176, 7156) code', () => {
    const code = loadCode('ccsds-c2');
    expect([
      code.h.columns,
      dimension(code),
      new Set(columnWeights(code)),
      new Set(rowWeights(code)),
    ]).toEqual([8176, 7156, new Set([4]), new Set([32])]);
  });
});

test.each([
  ['peg:10:10:3', /the number of checks .* from 1 to 9/],
  ['peg:10:2:3', /column weight .* from 1 to 2/],
  ['peg:9000000:10:3', /number of columns/],
  ['peg:10:5', /peg:N:M:W\[:SEED\]/],
  ['random-qc:3:6:5', /without 4-cycles, the circulant size P .* at least 6/],
  ['random-qc:3:6:6', /found no array without 4-cycles at P = 6/],
  ['ar4ja:2048:1/2', /the choices are 1024, 4096, 16384/],
  ['ar4ja:1024', /needs a rate/],
  ['ccsds-c2:1', /with nothing after it/],
])('%s is refused', (text, message) => expect(() => parseCode(text)).toThrow(message));

describe('shortening', () => {
  const wordsOf = (code) =>
    range(0, 2 ** code.h.columns)
      .map((word) => range(0, code.h.columns).map((i) => (word >> i) & 1))
      .filter((word) => isCodeword(code, word));
  const asSent = (words, transmitted) =>
    words.map((word) => transmitted.map((column) => word[column]).join('')).sort();

  test('keeps the codewords that are 0 there, and sends what is neither shortened nor punctured', () => {
    const row = fc.array(fc.integer({ min: 0, max: 1 }), { minLength: 7, maxLength: 7 });
    fc.assert(
      fc.property(
        fc.array(row, { minLength: 1, maxLength: 4 }),
        fc.shuffledSubarray(range(0, 7), { minLength: 1, maxLength: 6 }),
        fc.nat(3),
        (rows, chosen, count) => {
          const whole = codeOf(fromDense([[1, ...new Array(6).fill(1)], ...rows]));
          const [punctured, shortened] = [chosen.slice(0, count), chosen.slice(count)];
          const code = codeOf(whole, { punctured, shortened });
          const kept = wordsOf(whole).filter((word) => shortened.every((column) => word[column] === 0));
          expect(asSent(wordsOf(code), code.transmitted)).toEqual(
            asSent(
              kept,
              range(0, 7).filter((column) => !chosen.includes(column)),
            ),
          );
          expect(codeRate(code)).toBe(Math.log2(kept.length) / (7 - chosen.length));
        },
      ),
    );
  });

  test('refuses a column that is not there, or is punctured too', () => {
    const code = parseCode('ccsds:128');
    expect(() => codeOf(code, { shortened: [128] })).toThrow(/from 0 to 127, not 128/);
    expect(() => codeOf(code, { shortened: [3], punctured: [3] })).toThrow(/column 3 cannot be both/);
    expect(() => codeOf(code, { shortened: range(0, 128) })).toThrow(/no bit to send/);
  });
});

test('a list of columns reads back as it is written', () => {
  const read = (text) => optionFromText('punctured', CODE_OPTIONS.punctured, text);
  expect(read('0-2, 100')).toEqual([0, 1, 2, 100]);
  fc.assert(
    fc.property(
      fc.subarray(range(0, 20), { minLength: 1 }),
      (columns) => void expect(read(columnsToText(columns))).toEqual(columns),
    ),
  );
  for (const [text, message] of [
    ['5-3', /--puncture: "5-3" is not a column/],
    ['-1', /not a column/],
    ['0-4,4', /4 is listed twice/],
    ['0-99999999999', /from 0 to 999999/],
  ])
    expect(() => read(text)).toThrow(message);
});

test('marks may have dashes between them, unless they could be a range or gaps', () => {
  for (const text of ['0-1-4-9-11', '0 – 1 – 4 – 9 – 11', '{0-1-4-9-11}'])
    expect(parseRuler(text)).toEqual([0, 1, 4, 9, 11]);
  expect(parseCode('qc:1-2-3:0-1-4-9-11:23').name).toBe('qc:1,2,3:0,1,4,9,11:23');
  expect(() => parseRuler('1-3-5-2')).toThrow(/its marks are 0,1,4,9,11/);
  expect(() => parseCode('qc:1-3:0,1,3:7')).toThrow(/could be a range/);
  for (const text of ['0,1-4', '0--1-4', '-1-2-3'])
    expect(() => parseRuler(text)).toThrow(/not a non-negative/);
});
