import { InputError } from '@golomb-codes/core';
import { describe, hostSignal } from '@golomb-codes/core/internal';
import { escape } from 'html-escaper';
import { inNotebook, passingDisplay } from './display.js';
import { growingCurves } from './growing-curves.js';
import type { Result } from './views/results.js';

/** What `simulate` or `estimateFloor` reports. */
export interface PointProgress {
  /** The share of the work that is done, from 0 to 1. */
  fraction: number;
  /** Shown beside the bar if there is no `tally`. */
  stage?: string;
  /** The Eb/N0 or probability of the point under way. */
  level?: number;
  /** That point's counts so far. */
  tally?: { frames: number; frameErrors: number };
  /** The result so far, which is drawn below the bar. */
  result?: object;
}

/** Fits the `onProgress` option of every search and simulation. */
export type ReportProgress = (progress: number | PointProgress, stage?: string) => void;

const REDRAW_MILLISECONDS = 200;

const noteOf = ({ level, tally, stage = '' }: PointProgress): string =>
  tally ? `at ${level}: ${tally.frameErrors} errors in ${tally.frames.toLocaleString('en')} frames` : stage;

/** An exported page keeps spans, but would print a progress element as text. */
const barOf = (fraction: number): string =>
  '<span style="display:inline-block;width:160px;height:9px;margin:0;background:rgba(128,128,128,0.25)">' +
  `<span style="display:block;width:${Math.round(100 * fraction)}%;height:9px;background:#2a86c8"></span></span>`;

/**
 * Runs work under a progress bar that updates in place, and returns its result. While simulations run, their curves
 * grow below it.
 */
export async function withProgress<T>(
  label: string,
  work: (onProgress: ReportProgress) => T | Promise<T>,
): Promise<T> {
  if (typeof work !== 'function') {
    throw new InputError(
      `withProgress takes a label and then a function, such as (onProgress) => simulate(…), not ${describe(work)}`,
    );
  }
  const redraw = passingDisplay();
  const curves = growingCurves();
  const started = performance.now();
  let drawn = started;
  let reached = 0;

  function draw(fraction: number, note: string): void {
    const text = note ? `${label} · ${note}` : label;
    reached = Math.max(0, Math.min(fraction || 0, 1));
    drawn = performance.now();
    redraw({
      'text/plain': `${Math.round(100 * reached)}% ${text}`,
      'text/html': `${barOf(reached)} ${escape(String(text))}`,
    });
  }

  function stop(): void {
    draw(reached, 'stopped');
    curves.remove();
  }

  // Work that an interrupt breaks off reaches no `catch`.
  const interrupt = hostSignal();
  interrupt?.addEventListener('abort', stop);
  draw(0, '');
  try {
    const result = await work((progress, stage = '') => {
      const { result } = Object(progress);
      if (result?.points && result.settings && inNotebook()) curves.add(result as Result);
      if (performance.now() - drawn < REDRAW_MILLISECONDS) return;
      if (typeof progress === 'number') draw(progress, stage);
      else draw(progress.fraction, noteOf(progress));
    });
    curves.remove();
    draw(1, `done in ${((performance.now() - started) / 1000).toFixed(1)} s`);
    return result;
  } catch (error) {
    stop();
    throw error;
  } finally {
    interrupt?.removeEventListener('abort', stop);
  }
}
