/** Figures 3 and 4 down to FER 10⁻¹⁰, from the stored counts and the stored floor estimates. */
import { limits } from '@golomb-codes/analysis';
import { decibelText, difference, type Estimate } from '@golomb-codes/claims';
import { SIGMAS } from '@golomb-codes/claims/internal';
import { errorRateFigure, limitCurves, type Curve } from '@golomb-codes/plots';
import type { FloorPoint } from '@golomb-codes/simulation';
import { percent } from '@golomb-codes/simulation/internal';
import type { Item } from '../context.js';
import { committedCounts } from '../counts.js';
import { crossingOf, floorsIn, isSharp, type Rate } from '../floors.js';
import { contenders } from '../qc/figures-3-4.js';

const TARGET = 1e-10;

const nearestTarget = (points: readonly FloorPoint[]): FloorPoint =>
  (points.some(isSharp) ? points.filter(isSharp) : points).reduce((best, point) =>
    Math.abs(Math.log(point.fer / TARGET)) < Math.abs(Math.log(best.fer / TARGET)) ? point : best,
  );

const setsText = ({ classes }: FloorPoint): string =>
  classes
    .slice(0, 3)
    .map(({ a, b, share }) => `(${a}, ${b}): ${percent(share)}`)
    .join('; ');

/** The commonest class that can hold the decoder. One with more unsatisfied checks than bits is part of a failure that swings. */
function setName({ classes }: FloorPoint): string {
  const { a, b, share } = classes.find(({ a, b }) => b < a) ?? classes[0];
  return `${b === 0 ? `codewords of weight ${a}` : `(${a}, ${b}) trapping sets`} (${percent(share)} of failures)`;
}

const LONE_BITS =
  'A (1, 1) set is a parity bit with one check, which cannot outvote an LLR beyond the limit on messages. Such LLRs grow more common with ' +
  'Eb/N0, so that floor does not fall. It belongs to the limit and to counting errors on parity bits, and not to the code.';

const pointsText = (points: readonly Rate[]): string =>
  points.map(({ ebn0, fer }) => `${fer.toExponential(1)} at ${ebn0} dB`).join(' and ');

/** A sentence that discloses the points that were not used, if there are any. */
const leftOutText = (label: string, points: readonly Rate[]): string[] =>
  points.length === 0
    ? []
    : [
        `For "${label}", nothing is read off ${pointsText(points)}: a few heavy failures leave an interval wider than a factor of 5.`,
      ];

function crossingText(crossing: NonNullable<ReturnType<typeof crossingOf>>): string {
  const text = crossing.lowerEstimate ? `${crossing.ebn0.toFixed(2)} dB or more` : decibelText(crossing);
  return crossing.leftOut.length === 0 ? text : `${text}, without ${pointsText(crossing.leftOut)}`;
}

/** How the gain is qualified if the floor of the Golomb ruler, or that of the B₃ sequence, is a lower estimate. */
function doubtText(golomb: boolean, b3: boolean): string {
  if (golomb && b3) return ', though the estimate may miss some failures of both codes';
  if (golomb) return ", or more, since the estimate may miss some of the Golomb ruler's failures";
  return b3 ? ", or less, since the estimate may miss some of the B₃ sequence's failures" : '';
}

/** A change of the gain is claimed only if neither floor is in doubt. */
function fateOf(deep: Estimate, shallow: Estimate, doubted: boolean): string {
  const change = difference(deep, shallow);
  if (deep.ebn0 < SIGMAS * deep.standardError) return 'does not hold';
  if (doubted || Math.abs(change.ebn0) < SIGMAS * change.standardError) return 'holds';
  return change.ebn0 > 0 ? 'holds and grows' : 'holds but shrinks';
}

export const deepCurves = (number: 3 | 4): Item => ({
  id: `own-figure-${number}-floors`,
  title: `Figure ${number} down to FER 10⁻¹⁰`,
  summary:
    'Nothing is simulated here. Solid lines are the stored counts of a full run. Open markers are stored estimates of `golomb floor`, ' +
    'which samples the noise around the sets that the decoder fails on. No code of this size can lie left of the meta-converse.',
  seconds: { quick: 2, full: 2 },
  compute({ printed: { qc }, data }) {
    const counts = committedCounts(data).get(`qc-figure-${number}`);
    const floors = floorsIn(data);
    const unlimited = floorsIn(data, 'none');
    const all = contenders(qc, number);
    const runs = [
      ...all.map(({ label, name }) => ({
        label,
        floor: floors[name],
        counted: counts?.curves[name],
        shallow: counts?.thresholds[name],
      })),
      ...all
        .filter(({ name }) => name in unlimited)
        .map(({ label, name }) => ({
          label: `${label}, no limit on messages`,
          floor: unlimited[name],
          counted: undefined,
          shallow: undefined,
        })),
    ];
    const codes = runs.flatMap(({ floor, ...run }, series) =>
      floor
        ? {
            ...run,
            series,
            maxLlr: floor.maxLlr,
            deep: crossingOf(floor.points, TARGET),
            last: nearestTarget(floor.points),
            unused: floor.points.filter((point) => !isSharp(point)),
          }
        : [],
    );
    if (codes.length === 0) return { notes: ['The data folder has no stored runs of these codes.'] };

    const { n, rate, lift } = qc[`figure${number}`];
    const limitsAt = (fer: number): ReturnType<typeof limits> => limits({ n, k: Math.round(rate * n), fer });
    const curves = runs.flatMap(({ label, counted, floor }, series): Curve[] => [
      ...(counted ? [{ label, series, points: counted.points }] : []),
      ...(floor
        ? [{ label: `${label}, estimated`, series, points: floor.points, style: 'estimate' as const }]
        : []),
    ]);
    const golomb = codes.find(({ series }) => series === 0);
    const b3 = codes.find(({ series }) => series === 1);
    let finding;
    const traps: string[] = [];
    if (golomb?.deep && golomb.shallow && b3?.deep && b3.shallow) {
      const deep = difference(golomb.deep, b3.deep);
      const shallow = difference(golomb.shallow, b3.shallow);
      const doubt = doubtText(golomb.deep.lowerEstimate, b3.deep.lowerEstimate);
      finding =
        `At length ${n}, the gain of the B₃ sequence ${fateOf(deep, shallow, doubt !== '')} at low error rates. It is ${decibelText(shallow)} at FER 10⁻³. ` +
        `At 10⁻¹⁰ it is estimated to be ${decibelText(deep)}${doubt}. Both are for a decoder that limits the size of its messages.`;
      traps.push(
        `Near 10⁻¹⁰, the decoder is caught most often by ${setName(golomb.last)} in the Golomb ruler's code, and by ${setName(b3.last)} in the B₃ code. ` +
          `Without its limit on the size of messages, it would decode ${percent(golomb.last.saturationShare)} of the frames that the first code loses there, and ${percent(b3.last.saturationShare)} of those that the second loses.`,
      );
      const leftOut = [
        ...leftOutText(golomb.label, golomb.deep.leftOut),
        ...leftOutText(b3.label, b3.deep.leftOut),
      ];
      finding = [finding, ...leftOut].join(' ');
    }
    return {
      finding,
      figure: errorRateFigure(
        [...curves, ...limitCurves(limitsAt, { lowest: 1e-14, only: ['metaConverse'] })],
        {
          title: `Half-rate codes, P = ${lift}: counts, estimates and the limit`,
        },
      ),
      table: {
        caption:
          'Eb/N0 in dB, and the (a, b) sets on which failures end near FER 1e-10: a wrong bits and b unsatisfied checks',
        columns: ['code', 'at FER 1e-3', 'at FER 1e-10', '(a, b): share', 'decode with no limit'],
        rows: [
          ...codes.map(({ label, shallow, deep, last, maxLlr }) => [
            label,
            shallow ? decibelText(shallow) : '',
            !deep ? (last.ferHigh < TARGET ? `under ${last.ebn0} dB` : 'not reached') : crossingText(deep),
            setsText(last),
            maxLlr === 'none' ? '' : percent(last.saturationShare),
          ]),
          [
            `Meta-converse, n = ${n}`,
            ...[1e-3, TARGET].map((fer) => `${limitsAt(fer).metaConverse!.toFixed(2)} dB`),
            '',
            '',
          ],
        ],
      },
      notes: [
        ...traps,
        ...(codes.some(({ last }) => setsText(last).includes('(1, 1)')) ? [LONE_BITS] : []),
        ...codes.flatMap(({ label, unused }) => leftOutText(label, unused)),
        'An estimate is too low if a class of failures was missed, which its interval cannot show. A point is marked as a lower estimate if its own diagnostics give reason for doubt.',
        'A class with more unsatisfied checks than wrong bits, such as (4, 12), is a failure that swings between states, seen in a part of its set.',
        'A floor belongs to a code and its decoder together. Unless a curve says otherwise, it is for sum-product with messages limited to 17.3, and another limit moves it.',
      ],
    };
  },
});
