import { sumCount } from './sums.js';

const MAX_SUMS = 2000;
const MAX_MARK = 200_000;

/**
 * A B_h sequence in which each mark is the smallest that fits, as long as that is cheap to find. From there on a mark
 * is h times the last, plus 1, which always fits. With few marks and a large h this beats the finite fields.
 */
export function greedySequence(marks: number, h: number): number[] {
  const sequence = [0];
  /** `sums[j]` holds the sums of j marks. */
  const sums = Array.from({ length: h + 1 }, () => new Set([0]));
  while (sequence.length < marks) {
    const last = sequence[sequence.length - 1];
    let mark = h * last + 1;
    if (sumCount(sequence.length + 1, h) <= MAX_SUMS && last <= MAX_MARK) {
      const partial = sums.map((set) => [...set]);
      const repeatsSum = (x: number): boolean =>
        partial.some((_, k) => k > 0 && partial[h - k].some((sum) => sums[h].has(sum + k * x)));
      for (mark = last + 1; repeatsSum(mark);) mark++;
      for (let j = 1; j <= h; j++) for (const sum of sums[j - 1]) sums[j].add(sum + mark);
    }
    sequence.push(mark);
  }
  return sequence;
}
