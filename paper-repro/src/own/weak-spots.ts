import {
  lowWeightCodewords,
  minimumDistance,
  trappingSetClasses,
  unionBoundFloor,
} from '@golomb-codes/analysis';
import { parseCode, range, type Code } from '@golomb-codes/core';
import { errorRateFigure, sweepFigure, type Curve } from '@golomb-codes/plots';
import { replayFrame } from '@golomb-codes/simulation';
import { qcName } from '../cases.js';
import type { Item } from '../context.js';
import { setText } from '../printed-forms.js';
import { forEachCode } from '../qc/comparison.js';
import { sweep } from '../qc/figure-1.js';
import { PAPER_SETTINGS } from '../simulator.js';

/** Heavier codewords than this hardly matter at FER 10⁻³. */
const LIGHT = 12;

/** The minimum distance of a code of Figure 1 by exhaustive search, or `LIGHT + 1` if it is above `LIGHT`. */
function lightestWeight({ h, name }: Code): number {
  const { lowerBound, exact } = minimumDistance(h, { iterations: 0, margin: 0, steps: 25_000 });
  if (lowerBound! <= LIGHT && !exact) throw new Error(`the distance of ${name} is not settled`);
  return Math.min(lowerBound!, LIGHT + 1);
}

export const codewordWeights: Item = {
  id: 'own-codeword-weights',
  title: 'Figure 1 by the weight of the lightest codeword',
  summary:
    'An exhaustive search lists the light codewords of every code of Figure 1. They explain the degraded codes, and a milder tier too.',
  seconds: { quick: 1, full: 1 },
  simulates: true,
  async compute(context) {
    const codes = (await sweep(context)).map(({ g6, name, threshold }) => {
      const weight = lightestWeight(parseCode(name));
      return { ...threshold, x: g6, weight, group: weight > LIGHT ? `Above ${LIGHT}` : `Weight ${weight}` };
    });
    codes.sort((a, b) => b.weight - a.weight);
    const rows = [...new Set(codes.map(({ group }) => group))].reverse().map((group) => {
      const members = codes.filter((code) => code.group === group);
      const near = members.flatMap(({ result, fer }) =>
        result.points.filter((point) => point.fer < 1.5 * fer),
      );
      const total = (count: 'undetected' | 'frameErrors'): number =>
        near.reduce((sum, point) => sum + point[count], 0);
      const mean = members.reduce((sum, { ebn0 }) => sum + ebn0, 0) / members.length;
      const values = members.length > 12 ? `the other ${members.length}` : setText(members.map(({ x }) => x));
      return [
        group,
        values,
        mean.toFixed(2),
        `${Math.round((100 * total('undetected')) / total('frameErrors'))}%`,
      ];
    });
    return {
      finding: `Codewords with few ones explain Figure 1. The codes whose last mark is one of ${rows[0][1]} have codewords of ${rows[0][0].toLowerCase()}. In ${rows[0][3]} of their failures, the decoder ends on a wrong codeword.`,
      figure: sweepFigure(codes, { title: 'Figure 1, coloured by the weight of the lightest codeword' }),
      table: {
        caption: 'The codes of Figure 1 at FER 1e-3',
        columns: ['lightest codeword', 'g6', 'mean Eb/N0 (dB)', 'undetected errors'],
        rows,
      },
      notes: [
        'Two marks at distance δ give a codeword of weight 2P/gcd(δ, P) on their two block columns. With P = 200, δ = 50 gives ' +
          'weight 8, and δ = 40 or 80 gives weight 10. A prime P avoids this.',
      ],
    };
  },
};

export const errorFloors: Item = {
  id: 'own-error-floors',
  title: 'What the failed frames look like',
  summary:
    'Three codes of Figure 1 are drawn beside the floor that their light codewords cause. The failed frames of each last point are ' +
    'replayed and sorted into (a, b) trapping sets: a wrong bits that leave b checks unsatisfied. With b = 0 they form a codeword.',
  seconds: { quick: 4, full: 30 },
  simulates: true,
  async compute(context) {
    const { a, figure1 } = context.printed.qc;
    const goal = { quick: { errors: 50, lowest: 1.5e-3 }, full: { errors: 200, lowest: 4e-4 } };
    const studies = await forEachCode(context, [36, 40, 50], async (g6) => {
      const code = parseCode(qcName(a, [...figure1.firstMarks, g6], figure1.lift));
      const result = await context.simulator.curve(code.name, goal);
      const last = result.points[result.points.length - 1];
      const classes = trappingSetClasses(
        code.h,
        last.failures.map((index) => replayFrame(code, result, last, index).errors),
      );
      return { g6, code, points: result.points, last, classes };
    });
    const grid = range(4, 17).map((quarters) => quarters / 4);
    const curves = studies.flatMap(({ g6, code, points }, series): Curve[] => {
      const simulated = { label: `g₆ = ${g6}`, points, series };
      if (lightestWeight(code) > LIGHT) return [simulated];
      const orbits = lowWeightCodewords(code.h, { iterations: 20 });
      const floor = unionBoundFloor(code, orbits, grid, { rate: PAPER_SETTINGS.rate });
      const bound: Curve = {
        label: `Floor of its codewords, from weight ${orbits[0].weight}`,
        points: floor,
        series,
        style: 'bound',
      };
      return [simulated, bound];
    });
    const rows = studies.map(({ g6, last, classes }) => [
      ...[g6, last.ebn0, last.failures.length],
      classes
        .slice(0, 4)
        .map(({ a, b, members }) => `(${a}, ${b}): ${members.length}`)
        .join('; '),
    ]);
    return {
      figure: errorRateFigure(curves, { title: 'Error floors from light codewords' }),
      table: {
        caption: 'The most frequent classes of failed frames',
        columns: ['g6', 'Eb/N0 (dB)', 'failed frames', '(a, b): frames'],
        rows,
      },
      notes: [
        'The floor is the union bound over the codewords found. It estimates what a maximum-likelihood decoder would lose to them.',
      ],
    };
  },
};
