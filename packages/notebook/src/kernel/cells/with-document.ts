import { chartDocument } from '@golomb-codes/plots';
import type * as ObservablePlot from '@observablehq/plot';

type PlotModule = typeof ObservablePlot;

/** Observable Plot with a document to draw in, so that `Plot.plot(…)` and `mark.plot()` work as in a page. */
export function withDocument(Plot: PlotModule): PlotModule {
  const plot: typeof Plot.plot = (options) => Plot.plot({ document: chartDocument(), ...options });
  Plot.Mark.prototype.plot = function ({ marks = [], ...options } = {}) {
    return plot({ ...options, marks: [...marks, this] as ObservablePlot.Markish[] });
  };
  return { ...Plot, plot };
}
