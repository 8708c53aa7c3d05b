import { availability, countCycles, girth, locality, proveSequentialRecovery } from '@golomb-codes/analysis';
import { circulantSize, codeRate, rank, type Code, type SearchLimits } from '@golomb-codes/core';
import type { Command } from 'commander';
import { integer, number, readCode, withCode } from '../options.js';
import { columns, printResult } from '../output.js';
import { withProgress } from '../progress.js';

interface Options {
  cycles?: number;
  recovery?: number;
  seconds?: number;
  transpose?: boolean;
  json?: boolean;
}

/** A part of the result, as JSON fields and as lines for people. */
interface Section {
  fields: object;
  lines: (string | number)[][];
}

function size(code: Code): Section {
  const { h } = code;
  const fields = {
    code: code.name,
    n: h.columns,
    k: h.columns - rank(h),
    transmitted: code.transmitted.length,
    checks: h.rows,
    rank: rank(h),
    rate: codeRate(code),
    circulantSize: circulantSize(h),
  };
  const lines = [
    ['code', code.name],
    ['(n, k)', `(${fields.n}, ${fields.k})`],
    ['checks', `${h.rows}, of rank ${fields.rank}`],
    ['rate', `${fields.k}/${fields.transmitted} transmitted = ${fields.rate.toFixed(5)}`],
    ['circulant size', fields.circulantSize > 1 ? fields.circulantSize : 'none'],
  ];
  return { fields, lines };
}

function cycles({ h }: Code, maxLength: number | undefined, limits: SearchLimits): Section {
  const shortest = girth(h);
  let counts: Record<number, number> = {};
  if (maxLength !== undefined) counts = countCycles(h, maxLength - (maxLength % 2), limits);
  else if (shortest !== null && shortest <= 1000)
    counts = { [shortest]: countCycles(h, shortest, limits)[shortest] };
  const lines = Object.entries(counts).map(([length, count]) => [`${length}-cycles`, count]);
  return {
    fields: { girth: shortest, cycles: counts },
    lines: [['girth', shortest ?? 'no cycles'], ...lines],
  };
}

function recovery({ h }: Code, u: number, limits: SearchLimits): Section {
  const { recovers, failingPattern } = proveSequentialRecovery(h, u, limits);
  const fields = {
    locality: locality(h),
    availability: availability(h),
    recovery: { u, recovers, failingPattern },
  };
  const lines = [
    ['locality', fields.locality ?? 'none: a symbol is in no check'],
    ['availability', fields.availability],
    [
      `${u}-sequential`,
      failingPattern ? `no: repair is stuck on ${failingPattern.join(', ')}` : 'yes, proved',
    ],
  ];
  return { fields, lines };
}

export function define(command: Command): void {
  withCode(command)
    .option(
      '--cycles <length>',
      'count the cycles up to this length (default: the shortest only)',
      integer(4),
    )
    .option(
      '--recovery <u>',
      'give locality and availability, and prove or refute repair of u erasures',
      integer(1),
    )
    .option('--seconds <t>', 'time limit of each search', number)
    .action(async (source: string, options: Options) => {
      const code = readCode(source, options);
      const sections = await withProgress((onProgress) => {
        const limits = { seconds: options.seconds, onProgress };
        const parts = [size(code), cycles(code, options.cycles, limits)];
        if (options.recovery) parts.push(recovery(code, options.recovery, limits));
        return parts;
      });
      const result: object = Object.assign({}, ...sections.map(({ fields }) => fields));
      printResult(options, result, () => columns(sections.flatMap(({ lines }) => lines)));
    });
}
