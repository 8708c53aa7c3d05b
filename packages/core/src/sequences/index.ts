export { boseChowlaRuler, ruzsaRuler, singerRuler, type ModularRuler } from './constructions.js';
export { isPrimePower } from './finite-field.js';
export { bestRulers, optimalRulers, searchableMarks, type RulerResult } from './optimal.js';
export {
  canonicalRuler,
  differences,
  golombCollision,
  isGolombRuler,
  isThreeFree,
  mirrorImage,
  parseRuler,
  threeTermProgression,
  type GolombCollision,
} from './ruler.js';
export { constructedRuler, shortenRuler, type ShortenedRuler } from './shortening.js';
export {
  bhCollision,
  isBhSequence,
  isModularRuler,
  modularCollision,
  type ModularCollision,
  type SumCollision,
} from './sums.js';
export { smallestModularRuler, type ModularRulerResult } from './modular.js';
