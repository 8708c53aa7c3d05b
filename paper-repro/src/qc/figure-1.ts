import { countCycles } from '@golomb-codes/analysis';
import { exactly, type FinishedComparison } from '@golomb-codes/claims';
import { differences, parseCode, range } from '@golomb-codes/core';
import { sweepFigure } from '@golomb-codes/plots';
import { qcName } from '../cases.js';
import type { Context, Item } from '../context.js';
import { countText, setText } from '../printed-forms.js';
import type { ThresholdGoal } from '../simulator.js';

const GOAL: ThresholdGoal = {
  quick: { errors: 16, precision: 0.17 },
  full: { errors: 100, precision: 0.03 },
};

export interface SweptCode {
  g6: number;
  ruler: number[];
  name: string;
  /** Its row in the comparison. */
  threshold: FinishedComparison['rows'][number];
}

/** The threshold for every last mark. */
export async function sweep({ printed, simulator }: Context): Promise<SweptCode[]> {
  const { a, figure1 } = printed.qc;
  const codes = range(figure1.from, figure1.to + 1).map((g6) => {
    const ruler = [...figure1.firstMarks, g6];
    return { g6, ruler, name: qcName(a, ruler, figure1.lift) };
  });
  const rows = await simulator.thresholds(
    codes.map(({ name }) => name),
    GOAL,
  );
  return codes.map((code, i) => ({ ...code, threshold: rows[i] }));
}

/** The codes above the widest gap between neighbouring thresholds. */
function setApart(codes: readonly SweptCode[]): SweptCode[] {
  const sorted = codes.map(({ threshold }) => threshold.ebn0).sort((a, b) => a - b);
  const gaps = sorted.slice(1).map((ebn0, i) => ebn0 - sorted[i]);
  return codes.filter(({ threshold }) => threshold.ebn0 > sorted[gaps.indexOf(Math.max(...gaps))]);
}

export const figure1: Item = {
  id: 'qc-figure-1',
  title: 'Figure 1: five last marks that cost a decibel',
  summary:
    'For each last mark g₆, the Eb/N0 at FER 10⁻³ is simulated. The degraded codes are those above the widest gap between the results.',
  seconds: { quick: 28, full: 400 },
  simulates: true,
  seeAlso: ['own-codeword-weights'],
  async compute(context) {
    const { degraded, distance, n } = context.printed.qc.figure1;
    const codes = (await sweep(context)).map((code) => ({
      ...code,
      ...code.threshold,
      cycles: countCycles(parseCode(code.name), 8)[8],
    }));
    const worst = setApart(codes).map(({ g6 }) => g6);
    const [bad, healthy] = [true, false].map((wanted) =>
      codes.filter(({ g6 }) => worst.includes(g6) === wanted),
    );
    const span = (values: number[], text: (value: number) => string): string =>
      [...new Set([Math.min(...values), Math.max(...values)].map(text))].join(' to ');
    const decibels = (group: typeof codes): string =>
      span(
        group.map(({ ebn0 }) => ebn0),
        (x) => x.toFixed(2),
      );
    const cycles = (group: typeof codes): string =>
      span(
        group.map((code) => code.cycles),
        countText,
      );
    return {
      finding: `The rulers whose last mark is one of ${setText(worst)} are clearly the worst, as the paper says. They need ${decibels(bad)} dB, and the others ${decibels(healthy)} dB. The paper blames 8-cycles, but their number does not set these codes apart.`,
      comparisons: [
        exactly('Length', n, codes[0].n),
        exactly('Degraded values of g₆', setText(degraded), setText(worst)),
        exactly(
          `Values of g₆ whose ruler measures ${distance}`,
          setText(degraded),
          setText(codes.filter(({ ruler }) => differences(ruler).includes(distance)).map(({ g6 }) => g6)),
        ),
      ],
      figure: sweepFigure(
        codes.map(({ g6, ebn0, low, high }) => ({
          x: g6,
          ebn0,
          low,
          high,
          group: worst.includes(g6) ? `Degraded: ${worst.join(', ')}` : 'The others',
        })),
        {
          title: `Rulers {${context.printed.qc.figure1.firstMarks.join(', ')}, g₆} at length ${n}, with 95% intervals`,
        },
      ),
      table: {
        caption: 'Eb/N0 in dB at FER 1e-3 for each last mark, with its 95% interval',
        columns: ['g6', 'k', '8-cycles', 'Eb/N0', 'low', 'high'],
        rows: codes.map((code) => [
          code.g6,
          code.k,
          code.cycles,
          ...[code.ebn0, code.low, code.high].map((x) => x.toFixed(3)),
        ]),
      },
      notes: [
        `The degraded codes need ${decibels(bad)} dB, and the others ${decibels(healthy)} dB.`,
        `The paper suspects 8-cycles. Their number does not tell the groups apart: ${cycles(bad)} for the degraded codes, and ` +
          `${cycles(healthy)} for the others. The cause is light codewords.`,
      ],
    };
  },
};
