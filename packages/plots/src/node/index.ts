export type { ComparedCode, ComparisonData, ComparisonTableOptions } from '../comparison.js';
export type { CurveStyle } from '../curve-style.js';
export type { TextTable } from '../table.js';
export type { BerPoint, CountedPoint, Curve, CurveInput, CurvePoint } from '../curves.js';
export type { Figure, LegendPlace, PlotlyData, Print } from '../figure.js';
export type { CurveFile, CurveFileOptions } from '../reader/index.js';
export { figureToHtml, figureToPdf, figureToPng } from '#formats';
export { loadCurves } from './load.js';
export { figureToCsv, saveFigure, saveTable } from './save.js';
