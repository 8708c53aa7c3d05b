/** The files in data/: what the papers print, and the verdicts that are known. */
import type { KnownVerdicts } from '@golomb-codes/claims';
import { verdictsSchema } from '@golomb-codes/claims/internal';
import { parseJsonFile } from '@golomb-codes/core/internal';
import { z } from 'zod';
import { platform } from '#platform';

const int = z.int();
const ints = z.array(int);

const lrcRows = z.array(
  z.object({ s: int, ruler: ints, m: int, n: int, k: int, rate: z.number(), bound: z.number(), safeM: int }),
);
const example = z.object({
  ruler: ints,
  c: int,
  m: int,
  differences: ints,
  sums: ints,
  sumsDistinct: z.boolean(),
  erasures: int,
});
const lrcSchema = z.object({
  source: z.string(),
  table1: lrcRows,
  table2: lrcRows,
  table3: lrcRows,
  example1: example.extend({ n: int, k: int, locality: int, availability: int, h: z.array(z.string()) }),
  example2: example.extend({ unrepairable: ints }),
  theorem1: z.object({ erasures: int, availability: int, rounds: int }),
  theorem2: z.object({ ruler: ints, impossibleM: int }),
  remark1: z.object({ equal: ints, smaller: ints }),
});

const cycleTable = z.object({ lift: int, golomb: z.record(z.string(), int), b3: z.record(z.string(), int) });
const curves = z.object({
  lift: int,
  n: int,
  rate: z.number(),
  nrLength: int,
  gain: z.number(),
  gapToNr: z.number(),
});
const qcSchema = z.object({
  source: z.string(),
  a: ints,
  golombRuler: ints,
  b3Sequence: ints,
  table1: z.array(z.object({ h: int, marks: int, sequences: z.array(ints) })),
  table2: cycleTable,
  table3: cycleTable,
  figure1: z.object({
    firstMarks: ints,
    from: int,
    to: int,
    lift: int,
    n: int,
    degraded: ints,
    distance: int,
  }),
  figure2: z.object({ rows: ints, blockColumns: int }),
  figure3: curves,
  figure4: curves,
  lemma3: z.object({ conditions: z.array(ints) }),
  theorem1: z.object({ girth: int }),
  theorem2: z.object({ a: ints, girthOfB5: int, girthOfB6: int }),
});

export interface PrintedValues {
  lrc: z.infer<typeof lrcSchema>;
  qc: z.infer<typeof qcSchema>;
}

export function readJson<T>(path: string, schema: z.ZodType<T>): T {
  return parseJsonFile(path, platform.read(path), { what: 'a usable data file', schema }).data;
}

export function readPrinted(data: string): PrintedValues {
  return {
    lrc: readJson(platform.join(data, 'printed', 'lrc.json'), lrcSchema),
    qc: readJson(platform.join(data, 'printed', 'qc-ldpc.json'), qcSchema),
  };
}

export function readKnownVerdicts(data: string): KnownVerdicts {
  return readJson(platform.join(data, 'verdicts.json'), verdictsSchema);
}
