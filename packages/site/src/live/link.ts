/**
 * An experiment as the fragment of a URL, which a browser sends to no server. Its fields are `code.NAME`, `race.NAME`,
 * `frame.NAME`, `repair.NAME`, `1.NAME` for the first entrant and so on, and `file.NAME` for a file in base 64.
 */
import { fromBase64, toBase64 } from '../base64.js';
import {
  firstExperiment,
  isFileName,
  MAX_ENTRANTS,
  TABLES,
  usesFile,
  type Experiment,
  type Fields,
} from './experiment.js';

const VERSION = 1;
const PARTS = ['code', 'race', 'frame', 'repair'] as const;
const MAX_FIELD_LENGTH = 20_000;
/** Firefox takes a URL of about a million characters. */
const MAX_FILE_BYTES = 600_000;

const encoded = (text: string): string =>
  encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\uFFFD')).replace(/%(3A|2C|2F)/g, decodeURIComponent);

const toBase64Url = (bytes: Uint8Array): string =>
  toBase64(bytes).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');

function fromBase64Url(text: string): Uint8Array | undefined {
  if (!/^[\w-]*$/.test(text) || text.length % 4 === 1) return undefined;
  return fromBase64(text.replaceAll('-', '+').replaceAll('_', '/'));
}

/** The fragment, and the files that are too large for it. */
export function toLink(experiment: Experiment): { fragment: string; leftOut: string[] } {
  const parts: [string, Fields][] = [
    ...PARTS.map((part): [string, Fields] => [part, experiment[part]]),
    ...experiment.entrants.map((fields, i): [string, Fields] => [String(i + 1), fields]),
  ];
  const pairs = parts.flatMap(([part, fields]) =>
    Object.entries(fields).map(([name, text]) => `${part}.${name}=${encoded(text)}`),
  );
  const leftOut: string[] = [];
  let room = MAX_FILE_BYTES;
  for (const [name, bytes] of experiment.files) {
    if (!usesFile(experiment, name)) continue;
    if (bytes.length > room) leftOut.push(name);
    else {
      room -= bytes.length;
      pairs.push(`file.${encoded(name)}=${toBase64Url(bytes)}`);
    }
  }
  return { fragment: [`v=${VERSION}`, ...pairs].join('&'), leftOut };
}

/** Puts one field of a link into the experiment, and tells whether it could. */
function take(experiment: Experiment, key: string, text: string): boolean {
  const [, part, name] = /^(\w+)\.(.+)$/s.exec(key) ?? [];
  if (part === 'file') {
    const bytes = isFileName(name) && text.length <= 2 * MAX_FILE_BYTES ? fromBase64Url(text) : undefined;
    if (bytes) experiment.files.set(name, bytes);
    return bytes !== undefined;
  }
  if (text.length > MAX_FIELD_LENGTH) return false;
  const named = PARTS.find((known) => known === part);
  if (named && Object.hasOwn(TABLES[named], name)) experiment[named][name] = text;
  else if (/^[1-9]$/.test(part) && Number(part) <= MAX_ENTRANTS && Object.hasOwn(TABLES.entrant, name))
    experiment.entrants[Number(part) - 1] = {
      code: '',
      ...experiment.entrants[Number(part) - 1],
      [name]: text,
    };
  else return false;
  return true;
}

/** The experiment of a link, and what is wrong with the link. A part that it does not mention is as on a first visit. */
export function fromLink(fragment: string): { experiment: Experiment; problems: string[] } {
  const first = firstExperiment();
  const fields = new URLSearchParams(fragment.replace(/^#/, ''));
  const version = fields.get('v') ?? String(VERSION);
  if (version !== String(VERSION)) {
    const problem = `This link has version ${version.slice(0, 20)}, which needs a newer release. It is not used.`;
    return { experiment: first, problems: [problem] };
  }
  fields.delete('v');
  const given: Experiment = { code: {}, race: {}, entrants: [], frame: {}, repair: {}, files: new Map() };
  const refused = [...fields]
    .filter(([key, text]) => !take(given, key, text))
    .map(([key]) => key.slice(0, 40));
  const isEmpty = (part: object): boolean => Object.keys(part).length === 0;
  const entrants =
    isEmpty(given.race) && isEmpty(given.entrants) ? first.entrants : Object.values(given.entrants);
  const experiment = { ...given, entrants };
  for (const part of PARTS) if (isEmpty(given[part])) experiment[part] = first[part];
  for (const part of ['code', 'repair'] as const) experiment[part].code ??= first[part].code;
  const list = `${refused.slice(0, 5).join(', ')}${refused.length > 5 ? ', …' : ''}`;
  const problem = `The link has fields that are unknown here, damaged or too long, and so are left out: ${list}. The results may differ from the sender's.`;
  return { experiment, problems: refused.length > 0 ? [problem] : [] };
}
