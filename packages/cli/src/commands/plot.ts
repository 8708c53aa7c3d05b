import { basename, extname } from 'node:path';
import { InputError } from '@golomb-codes/core';
import { writeFileAtomic } from '@golomb-codes/core/node/internal';
import { errorRateFigure, type Curve, type Figure } from '@golomb-codes/plots';
import { figureToHtml, figureToPng } from '@golomb-codes/plots/node';
import { readResult, type Level, type SimulationResult } from '@golomb-codes/simulation';
import type { Command } from 'commander';
import { collect, requireOtherFile } from '../options.js';
import { printResult, warn } from '../output.js';

interface Flags {
  out: string;
  title?: string;
  label?: string[];
  ber?: boolean;
  json?: boolean;
}

type Result = SimulationResult<Level>;

const FORMATS: Record<string, (figure: Figure) => string | Uint8Array> = {
  '.svg': ({ svg }) => svg,
  '.png': figureToPng,
  '.html': figureToHtml,
};

const X_LABELS = { awgn: undefined, bsc: 'Crossover probability', bec: 'Erasure probability' };

/** Names each curve by its code and by the settings in which the files differ, or failing that by its file. */
function labels(results: readonly Result[], files: readonly string[]): string[] {
  const keys = ['algorithm', 'schedule', 'iterations', 'scale', 'offset', 'source', 'count'] as const;
  const differing = keys.filter((key) => new Set(results.map(({ settings }) => settings[key])).size > 1);
  const described = results.map(({ code, settings }) =>
    [
      code.name,
      ...differing.map((key) =>
        key === 'algorithm' || key === 'schedule' ? settings[key] : `${key} ${settings[key]}`,
      ),
    ].join(', '),
  );
  return described.map((text, i) =>
    described.filter((other) => other === text).length > 1 ? `${text} (${basename(files[i])})` : text,
  );
}

function run(files: string[], flags: Flags): void {
  const render = FORMATS[extname(flags.out).toLowerCase()];
  if (!render) throw new InputError(`${flags.out} should end in .svg, .png or .html`);
  if (flags.label && flags.label.length !== files.length) {
    throw new InputError(`there are ${flags.label.length} labels for ${files.length} files`);
  }
  requireOtherFile(flags.out, files);
  const results = files.map(readResult);
  const channels = [...new Set(results.map(({ settings }) => settings.channel))];
  if (channels.length > 1)
    throw new InputError(`the channels ${channels.join(' and ')} cannot share an axis`);

  const names = flags.label ?? labels(results, files);
  const curves = results.map(({ points }, i): Curve => {
    if (points.length === 0) warn(`${files[i]} holds no counts yet`);
    // Bit errors come in bursts, so they have no binomial interval. The FER's upper bound holds for them too.
    const asBer = points.map((p) =>
      p.bitErrors > 0 ? { ...p, fer: p.ber, ferLow: p.ber, ferHigh: p.ber } : p,
    );
    return { label: names[i], points: flags.ber ? asBer : points };
  });
  const yLabel = flags.ber ? 'Bit error rate' : undefined;
  writeFileAtomic(
    flags.out,
    render(errorRateFigure(curves, { title: flags.title, xLabel: X_LABELS[channels[0]], yLabel })),
  );
  printResult(flags, { file: flags.out, curves: names }, () => `Wrote ${flags.out}.`);
}

export function define(command: Command): void {
  command
    .argument('<files...>', 'result files, one curve each')
    .requiredOption('--out <figure>', 'the figure: .svg, .png or .html')
    .option('--title <text>', 'a title above the figure')
    .option('--label <text>', 'the legend entry of each file, in order; may be repeated', collect)
    .option('--ber', 'draw bit error rates instead of frame error rates')
    .action(run);
}
