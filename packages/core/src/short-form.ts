import { requireText } from './arguments.js';
import { codeOf, type Code } from './code.js';
import { InputError, quoted, withContext } from './errors.js';
import { lrcCollision, lrcMatrix, smallestLrcModulus } from './families/lrc.js';
import { multiplicationCode } from './families/multiplication.js';
import { nrCode } from './families/nr.js';
import { nrCornerCode } from './families/nr-base-graph.js';
import { pegCode } from './families/peg.js';
import { randomQcCode } from './families/random-qc.js';
import { ar4jaCode, ccsdsC2Code, ccsdsCode, dvbS2Code, wifiCode, wimaxCode } from './families/standards.js';
import { parseSequence, requireGolombRuler } from './sequences/ruler.js';

interface Family {
  usage: string;
  /** The least and the greatest number of fields after the prefix. */
  fields: [number, number];
  build(fields: string[]): Code;
}

function wholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InputError(`${quoted(text)} is not a whole number`);
}

function lrc([marks, size]: string[]): Code {
  const ruler = requireGolombRuler(parseSequence(marks));
  const m = size === undefined ? smallestLrcModulus(ruler) : wholeNumber(size);
  const h = lrcMatrix(ruler, m);
  const length = ruler[ruler.length - 1] - ruler[0];
  const collision = lrcCollision(ruler, m);
  const fault = collision
    ? `divides the sum of the differences ${collision.join(' and ')}`
    : m <= length && `does not exceed the ruler's length ${length}`;
  const warnings = fault ? [`m = ${m} ${fault}, so recovery from 5 erasures is not guaranteed`] : [];
  return codeOf(h, { name: `lrc:${ruler}:${m}`, warnings });
}

function qc([rows, columns, size]: string[]): Code {
  return multiplicationCode(
    parseSequence(rows),
    parseSequence(columns),
    size === undefined ? undefined : wholeNumber(size),
  );
}

function peg(fields: string[]): Code {
  const [n, m, weight, seed] = fields.map(wholeNumber);
  return pegCode(n, m, weight, seed);
}

function randomQc(fields: string[]): Code {
  const [rows, columns, lift, seed] = fields.map(wholeNumber);
  return randomQcCode(rows, columns, lift, seed);
}

function nr(fields: string[]): Code {
  const [k, n, baseGraph] = fields.map(wholeNumber);
  return nrCode(k, n, { baseGraph: baseGraph as 1 | 2 | undefined });
}

function corner(graph: 1 | 2): Family {
  return {
    usage: `nr-bg${graph}:ROWSxCOLUMNS:Z[:PUNCTURED], such as nr-bg${graph}:12x${graph === 1 ? 34 : 22}:44:2`,
    fields: [2, 3],
    build([shape, ...rest]) {
      const sides = /^(\d+)\s*[x×]\s*(\d+)$/i.exec(shape);
      if (!sides) throw new InputError(`${quoted(shape)} is not a shape such as 10x20`);
      const [rows, columns, lift, punctured] = [sides[1], sides[2], ...rest].map(wholeNumber);
      return nrCornerCode(graph, { rows, columns, lift, punctured });
    },
  };
}

const FAMILIES = new Map<string, Family>([
  ['lrc', { usage: 'lrc:RULER[:M], such as lrc:0,1,4,6:13', fields: [1, 2], build: lrc }],
  ['qc', { usage: 'qc:A:B[:P], such as qc:1,2,3:0,2,11,26,42,45:181', fields: [2, 3], build: qc }],
  ['peg', { usage: 'peg:N:M:W[:SEED], such as peg:1008:504:3', fields: [3, 4], build: peg }],
  [
    'random-qc',
    { usage: 'random-qc:J:L:P[:SEED], such as random-qc:3:6:137', fields: [3, 4], build: randomQc },
  ],
  ['nr', { usage: 'nr:K:N[:BASE-GRAPH], such as nr:500:1000', fields: [2, 3], build: nr }],
  ['nr-bg1', corner(1)],
  ['nr-bg2', corner(2)],
  ['wifi', { usage: 'wifi:N:RATE, such as wifi:648:1/2', fields: [1, 2], build: wifiCode }],
  ['wimax', { usage: 'wimax:N:RATE, such as wimax:576:2/3A', fields: [1, 2], build: wimaxCode }],
  ['ccsds', { usage: 'ccsds:N, such as ccsds:128', fields: [1, 1], build: ccsdsCode }],
  ['ccsds-c2', { usage: 'ccsds-c2, with nothing after it', fields: [0, 0], build: ccsdsC2Code }],
  ['ar4ja', { usage: 'ar4ja:K:RATE, such as ar4ja:1024:1/2', fields: [1, 2], build: ar4jaCode }],
  ['dvb-s2', { usage: 'dvb-s2:N:K, such as dvb-s2:16200:7200', fields: [1, 2], build: dvbS2Code }],
]);

const familyOf = (text: string): Family | undefined => FAMILIES.get(text.split(':')[0].trim().toLowerCase());

/** Whether the text starts as a short form does, and so is not taken for a file's name. */
export function isShortForm(text: string): boolean {
  requireText('a short form', text);
  const family = familyOf(text);
  return family !== undefined && (text.includes(':') || family.fields[0] === 0);
}

/**
 * Builds the code that a short form names: `lrc:0,1,4,6:13`, `qc:1,2,3:0,2,11,26,42,45:181`, `peg:1008:504:3`,
 * `random-qc:3:6:137`, `nr:500:1000`, `nr-bg2:12x22:44:2`, `wifi:648:1/2`, `wimax:576:2/3A`, `ccsds:128`, `ccsds-c2`,
 * `ar4ja:1024:1/2` or `dvb-s2:16200:7200`. Its `warnings` say if P or m is a poor choice.
 */
export function parseCode(text: string): Code {
  requireText('a short form', text);
  const family = familyOf(text);
  if (!family) {
    const prefixes = [...FAMILIES]
      .map(([prefix, { fields }]) => (fields[1] > 0 ? `${prefix}:` : prefix))
      .join(', ');
    throw new InputError(`${quoted(text)} is not a short form; those start with ${prefixes}`);
  }
  const fields = text.split(':').slice(1);
  if (fields.length < family.fields[0] || fields.length > family.fields[1]) {
    throw new InputError(`${quoted(text)} should have the form ${family.usage}`);
  }
  return withContext(quoted(text), () => family.build(fields.map((field) => field.trim())));
}
