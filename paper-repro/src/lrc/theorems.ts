import { availability, girth, locality, proveSequentialRecovery, repairCensus } from '@golomb-codes/analysis';
import { always, exactly } from '@golomb-codes/claims';
import {
  dimension,
  lrcCollision,
  lrcMatrix,
  optimalRulers,
  range,
  smallestLrcModulus,
} from '@golomb-codes/core';
import { allSequences, lengthOf } from '../cases.js';
import type { Item } from '../context.js';
import { countText, setText } from '../printed-forms.js';

const RULERS =
  'every Golomb ruler from 0 with 3 marks up to length 10, 4 marks up to length 10, or 5 marks up to length 13';
const smallRulers = (): number[][] => [
  ...allSequences(2, 3, 10),
  ...allSequences(2, 4, 10),
  ...allSequences(2, 5, 13),
];

/** The census of all patterns is taken for codes up to this length. */
const MAX_CENSUS_LENGTH = 36;

export const theorem1: Item = {
  id: 'lrc-theorem-1',
  basis: 'sampled',
  title: 'Theorem 1: the construction repairs 5 erasures in 3 rounds',
  summary: `It is tried on ${RULERS}, with every valid m up to 2g + 2, and on the codes of Table I.`,
  seconds: { quick: 1, full: 1 },
  compute({ printed: { lrc } }) {
    const { erasures, rounds } = lrc.theorem1;
    const cases = [
      ...smallRulers().flatMap((ruler) =>
        range(lengthOf(ruler) + 1, 2 * lengthOf(ruler) + 3).map((m) => ({ ruler, m })),
      ),
      ...lrc.table1.map(({ ruler }) => ({ ruler, m: smallestLrcModulus(ruler) })),
    ]
      .filter(({ ruler, m }) => !lrcCollision(ruler, m))
      .map(({ ruler, m }, i) => ({ ruler, m, s: ruler.length, h: lrcMatrix(ruler, m, { c: i % m }) }));

    const first = cases[cases.length - lrc.table1.length];
    const census = repairCensus(first.h, erasures, { containing: 0 });
    const mostRounds = (counts: Record<number, number>): number =>
      Math.max(...Object.keys(counts).map(Number));
    // Every symbol is a rotation of the first one in its block.
    const censusOf = ({ h, s, m }: typeof first): number[] =>
      range(0, s).map((j) => mostRounds(repairCensus(h, erasures, { containing: j * m }).rounds));
    return {
      comparisons: [
        always(
          '(s − 2)m + 1 ≤ k ≤ (s − 2)m + ⌊m/s⌋',
          cases,
          ({ h, s, m }) => dimension(h) > (s - 2) * m && dimension(h) <= (s - 2) * m + m / s,
        ),
        always('The locality is s − 1', cases, ({ h, s }) => locality(h) === s - 1),
        always(
          `The availability is ${lrc.theorem1.availability}`,
          cases,
          ({ h }) => availability(h) === lrc.theorem1.availability,
        ),
        always(
          `Any ${erasures} erasures are repaired`,
          cases,
          ({ h }) => proveSequentialRecovery(h, erasures).recovers,
        ),
        always(
          `Repair takes at most ${rounds} rounds (all patterns, n ≤ ${MAX_CENSUS_LENGTH})`,
          cases.filter(({ h }) => h.columns <= MAX_CENSUS_LENGTH),
          (code) => censusOf(code).every((most) => most <= rounds),
        ),
        exactly(
          `Most rounds needed by ${setText(first.ruler)}, m = ${first.m}`,
          rounds,
          Math.max(...censusOf(first)),
        ),
      ],
      table: {
        caption: `All ${countText(census.patterns)} patterns of ${erasures} erasures that contain symbol 1, for ${setText(first.ruler)} and m = ${first.m}`,
        columns: ['rounds', 'patterns'],
        rows: [...Object.entries(census.rounds), ['never repaired', census.failed]],
      },
    };
  },
};

export const theorem2: Item = {
  id: 'lrc-theorem-2',
  basis: 'sampled',
  title: 'Theorem 2: which m are valid',
  summary: `Every m above 2g is valid, m = 2g never is, and smaller ones go either way. It is tried on ${RULERS}, against the girth of H.`,
  compute({ printed: { lrc } }) {
    const cases = smallRulers().flatMap((ruler) =>
      range(lengthOf(ruler) + 1, 2 * lengthOf(ruler) + 6).map((m) => ({
        ruler,
        m,
        excess: m - 2 * lengthOf(ruler),
        valid: !lrcCollision(ruler, m),
      })),
    );
    const below = cases.filter(({ excess }) => excess < 0);
    const validBelow = below.filter(({ valid }) => valid).length;
    const { ruler, impossibleM } = lrc.theorem2;
    const invalid = range(smallestLrcModulus(ruler), 4 * lengthOf(ruler)).filter((m) =>
      lrcCollision(ruler, m),
    );
    return {
      comparisons: [
        always(
          'm > 2g is valid',
          cases.filter(({ excess }) => excess > 0),
          ({ valid }) => valid,
        ),
        always(
          'm = 2g is not valid',
          cases.filter(({ excess }) => excess === 0),
          ({ valid }) => !valid,
        ),
        exactly(
          'Below 2g, some m are valid and some are not',
          true,
          validBelow > 0 && validBelow < below.length,
        ),
        always(
          'm is valid exactly when the girth is at least 12',
          cases,
          (c) => c.valid === girth(lrcMatrix(c.ruler, c.m))! >= 12,
        ),
        exactly(
          `Invalid m above the smallest valid one, for ${setText(ruler)}`,
          setText([impossibleM]),
          setText(invalid),
        ),
      ],
      notes: [
        `${countText(validBelow)} of the ${countText(below.length)} cases below 2g are valid.`,
        `${setText(ruler)} with m = ${impossibleM} has girth ${girth(lrcMatrix(ruler, impossibleM))}.`,
      ],
    };
  },
};

export const remark1: Item = {
  id: 'lrc-remark-1',
  title: 'Remark 1: when the smallest m is 2g + 1',
  summary: 'The rulers of Table I are sorted by whether any m below 2g + 1 is valid.',
  compute({ printed: { lrc } }) {
    const isTight = (ruler: number[]): boolean => smallestLrcModulus(ruler) === 2 * lengthOf(ruler) + 1;
    const sizes = (tight: boolean): number[] => [
      ...new Set(lrc.table1.filter(({ ruler }) => isTight(ruler) === tight).map(({ ruler }) => ruler.length)),
    ];
    const others = sizes(false).flatMap((s) => optimalRulers(s).rulers.filter(isTight));
    return {
      comparisons: [
        exactly('s with smallest m = 2g + 1', setText(lrc.remark1.equal), setText(sizes(true))),
        exactly('s with a smaller m', setText(lrc.remark1.smaller), setText(sizes(false))),
      ],
      notes: [
        `This is a property of the ruler, not of s. These optimal rulers, which the table omits, need 2g + 1 too: ${others.map(setText).join(', ')}.`,
      ],
    };
  },
};
