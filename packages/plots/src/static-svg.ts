import { requireFigure, type Figure } from './figure.js';
import { requireTraces } from './plotly/traces.js';

/** The SVG of a figure, unless only plotly.js can draw it. */
export function staticSvg(figure: Figure, caller: string): string {
  const { interactiveOnly, plotly, svg } = requireFigure(figure, caller);
  if (interactiveOnly && plotly) requireTraces(plotly);
  return svg;
}
