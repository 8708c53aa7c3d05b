import { escape } from 'html-escaper';
import { passingDisplay } from './display.js';

/** What `simulate` reports. */
interface PointProgress {
  level: number;
  fraction: number;
  tally: { frames: number; frameErrors: number };
}

/** Fits the `onProgress` option of every search and simulation. */
export type ReportProgress = (progress: number | PointProgress, stage?: string) => void;

const REDRAW_MILLISECONDS = 200;

const describe = ({ level, tally }: PointProgress): string =>
  `at ${level}: ${tally.frameErrors} errors in ${tally.frames.toLocaleString('en')} frames`;

/** Runs work under a progress bar that updates in place, and returns its result. */
export async function withProgress<T>(
  label: string,
  work: (onProgress: ReportProgress) => T | Promise<T>,
): Promise<T> {
  const redraw = passingDisplay();
  const started = performance.now();
  let [drawn, reached] = [started, 0];

  function draw(fraction: number, note: string): void {
    const text = note ? `${label} · ${note}` : label;
    reached = Math.max(0, Math.min(fraction || 0, 1));
    drawn = performance.now();
    redraw({
      'text/plain': `${Math.round(100 * reached)}% ${text}`,
      'text/html': `<progress value="${reached.toFixed(3)}" style="vertical-align: middle"></progress> ${escape(text)}`,
    });
  }

  draw(0, '');
  try {
    const result = await work((progress, stage = '') => {
      if (performance.now() - drawn < REDRAW_MILLISECONDS) return;
      if (typeof progress === 'number') draw(progress, stage);
      else draw(progress.fraction, describe(progress));
    });
    draw(1, `done in ${((performance.now() - started) / 1000).toFixed(1)} s`);
    return result;
  } catch (error) {
    draw(reached, 'stopped');
    throw error;
  }
}
