export { gcd, mod, range } from './arithmetic.js';
export { codeOf, codeRate, type Code, type CodeOptions } from './code.js';
export { systematicEncoder, type Encoder } from './encoder.js';
export { InputError } from './errors.js';
export {
  formatMatrixFile,
  parseMatrixFile,
  type BinaryMatrixFormat,
  type MatrixFormat,
} from './formats/index.js';
export type { MatrixFileOptions } from './formats/options.js';
export { generatorMatrix } from './generator.js';
export { lrcCollision, lrcExponents, lrcMatrix, smallestLrcModulus } from './families/lrc.js';
export { nrCode, nrParameters, type NrParameters } from './families/nr.js';
export { nrBaseGraph, nrCornerCode } from './families/nr-base-graph.js';
export { dimension, rank } from './matrix/elimination.js';
export {
  liftQc,
  multiplicationTable,
  type Circulant,
  type ExponentMatrix,
  type QcStructure,
} from './matrix/quasi-cyclic.js';
export { circulantSize, exponentsOf, structureOf } from './matrix/structure.js';
export {
  columnWeights,
  fromDense,
  fromRows,
  isCodeword,
  rowSupport,
  rowWeights,
  syndrome,
  toDense,
  toRows,
  transpose,
  type MatrixOrCode,
  type SparseMatrix,
} from './matrix/sparse.js';
export { repairSchedule, type RepairSchedule, type RepairStep } from './repair-schedule.js';
export type { SearchLimits } from './run.js';
export * from './sequences/index.js';
export { isShortForm, parseCode } from './short-form.js';
export type { WithWarnings } from './warnings.js';
