/**
 * All that the reader has chosen, as the texts that were typed. It is what a link holds. An option has the name that it
 * has in the library, and one that is absent has its default.
 */
import { InputError, isShortForm } from '@golomb-codes/core';
import { FILE_OPTIONS, option, optionFromText, type OptionTable } from '@golomb-codes/core/internal';
import { ALGORITHM } from '@golomb-codes/decoder/internal';
import { LEVELS, LINK, STOP } from '@golomb-codes/simulation/internal';

export type Fields = Record<string, string>;

export interface Experiment {
  /** The code in view. */
  code: Fields;
  /** What all entrants of the race share. */
  race: Fields;
  /** A code and a decoder for each curve. */
  entrants: Fields[];
  frame: Fields;
  repair: Fields;
  /** The matrix files that a `code` may name, with gzip. */
  files: Map<string, Uint8Array>;
}

const { level: _, ...CHANNEL } = LINK;

export const SOURCE = {
  code: option.of<string>('text').about('a short form, or the name of a file'),
  ...FILE_OPTIONS,
};

export const DEVICES = ['cpu', 'gpu', 'webgpu', 'webgl2'] as const;

/** The fields of each part. */
export const TABLES = {
  code: SOURCE,
  race: {
    ...LEVELS,
    ...CHANNEL,
    errors: STOP.errors,
    maxFrames: STOP.maxFrames,
    device: option.oneOf('the device', DEVICES).default('cpu').about('where frames are decoded'),
  },
  entrant: { ...SOURCE, ...ALGORITHM },
  frame: {
    ebn0: option.of<number>('number').about('Eb/N0 in dB'),
    index: option.integer('the index of the frame', 0).default(0).about('selects the noise'),
    step: option.integer('the iteration', 0).default(0).about('the iteration in view'),
    algorithm: ALGORITHM.algorithm,
    schedule: ALGORITHM.schedule,
  },
  repair: {
    ...SOURCE,
    erased: option.of<number[]>('sizes').about('the symbols that are lost'),
    round: option.integer('the round', 0).default(0).about('the rounds of repair that are done'),
  },
} satisfies Record<string, OptionTable>;

export const MAX_ENTRANTS = 8;

/** The QC-LDPC paper's two codes of length 822. */
const GOLOMB_CODE = 'qc:1,2,3:0,1,8,12,14,17:137';
const B3_CODE = 'qc:1,2,3:0,2,11,26,42,45:137';

export const firstExperiment = (): Experiment => ({
  code: { code: B3_CODE },
  race: { ebn0: '1:0.25:2.5', probability: '0.08:-0.01:0.05', maxFrames: '1e6' },
  entrants: [{ code: B3_CODE }, { code: GOLOMB_CODE }, { code: 'nr:411:822' }],
  frame: { ebn0: '2' },
  repair: { code: 'lrc:0,1,4,6:13', erased: '0,1,13,14,26' },
  files: new Map(),
});

/** The fields that a table declares. */
export const fieldsIn = (fields: Fields, table: OptionTable): Fields =>
  Object.fromEntries(
    Object.entries(fields).filter(([name, text]) => Object.hasOwn(table, name) && text.trim() !== ''),
  );

function switchFromText(name: string, text: string): boolean {
  if (text === 'true' || text === 'false') return text === 'true';
  throw new InputError(`${name} must be true or false, not ${JSON.stringify(text)}`);
}

/** The same as options for the library, read and refused as the command line does it. */
export function optionsIn<Options = Record<string, unknown>>(fields: Fields, table: OptionTable): Options {
  const entries = Object.entries(fieldsIn(fields, table)).map(([name, text]) => [
    name,
    table[name].declared.kind === 'switch'
      ? switchFromText(name, text)
      : optionFromText(name, table[name], text),
  ]);
  return Object.fromEntries(entries);
}

/** A code as a worker needs it. */
export interface Source {
  fields: Fields;
  file?: Uint8Array;
}

export const sourceOf = (fields: Fields, { files }: Experiment): Source => ({
  fields: fieldsIn(fields, SOURCE),
  file: files.get(fields.code),
});

/** A file must not pass for the code of a short form. */
export const isFileName = (name: string): boolean => !name.includes(':') && !isShortForm(name);

/** Whether a field of the experiment names this file. */
export const usesFile = ({ code, repair, entrants }: Experiment, name: string): boolean =>
  [code, repair, ...entrants].some((fields) => fields.code === name);

const fileIds = new WeakMap<Uint8Array, number>();
let filesSeen = 0;

/** A text that is equal for equal requests. A file counts by its identity, since it is never changed. */
export function keyOf(request: unknown): string {
  return JSON.stringify(request, (_, value) => {
    if (!(value instanceof Uint8Array)) return value;
    if (!fileIds.has(value)) fileIds.set(value, filesSeen++);
    return `file ${fileIds.get(value)}`;
  });
}
