/** The figure of a race. */
import { limits } from '@golomb-codes/analysis';
import { errorRateFigure, figureToPgfplots, type CurveInput, type Figure } from '@golomb-codes/plots';
import { limitsFor, parseSvg } from '@golomb-codes/plots/internal';
import { curveLabels, levelLabel } from '@golomb-codes/simulation';
import type { Shape } from '../drawing.js';
import type { Result } from '../race.js';

export interface CurvesRequest {
  /** One for each entrant, and null before its first counts. */
  results: (Result | null)[];
  /** The limit takes a moment, so the first points are drawn without it. */
  withLimit: boolean;
  width?: number;
}

const MAX_KNOWN_LIMITS = 1000;
const known = new Map<string, ReturnType<typeof limits>>();

/** The figure is drawn many times a second, and its limits hardly change. */
function rememberedLimits(size: { n: number; k: number; fer: number }): ReturnType<typeof limits> {
  const key = JSON.stringify(size);
  if (known.size > MAX_KNOWN_LIMITS) known.clear();
  if (!known.has(key)) known.set(key, limits(size));
  return known.get(key)!;
}

/** The limits are those of BPSK over AWGN, which QPSK shares. */
const hasLimit = ({ settings, code }: Result): boolean =>
  settings.channel === 'awgn' &&
  ['bpsk', 'qpsk'].includes(settings.modulation ?? 'bpsk') &&
  !code.kIsLowerBound &&
  code.k < code.transmitted;

function figureOf({ results, withLimit, width }: CurvesRequest): Figure {
  const begun = results.filter((result) => result !== null);
  const places = [...results.keys()].filter((i) => results[i]);
  const labels = curveLabels(
    begun,
    places.map((place) => String(place + 1)),
  );
  const curves: CurveInput[] = begun.map(({ points }, i) => ({
    label: labels[i],
    points,
    series: places[i],
  }));
  const bounded = withLimit ? begun.filter(hasLimit) : [];
  const sizes = bounded.map(({ code, settings }) => ({
    n: code.transmitted,
    k: code.k,
    rate: settings.rate,
  }));
  const bounds =
    sizes.length > 0 ? limitsFor(curves, sizes, rememberedLimits, { only: ['metaConverse'] }).curves : [];
  // A limit has the colour of the first code of its size.
  const colored = bounds.map((bound) => ({
    ...bound,
    series: places[begun.indexOf(bounded[bound.series!])] ?? bound.series,
  }));
  return errorRateFigure([...curves, ...colored], {
    width,
    xLabel: begun[0] && levelLabel(begun[0].settings),
  });
}

function shapeOf(node: Node): Shape {
  if (node.nodeType === node.TEXT_NODE) return node.textContent!;
  const element = node as Element;
  return {
    name: element.localName,
    attributes: Object.fromEntries([...element.attributes].map(({ name, value }) => [name, value])),
    children: [...element.childNodes].map(shapeOf),
  };
}

export function curves(request: CurvesRequest): { svg: Shape; hasPoints: boolean; hasLimit: boolean } {
  return {
    svg: shapeOf(parseSvg(figureOf(request).svg)),
    hasPoints: request.results.some((result) => result?.points.length),
    hasLimit: request.results.some((result) => result && hasLimit(result)),
  };
}

/** The same figure at the width of a page of paper. */
export function curvesFile({
  results,
  format,
}: {
  results: CurvesRequest['results'];
  format: 'svg' | 'tex';
}): string {
  const figure = figureOf({ results, withLimit: true });
  return format === 'svg' ? figure.svg : figureToPgfplots(figure);
}
