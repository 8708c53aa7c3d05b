export { cycleFigure, type CycleData } from './cycle.js';
export { errorRateFigure, type Curve, type CurvePoint, type ErrorRateOptions } from './error-rate.js';
export type { Figure, MatrixData } from './figure.js';
export { matrixFigure, type MatrixOptions } from './matrix.js';
export { rulerFigure } from './ruler.js';
export { sweepFigure, type SweepOptions, type SweepPoint } from './sweep.js';
