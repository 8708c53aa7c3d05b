/** The points of one curve, from its rows. */
import { countedPoint, ROUNDING, type BerPoint, type CurvePoint } from '../curves.js';
import type { Cells, Share } from './cells.js';
import type { Rate } from './headings.js';
import { nameLines, quoted, refuseAt, type Line } from './lines.js';
import type { Series } from './series.js';
import type { Row, Table, Warn } from './rows.js';

type Point = Partial<CurvePoint>;

/** A rate that grows by this factor on a better channel is no noise of counting. */
const RISE = 5;
/** Where the levels are out of order too, this much is a sign of two curves. */
const RISE_OUT_OF_ORDER = 1.5;

const decibelsOf = ({ ebn0, esn0 }: Point): number | undefined => ebn0 ?? esn0;

export interface Reading {
  table: Table;
  series: Series;
  cells: Cells;
  rate: Rate;
  warn: Warn;
}

/** What a row says without counts: a rate, a bound, or a rate with an interval. */
function statedPoint(row: Row, stated: Share, isErrorFree: boolean, { series, cells, rate }: Reading): Point {
  const [ferLow, ferHigh, berHigh] = (['ferLow', 'ferHigh', 'berHigh'] as const).map(
    (role) => cells.share(row, series.own(role))?.value,
  );
  const high = rate === 'fer' ? 'ferHigh' : 'berHigh';
  if (stated.value > 0 && (isErrorFree || stated.relation === '<'))
    return { [rate]: 0, [high]: stated.value };
  if (rate === 'fer' && ((ferLow ?? 0) > stated.value || stated.value > (ferHigh ?? 1)))
    refuseAt(row.line, `${quoted(row.cells[series.rate])} lies outside its interval`);
  const frames = cells.count(row, series.own('frames'));
  if (stated.value === 0 && frames && !ferHigh && !berHigh)
    return { [rate]: 0, [high]: Math.max(countedPoint(0, frames).ferHigh!, stated.rounding) };
  return { [rate]: stated.value, ferLow, ferHigh, berHigh };
}

/** Whether a note beside the rate says "no errors", or a column "upper bound" says yes. */
function isMarkedAsBound({ cells }: Row, { table, series }: Reading): boolean {
  return series.block.some((i) => {
    const { role, heading } = table.columns[i];
    if (role === 'other') return /^(<|(no|0) errors?)$/i.test(cells[i]);
    const mark = /bound$/i.test(heading) ? /^(true|yes)$/i : /^(<|(no|0) errors?\b.*|upper bound)$/i;
    return role === 'measurement' && mark.test(cells[i]);
  });
}

function ratesOf(row: Row, reading: Reading): Point | undefined {
  const { series, cells, rate, warn } = reading;
  const stated = cells.share(row, series.rate);
  const [frames, given, bitErrors, errors] = (['frames', 'frameErrors', 'bitErrors', 'errors'] as const).map(
    (role) => cells.count(row, series.own(role)),
  );
  const count = rate === 'ber' ? (bitErrors ?? given ?? errors) : (given ?? errors ?? bitErrors);
  const isErrorFree = count === undefined ? isMarkedAsBound(row, reading) : count === 0;
  const frameErrors = given ?? (isErrorFree ? 0 : undefined);
  if (frames === undefined || frameErrors === undefined || (frames === 0 && frameErrors === 0))
    return stated && frames !== 0 ? statedPoint(row, stated, isErrorFree, reading) : undefined;

  const counts = `${frameErrors} errors in ${frames} frames`;
  if (frameErrors > frames && !stated) refuseAt(row.line, `it has ${counts}`);
  const counted = frameErrors > frames ? undefined : { ...countedPoint(frameErrors, frames), bitErrors };
  // Without errors, a simulator may print the rate that one error would have given.
  if (counted && frameErrors === 0) {
    if (stated && stated.value - stated.rounding > counted.ferHigh!)
      warn(
        `line ${row.line.number}: ${quoted(row.cells[series.rate])} is not ${counts}, whose bound is drawn`,
      );
    return rate === 'ber' ? { ...counted, ber: 0 } : counted;
  }
  if (!stated) return rate === 'fer' ? counted : undefined;
  if (rate === 'ber') return { ...statedPoint(row, stated, isErrorFree, reading), ...counted };
  // A rate that was rounded says less than its counts.
  const slack = Math.max(ROUNDING * stated.value, stated.rounding);
  if (counted && (stated.value === 0 || Math.abs(frameErrors / frames - stated.value) <= slack))
    return counted;
  warn(
    `line ${row.line.number}: ${quoted(row.cells[series.rate])} is not ${counts}, so it is drawn without their interval`,
  );
  return statedPoint(row, stated, false, reading);
}

function pointOf(row: Row, reading: Reading): Point | undefined {
  const { table, series, cells } = reading;
  const { role, heading } = table.columns[series.level];
  const share = role === 'probability' ? cells.share(row, series.level) : undefined;
  if (share?.relation)
    refuseAt(row.line, `${quoted(row.cells[series.level])} under ${quoted(heading)} is not a number`);
  const level = role === 'probability' ? share?.value : cells.decibels(row, series.level);
  const rates = ratesOf(row, reading);
  if (!rates) return undefined;
  if (level === undefined)
    refuseAt(row.line, `${quoted(row.cells[series.level])} under ${quoted(heading)} is not a number`);
  const isLower = /^(true|yes|1)$/i.test(row.cells[series.own('lowerEstimate')] ?? '');
  const lowerEstimate = isLower || cells.share(row, series.rate)?.relation === '>' || undefined;
  const entries = Object.entries({ [role === 'snr' ? 'esn0' : role]: level, ...rates, lowerEstimate });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** A cut shortens the last cell of a file, and leaves no line end after it. Other cuts within a cell leave no trace. */
function checkEnd(read: { row: Row; point: Point }[], { table, series, rate, warn }: Reading): void {
  const last = read.at(-1);
  if (!last?.row.line.isOpen) return;
  const index = last.row.cells.findLastIndex(Boolean);
  const cell = last.row.cells[index];
  const isUsed = [series.level, series.rate, series.own('frames'), series.own('frameErrors')].includes(index);
  const above = table.rows.at(-2)?.cells[index] ?? '';
  const isShorter =
    cell.length < above.length || (/e/i.test(above) && !/e/i.test(cell)) || /[.,]$/.test(cell);
  if (!isUsed || !isShorter || !last.row.line.text.endsWith(cell)) return;
  const message = `the file ends in ${quoted(cell)} without a line end, so that number may have been cut`;
  const before = read.at(-2)?.point;
  const fell = before && (decibelsOf(last.point) ?? 0) > (decibelsOf(before) ?? 0);
  if (fell && last.point[rate]! > before[rate]!) refuseAt(last.row.line, message);
  warn(`line ${last.row.line.number}: ${message}`);
}

/** A rate that rises steeply on a better channel is a sign of two curves taken for one, or of a damaged number. */
function checkTrend(read: { row: Row; point: Point }[], { rate, warn }: Reading): void {
  const quality = (point: Point): number => decibelsOf(point) ?? -point.probability!;
  const sorted = read
    .filter(({ point }) => point[rate]! > 0)
    .sort((a, b) => quality(a.point) - quality(b.point));
  const isInOrder = sorted.every(({ row }, i) => i === 0 || row.line.number > sorted[i - 1].row.line.number);
  const isReversed = sorted.every(({ row }, i) => i === 0 || row.line.number < sorted[i - 1].row.line.number);
  const rise = isInOrder || isReversed ? RISE : RISE_OUT_OF_ORDER;
  const risen = sorted.filter(({ point }, i) => i > 0 && point[rate]! > rise * sorted[i - 1].point[rate]!);
  if (risen.length > 0)
    warn(
      `${nameLines(risen.map(({ row }) => row.line))}: the rate is over ${rise} times that of a worse channel`,
    );
}

export function pointsOf(
  rows: readonly Row[],
  reading: Reading,
  mayBeBlank: boolean,
): (CurvePoint | BerPoint)[] {
  const { table, series, rate, warn } = reading;
  const read: { row: Row; point: Point }[] = [];
  const lacking: Line[] = [];
  const lines = new Map<number | undefined, Line>();
  for (const row of rows) {
    const point = pointOf(row, reading);
    if (!point) {
      if (!mayBeBlank || row.cells[series.rate]) lacking.push(row.line);
      continue;
    }
    const earlier = lines.get(decibelsOf(point) ?? point.probability);
    if (earlier) {
      const advice = 'If they belong to two curves, add a column "curve"';
      refuseAt(
        row.line,
        `it is at ${quoted(row.cells[series.level])}, as line ${earlier.number} is. ${advice}`,
      );
    }
    lines.set(decibelsOf(point) ?? point.probability, row.line);
    read.push({ row, point });
  }
  checkEnd(read, reading);
  checkTrend(read, reading);
  const name = series.rate < 0 ? 'count' : quoted(table.columns[series.rate].heading);
  if (lacking.length > 0) warn(`${nameLines(lacking)}: there is no ${name}, so no point is drawn`);
  const unbounded = read.filter(({ point }) => point[rate] === 0 && !point.ferHigh && !point.berHigh);
  if (unbounded.length > 0)
    warn(
      `${nameLines(unbounded.map(({ row }) => row.line))}: a rate of 0 cannot be drawn without the number of frames`,
    );
  return read.map(({ point }) => point as CurvePoint | BerPoint);
}
