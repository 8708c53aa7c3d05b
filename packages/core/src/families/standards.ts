/** The LDPC codes of Wi-Fi, WiMAX, CCSDS and DVB-S2. In each but C2, the message is in the first k columns. */
import { dvbS2Tables } from '#on-demand';
import { range } from '../arithmetic.js';
import { codeOf, type Code } from '../code.js';
import { InputError, quoted } from '../errors.js';
import { liftQc, shiftsOf, type Circulant } from '../matrix/quasi-cyclic.js';
import { fromRows } from '../matrix/sparse.js';
import {
  AR4JA_PHI,
  AR4JA_THETA,
  C2_TABLE,
  CCSDS_TABLES,
  WIFI_TABLES,
  WIMAX_TABLES,
} from './standard-tables.js';

/** The key that was typed, in its own spelling. Any other is refused with the list. */
function oneOf(keys: readonly string[], typed: string | undefined, standard: string, what: string): string {
  const key = keys.find((candidate) => candidate.toLowerCase() === typed?.toLowerCase());
  if (key !== undefined) return key;
  const fault = typed === undefined ? `needs a ${what}` : `has no ${what} ${quoted(typed)}`;
  throw new InputError(`${standard} ${fault}; the choices are ${keys.join(', ')}`);
}

function exponentsIn(
  table: readonly string[],
  scale: (shift: number) => number = (shift) => shift,
): Circulant[][] {
  const blockOf = (text: string): Circulant =>
    text === '-' ? [] : text.split('+').map((shift) => scale(Number(shift)));
  return table.map((row) => row.trim().split(/ +/).map(blockOf));
}

/** IEEE 802.11n: 24 block columns, with a table for each length and rate. */
export function wifiCode([length, rate]: string[]): Code {
  const n = oneOf(Object.keys(WIFI_TABLES), length, 'Wi-Fi', 'length');
  const r = oneOf(Object.keys(WIFI_TABLES[n]), rate, 'Wi-Fi', 'rate');
  return codeOf(liftQc(exponentsIn(WIFI_TABLES[n][r]), Number(n) / 24), { name: `wifi:${n}:${r}` });
}

/** IEEE 802.16e: a table for each rate at Z = 96. For a smaller Z a shift p is ⌊pZ/96⌋, or p mod Z at rate 2/3A. */
export function wimaxCode([length, rate]: string[]): Code {
  const n = oneOf(
    range(6, 25).map((i) => `${96 * i}`),
    length,
    'WiMAX',
    'length',
  );
  const r = oneOf(Object.keys(WIMAX_TABLES), rate, 'WiMAX', 'rate');
  const lift = Number(n) / 24;
  const scale = (shift: number): number => (r === '2/3A' ? shift % lift : Math.floor((shift * lift) / 96));
  return codeOf(liftQc(exponentsIn(WIMAX_TABLES[r], scale), lift), { name: `wimax:${n}:${r}` });
}

/** CCSDS 231.0-B: 4 × 8 blocks at rate 1/2, with a sum of two circulants on the diagonal. */
export function ccsdsCode([length]: string[]): Code {
  const n = oneOf(Object.keys(CCSDS_TABLES), length, 'CCSDS telecommand', 'length');
  return codeOf(liftQc(exponentsIn(CCSDS_TABLES[n]), Number(n) / 8), { name: `ccsds:${n}` });
}

/** CCSDS 131.0-B: the whole (8176, 7156) code, of 2 × 16 sums of two circulants. The standard sends a subcode of it. */
export function ccsdsC2Code(): Code {
  return codeOf(liftQc(exponentsIn(C2_TABLE), 511), { name: 'ccsds-c2' });
}

/** The blocks of size M at rate 4/5, as sums of numbered permutations, where 0 is the identity. A lower rate has the last columns. */
const AR4JA_BLOCKS = [
  '       -        -        -        -       -        -  -   -  0   -   0+1',
  '21+22+23        0 15+16+17        0 9+10+11        0  0   0  -   0 2+3+4',
  '       0 24+25+26        0 18+19+20       0 12+13+14  0 5+6  - 7+8     0',
];
/** The block columns of the message, by rate. */
const AR4JA_WIDTHS: Record<string, number> = { '1/2': 2, '2/3': 4, '4/5': 8 };

/**
 * CCSDS 131.0-B: permutation p takes quarter j of a block's rows to quarter (θ + j) mod 4 of its columns, with the
 * shift φ(j). So H consists of circulants of size M/4. The last M columns are not sent.
 */
export function ar4jaCode([dimension, rate]: string[]): Code {
  const k = Number(oneOf(['1024', '4096', '16384'], dimension, 'AR4JA', 'dimension k'));
  const r = oneOf(Object.keys(AR4JA_WIDTHS), rate, 'AR4JA', 'rate');
  const size = k / AR4JA_WIDTHS[r];
  const [theta, ...phi] = [AR4JA_THETA, ...AR4JA_PHI[size]].map((line) => [
    0,
    ...line.split(' ').map(Number),
  ]);
  const quartersOf = (block: Circulant, j: number): number[][] =>
    range(0, 4).map((quarter) =>
      shiftsOf(block).flatMap((p) => ((theta[p] + j) % 4 === quarter ? phi[j][p] : [])),
    );
  const exponents = exponentsIn(AR4JA_BLOCKS).flatMap((row) =>
    range(0, 4).map((j) => row.slice(-AR4JA_WIDTHS[r] - 3).flatMap((block) => quartersOf(block, j))),
  );
  const h = liftQc(exponents, size / 4);
  return codeOf(h, { name: `ar4ja:${k}:${r}`, punctured: range(h.columns - size, h.columns) });
}

const DVB_GROUP = 360;

/**
 * ETSI EN 302 307. With q = (n − k)/360, message bit 360i + j joins the checks (x + jq) mod (n − k) for each x in
 * line i of the table, and parity bit r joins the checks r and r + 1. A code is named by k, or by its nominal rate.
 */
export function dvbS2Code([length, dimension]: string[]): Code {
  const tables = dvbS2Tables();
  const n = oneOf(Object.keys(tables), length, 'DVB-S2', 'length');
  const choices = tables[n].map(({ rate, lines }) => ({ rate, lines, k: DVB_GROUP * lines.length }));
  const chosen = choices.find(({ rate, k }) => dimension === rate || dimension === `${k}`);
  if (!chosen) {
    const fault = dimension === undefined ? 'needs k' : `has no k or nominal rate ${quoted(dimension)}`;
    throw new InputError(
      `DVB-S2 at n = ${n} ${fault}; the choices are ${choices.map(({ k, rate }) => `${k} (${rate})`).join(', ')}`,
    );
  }
  const { k, lines, rate } = chosen;
  const checks = Number(n) - k;
  const supports = range(0, checks).map((): number[] => []);
  for (let bit = 0; bit < k; bit++) {
    const offset = (bit % DVB_GROUP) * (checks / DVB_GROUP);
    for (const x of lines[Math.floor(bit / DVB_GROUP)]) supports[(x + offset) % checks].push(bit);
  }
  supports.forEach((support, r) => support.push(...(r > 0 ? [k + r - 1, k + r] : [k])));
  const [top, bottom] = rate.split('/').map(Number);
  const isNominal = dimension === rate && k * bottom !== Number(n) * top;
  const warnings = isNominal ? [`the DVB-S2 code of nominal rate ${rate} at n = ${n} has k = ${k}`] : [];
  return codeOf(fromRows(supports, Number(n)), { name: `dvb-s2:${n}:${k}`, warnings });
}
