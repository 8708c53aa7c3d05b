import type { Figure } from '@golomb-codes/plots';
import type { Bundle } from '../display.js';

/** The last digits of Math.log and its kin differ between versions of Node, and would make outputs stale. */
const rounded = (value: object): unknown =>
  JSON.parse(
    JSON.stringify(value, (_, item) => (typeof item === 'number' ? Number(item.toPrecision(8)) : item)),
  );

/** JupyterLab draws the plotly form with its own copy of plotly.js. Other viewers, such as GitHub, take the SVG. */
export function figureView({ title, svg, plotly }: Figure): Bundle {
  return {
    'text/plain': title ? `Figure: ${title}` : 'Figure',
    'image/svg+xml': svg,
    ...(plotly && {
      'application/vnd.plotly.v1+json': rounded({ ...plotly, config: { displaylogo: false } }),
    }),
  };
}
