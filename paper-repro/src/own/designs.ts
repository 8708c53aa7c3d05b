import { countCycles, girth } from '@golomb-codes/analysis';
import { errorRateFigure, type Curve } from '@golomb-codes/plots';
import { binomialInterval } from '@golomb-codes/simulation';
import { z } from 'zod';
import { platform } from '#platform';
import type { Item } from '../context.js';
import { readJson } from '../data.js';
import { forEachCode } from '../qc/comparison.js';
import { contenders, GOALS } from '../qc/figures-3-4.js';

const counts = z.object({ frames: z.int(), frameErrors: z.int() });
const schema = z.object({
  version: z.literal(1),
  designs: z.array(
    z.object({
      file: z.string(),
      command: z.string(),
      n: z.int(),
      ebn0: z.number(),
      confirmation: counts,
      comparisons: z.array(counts.extend({ role: z.string(), code: z.string() })),
    }),
  ),
});

export const designs: Item = {
  id: 'own-designed-codes',
  title: 'Better codes of the same size',
  summary:
    'These are the winners of `golomb design` for the shapes of Figures 3 and 4. The curves are simulated afresh. The table gives ' +
    'the committed confirmation counts, on noise that took no part in the search.',
  seconds: { quick: 3, full: 240 },
  simulates: true,
  async compute(context) {
    const pathOf = (file: string): string => platform.join(context.data, 'designs', file);
    const winners = readJson(pathOf('designs.json'), schema).designs;
    const curves = await forEachCode(context, winners, async ({ file, n }, onProgress): Promise<Curve[]> => {
      const { qc } = context.printed;
      const [, b3] = contenders(qc, n === qc.figure3.n ? 3 : 4);
      const curve = async (source: string): Promise<Curve['points']> =>
        (await context.simulator.curve(source, GOALS.curve, onProgress)).points;
      return [
        { label: `The paper's B₃ code, n = ${n}`, points: await curve(b3.name), style: 'dashed' },
        { label: `Designed, n = ${n}`, points: await curve(pathOf(file)) },
      ];
    });
    const rows = winners.flatMap(({ file, n, ebn0, confirmation, comparisons }) => {
      const runs = [confirmation, ...comparisons.filter(({ role }) => role === 'winner')];
      const total = (count: 'frames' | 'frameErrors'): number =>
        runs.reduce((sum, run) => sum + run[count], 0);
      const designed = {
        role: 'designed',
        code: file,
        frames: total('frames'),
        frameErrors: total('frameErrors'),
      };
      const all = [designed, ...comparisons.filter(({ role }) => role !== 'winner')];
      const paper = all.find(({ role }) => role === 'paper')!;
      return all.map(({ role, code, frames, frameErrors }) => {
        const { h } = platform.loadCode(role === 'designed' ? pathOf(file) : code);
        const { low, high } = binomialInterval(frameErrors, frames);
        const [fer, ...interval] = [frameErrors / frames, low, high].map((rate) => rate.toExponential(2));
        const ratio = frameErrors / frames / (paper.frameErrors / paper.frames);
        return [
          n,
          role,
          code,
          girth(h)!,
          countCycles(h, 10)[10],
          ebn0,
          frameErrors,
          fer,
          interval.join(' to '),
          ratio.toFixed(2),
        ];
      });
    });
    const columns = [
      'n',
      'origin',
      'code',
      'girth',
      '10-cycles',
      'Eb/N0 (dB)',
      'errors',
      'FER',
      '95% interval',
      "FER over the paper's",
    ];
    const ratios = rows
      .filter(([, role]) => role === 'designed')
      .map((row) => `${row.at(-1)} times as many at length ${row[0]}`);
    return {
      finding: `A search finds codes of the same size that lose fewer frames than the paper's B₃ codes: ${ratios.join(', and ')}.`,
      figure: errorRateFigure(curves.flat(), {
        title: 'Designed codes against the B₃ codes, with 95% intervals',
      }),
      table: { caption: 'Committed confirmation counts', columns, rows },
      notes: winners.map(({ command }) => `Found by \`${command}\`.`),
    };
  },
};
