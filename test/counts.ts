// For the tests of every package that compare simulations.

/** A result's points without their timings. */
export const countsOf = ({ points }) => points.map((point) => ({ ...point, seconds: 0 }));

/** How many standard deviations apart two measured error rates are. */
export function rateGap(a, b) {
  const pooled = (a.frameErrors + b.frameErrors) / (a.frames + b.frames);
  return (
    (a.frameErrors / a.frames - b.frameErrors / b.frames) /
    Math.sqrt(pooled * (1 - pooled) * (1 / a.frames + 1 / b.frames))
  );
}

/** A comparison without its timings. */
export const rowsAndCounts = ({ rows, searches }) => ({
  rows,
  searches: Object.fromEntries(
    searches.map(({ result, steps }) => [result.code.hash, { steps, points: countsOf(result) }]),
  ),
});
