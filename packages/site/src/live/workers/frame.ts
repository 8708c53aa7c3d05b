/** One frame of the all-zero word, after each iteration of the reference decoder. */
import { syndrome, type Code } from '@golomb-codes/core';
import { settle } from '@golomb-codes/core/internal';
import { llrFigure, tannerFigure } from '@golomb-codes/plots';
import { createLink } from '@golomb-codes/simulation';
import { optionsIn, TABLES, type Fields, type Source } from '../experiment.js';
import { codeFrom } from './code.js';

/** The wrong bits are drawn with their checks if they are no more than this. */
const FEW_BITS = 16;
const LLR_RANGE = 16;

interface Trace {
  code: Code;
  /** The channel's LLRs, and the posteriors after each iteration. */
  llrs: Float32Array[];
  converged: boolean;
}

export interface FrameView {
  step: number;
  /** For each step, the bits that are wrong or tied. */
  wrongBits: number[];
  failedChecks: number;
  converged: boolean;
  llrs: string;
  wrongSet?: string;
}

let last: { key: string; trace: Trace } | undefined;

const wrongIn = (llr: Float32Array): number[] => [...llr.keys()].filter((bit) => llr[bit] <= 0);

function traceOf(code: Code, { index, ...options }: { index: number; ebn0?: number }): Trace {
  const stages = createLink(code, { ...options, backend: 'reference' }).frame(index);
  const llr = stages.demapper(stages.channel(stages.mapper(stages.encoder(stages.source()))));
  const llrs = [llr];
  const { converged } = stages.decoder(llr, {
    onIteration: ({ posterior }) => llrs.push(Float32Array.from(posterior)),
  });
  return { code, llrs, converged };
}

/** `key` is the same as long as the source is. */
export function frame(request: { source: Source; key: string; fields: Fields; width: number }): FrameView {
  const { source, fields, width } = request;
  const { step: asked, ...options } = settle(TABLES.frame, optionsIn(fields, TABLES.frame));
  const key = JSON.stringify([request.key, options]);
  if (last?.key !== key) last = { key, trace: traceOf(codeFrom(source), options) };
  const { code, llrs, converged } = last.trace;
  const step = Math.min(asked, llrs.length - 1);
  const wrong = wrongIn(llrs[step]);
  const decisions = llrs[step].map((llr) => Number(llr < 0));
  const isFew = wrong.length > 0 && wrong.length <= FEW_BITS;
  return {
    step,
    wrongBits: llrs.map((llr) => wrongIn(llr).length),
    failedChecks: syndrome(code, decisions).filter(Boolean).length,
    converged,
    llrs: llrFigure(llrs[step], { range: LLR_RANGE, width }).svg,
    wrongSet: isFew ? tannerFigure(code, { set: wrong, layout: 'spread', width }).svg : undefined,
  };
}
