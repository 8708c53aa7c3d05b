import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { puncturedPositions } from '../src/code.js';
import { NR_LIFTING_SIZES } from '../src/families/nr-base-graph.js';
import * as core from '../src/index.js';

const { nrCode, nrParameters, parseCode, range } = core;

describe('the LRC construction', () => {
  test.each([
    [[0, 1, 4, 6], 13],
    [[0, 2, 7, 8, 11], 21],
    [[0, 2, 3, 10, 16, 21, 25], 49],
    [[10, 11, 14, 16], 13],
  ])('%j needs m = %i', (ruler, m) => expect(core.smallestLrcModulus(ruler)).toBe(m));

  test('has k = (s − 2)m + gcd(m, differences), in both shift directions', () => {
    const marks = fc.uniqueArray(fc.nat(30), { minLength: 2, maxLength: 6 });
    fc.assert(
      fc.property(
        marks,
        fc.integer({ min: 1, max: 40 }),
        fc.nat(50),
        fc.constantFrom('right', 'down'),
        (ruler, m, c, shift) => {
          const components = core.differences(ruler).reduce(core.gcd, m);
          expect(core.dimension(core.lrcMatrix(ruler, m, { c, shift }))).toBe(
            (ruler.length - 2) * m + components,
          );
        },
      ),
    );
  });

  test('names the differences that collide', () =>
    expect(core.lrcCollision([0, 2, 7, 8, 11], 22)).toEqual([11, 11]));
});

describe('5G NR', () => {
  test('has 51 lifting sizes, and base graphs of 316 and 197 circulants', () => {
    expect(NR_LIFTING_SIZES).toHaveLength(51);
    for (const lift of NR_LIFTING_SIZES) {
      expect(
        [1, 2].map(
          (graph) =>
            core
              .nrBaseGraph(graph, lift)
              .flat()
              .filter((e) => e >= 0).length,
        ),
      ).toEqual([316, 197]);
    }
  });

  test.each([
    [500, 1000, { baseGraph: 2, lift: 64, fillers: 140 }],
    [292, 300, { baseGraph: 2, lift: 40, fillers: 108 }],
    [293, 300, { baseGraph: 1, lift: 14, fillers: 15 }],
    [192, 400, { baseGraph: 2, lift: 32, fillers: 128 }],
    [670, 1000, { baseGraph: 2, lift: 72, fillers: 50 }],
    [671, 1000, { baseGraph: 1, lift: 32, fillers: 33 }],
    [8448, 25344, { baseGraph: 1, lift: 384, fillers: 0 }],
  ])('chooses the parameters of (%i, %i)', (k, n, expected) => expect(nrParameters(k, n)).toEqual(expected));

  test('warns in the two bands where the standard, which leaves out the CRC, takes the other graph', () => {
    const warned = (sizes, rate) => sizes.filter((k) => nrCode(k, Math.ceil(k / rate)).warnings.length > 0);
    expect(warned(range(285, 315), 0.76)).toEqual(range(293, 309));
    expect(warned([300, 3824, 3825, 3840, 3841], 0.5)).toEqual([3825, 3840]);
    expect(warned([3840], 0.7)).toEqual([]);
    expect(parseCode('nr:304:400').warnings).toEqual([expect.stringMatching(/288 bits .* nr:304:400:2/)]);
    expect(parseCode('nr:304:400:1').warnings).toEqual([]);
  });

  test('sends the circular buffer of the whole mother code, without fillers', () => {
    const sizes = fc
      .integer({ min: 1, max: 900 })
      .chain((k) => fc.tuple(fc.constant(k), fc.integer({ min: k + 1, max: 7 * k })));
    fc.assert(
      fc.property(sizes, fc.constantFrom(1, 2), fc.infiniteStream(fc.nat(1)), ([k, n], baseGraph, bits) => {
        const { lift, fillers } = nrParameters(k, n, baseGraph);
        const message = [...bits.take(k)];
        const mother = core.systematicEncoder(core.liftQc(core.nrBaseGraph(baseGraph, lift), lift));
        const buffer = mother
          .encode([...message, ...new Array(fillers).fill(0)])
          .filter((_, i) => i >= 2 * lift && (i < k || i >= k + fillers));

        const code = nrCode(k, n, { baseGraph });
        const encoder = core.systematicEncoder(code.h);
        const word = encoder.encode(message);
        expect(encoder.informationPositions).toEqual(range(0, k));
        expect(code.transmitted.map((position) => word[position])).toEqual(
          range(0, n).map((i) => buffer[i % buffer.length]),
        );
      }),
      { numRuns: 30 },
    );
  });
});

describe('short forms', () => {
  test.each(['lrc:0,1,4,6', 'lrc:{0, 1, 4, 6}:13', 'LRC: 6 4 1 0 : 13', 'lrc:[4,0,6,1]'])(
    '%s is the (52, 27) code',
    (text) => {
      expect(parseCode(text)).toEqual({
        ...parseCode('lrc:0,1,4,6:13'),
        name: 'lrc:0,1,4,6:13',
        warnings: [],
      });
    },
  );

  test('a punctured corner has rate 1/2 on the channel', () => {
    const code = parseCode('nr-bg2:12x22:44:2');
    expect([code.h.columns, code.transmitted.length, core.codeRate(code)]).toEqual([968, 880, 0.5]);
    expect(puncturedPositions(code)).toEqual(range(0, 88));
  });

  test('an m that breaks the condition is built, with a warning', () => {
    expect(parseCode('lrc:0,2,7,8,11:22').warnings).toEqual([
      expect.stringMatching(/m = 22 divides .* 11 and 11/),
    ]);
  });

  test.each([
    ['lrc:0,1,2,4', /not a Golomb ruler: 1 − 0 = 2 − 1/],
    ['lrc:0,1,1', /mark 1 occurs twice/],
    ['qc:1,2,3', /should have the form qc:A:B\[:P\]/],
    ['qc:1,2,3:0,x:7', /"x"/],
    ['qc:1,2,3:0,1:0', /circulant size P/],
    ['qc:1,2,3:0,1:1000000000', /1000000/],
    ['nr:500:400', /n of a 5G code/],
    ['nr:5000:25000', /3840 bits/],
    ['nr-bg2:10x20:45', /not a 5G lifting size/],
    ['nr-bg2:50x20:44', /block rows/],
    ['polar:8', /not a short form/],
  ])('%s is refused', (text, message) => expect(() => parseCode(text)).toThrow(message));
});
