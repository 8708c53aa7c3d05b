/** Which columns of a table make one curve. A rate belongs to the level beside it, or to the only one. */
import { hasRole, type Column, type Rate, type Role } from './headings.js';
import { quoted, refuseAt } from './lines.js';
import type { Table, Warn } from './rows.js';
import { isUnit } from './units.js';

export interface Series {
  /** What the headings call it, if the table has several. */
  name: string;
  level: number;
  /** −1 if the counts stand in for it. */
  rate: number;
  /** The columns that go with its level. */
  block: number[];
  /** The index of a count or an interval that belongs to this series alone, or −1. */
  own(role: Role): number;
}

/** Tables side by side, each with its own level. */
function blocksOf({ line, columns, rows }: Table, key: Role): number[][] {
  const used = [...columns.keys()].filter(
    (i) => columns[i].heading !== '' || rows.some(({ cells }) => cells[i]),
  );
  const levels = used.filter((i) => columns[i].role === key);
  const isRate = (i: number): boolean => hasRole([columns[i]], 'fer', 'ber', 'errorRate', 'frames');
  const isApart = used.some((i) => isRate(i) && i > levels[0] && i < levels.at(-1)!);
  if (!isApart) return [used];
  const width = used.length / levels.length;
  if (used.every((i, place) => columns[i].role === columns[used[place % width]]?.role))
    return levels.map((_, block) => used.slice(block * width, (block + 1) * width));
  const stray = used.find((i) => i < levels[0] && columns[i].heading !== '');
  if (stray !== undefined)
    refuseAt(
      line,
      `${quoted(columns[stray].heading)} may belong to any of the ${levels.length} columns of levels`,
    );
  return levels.map((level, block) => used.filter((i) => i >= level && i < (levels[block + 1] ?? Infinity)));
}

function requireSound({ line }: Table, { heading, fault }: Column): void {
  if (fault)
    refuseAt(line, `${quoted(fault)} in the heading ${quoted(heading)} is neither a known unit nor a name`);
}

const isEsn0 = ({ role, heading }: Column): boolean => role === 'snr' && /e[_{]*s[}\s/_]*n/i.test(heading);

function levelKey({ line, columns }: Table, prefersEsn0: boolean): Role {
  if (
    prefersEsn0 &&
    hasRole(columns, 'snr') &&
    columns.every((column) => column.role !== 'snr' || isEsn0(column))
  )
    return 'snr';
  const key = (['ebn0', 'probability'] as const).find((role) => hasRole(columns, role));
  if (key) return key;
  const { heading } = columns.find(({ role }) => role === 'snr')!;
  if (/snr/i.test(heading) && !/e_?s/i.test(heading))
    refuseAt(
      line,
      `${quoted(heading)} may differ from Eb/N0 by the code's rate. If it is Eb/N0, name the column so`,
    );
  refuseAt(
    line,
    `${quoted(heading)} is not Eb/N0, which is 10·log10(information bits per symbol) dB less. --axis esn0 draws it as it is`,
  );
}

function levelOf(table: Table, block: number[], key: Role, isAlone: boolean): number {
  const { line, columns } = table;
  const levels = block.filter((i) => columns[i].role === key);
  const plain = levels.filter((i) => !columns[i].fault && !(isAlone && columns[i].name));
  if (plain.length === 0) {
    const column = columns[levels[0]];
    requireSound(table, { ...column, fault: column.fault ?? column.name });
  }
  // The same level may be given twice, in dB and as a ratio.
  const inDecibels = plain.filter((i) => columns[i].unit?.kind !== 'linear');
  if (inDecibels.length > 1)
    refuseAt(
      line,
      `${inDecibels.map((i) => quoted(columns[i].heading)).join(' and ')} are both levels of one rate`,
    );
  return inDecibels[0] ?? plain[0];
}

function ratesOf(table: Table, block: number[], rate: Rate, warn: Warn): number[] {
  const { line, columns } = table;
  const named = block.filter((i) => columns[i].role === rate);
  const rates = named.length > 0 ? named : block.filter((i) => columns[i].role === 'errorRate');
  const sound = rates.filter((i) => !columns[i].fault);
  if (sound.length === 0 && rates.length > 0) requireSound(table, columns[rates[0]]);
  for (const { heading, fault, role } of rates.map((i) => columns[i])) {
    const where = `line ${line.number}: ${quoted(heading)}`;
    if (fault) warn(`${where} is left out, because ${quoted(fault)} is neither a known unit nor a name`);
    if (role === 'errorRate') warn(`${where} is taken as the ${rate.toUpperCase()}`);
  }
  return sound;
}

/** A column of units or of factors would scale another. */
function requireNoUnits({ line, columns, rows }: Table): void {
  columns.forEach(({ heading, role }, i) => {
    if (role !== 'other') return;
    if (/^(multiplier|exponent)$/i.test(heading) || isUnit(heading))
      refuseAt(
        line,
        `the column ${quoted(heading)} may scale another. Put a unit in the heading that it belongs to`,
      );
    const row = rows.find(({ cells }) => isUnit(cells[i]) && !/^(db|lin(ear)?)$/i.test(cells[i]));
    if (row)
      refuseAt(row.line, `${quoted(row.cells[i])} may scale a number. Put a unit in that number's heading`);
  });
}

export function seriesOf(table: Table, rate: Rate, warn: Warn, prefersEsn0: boolean): Series[] {
  const { line, columns, caption } = table;
  requireNoUnits(table);
  const key = levelKey(table, prefersEsn0);
  const blocks = blocksOf(table, key);
  const all = blocks.flatMap((block) => {
    const level = levelOf(table, block, key, blocks.length === 1);
    const rates = ratesOf(table, block, rate, warn);
    const present = block.map((i) => columns[i]);
    function own(role: Role): number {
      const found = block.filter((i) => columns[i].role === role && !columns[i].fault);
      if (found.length === 1 && rates.length <= 1) return found[0];
      // Beside bits or their error rate alone, plain "errors" may as well be wrong bits.
      const areFrames = hasRole(present, 'fer', 'bitErrors') || !hasRole(present, 'ber', 'bits');
      return role === 'frameErrors' && found.length === 0 && areFrames ? own('errors') : -1;
    }
    const isCounted = rate === 'fer' && own('frames') >= 0 && own('frameErrors') >= 0;
    return (rates.length === 0 && isCounted ? [-1] : rates).map((index) => ({
      level,
      rate: index,
      block,
      own,
    }));
  });

  const [only] = all.length === 1 ? all.flatMap((series) => columns[series.rate] ?? []) : [];
  if (only?.name && /^[\d.]+$/.test(only.name) && !only.heading.includes('_'))
    requireSound(table, { ...only, fault: only.name });
  if (only?.name)
    warn(
      `line ${line.number}: ${quoted(only.name)} in ${quoted(only.heading)} is taken as a name, and not as a unit`,
    );

  // A name above the headings holds for the columns up to the next.
  const above = caption && caption.cells.filter(Boolean).length > 1 ? caption.cells : [];
  const names = all.map(({ level, rate: index }) => {
    const group = above.slice(0, Math.max(index, level) + 1).findLast(Boolean);
    return columns[index]?.name || columns[level].name || group || columns[index]?.heading || '';
  });
  return all.map((series, i) => {
    const isShared = names.filter((name) => name === names[i]).length > 1;
    return { ...series, name: all.length === 1 ? '' : `${names[i]}${isShared ? ` (${i + 1})` : ''}`.trim() };
  });
}
