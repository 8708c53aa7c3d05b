/** The repair of some erased symbols, up to a round. */
import {
  circulantSize,
  columnWeights,
  InputError,
  repairSchedule,
  type RepairSchedule,
} from '@golomb-codes/core';
import { tannerFigure } from '@golomb-codes/plots';
import { MAX_BITS } from '@golomb-codes/plots/internal';
import { optionsIn, TABLES, type Fields, type Source } from '../experiment.js';
import { codeFrom } from './code.js';

export interface RepairView extends RepairSchedule {
  n: number;
  lift: number;
  erased: number[];
  /** The rounds that are done. */
  round: number;
  warnings: readonly string[];
  svg?: string;
}

export function repair({
  source,
  fields,
  width,
}: {
  source: Source;
  fields: Fields;
  width: number;
}): RepairView {
  const code = codeFrom(source);
  const n = code.h.columns;
  if (n > MAX_BITS.lines)
    throw new InputError(`this part shows codes of up to ${MAX_BITS.lines} symbols, not ${n}`);
  const { erased = [], round: asked = 0 } = optionsIn<{ erased?: number[]; round?: number }>(
    fields,
    TABLES.repair,
  );
  const schedule = repairSchedule(code, erased);
  const round = Math.min(asked, schedule.rounds.length);
  const layout = columnWeights(code).every((weight) => weight === 2) ? 'lines' : 'rows';
  const canDraw = n <= MAX_BITS[layout];
  const svg = canDraw ? tannerFigure(code, { repair: schedule, round, layout, width }).svg : undefined;
  return { ...schedule, n, lift: circulantSize(code), erased, round, warnings: code.warnings, svg };
}
